#include "inputs.hpp"

#include "transcode.hpp"

#include <kith/io/all_formats.hpp>
#include <kith/io/features.hpp>
#include <kith/io/tags.hpp>
#include <kith/io/text/cells.hpp>

#include <algorithm>
#include <cstdint>
#include <utility>

namespace kith::cli {

inputs::inputs(const graph_file& graph, const tags_source& tags, const features_source& features)
    : source_(graph) {
    source_.options.threads = graph.threads;
    source_.options.unstated_direction =
        tags.path.empty() || !tags.follows ? direction::undirected : direction::directed;
    net_ = read_any_graph(open(graph.path, graph.own_encoding), source_.options);
    pass_on(graph.path, net_.notes);
    if (is_layered() && !is_sliced()) {
        net_.graph = flattened(net_.layers, threads());
    }
    edges_ = (is_sliced() ? listed() : net_.graph).edge_count();
    self_loops_ = (is_sliced() ? listed() : net_.graph).self_loop_count();
    report_merges();
    if (!features.path.empty()) {
        read_features_result read = read_features(open(features.path, features.file.encoding), net_,
                                                  {side_table_options(features.file)});
        pass_on(features.path, read.notes);
        report_new_nodes(features.path, read.added_nodes, "node");
        features_ = std::move(read.features);
    }
    if (!tags.path.empty()) {
        read_tags_result read = read_tags(open(tags.path, tags.file.encoding), net_,
                                          {.fold_case = tags.fold_case,
                                           .column = tags.column,
                                           .table = side_table_options(tags.file)});
        pass_on(tags.path, read.notes);
        report_new_nodes(tags.path, read.added_nodes, "user");
        tags_ = std::move(read.tags);
    }
    if (features_) {
        auto rows = detail::identity(features_->node_count());
        rows.resize(names().size(), none);
        features_->reorder(rows);
    }
    net_.sides.resize(is_two_mode() ? names().size() : 0);
    if (net_.graph.is_signed()) {
        magnitudes_ = detail::magnitudes(net_.graph);
    }
}

inputs::inputs(graph_file graph, network outline, arc_index edges, arc_index self_loops)
    : source_(std::move(graph)), net_(std::move(outline)), edges_(edges), self_loops_(self_loops) {
    std::ranges::for_each(net_.notes, [&](const std::string& line) { remark(line); });
    report_merges();
}

input inputs::open_bytes(const std::string& path) {
    if (path == "-" && std::exchange(used_standard_input_, true)) {
        throw usage_error("only one file can come from standard input");
    }
    return gunzip(path == "-" ? input::standard_input() : input(detail::path_named(path)));
}

input inputs::open(const std::string& path, const std::string& own_encoding) {
    return transcode(open_bytes(path), own_encoding.empty() ? source_.encoding : own_encoding);
}

// The flags that these files' messages name apply to them too. The delimiter is the graph's alone.
table_options inputs::side_table_options(const file_settings& file) const {
    const table_options& given = source_.options.table;
    return {.comments = given.comments,
            .decimal = given.decimal,
            .guess_header = given.header != false,
            .index_columns = file.index_columns};
}

void inputs::remark(const std::string& line) {
    if (std::ranges::find(notes_, line) == notes_.end()) {
        note(line);
        notes_.push_back(line);
    }
}

void inputs::remark_on_guards(bool guarding) {
    const node_names typed = guarding ? table_names() : node_names();
    for (node_id v = 0; v < typed.size(); ++v) {
        if (detail::needs_guard(typed[v])) {
            remark("names such as " + detail::quote(typed[v]) +
                   " get an apostrophe in front, so that a spreadsheet does not run them; to join "
                   "the table with another, pass --no-formula-guard");
            return;
        }
    }
}

void inputs::pass_on(const std::string& path, const std::vector<std::string>& notes) {
    for (const std::string& line : notes) {
        remark(detail::message(path == "-" ? "standard input" : path, ": ", line));
    }
}

void inputs::report_new_nodes(const std::string& path, node_id count, const char* noun) {
    if (count != 0) {
        pass_on(path,
                {counted(count, noun) + " that the graph lacks joined it, without links, such as " +
                 detail::quote(names()[names().size() - count])});
    }
}

void inputs::report_merges() {
    const merge_report& merged = net_.merged;
    if (merged.both_directions) {
        pass_on(source_.path, {"every edge is listed in both directions, and counts once"});
    } else if (merged.repeats != 0) {
        pass_on(source_.path,
                {counted(merged.repeats, "repeated edge") +
                 (listed().is_weighted() ? " merged, with the weights added" : " merged")});
    }
    if (merged.zero_weights != 0) {
        pass_on(source_.path, {counted(merged.zero_weights, "edge") + " of weight 0 left out"});
    }
    if (edges_ == 0) {
        pass_on(source_.path, {"the graph has no edges"});
    }
}

node_names inputs::table_names() const {
    node_names typed;
    for (node_id row = 0; row < (is_sliced() ? listed() : graph()).node_count(); ++row) {
        typed.push_back(names()[node_of(row)].substr(net_.side_prefixes ? 1 : 0));
    }
    return typed;
}

json inputs::facts() const {
    json facts{{"nodes", graph().node_count()},
               {"edges", edges_},
               {"self_loops", self_loops_},
               {"directed", graph().is_directed()},
               {"weighted", listed().is_weighted()}};
    if (const auto& shape = net_.shape;
        shape && shape->columns.size() > 2 && shape->find(column_role::source)) {
        for (const auto role :
             {column_role::source, column_role::target, column_role::weight, column_role::layer}) {
            if (const auto c = shape->find(role)) {
                facts["columns_used"][std::string(to_string(role))] = *c + 1;
            }
        }
    }
    if (options().signed_weights) {
        std::uint64_t negative = 0;
        detail::for_each_edge(listed(), [&](node_id v, node_id u, double w) {
            negative += static_cast<std::uint64_t>(w < 0 && u != v);
        });
        facts["negative_edges"] = negative;
    }
    if (is_two_mode()) {
        facts["left_nodes"] = std::ranges::count(net_.sides, 0);
        facts["right_nodes"] = std::ranges::count(net_.sides, 1);
    }
    if (features_) {
        facts["features"] = features_->column_count();
    }
    if (tags_) {
        std::vector<bool> linked(graph().node_count());
        node_id untagged = 0;
        for (node_id v = 0; v < graph().node_count(); ++v) {
            untagged += static_cast<node_id>((*tags_)[v].empty());
            detail::for_each_link(graph(), v,
                                  [&](node_id u, double) { linked[u] = linked[v] = true; });
        }
        facts["tags"] = tags_->tag_count();
        facts["users_without_tags"] = untagged;
        facts["users_without_links"] = std::count(linked.begin(), linked.end(), false);
    }
    return facts;
}

} // namespace kith::cli
