// kith info
#include "inputs.hpp"
#include "output.hpp"

#include <kith/analysis/betweenness.hpp>
#include <kith/analysis/clustering.hpp>
#include <kith/analysis/components.hpp>
#include <kith/analysis/core_numbers.hpp>
#include <kith/analysis/degrees.hpp>
#include <kith/analysis/pagerank.hpp>
#include <kith/analysis/path_length.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/io/text/cells.hpp>

#include <array>
#include <memory>
#include <numeric>
#include <span>

namespace kith::cli {

namespace {

/// As --delimiter spells it.
std::string delimiter_name(char delimiter) {
    constexpr std::string_view marks = "\t ,;|:";
    constexpr std::array names{"tab", "space", "comma", "semicolon", "pipe", "colon"};
    const std::size_t at = marks.find(delimiter);
    return at == std::string_view::npos ? std::string(1, delimiter) : names.at(at);
}

/// A matrix's columns of entries are left out, but for the first.
json shape_facts(const table_shape& shape, bool as_json) {
    json facts{{"delimiter", delimiter_name(shape.delimiter)},
               {"title_rows", shape.titles},
               {"header", shape.header},
               {"index_columns", shape.count(column_role::index)},
               {"columns", json::array()}};
    const std::size_t listed = std::min(
        shape.columns.size(), shape.find(column_role::entries).value_or(shape.columns.size()) + 1);
    for (const auto& [name, role] : std::span(shape.columns).first(listed)) {
        const bool named = !name.empty() && role != column_role::entries;
        facts["columns"].push_back(
            as_json ? json{{"name", name}, {"role", to_string(role)}}
                    : json(detail::message(to_string(role), named ? " (" + name + ')' : "")));
    }
    facts["reasons"] =
        as_json ? json(shape.reasons) : json(detail::joined(shape.reasons, {}, "; "));
    if (!as_json && shape.reasons.empty()) {
        facts.erase("reasons");
    }
    return facts;
}

json first_edges(const network& net, bool as_json) {
    json edges = json::array();
    for (const auto& [from, to, weight] : net.first_edges) {
        const std::string line = detail::message(
            net.names[from], net.graph.is_directed() ? " -> " : " - ", net.names[to],
            net.graph.is_weighted() ? detail::message(" (", weight, ')') : "");
        edges.push_back(
            as_json ? json{{"from", net.names[from]}, {"to", net.names[to]}, {"weight", weight}}
                    : json(line));
    }
    return edges;
}

class survey {
public:
    survey(const inputs& in, const info_request& request)
        : in_(&in), request_(&request), facts_(in.facts()) {}

    void add_basics() {
        const csr_graph& g = in_->links();
        const auto degree = degrees(g);
        const auto cores = core_numbers(g, in_->threads());
        const partition parts = components(g, in_->threads());
        const auto largest = [](const std::vector<node_id>& values) {
            return values.empty() ? 0 : std::ranges::max(values);
        };
        facts_.update(json{{"format", to_string(in_->net().format)},
                           {"density", density(g)},
                           {"min_degree", degree.empty() ? 0 : std::ranges::min(degree)},
                           {"mean_degree", std::accumulate(degree.begin(), degree.end(), 0.0) /
                                               std::max(g.node_count(), 1U)},
                           {"max_degree", largest(degree)},
                           {"isolated_nodes", std::ranges::count(degree, 0U)},
                           {"components", parts.community_count()},
                           {"largest_component", largest(parts.sizes())},
                           {"max_core", largest(cores)}});
        if (g.is_weighted()) {
            double total = 0;
            detail::for_each_edge(in_->graph(),
                                  [&](node_id, node_id, double weight) { total += weight; });
            facts_["total_weight"] = total;
        }
        add_reading();
        for (const auto& [name, values] : in_->net().attributes) {
            facts_["attributes"].push_back(name);
        }
        keep("degree", degree);
        keep("core", cores);
        keep("component", parts.labels());
    }

    void add_degrees() {
        const auto counts = degree_distribution(in_->links());
        for (std::size_t degree = 0; degree < counts.size(); ++degree) {
            if (counts[degree] != 0) {
                facts_["degree_distribution"].push_back(
                    {{"degree", degree}, {"nodes", counts[degree]}});
            }
        }
    }

    void add_clustering() {
        const auto found = clustering(in_->links(), in_->threads());
        facts_.update(json{{"triangles", found.triangles},
                           {"average_clustering", found.average},
                           {"transitivity", found.global}});
        keep("clustering", found.local);
    }

    void add_path_length() {
        const auto found = average_path_length(in_->links(), paths("path length"));
        facts_.update(json{{"average_path_length", found.average},
                           {found.exact ? "diameter" : "longest_path_seen", found.longest},
                           {"paths_exact", found.exact}});
    }

