// The command line and its help. Every flag here is a contract that scripts rely on.
#include "methods.hpp"
#include "output.hpp"
#include "requests.hpp"

#include <kith/version.hpp>

#include <CLI/CLI.hpp>

#include <map>
#include <memory>

namespace kith::cli {

namespace {

// CLI11 would read -1 as a huge number, and 010 as 8.
CLI::Validator whole_number() {
    return {[](std::string& text) {
                const auto value = detail::parse_count(text);
                if (!value) {
                    return detail::quote(text) + " is not a whole number of 0 or more";
                }
                text = std::to_string(*value);
                return std::string();
            },
            ""};
}

template <class T>
CLI::Option* add_count(CLI::App& app, const std::string& flag, T& value, const std::string& help) {
    return app.add_option(flag, value, help)->transform(whole_number())->type_name("N");
}

template <class T>
CLI::Option* add_real(CLI::App& app, const std::string& flag, T& value, const std::string& help) {
    return app.add_option(flag, value, help)->type_name("X");
}

/// A flag whose value is one of the names. Only those up to `listed` appear in the help.
template <class T>
CLI::Option* add_choice(CLI::App& app, const std::string& flag, T& value,
                        const std::vector<std::pair<std::string, T>>& names,
                        const std::string& help, std::size_t listed = none) {
    std::string choices;
    for (const auto& name : std::span(names).first(std::min(listed, names.size()))) {
        choices += (choices.empty() ? "" : ", ") + name.first;
    }
    const auto choose = [&value, flag, names, choices](const std::string& text) {
        const auto found =
            std::ranges::find(names, detail::lower_case(text), &std::pair<std::string, T>::first);
        if (found == names.end()) {
            throw CLI::ValidationError(flag, detail::quote(text) + " is not one of " + choices);
        }
        value = found->second;
    };
    return app.add_option_function<std::string>(flag, choose, help + ": " + choices)
        ->type_name("NAME");
}

CLI::Option* add_word(CLI::App& app, const std::string& flag, std::string& value,
                      std::initializer_list<std::string> words, const std::string& help) {
    std::vector<std::pair<std::string, std::string>> names;
    std::ranges::for_each(words, [&](const std::string& word) { names.emplace_back(word, word); });
    return add_choice(app, flag, value, names, help);
}

void add_threads(CLI::App& app, unsigned& threads) {
    add_count(app, "--threads", threads,
              "Threads to use (default: all). The result is the same with any number");
}

void add_graph(CLI::App& app, graph_source& graph) {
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
                {"auto", automatic},
                {"edgelist", edge_list},
                {"edge-list", edge_list},
                {"csv", edge_list},
                {"tsv", edge_list},
                {"snap", edge_list},
                {"konect", edge_list},
                {"net", pajek},
                {"matrix-market", matrix_market}},
               "Overrides the detected format", 7);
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
    app.add_option("--name-attribute", o.name_attribute,
                   "The GML or GraphML attribute that names nodes, or id")
        ->type_name("NAME");
    app.add_option("--encoding", graph.encoding, "The encoding of all input files, such as gbk")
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
    app.add_option("--truth-attribute", truth.attribute,
                   "Take them from this node attribute of the graph")
        ->type_name("NAME")
        ->excludes(file);
    app.option_defaults()->group("Options");
}

void add_communities(CLI::App& app, communities_source& communities) {
    app.add_option("COMMUNITIES", communities.path, "A table or JSON, as detect writes them")
        ->required()
        ->type_name("");
    add_word(app, "--communities-format", communities.format, {"table", "groups", "named-groups"},
             "As --truth-format");
    app.add_option("--communities-column", communities.column, "As --truth-column")
        ->type_name("COLUMN");
}

void add_tags(CLI::App& app, tags_source& tags) {
    auto* file =
        app.add_option(
               "--tags", tags.path,
               "Users' tags: a name and its tags a line. An edge list is then read as directed")
            ->type_name("FILE");
    app.add_option("--tags-column", tags.column,
                   "That file's one column of tags, by name or number from 1")
        ->type_name("COLUMN")
        ->needs(file);
    app.add_flag("--fold-case", tags.fold_case, "Take tags that differ only in case as one")
        ->needs(file);
}

std::string method_help() {
    std::string help = "Methods:\n";
    for (const method& m : all_methods()) {
        help += detail::message("  ", m.name, std::string(18 - m.name.size(), ' '), m.summary, "\n",
                                std::string(20, ' '), detail::trim(m.options), "\n");
    }
    return help;
}

