// The flags that name input files, and say how to read them.
#include "console.hpp"
#include "flags.hpp"

#include <workflow/reading.hpp>

namespace kith::cli {

namespace {

/// `path` is the option that names the file, and `name` starts its flags.
void add_file_settings(CLI::App& app, const std::string& name, CLI::Option* path,
                       file_settings& file) {
    app.add_option("--" + name + "-encoding", file.encoding, "As --encoding, for that file alone")
        ->type_name("NAME")
        ->needs(path);
    add_count(app, "--" + name + "-index-columns", file.index_columns,
              "As --index-columns, for that file")
        ->needs(path);
}

CLI::Option* add_valued(CLI::App& app, const workflow::reading_option& row, read_options& options) {
    const std::string flag = flag_of(row.name);
    const std::string help =
        detail::message(row.help, row.choices.empty() ? "" : ": ", detail::joined(row.choices));
    const auto set = [&row, &options](const auto& value) { row.set(options, value); };
    return row.type == option_type::count ? app.add_option_function<std::uint64_t>(flag, set, help)
                                                ->transform(whole_number())
                                                ->type_name("N")
                                          : app.add_option_function<std::string>(flag, set, help)
                                                ->type_name(std::string(row.value_name));
}

/// A flag to turn it on, one to turn it off, or both.
CLI::Option* add_switch(CLI::App& app, const workflow::reading_option& row, read_options& options) {
    CLI::Option* added = nullptr;
    for (const bool on : {true, false}) {
        if (const std::string help(on ? row.help : row.help_if_false); !help.empty()) {
            CLI::Option* flag = app.add_flag_callback(
                spelled(detail::setting(row.name, on ? "true" : "false")),
                [&row, &options, on] { row.set(options, on); }, help);
            added = added == nullptr ? flag : flag->excludes(added);
        }
    }
    return added;
}

void add_attribute_list(CLI::App& app, const std::string& name, CLI::Option* path,
                        std::vector<std::string>& attributes) {
    app.add_option("--" + name + "-attribute", attributes,
                   "Take the " + name + " from these node attributes, with commas between")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name("LIST")
        ->excludes(path);
}

void add_reading_options(CLI::App& app, read_options& options, bool of_layers) {
    for (const workflow::reading_option& row : workflow::reading_options()) {
        if (row.of_layers != of_layers) {
            continue;
        }
        CLI::Option* flag =
            (row.type == option_type::flag ? add_switch : add_valued)(app, row, options);
        if (!row.excludes.empty()) {
            flag->excludes(flag_of(row.excludes));
        }
        if (!row.needs.empty()) {
            flag->needs(flag_of(row.needs));
        }
    }
}

} // namespace

void add_graph(CLI::App& app, graph_file& graph) {
    app.add_option("GRAPH", graph.path,
                   "The graph's file, in any format and perhaps gzipped; - is standard input")
        ->required()
        ->type_name("");
    add_threads(app, graph.threads);
    app.option_defaults()->group("Reading the graph");
    add_reading_options(app, graph.options, false);
    app.add_option("--encoding", graph.encoding, "The encoding of all input files, such as gbk")
        ->type_name("NAME");
    app.add_option("--graph-encoding", graph.own_encoding, "The encoding of the graph alone")
        ->type_name("NAME");
    auto* points =
        app.add_flag("--points", graph.points,
                     "GRAPH is a table of numbers, and each row is linked to its nearest");
    for (const char* other :
         {"--format", "--source", "--target", "--weight", "--bipartite", "--name-attribute"}) {
        points->excludes(other);
    }
    add_count(app, "--neighbours", graph.nearest.neighbours, "Of each point (default: 15)")
        ->needs(points);
    add_choice(app, "--metric", graph.nearest.metric,
               {{"euclidean", point_metric::euclidean}, {"cosine", point_metric::cosine}},
               "Between points (default: euclidean)")
        ->needs(points);
    app.option_defaults()->group("The nodes' attributes");
    auto* table =
        app.add_option("--node-table", graph.node_table,
                       "A table with a row for each node, whose columns become attributes")
            ->type_name("FILE");
    add_file_settings(app, "node-table", table, graph.node_table_file);
    app.add_option("--label-attribute", graph.label_attribute,
                   "Show nodes by this attribute in reports and drawings, and add it to tables")
        ->type_name("NAME");
    app.option_defaults()->group("Options");
}

void add_truth(CLI::App& app, communities_source& truth) {
    app.option_defaults()->group("Known communities");
    auto* file = app.add_option("--truth", truth.path,
                                "Score against these: a row for each node and community")
                     ->type_name("FILE");
    add_word(app, "--truth-format", truth.format, {"table", "groups", "named-groups"},
             "Or a community a line, perhaps after its name")
        ->needs(file);
    app.add_option("--truth-column", truth.column,
                   "That file's column of communities, by name or number from 1")
        ->type_name("COLUMN")
        ->needs(file);
    add_file_settings(app, "truth", file, truth.file);
    app.add_option("--truth-attribute", truth.attribute,
                   "Take them from this node attribute of the graph")
        ->type_name("NAME")
        ->excludes(file);
    app.option_defaults()->group("Options");
}

void add_communities(CLI::App& app, communities_source& communities, const std::string& name) {
    auto* file = app.add_option(name, communities.path,
                                "A table, JSON, GML, GraphML or GEXF, as detect writes them")
                     ->required()
                     ->type_name("");
    add_word(app, "--communities-format", communities.format, {"table", "groups", "named-groups"},
             "As --truth-format");
    app.add_option("--communities-column", communities.column, "As --truth-column")
        ->type_name("COLUMN");
    add_file_settings(app, "communities", file, communities.file);
}

void add_start(CLI::App& app, communities_source& start, const std::string& help) {
    auto* file = app.add_option("--start", start.path, help + ", as a table of communities")
                     ->type_name("FILE");
    app.add_option("--start-column", start.column, "As --truth-column")
        ->type_name("COLUMN")
        ->needs(file);
    add_file_settings(app, "start", file, start.file);
}

void add_tags(CLI::App& app, tags_source& tags) {
    auto* file =
        app.add_option(
               "--tags", tags.path,
               "Users' tags: a name and its tags a line. Except by auto, an edge list is then "
               "read as directed")
            ->type_name("FILE");
    app.add_option("--tags-column", tags.column,
                   "That file's one column of tags, by name or number from 1")
        ->type_name("COLUMN")
        ->needs(file);
    add_file_settings(app, "tags", file, tags.file);
    add_attribute_list(app, "tags", file, tags.attributes);
    app.add_flag("--fold-case", tags.fold_case, "Take tags that differ only in case as one")
        ->needs(file);
}

void add_features(CLI::App& app, features_source& features) {
    auto* file = app.add_option("--features", features.path,
                                "Numbers that describe the nodes: a table with a row for each")
                     ->type_name("FILE");
    add_file_settings(app, "features", file, features.file);
    add_attribute_list(app, "features", file, features.attributes);
}

void add_node_sizes(CLI::App& app, communities_source& sizes, const std::string& help) {
    auto* file = app.add_option("--node-sizes", sizes.path, help + ": a node and its size a row")
                     ->type_name("FILE");
    app.add_option("--node-sizes-column", sizes.column, "That file's column of sizes")
        ->type_name("COLUMN")
        ->needs(file);
    add_file_settings(app, "node-sizes", file, sizes.file);
    app.add_option("--node-sizes-attribute", sizes.attribute,
                   "Take the sizes from this node attribute")
        ->type_name("NAME")
        ->excludes(file);
}

void add_layer_columns(CLI::App& app, read_options& graph) {
    app.option_defaults()->group("Layers and time, for leiden");
    add_reading_options(app, graph, true);
}

void add_layers(CLI::App& app, read_options& graph, layer_settings& layers) {
    add_layer_columns(app, graph);
    app.add_option("--layer-weights", layers.weights,
                   "Multiplies the layers' terms, as in a=2,b=-1 (default: 1 each)")
        ->type_name("LIST")
        ->needs("--multiplex");
    add_real(app, "--coupling", layers.coupling,
             "The reward for a node that keeps its community (default: the mean edge weight)")
        ->needs("--slices");
    app.option_defaults()->group("Options");
}

} // namespace kith::cli
