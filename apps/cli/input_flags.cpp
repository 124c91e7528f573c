// The flags that name input files, and say how to read them.
#include "flags.hpp"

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

} // namespace

void add_graph(CLI::App& app, graph_file& graph) {
    using enum graph_format;
    app.add_option("GRAPH", graph.path,
                   "The graph's file, in any format and perhaps gzipped; - is standard input")
        ->required()
        ->type_name("");
    add_threads(app, graph.threads);
    app.option_defaults()->group("Reading the graph");
    read_options& o = graph.options;
    add_choice(app, "--format", o.format,
               {{"edges", edge_list},
                {"matrix", matrix},
                {"gml", gml},
                {"pajek", pajek},
                {"mtx", matrix_market},
                {"metis", metis},
                {"graphml", graphml},
                {"gexf", gexf},
                {"json", graph_format::json},
                {"sif", sif},
                {"adjlist", adjacency_list},
                {"auto", automatic},
                {"edgelist", edge_list},
                {"edge-list", edge_list},
                {"csv", edge_list},
                {"tsv", edge_list},
                {"snap", edge_list},
                {"konect", edge_list},
                {"net", pajek},
                {"matrix-market", matrix_market}},
               "Overrides the detected format", 11);
    auto* directed = app.add_flag_callback(
        "--directed", [&o] { o.direction = direction::directed; }, "Read the edges as arcs");
    app.add_flag_callback(
           "--undirected", [&o] { o.direction = direction::undirected; }, "Read the arcs as edges")
        ->excludes(directed);
    app.add_option("--source", o.source, "The column of sources, by name or number from 1")
        ->type_name("COLUMN");
    app.add_option("--target", o.target, "The column of targets")->type_name("COLUMN");
    auto* weight = app.add_option("--weight", o.weight, "The column or edge attribute of weights")
                       ->type_name("COLUMN");
    app.add_flag("--unweighted", o.unweighted, "Ignore weights")->excludes(weight);
    app.add_flag("--signed", o.signed_weights,
                 "Read negative weights, which pull nodes apart under leiden");
    app.add_flag("--bipartite", o.bipartite,
                 "Sources and targets are two kinds of node, even where they share ids");
    app.add_option("--name-attribute", o.name_attribute,
                   "The node attribute that names nodes, or id")
        ->type_name("NAME");
    app.add_option("--encoding", graph.encoding, "The encoding of all input files, such as gbk")
        ->type_name("NAME");
    app.add_option("--graph-encoding", graph.own_encoding, "The encoding of the graph alone")
        ->type_name("NAME");
    add_choice(app, "--delimiter", o.table.delimiter,
               {{"tab", '\t'},
                {"space", ' '},
                {"comma", ','},
                {"semicolon", ';'},
                {"pipe", '|'},
                {"colon", ':'},
                {"\t", '\t'},
                {"\\t", '\t'},
                {" ", ' '},
                {",", ','},
                {";", ';'},
                {"|", '|'},
                {":", ':'}},
               "Between fields", 6);
    add_choice(app, "--decimal", o.table.decimal,
               {{"point", decimal_mark::point}, {"comma", decimal_mark::comma}},
               "The decimal mark");
    auto* header = app.add_flag_callback(
        "--header", [&o] { o.table.header = true; }, "The first row names the columns");
    app.add_flag_callback(
           "--no-header", [&o] { o.table.header = false; }, "The first row is data")
        ->excludes(header);
    add_count(app, "--index-columns", o.table.index_columns,
              "How many first columns only label the rows");
    app.add_flag_callback(
        "--no-comments", [&o] { o.table.comments = false; },
        "Lines that start with # or % are data");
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
    app.add_flag("--fold-case", tags.fold_case, "Take tags that differ only in case as one")
        ->needs(file);
}

void add_features(CLI::App& app, features_source& features) {
    auto* file = app.add_option("--features", features.path,
                                "Numbers that describe the nodes: a table with a row for each")
                     ->type_name("FILE");
    add_file_settings(app, "features", file, features.file);
}

void add_node_sizes(CLI::App& app, communities_source& sizes, const std::string& help) {
    auto* file = app.add_option("--node-sizes", sizes.path, help + ": a node and its size a row")
                     ->type_name("FILE");
    app.add_option("--node-sizes-column", sizes.column, "That file's column of sizes")
        ->type_name("COLUMN")
        ->needs(file);
    add_file_settings(app, "node-sizes", file, sizes.file);
}

void add_layers(CLI::App& app, read_options& graph, layer_settings& layers) {
    app.option_defaults()->group("Layers and time, for leiden");
    auto* multiplex =
        app.add_option("--multiplex", graph.multiplex,
                       "Each edge's kind. Every kind is a layer with a null model of its own")
            ->type_name("COLUMN");
    app.add_option("--layer-weights", layers.weights,
                   "Multiplies the layers' terms, as in a=2,b=-1 (default: 1 each)")
        ->type_name("LIST")
        ->needs(multiplex);
    auto* slices = app.add_option("--slices", graph.slices,
                                  "Each edge's time. A node gets a community in each slice")
                       ->type_name("COLUMN")
                       ->excludes(multiplex);
    app.add_option("--slice-width", graph.slice_width,
                   "Bins the times: a number, or such as 15min, 1h, 1d, 1w, 1mo or 1y")
        ->type_name("X")
        ->needs(slices);
    add_choice(app, "--date-order", graph.date_order,
               {{"dmy", date_order::dmy}, {"mdy", date_order::mdy}, {"ymd", date_order::ymd}},
               "Of dates such as 01/02/24")
        ->needs(slices);
    add_real(app, "--coupling", layers.coupling,
             "The reward for a node that keeps its community (default: the mean edge weight)")
        ->needs(slices);
    app.option_defaults()->group("Options");
}

} // namespace kith::cli
