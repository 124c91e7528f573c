#include "inputs.hpp"

#include "transcode.hpp"

#include <kith/io/all_formats.hpp>
#include <kith/io/features.hpp>
#include <kith/io/node_table.hpp>
#include <kith/io/points.hpp>
#include <kith/io/tags.hpp>
#include <kith/io/text/cells.hpp>

#include <workflow/memory.hpp>

#include <algorithm>
#include <cstdint>
#include <utility>

namespace kith::cli {

std::string without_folder(const std::string& path) {
    return path == "-" ? "standard input"
                       : detail::name_of_path(detail::path_named(path).filename());
}

inputs::inputs(const graph_file& graph, const tags_source& tags, const features_source& features)
    : source_(graph) {
    source_.options.threads = graph.threads;
    source_.options.unstated_direction =
        !tags.is_given() || !tags.follows ? direction::undirected : direction::directed;
    remark(workflow::notes_before_reading(graph.path, source_.options), graph.path);
    source_.nearest.threads = graph.threads;
    source_.nearest.directed = graph.options.direction == direction::directed;
    if (graph.points && (is_layered() || graph.nearest.neighbours == 0)) {
        throw usage_error(is_layered() ? "--points cannot be combined with --multiplex or --slices"
                                       : "--neighbours must be at least 1");
    }
    input file = open(graph.path, graph.own_encoding);
    net_ = graph.points ? read_points(std::move(file), source_.nearest, graph.options.table)
                        : read_any_graph(std::move(file), source_.options);
    remark(net_.notes, graph.path);
    if (is_layered() && !is_sliced()) {
        net_.graph = flattened(net_.layers, threads());
    }
    edges_ = (is_sliced() ? listed() : net_.graph).edge_count();
    self_loops_ = (is_sliced() ? listed() : net_.graph).self_loop_count();
    report_merges();
    if (!graph.node_table.empty()) {
        const read_node_table_result read =
            read_node_table(open(graph.node_table, graph.node_table_file.encoding), net_,
                            {side_table_options(graph.node_table_file)});
        remark(read.notes, graph.node_table);
        report_new_nodes(graph.node_table, read.added_nodes, "node");
    }
    if (!features.path.empty()) {
        read_features_result read = read_features(open(features.path, features.file.encoding), net_,
                                                  {side_table_options(features.file)});
        remark(read.notes, features.path);
        report_new_nodes(features.path, read.added_nodes, "node");
        features_ = std::move(read.features);
    }
    if (!tags.path.empty()) {
        read_tags_result read = read_tags(open(tags.path, tags.file.encoding), net_,
                                          {.fold_case = tags.fold_case,
                                           .column = tags.column,
                                           .table = side_table_options(tags.file)});
        remark(read.notes, tags.path);
        report_new_nodes(tags.path, read.added_nodes, "user");
        tags_ = std::move(read.tags);
    }
    if (!tags.attributes.empty()) {
        tags_ = attribute_tags(net_, tags.attributes);
    }
    if (!graph.label_attribute.empty()) {
        labels_ = attribute_labels(net_, graph.label_attribute);
    }
    if (!features.attributes.empty()) {
        features_ = attribute_features(net_, features.attributes);
        note_list notes;
        detail::note_columns(*features_, notes);
        remark(notes);
    } else if (features_) {
        auto rows = detail::identity(features_->node_count());
        rows.resize(names().size(), none);
        features_->reorder(rows);
    }
    net_.sides.resize(is_two_mode() ? names().size() : 0);
    if (is_sliced() || net_.side_prefixes) {
        node_names& typed = table_names_.emplace();
        for (node_id row = 0; row < (is_sliced() ? listed() : net_.graph).node_count(); ++row) {
            typed.push_back(names()[node_of(row)].substr(net_.side_prefixes ? 1 : 0));
        }
    }
    if (net_.graph.is_signed()) {
        magnitudes_ = detail::magnitudes(net_.graph);
    }
}

inputs::inputs(graph_file graph, network outline, arc_index edges, arc_index self_loops)
    : source_(std::move(graph)), net_(std::move(outline)), edges_(edges), self_loops_(self_loops),
      edges_elsewhere_(true) {
    remark(net_.notes);
    report_merges();
}

workflow::graph_input inputs::graph_input() const {
    return {.graph = graph(),
            .layers = is_layered() ? &net_.layers : nullptr,
            .sliced = is_sliced(),
            .layer_names = &net_.layer_names,
            .signed_weights = options().signed_weights,
            .two_mode = is_two_mode(),
            .bipartite = options().bipartite,
            .edges_elsewhere = edges_elsewhere_,
            .threads = threads()};
}

void inputs::add_tables(workflow::request& run) const {
    const method_info& method = workflow::method_of(run);
    if (tags_ && method.option("tags") != nullptr) {
        run.settings.options.insert_or_assign("tags", tags());
    }
    if (features_ && method.option("features") != nullptr) {
        run.settings.options.insert_or_assign("features", features());
    }
}

std::vector<table_column> inputs::table_columns() const {
    std::vector<table_column> columns;
    if (is_sliced()) {
        std::vector<node_id> slice_of;
        for (node_id s = 0; s < net_.layers.layer_count(); ++s) {
            slice_of.resize(slice_of.size() + net_.layers.nodes_in(s).size(), s);
        }
        columns.push_back({"slice", [this, slice_of](const membership& m) {
                               return std::string(net_.layer_names[slice_of[m.node]]);
                           }});
    }
    if (is_two_mode()) {
        columns.push_back({"side", [this](const membership& m) {
                               return net_.sides[node_of(m.node)] == 0 ? "left" : "right";
                           }});
    }
    if (labels_) {
        columns.push_back({"node_label", [this](const membership& m) {
                               return std::string(labels()[node_of(m.node)]);
                           }});
    }
    return columns;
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
    remark_on({}, line);
}

void inputs::remark(const note_list& notes, const std::string& path) {
    for (const detail::phrase& words : notes.phrases()) {
        remark_on(path, spelled(words, &names()));
    }
}

void inputs::remark_on(const std::string& path, const std::string& line) {
    if (std::pair said(path, line); std::ranges::find(notes_, said) == notes_.end()) {
        notes_.push_back(std::move(said));
        note(notes().back());
    }
}

std::vector<std::string> inputs::notes(bool folders) const {
    std::vector<std::string> lines;
    lines.reserve(notes_.size());
    for (const auto& [path, line] : notes_) {
        lines.push_back(detail::message(folders && path != "-" ? path : without_folder(path),
                                        path.empty() ? "" : ": ", line));
    }
    return lines;
}

void inputs::remark_on_guards(bool guarding) {
    const node_names& typed = table_names();
    for (node_id v = 0; guarding && v < typed.size(); ++v) {
        if (detail::needs_guard(typed[v])) {
            remark("names such as " + detail::quote(typed[v]) +
                   " get an apostrophe in front, so that a spreadsheet does not run them; to join "
                   "the table with another, pass --no-formula-guard");
            return;
        }
    }
}

void inputs::report_new_nodes(const std::string& path, node_id count, const char* noun) {
    if (count != 0) {
        remark_on(path, counted(count, noun) +
                            " that the graph lacks joined it, without links, such as " +
                            detail::quote(names()[names().size() - count]));
    }
}

void inputs::report_merges() {
    remark(workflow::notes_on(net_.merged, listed().is_weighted()), source_.path);
    if (edges_ == 0) {
        remark_on(source_.path, "the graph has no edges");
    }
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
    if (source_.points) {
        facts["coordinates"] = net_.shape ? net_.shape->count(column_role::entries) : 0;
        facts["neighbours"] = source_.nearest.neighbours;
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
