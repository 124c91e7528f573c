// The subcommands and their flags, and the parsing of the command line.
#include "flags.hpp"
#include "methods.hpp"
#include "output.hpp"

#include <kith/trials/trial.hpp>
#include <kith/version.hpp>

#include <cmath>

namespace kith::cli {

namespace {

CLI::App& add_detect_flags(CLI::App& kith, detect_request* r,
                           std::span<const method_info> offered) {
    CLI::App& app = *kith.add_subcommand("detect", "Find communities");
    add_graph(app, r->graph);
    app.add_option("-a,--method", r->run.method, "One of the methods below (default: leiden)")
        ->type_name("METHOD");
    add_count(app, "--seed", r->run.settings.seed,
              "The same seed gives the same result (default: 0)");
    app.add_option("-o,--output", r->output,
                   "Write here, in the format that the name suggests (default: standard output)")
        ->type_name("FILE");
    add_word(app, "--output-format", r->output_format,
             {"tsv", "csv", "json", "graphml", "gml", "gexf", "dot"}, "Overrides that");
    app.add_flag("--by-size", r->run.by_size, "Number the communities from the largest down");
    app.add_option("--summary", r->summary, "Write the figures here as JSON")->type_name("FILE");
    app.add_flag("--no-formula-guard", r->no_formula_guard,
                 "In CSV, put no apostrophe before names such as =x");
    app.add_flag("-q,--quiet", r->quiet, "No summary and no progress");
    add_truth(app, r->truth);
    add_layers(app, r->graph.options, r->layers);
    add_method_options(app, *r, offered);
    app.footer("Methods, which 'kith methods' describes:\n" + method_list(offered));
    return app;
}

void add_detect(CLI::App& kith) {
    const auto r = std::make_shared<detect_request>();
    CLI::App& app = add_detect_flags(kith, r.get(), methods());
    app.footer(
        app.get_footer() +
        "\nExample:\n  kith detect data/football.gml -a lpa --truth-attribute value -o teams.tsv");
    app.callback([r] { run_detect(*r); });
}

void add_update(CLI::App& kith) {
    CLI::App& app = *kith.add_subcommand(
        "update", "Bring communities up to date with a changed graph, and keep their names");
    const auto r = std::make_shared<update_request>();
    detect_request& d = r->detection;
    d.run.method = workflow::update_method().name;
    add_graph(app, d.graph);
    add_communities(app, r->previous, "PREVIOUS");
    app.add_option("--since", r->since,
                   "The graph that PREVIOUS was found in, so that only changed nodes wake")
        ->type_name("OLD_GRAPH");
    app.add_option(
           "-o,--output", d.output,
           "Write the table or .json here, which may be PREVIOUS (default: standard output)")
        ->type_name("FILE");
    add_count(app, "--next-label", r->next_label,
              "New communities count on from here, as the last summary says");
    app.add_option("--summary", d.summary, "Write the figures and events here as JSON")
        ->type_name("FILE");
    add_count(app, "--seed", d.run.settings.seed,
              "The same seed gives the same result (default: 0)");
    app.add_flag("--no-formula-guard", d.no_formula_guard,
                 "In CSV, put no apostrophe before names such as =x");
    app.add_flag("-q,--quiet", d.quiet, "No summary and no progress");
    add_method_options(app, d, {&workflow::update_method(), 1});
    app.footer("Give the options that PREVIOUS was found with, unless it is a .json, which records "
               "them.\n\nExample:\n  kith update "
               "today.csv groups.tsv --since yesterday.csv -o groups.tsv");
    app.callback([r] { run_update(*r); });
}

void add_around(CLI::App& kith) {
    CLI::App& app = *kith.add_subcommand("around", "Find the one community around some nodes");
    const auto r = std::make_shared<around_request>();
    add_graph(app, r->graph);
    app.add_option("NODE", r->seeds, "Their names; put -- before one that starts with a hyphen")
        ->required()
        ->type_name("");
    add_real(app, "--alpha", r->options.alpha, "More gives a smaller community (default: 1)");
    add_count(app, "--max-size", r->options.max_size, "The community has no more nodes");
    app.add_option("-o,--output", r->output, "Write the table here (default: standard output)")
        ->type_name("FILE");
    auto* summary = app.add_option("--summary", r->summary, "Write the figures here as JSON")
                        ->type_name("FILE");
    app.add_flag("--json", r->json, "Print that JSON, and write a table only with -o")
        ->excludes(summary);
    app.add_flag("--no-formula-guard", r->no_formula_guard,
                 "In CSV, put no apostrophe before names such as =x");
    app.add_flag("-q,--quiet", r->quiet, "No summary");
    app.footer("Example:\n  kith around data/football.gml Stanford");
    app.callback([r] { run_around(*r); });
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
    add_real(app, "--resolution", r->resolution,
             "Of the modularity, or of the objective cpm (default: 1)");
    add_choice(app, "--objective", r->objective,
               {{"modularity", std::optional(scored_objective::modularity)},
                {"cpm", scored_objective::cpm},
                {"map-equation", scored_objective::map_equation}},
               "Also give this, as the quality");
    add_node_sizes(app, r->node_sizes, "For the objective cpm");
    add_layers(app, r->graph.options, r->layers);
    app.add_flag("--omega", r->omega, "Give the omega index even where it is slow");
    app.add_flag("--json", r->json, "Print JSON");
    app.footer("Example:\n  kith score data/football.gml teams.tsv --truth-attribute value");
    app.callback([r] { run_score(*r); });
}

void add_describe(CLI::App& kith) {
    CLI::App& app =
        *kith.add_subcommand("describe", "Say what marks each community, and who connects them");
    const auto r = std::make_shared<describe_request>();
    add_graph(app, r->graph);
    add_communities(app, r->communities);
    add_tags(app, r->tags);
    add_features(app, r->features);
    app.add_option("-o,--output", r->output,
                   "Write a row for each community here: tab-separated, or as a .csv")
        ->type_name("FILE");
    app.add_option("--per-node", r->per_node, "Write each node's participation and z-score here")
        ->type_name("FILE");
    app.add_option("--between", r->between, "Write a row for each linked pair of communities here")
        ->type_name("FILE");
    app.add_flag("--json", r->json, "Print JSON, with every mark");
    app.add_flag("--no-formula-guard", r->no_formula_guard,
                 "In CSV, put no apostrophe before names such as =x");
    app.footer("Every node attribute is tested, and so are any tags and features.\n\nExample:\n  "
               "kith describe data/football.gml teams.tsv");
    app.callback([r] { run_describe(*r); });
}

void add_compare(CLI::App& kith) {
    CLI::App& app = *kith.add_subcommand(
        "compare", "Run every method that suits the graph, and print one table");
    const auto r = std::make_shared<compare_request>();
    add_graph(app, r->graph);
    add_truth(app, r->truth);
    add_tags(app, r->tags);
    add_features(app, r->features);
    app.add_option("-a,--methods", r->methods, "Only these, with commas between, however slow")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name("LIST");
    add_count(app, "-k", r->k, "The number of communities, for the methods that take it");
    add_count(app, "--runs", r->runs,
              "Seeds of each method (default: 10, or 3 for a GRAPH of over 10,000 edges)")
        ->check(CLI::Range(1, 10'000).description(""));
    add_count(app, "--seed", r->seed, "The first seed (default: 0)");
    auto* as_json = app.add_flag("--json", r->json, "Print JSON");
    app.add_flag("--csv", r->csv, "Print CSV")->excludes(as_json);
    app.get_option("GRAPH")->required(false);
    app.option_defaults()->group("On synthetic graphs");
    auto* lfr = app.add_option("--lfr", r->lfr,
                               "In place of GRAPH: the parameters of 'kith generate lfr', of which "
                               "one may be a range FIRST:LAST:STEP")
                    ->type_name("NAME=X,...");
    app.add_option("-o,--output", r->outputs,
                   "Write a plot (.svg) or all the figures (.csv); it may be given twice")
        ->allow_extra_args(false)
        ->needs(lfr)
        ->type_name("FILE");
    app.add_option("--measure", r->measures,
                   "What to plot or print, with commas between (default: nmi): " +
                       detail::joined(trial_measures, &trial_measure::name))
        ->delimiter(',')
        ->allow_extra_args(false)
        ->needs(lfr)
        ->type_name("LIST");
    app.footer(
        "On a GRAPH, stability is the mean Jaccard index between seeds, and the other columns "
        "are for the first seed.\n\n"
        "Examples:\n  kith compare data/dolphins.gml --truth-attribute value\n"
        "  kith compare --lfr mu=0.1:0.8:0.1,nodes=5000 -a lpa,cdabslp -o curves.svg");
    app.callback([r, &app] {
        if (r->lfr.empty() && r->graph.path.empty()) {
            throw usage_error("GRAPH is required, unless --lfr makes the graphs; see --help");
        }
        for (const CLI::Option* given : app.parse_order()) {
            if (!r->lfr.empty() &&
                !detail::is_one_of(given->get_name(),
                                   {"--lfr", "--output", "--measure", "--methods", "-k", "--runs",
                                    "--seed", "--threads", "--json", "--csv"})) {
                throw usage_error(given->get_name() + " does not apply to the graphs of --lfr");
            }
        }
        (r->lfr.empty() ? run_compare : run_compare_on_lfr)(*r);
    });
}

void add_info(CLI::App& kith) {
    CLI::App& app = *kith.add_subcommand("info", "Give the figures of a graph");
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

/// Such as 4G, 500M or 1.5GiB. The units are powers of 1024, as for sort and Slurm.
double bytes_in(const std::string& size) {
    const std::string text = detail::lower_case(size);
    const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
    const std::string_view unit = detail::trim(std::string_view(text).substr(digits));
    const std::size_t power = unit.empty() ? 0 : std::string_view("bkmgt").find(unit[0]);
    const double bytes = power > 4 ? 0
                                   : detail::parse_number(text.substr(0, digits)).value_or(0) *
                                         std::pow(1024, power);
    if (bytes < 1024 || (!unit.empty() && !detail::is_one_of(unit.substr(1), {"", "b", "ib"}))) {
        throw CLI::ValidationError("--memory",
                                   detail::quote(size) + " is not a size such as 500M or 4G");
    }
    return bytes;
}

void add_convert(CLI::App& kith) {
    CLI::App& app = *kith.add_subcommand(
        "convert",
        "Write a graph as a .kith file, which opens without parsing, or in another format");
    const auto r = std::make_shared<convert_request>();
    add_graph(app, r->graph);
    app.add_option("-o,--output", r->output, "Write here, in the format that the name suggests")
        ->required()
        ->type_name("FILE");
    add_word(app, "--output-format", r->output_format,
             {"kith", "tsv", "csv", "graphml", "gml", "gexf", "dot"}, "Overrides that");
    app.add_option_function<std::string>(
           "--memory", [r](const std::string& size) { r->memory = bytes_in(size); },
           "Keep edges on the disk, so as to need no more than this, such as 4G (default: half of "
           "what is free)")
        ->type_name("SIZE");
    app.add_option("--temp-dir", r->scratch,
                   "Keep them in this folder (default: that of the output)")
        ->type_name("FOLDER");
    app.add_flag("-q,--quiet", r->quiet, "No summary and no progress");
    add_layer_columns(app, r->graph.options);
    app.footer("Example:\n  kith convert data/football.gml -o football.kith");
    app.callback([r] { run_convert(*r); });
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

void add_report(CLI::App& kith) {
    CLI::App& app =
        *kith.add_subcommand("report", "Write one HTML page on which to explore communities");
    const auto r = std::make_shared<report_request>();
    detect_request& d = r->detection;
    d.run.method = "";
    add_graph(app, d.graph);
    add_communities(app, r->communities);
    app.get_option("COMMUNITIES")->required(false);
    app.add_option("-a,--method", d.run.method, "Finds them, if none are given (default: auto)")
        ->type_name("METHOD")
        ->excludes("COMMUNITIES");
    add_count(app, "--seed", d.run.settings.seed, "The same seed gives the same page (default: 0)");
    app.add_option("-o,--output", d.output, "The page")->required()->type_name("FILE.html");
    app.add_option("--title", r->title, "The network's name (default: that of its file)")
        ->type_name("TEXT");
    app.add_flag("-q,--quiet", d.quiet, "No summary and no progress");
    add_truth(app, d.truth);
    add_layers(app, d.graph.options, d.layers);
    add_method_options(app, d, methods());
    app.footer(
        "Example:\n  kith report data/football.gml --truth-attribute value -o football.html");
    app.callback([r] { run_report_page(*r); });
}

void add_methods(CLI::App& kith) {
    CLI::App& app = *kith.add_subcommand("methods", "List the methods and their options");
    const CLI::Option* as_json = app.add_flag("--json")->description("Print JSON");
    app.callback([as_json] { run_methods(as_json->count() != 0); });
}

// In a script, an empty argument is an unset variable. It must not pass for an option left out.
void refuse_empty_arguments(const std::vector<std::string>& arguments) {
    for (std::size_t i = 1; i < arguments.size(); ++i) {
        if (arguments[i].empty()) {
            throw usage_error("the argument after " + detail::quote(arguments[i - 1]) +
                              " is empty");
        }
    }
}

int parse_and_run(CLI::App& kith, const std::vector<std::string>& words) {
    kith.set_version_flag("--version", detail::message(kith.get_name(), ' ', version));
    kith.require_subcommand(0, 1);
    kith.footer(detail::message(
        "Try '", kith.get_name(), " detect GRAPH', and '", kith.get_name(),
        " detect --help' for more.\n",
        "Exit status: 0 done, 1 bad input or a failed write, 2 wrong usage, 130 interrupted."));
    refuse_empty_arguments(words);
    try {
        kith.parse(
            std::vector<std::string>(words.rbegin(), words.rend() - (words.empty() ? 0 : 1)));
    } catch (const CLI::Success& help) {
        output_file out("-");
        kith.exit(help, out.stream());
        output_file::commit({&out});
        return 0;
    } catch (const CLI::ExtrasError&) {
        const std::vector<std::string> left = kith.remaining(true);
        throw usage_error(detail::message(
            detail::quote(left.size() > 1 && left[0] == "--" ? left[1] : left.at(0)),
            kith.get_subcommands().empty()
                ? " is not a subcommand; try '" + kith.get_name() + " detect GRAPH'"
                : " was not expected here",
            "; see --help"));
    } catch (const argument_error& wrong) {
        throw usage_error(cause_of(wrong));
    } catch (const CLI::ParseError& wrong) {
        throw usage_error(detail::message(wrong.what(), "; see --help"));
    }
    if (kith.get_subcommands().empty()) {
        say(kith.help());
        return 2;
    }
    return 0;
}

} // namespace

int run_command_line(const std::vector<std::string>& words) {
    CLI::App kith("kith finds communities in networks.", "kith");
    add_detect(kith);
    add_update(kith);
    add_around(kith);
    add_score(kith);
    add_describe(kith);
    add_compare(kith);
    add_info(kith);
    add_convert(kith);
    add_methods(kith);
    add_generate(kith);
    add_draw(kith);
    add_report(kith);
    return parse_and_run(kith, words);
}

int run_mpi_command_line(const std::vector<std::string>& words,
                         const std::function<void(const detect_request&)>& detect) {
    CLI::App kith(
        "kith-mpi finds communities in a network that is distributed over the ranks of an MPI job.",
        "kith-mpi");
    detect_request request;
    const std::array offered{method_named("leiden"), method_named("lpa")};
    CLI::App& app = add_detect_flags(kith, &request, offered);
    app.get_option("GRAPH")->description(
        "A .kith file, or a plain edge list whose nodes are integers");
    app.get_option("--threads")
        ->description("Threads a rank (default: its share of its host's cores)");
    app.get_option("--output-format")->description("Overrides that: tsv, csv, json");
    for (const char* refused : {"--signed",
                                "--bipartite",
                                "--use-direction",
                                "--format",
                                "--name-attribute",
                                "--encoding",
                                "--graph-encoding",
                                "--multiplex",
                                "--layer-weights",
                                "--slices",
                                "--slice-width",
                                "--slice-end",
                                "--date-order",
                                "--coupling",
                                "--split-above",
                                "--node-sizes",
                                "--node-sizes-column",
                                "--node-sizes-encoding",
                                "--node-sizes-index-columns",
                                "--reweight",
                                "--min-weight",
                                "--strongest",
                                "--points",
                                "--neighbours",
                                "--metric",
                                "--node-table",
                                "--node-table-encoding",
                                "--node-table-index-columns",
                                "--label-attribute",
                                "--node-sizes-attribute"}) {
        app.get_option(refused)->group("");
    }
    app.add_option("MORE", request.more_graphs, "Further files of the same graph")
        ->type_name("")
        ->group("Options");
    app.footer(app.get_footer() +
               "\nExample:\n  mpirun -n 4 kith-mpi detect graph.edges -a lpa -o found.tsv");
    app.callback([&] { detect(request); });
    return parse_and_run(kith, words);
}

} // namespace kith::cli