void add_method_options(CLI::App& app, method_settings& s) {
    add_count(app, "-k", s.k, "The number of communities (default: chosen)");
    add_real(app, "--resolution", s.resolution, "More gives smaller communities (default: 1)");
    add_count(app, "--restarts", s.restarts, "Independent starts (default: by the graph's size)");
    add_count(app, "--max-iterations", s.max_iterations, "The cap on the main loop");
    add_real(app, "--alpha", s.alpha,
             "The neighbours' share in influence (default: chosen); for tag-cut, see --theta");
    add_count(app, "--max-memberships", s.max_memberships,
              "The most communities a node (default: chosen)");
    add_real(app, "--threshold", s.threshold,
             "similarity: the score that starts a group (default: chosen). fgsb: prune below this "
             "(default: 0)");
    add_count(app, "--layers", s.layers, "1, 2 or 3 (default: 2)");
    add_word(app, "--guard", s.guard, {"auto", "on", "off"},
             "Against one label flooding the graph");
    auto* start = app.add_option("--start", s.start, "Starting labels, as a table of communities")
                      ->type_name("FILE");
    app.add_flag("--fix", s.fix, "The nodes in --start keep their labels")->needs(start);
    app.add_flag("--overlapping", s.overlapping,
                 "Write every membership of at least a quarter, not only the strongest");
    app.add_flag("--as-printed", s.as_printed, "Use the paper's rule without our corrections");
    add_real(app, "--gamma", s.gamma, "Merge groups that are more alike than this (default: 0.8)");
    app.add_flag("--expand", s.expand, "Give users related tags first");
    add_real(
        app, "--theta", s.theta,
        "Implies --expand, by tags this related (default: 0.6), of which --alpha (0.5) is direct");
}

void add_detect(CLI::App& kith) {
    CLI::App& app = *kith.add_subcommand("detect", "Find communities");
    const auto r = std::make_shared<detect_request>();
    add_graph(app, r->graph);
    app.add_option("-a,--method", r->method, "One of the methods below (default: leiden)")
        ->type_name("METHOD");
    add_count(app, "--seed", r->settings.seed, "The same seed gives the same result (default: 0)");
    app.add_option("-o,--output", r->output,
                   "Write here, in the format that the name suggests (default: standard output)")
        ->type_name("FILE");
    add_word(app, "--output-format", r->output_format,
             {"tsv", "csv", "json", "graphml", "gml", "dot"}, "Overrides that");
    app.add_option("--summary", r->summary, "Write the figures here as JSON")->type_name("FILE");
    app.add_flag("--no-formula-guard", r->no_formula_guard,
                 "In CSV, put no apostrophe before names such as =x");
    app.add_flag("-q,--quiet", r->quiet, "No summary and no progress");
    add_truth(app, r->truth);
    app.option_defaults()->group("Method options");
    add_method_options(app, r->settings);
    add_tags(app, r->tags);
    app.footer(
        method_help() +
        "\nExample:\n  kith detect data/football.gml -a lpa --truth-attribute value -o teams.tsv");
    app.callback([&app, r] {
        for (const CLI::Option* option : app.get_options([](const CLI::Option* o) {
                 return o->get_group() == "Method options" && o->count() != 0;
             })) {
            r->given.push_back(option->get_name());
        }
        run_detect(*r);
    });
}

void add_score(CLI::App& kith) {
    CLI::App& app =
        *kith.add_subcommand("score", "Measure communities, and their agreement with known ones");
    const auto r = std::make_shared<score_request>();
    add_graph(app, r->graph);
    add_communities(app, r->communities);
    add_truth(app, r->truth);
    add_tags(app, r->tags);
    add_count(app, "--top", r->top,
              "Communities in the table; 0 for all (default: 20, and all in JSON)");
    add_real(app, "--resolution", r->resolution, "Of the modularity (default: 1)");
    app.add_flag("--omega", r->omega, "Give the omega index even where it is slow");
    app.add_flag("--json", r->json, "Print JSON");
    app.footer("Example:\n  kith score data/football.gml teams.tsv --truth-attribute value");
    app.callback([r] { run_score(*r); });
}

