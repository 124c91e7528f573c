// kith describe
#include "inputs.hpp"
#include "output.hpp"

#include <kith/community/by_size.hpp>
#include <kith/io/text/cells.hpp>

#include <workflow/describe.hpp>

#include <memory>

namespace kith::cli {

namespace {

/// A table with tabs, or with commas if its name says so.
class table_file {
public:
    table_file(const std::string& path, bool guard)
        : file_(path.empty() ? nullptr : std::make_unique<output_file>(path)),
          delimiter_(detail::extension_of(path) == "csv" ? ',' : '\t'), guard_(guard) {}

    [[nodiscard]] output_file* file() const { return file_.get(); }

    /// Calls cells(row) for each row, unless no file was asked for.
    void write(const json& heading, std::size_t rows,
               const std::function<json(std::size_t)>& cells) const {
        if (!file_) {
            return;
        }
        detail::text_writer out(file_->stream());
        for (std::size_t line = 0; line <= rows; ++line) {
            const json row = line == 0 ? heading : cells(line - 1);
            for (std::size_t c = 0; c < row.size(); ++c) {
                row[c].is_string()
                    ? out.write_cell(row[c].get_ref<const std::string&>(), delimiter_, guard_)
                    : out.write(row[c].is_null() ? "" : detail::in_short(row[c].get<double>()));
                out.write(c + 1 == row.size() ? '\n' : delimiter_);
            }
        }
        out.finish();
    }

private:
    std::unique_ptr<output_file> file_;
    char delimiter_;
    bool guard_;
};

void check_paths(const describe_request& request) {
    const std::array outputs{request.output, request.per_node, request.between};
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        if (!outputs[i].empty()) {
            check_table_output("describe", outputs[i], outputs[(i + 1) % outputs.size()],
                               {request.graph.path, request.graph.node_table,
                                request.communities.path, request.tags.path,
                                request.features.path});
        }
        if (outputs[i] == "-" && request.json) {
            throw usage_error("--json and a table cannot both go to standard output");
        }
    }
}

/// The communities' own rows, without their lists.
json plain_rows(const json& communities) {
    json rows = communities;
    for (json& row : rows) {
        row.erase("enriched");
        row.erase("differences");
        row["best_connected"] =
            detail::joined(row["best_connected"].get<std::vector<std::string>>());
    }
    return rows;
}

void print_overview(json facts, const json& rows, const cover& communities, inputs& in) {
    constexpr std::size_t most_shown = 20;
    facts["communities"] = rows.size();
    json& shown_rows = facts["largest"] = json::array();
    for (const community_id c : detail::largest_first(communities.sizes())) {
        if (shown_rows.size() < most_shown) {
            shown_rows.emplace_back(rows[c]).erase("inner_edges");
        }
    }
    if (rows.size() > most_shown) {
        in.remark(detail::message("the table has the ", most_shown,
                                  " largest communities; -o writes all"));
    }
    json explaining = json::array();
    for (const auto& one : facts["attributes"].items()) {
        explaining.push_back(
            {{"attribute", one.key()},
             {"ami", one.value()},
             {"explained_variance", facts["explained_variance"].value(one.key(), json())}});
    }
    facts.erase("explained_variance");
    facts["attributes"] = explaining;
    print_report(facts, false);
}

} // namespace

void run_describe(const describe_request& request) {
    check_paths(request);
    const bool guard = !request.no_formula_guard;
    const table_file per_community(request.output, guard);
    const table_file per_node(request.per_node, guard);
    const table_file between(request.between, guard);
    tags_source tags = request.tags;
    tags.follows = false;
    inputs in(request.graph, tags, request.features);
    const matched_communities given = in.communities(request.communities);
    const stopwatch clock;
    const workflow::described about = in.naming([&] {
        return workflow::describe(
            in.graph_input(), given.cover,
            {.attributes = &in.net().attributes,
             .tags = tags.attributes.empty() ? in.tags() : nullptr,
             .features = request.features.attributes.empty() ? in.features() : nullptr});
    });
    const double seconds = clock.seconds();
    in.remark(about.notes);

    json facts = in.facts();
    facts.update(to_json(about.facts));
    facts["seconds_describe"] = seconds;
    for (json& row : facts["communities"]) {
        row["name"] = given.labels[row["name"].get<community_id>()];
        for (json& node : row["best_connected"]) {
            node = in.labels()[node.get<node_id>()];
        }
    }
    const json rows = plain_rows(facts["communities"]);
    const json heading{"community",   "size",       "inner_edges",    "inner_weight", "cut_weight",
                       "conductance", "modularity", "best_connected", "marks"};
    per_community.write(heading, rows.size(), [&](std::size_t c) {
        return json(std::vector<json>(rows[c].begin(), rows[c].end()));
    });
    per_node.write({"node", "community", "participation", "within_z"}, in.names().size(),
                   [&](std::size_t v) {
                       const community_id home = detail::strongest_of(given.cover[v]);
                       return json{in.names()[v], home == none ? json() : json(given.labels[home]),
                                   about.participation[v], about.within_z[v]};
                   });
    between.write({"first", "second", "weight", "expected", "carriers"}, about.between.size(),
                  [&](std::size_t i) {
                      const community_link& link = about.between[i];
                      const auto carriers =
                          std::span(link.carriers.begin(), std::ranges::find(link.carriers, none));
                      return json{given.labels[link.first], given.labels[link.second], link.weight,
                                  link.expected, detail::joined(carriers, [&](node_id v) {
                                      return in.labels()[v];
                                  })};
                  });
    output_file::commit({per_community.file(), per_node.file(), between.file()});
    if (request.json) {
        facts["notes"] = in.notes();
        print_report(facts, true);
    } else if (request.output.empty() && request.per_node != "-" && request.between != "-") {
        print_overview(facts, rows, given.cover, in);
    }
}

} // namespace kith::cli