    void add_betweenness() {
        const auto found = betweenness(in_->links(), paths("betweenness"));
        facts_["paths_exact"] = found.exact;
        rank_nodes("betweenness", found.nodes);
        for (const std::size_t i :
             highest(found.edges.size(), [&](std::size_t e) { return found.edges[e].value; })) {
            const edge_score& e = found.edges[i];
            facts_["top_edge_betweenness"].push_back({{"from", in_->names()[e.from]},
                                                      {"to", in_->names()[e.to]},
                                                      {"betweenness", e.value}});
        }
    }

    void add_pagerank() {
        rank_nodes("pagerank", pagerank(in_->links(), {.threads = in_->threads()}).ranks);
    }

    void write_nodes(std::ostream& out, char delimiter) const {
        detail::text_writer text(out);
        text.write("node");
        std::ranges::for_each(columns_,
                              [&](const auto& column) { text.write(delimiter, column.first); });
        for (node_id v = 0; v < in_->names().size(); ++v) {
            text.write('\n');
            text.write_cell(in_->names()[v], delimiter);
            for (const auto& [name, values] : columns_) {
                values[v] == std::floor(values[v]) ? text.write(delimiter, std::llround(values[v]))
                                                   : text.write(delimiter, values[v]);
            }
        }
        text.write('\n');
        text.finish();
    }

    json& facts() { return facts_; }

private:
    void add_reading() {
        if (const auto& shape = in_->net().shape) {
            const json table = shape_facts(*shape, request_->json);
            facts_.update(request_->json ? json{{"table", table}} : table);
        }
        facts_["first_edges"] = first_edges(in_->net(), request_->json);
    }

    [[nodiscard]] path_options paths(const char* label) const {
        return {.samples = request_->samples,
                .seed = request_->seed,
                .threads = in_->threads(),
                .progress = show_progress(label)};
    }

    template <class Values>
    void keep(const char* name, const Values& values) {
        if (!request_->output.empty()) {
            columns_.emplace_back(name, std::vector<double>(values.begin(), values.end()));
        }
    }

    template <class Value>
    [[nodiscard]] std::vector<std::size_t> highest(std::size_t count, const Value& value) const {
        std::vector<std::size_t> order(count);
        std::iota(order.begin(), order.end(), std::size_t{0});
        const auto kept =
            order.begin() + static_cast<std::ptrdiff_t>(
                                request_->top == 0 ? count : std::min(request_->top, count));
        std::partial_sort(order.begin(), kept, order.end(), [&](std::size_t a, std::size_t b) {
            return std::pair(value(b), a) < std::pair(value(a), b);
        });
        order.erase(kept, order.end());
        return order;
    }

    void rank_nodes(const char* name, const std::vector<double>& values) {
        for (const std::size_t v :
             highest(values.size(), [&](std::size_t u) { return values[u]; })) {
            facts_[std::string("top_") + name].push_back(
                {{"node", in_->names()[v]}, {name, values[v]}});
        }
        keep(name, values);
    }

    const inputs* in_;
    const info_request* request_;
    json facts_;
    std::vector<std::pair<std::string, std::vector<double>>> columns_;
};

} // namespace

void run_info(const info_request& request) {
    refuse_to_overwrite(request.output, {request.graph.path, request.graph.node_table});
    if (request.json && request.output == "-") {
        throw usage_error("with --json, -o needs a file, or both would go to standard output");
    }
    const std::string ending = detail::extension_of(request.output);
    if (ending == "json") {
        throw usage_error("-o writes a table, as .tsv or .csv; --json prints the summary as JSON");
    }
    const auto table =
        request.output.empty() ? nullptr : std::make_unique<output_file>(request.output);
    const stopwatch reading;
    const inputs in(request.graph);
    const double seconds_read = reading.seconds();
    survey found(in, request);
    found.add_basics();
    for (const auto& [wanted, add] : {std::pair(request.degrees, &survey::add_degrees),
                                      std::pair(request.clustering, &survey::add_clustering),
                                      std::pair(request.path_length, &survey::add_path_length),
                                      std::pair(request.betweenness, &survey::add_betweenness),
                                      std::pair(request.pagerank, &survey::add_pagerank)}) {
        if (wanted || request.all) {
            (found.*add)();
        }
    }
    if (request.json) {
        found.facts().update(json{{"seconds_read", seconds_read}, {"notes", in.notes()}});
    }
    if (request.output != "-") {
        print_report(found.facts(), request.json);
    }
    if (table) {
        found.write_nodes(table->stream(), ending == "csv" ? ',' : '\t');
        output_file::commit({table.get()});
    }
}

} // namespace kith::cli