void add_compare(CLI::App& kith) {
    CLI::App& app = *kith.add_subcommand(
        "compare", "Run every method that suits the graph, and print one table");
    const auto r = std::make_shared<compare_request>();
    add_graph(app, r->graph);
    add_truth(app, r->truth);
    add_tags(app, r->tags);
    app.add_option("-a,--methods", r->methods, "Only these, with commas between, however slow")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name("LIST");
    add_count(app, "-k", r->k, "The number of communities, for the methods that take it");
    add_count(app, "--runs", r->runs,
              "Seeds for the stability (default: 10, or 3 above 10,000 edges)")
        ->check(CLI::Range(1, 10'000).description(""));
    add_count(app, "--seed", r->seed, "The first seed (default: 0)");
    auto* as_json = app.add_flag("--json", r->json, "Print JSON");
    app.add_flag("--csv", r->csv, "Print CSV")->excludes(as_json);
    app.footer("Stability is the mean Jaccard index between seeds. The other columns are for the "
               "first seed.\n\n"
               "Example:\n  kith compare data/dolphins.gml --truth-attribute value");
    app.callback([r] { run_compare(*r); });
}

void add_info(CLI::App& kith) {
    CLI::App& app = *kith.add_subcommand("info", "Describe a graph");
    const auto r = std::make_shared<info_request>();
    add_graph(app, r->graph);
    app.add_flag("--degrees", r->degrees, "Add the degree distribution");
    app.add_flag("--clustering", r->clustering, "Add triangles and clustering coefficients");
    app.add_flag("--path-length", r->path_length, "Add the average path length and the diameter");
    app.add_flag("--betweenness", r->betweenness, "Add the nodes and edges of highest betweenness");
    app.add_flag("--pagerank", r->pagerank, "Add the nodes of highest PageRank");
    app.add_flag("--all", r->all, "Add all of these");
    add_count(app, "--samples", r->samples,
              "Estimate paths from this many sources (default: all, and exact)");
    add_count(app, "--seed", r->seed, "For those sources (default: 0)");
    add_count(app, "--top", r->top, "The length of each ranking; 0 for all (default: 5)");
    app.add_option("-o,--output", r->output,
                   "Also write each node's figures here: tab-separated, or as a .csv")
        ->type_name("FILE");
    app.add_flag("--json", r->json, "Print JSON");
    app.footer("Example:\n  kith info data/dolphins.gml --all");
    app.callback([r] { run_info(*r); });
}

void add_draw(CLI::App& kith) {
    CLI::App& app = *kith.add_subcommand("draw", "Draw communities, laid out by Graphviz");
    const auto r = std::make_shared<draw_request>();
    add_graph(app, r->graph);
    add_communities(app, r->communities);
    app.add_option("-o,--output", r->output,
                   "A .svg, .png or .pdf, or a .dot, which needs no Graphviz")
        ->required()
        ->type_name("FILE");
    add_count(app, "--max-nodes", r->max_nodes,
              "Above this, draw the graph of the communities (default: 300)");
    app.footer("Example:\n  kith draw data/football.gml teams.tsv -o teams.svg");
    app.callback([r] { run_draw(*r); });
}

/// Returns the subcommand, and the options that it will be run with.
template <class Options>
std::pair<CLI::App&, Options&> add_generator(CLI::App& generate, const std::string& name,
                                             const std::string& summary) {
    CLI::App& app = *generate.add_subcommand(name, summary);
    const auto options = std::make_shared<Options>();
    const auto target = std::make_shared<generate_target>();
    app.add_option("-o,--output", target->prefix,
                   "Write PREFIX.edges, PREFIX.truth and any PREFIX.tags")
        ->required()
        ->type_name("PREFIX");
    app.add_flag("--json", target->json, "Print the measured figures as JSON");
    add_threads(app, options->threads);
    app.option_defaults()->always_capture_default();
    add_count(app, "--seed", options->seed, "The same seed gives the same graph");
    app.callback([options, target] { run_generate(*options, *target); });
    return {app, *options};
}

void add_lfr(CLI::App& generate) {
    const auto [app, o] =
        add_generator<lfr_options>(generate, "lfr", "Power-law degrees and community sizes");
    add_count(app, "--nodes", o.nodes, "Nodes");
    add_real(app, "--degree", o.degree, "The mean degree");
    add_count(app, "--max-degree", o.max_degree, "The largest degree");
    add_real(app, "--mu", o.mu, "The share of a node's edges that leave its communities");
    add_count(app, "--min-size", o.min_size, "The smallest community");
    add_count(app, "--max-size", o.max_size, "The largest community");
    add_real(app, "--degree-exponent", o.degree_exponent, "How fast high degrees get rare");
    add_real(app, "--size-exponent", o.size_exponent, "How fast large communities get rare");
    add_count(app, "--overlapping-nodes", o.overlapping_nodes, "Nodes in several communities");
    add_count(app, "--memberships", o.memberships, "The communities of each of those");
}

void add_blocks(CLI::App& generate) {
    using enum block_structure;
    const auto [app, o] = add_generator<blocks_request>(
        generate, "blocks", "A block model, from a preset or your own matrix");
    const std::vector presets{
        add_choice(app, "--structure", o.preset.structure,
                   {{"assortative", assortative},
                    {"bipartite", bipartite},
                    {"core-periphery", core_periphery},
                    {"cycle", cycle}},
                   "The preset"),
        add_count(app, "--nodes", o.preset.nodes, "Nodes"),
        add_count(app, "-k,--blocks", o.preset.blocks, "Blocks"),
        add_real(app, "--degree", o.preset.degree, "The mean degree; outgoing, if directed"),
        add_real(app, "--mixing", o.preset.mixing,
                 "The share of edges against the structure (default: 0.1; 0.02 in a periphery)")};
    auto* sizes = add_count(app, "--sizes", o.sizes,
                            "In place of a preset: the blocks' sizes, with commas between")
                      ->delimiter(',')
                      ->default_str("");
    add_real(app, "--probabilities", o.probabilities,
             "And the chance of a link between each two, row by row")
        ->delimiter(',')
        ->default_str("")
        ->needs(sizes);
    std::ranges::for_each(presets, [&](CLI::Option* preset) { sizes->excludes(preset); });
    app.add_flag("--directed", o.directed, "Make arcs")->default_str("");
}

void add_tagged(CLI::App& generate) {
    const auto [app, o] = add_generator<tagged_options>(
        generate, "tagged", "A follow network whose overlapping groups share tags");
    add_count(app, "--users,--nodes", o.users, "Users");
    add_count(app, "-k,--groups", o.groups, "Groups");
    add_real(app, "--overlap", o.overlap, "The share of users in two groups");
    add_real(app, "--follows", o.follows, "A user's mean number of follows");
    add_real(app, "--mixing", o.mixing, "The share of follows that go to anyone at all");
    add_count(app, "--group-tags", o.group_tags, "Tags that belong to each group");
    add_real(app, "--popularity", o.popularity, "The share of a group that holds its first tag");
    add_count(app, "--noise-tags", o.noise_tags, "Tags that belong to no group");
    add_real(app, "--noise", o.noise, "A user's mean number of those");
}

// In a script, an empty argument is an unset variable. It must not pass for an option left out.
void refuse_empty_arguments(std::span<const char* const> arguments) {
    for (std::size_t i = 1; i < arguments.size(); ++i) {
        if (*arguments[i] == '\0') {
            throw usage_error("the argument after " + detail::quote(arguments[i - 1]) +
                              " is empty");
        }
    }
}

} // namespace

int run_command_line(int argc, const char* const* argv) {
    CLI::App kith("kith finds communities in networks.", "kith");
    kith.set_version_flag("--version", detail::message("kith ", version));
    kith.require_subcommand(0, 1);
    kith.footer(
        "Try 'kith detect GRAPH', and 'kith detect --help' for more.\n"
        "Exit status: 0 done, 1 bad input or a failed write, 2 wrong usage, 130 interrupted.");
    add_detect(kith);
    add_score(kith);
    add_compare(kith);
    add_info(kith);
    CLI::App& generate =
        *kith.add_subcommand("generate", "Make a synthetic network with known communities")
             ->require_subcommand(1)
             ->footer("");
    add_lfr(generate);
    add_blocks(generate);
    add_tagged(generate);
    add_draw(kith);
    refuse_empty_arguments({argv, argv + argc});
    try {
        kith.parse(argc, argv);
    } catch (const CLI::Success& help) {
        output_file out("-");
        kith.exit(help, out.stream());
        output_file::commit({&out});
        return 0;
    } catch (const CLI::ExtrasError&) {
        const std::vector<std::string> left = kith.remaining(true);
        throw usage_error(detail::message(
            detail::quote(left.size() > 1 && left[0] == "--" ? left[1] : left.at(0)),
            kith.get_subcommands().empty() ? " is not a subcommand; try 'kith detect GRAPH'"
                                           : " was not expected here",
            "; see --help"));
    } catch (const CLI::ParseError& wrong) {
        throw usage_error(detail::message(wrong.what(), "; see --help"));
    }
    if (kith.get_subcommands().empty()) {
        say(kith.help());
        return 2;
    }
    return 0;
}

} // namespace kith::cli
