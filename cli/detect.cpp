// kith detect
#include "communities_json.hpp"
#include "inputs.hpp"
#include "methods.hpp"
#include "output.hpp"
#include "scoring.hpp"

#include <kith/io/read_graph.hpp>
#include <kith/io/write_graph.hpp>

#include <memory>

namespace kith::cli {

namespace {

void check_options(const detect_request& request, const method& chosen) {
    for (const std::string& flag : request.given) {
        if (!chosen.takes(flag)) {
            throw usage_error(detail::message(flag, " does not apply to ", chosen.name,
                                              ", which takes ", detail::trim(chosen.options),
                                              "; -a chooses the method"));
        }
    }
    if (chosen.takes("--tags") && request.tags.path.empty()) {
        throw usage_error(detail::message(chosen.name, " needs --tags FILE"));
    }
    refuse_to_overwrite(request.output, {request.graph.path, request.truth.path, request.tags.path,
                                         request.summary});
    refuse_to_overwrite(request.summary, {request.graph.path, request.truth.path, request.tags.path,
                                          request.settings.start});
    if (const std::string ending = detail::extension_of(request.output);
        request.output_format.empty() &&
        detail::is_one_of(ending, {"xlsx", "xls", "ods", "parquet", "gexf", "svg", "png", "pdf"})) {
        throw usage_error(detail::message(
            "detect cannot write .", ending,
            ", only .tsv, .csv, .json, .graphml, .gml and .dot; 'kith draw' makes pictures"));
    }
    if (request.summary == "-" && request.output == "-") {
        throw usage_error("--summary - needs -o FILE, or both would go to standard output");
    }
}

void write_result(std::ostream& out, const detect_request& request, const inputs& in,
                  const method_outcome& outcome) {
    const std::string format = request.output_format.empty() ? detail::extension_of(request.output)
                                                             : request.output_format;
    if (format == "json") {
        write_communities_json(out, in.names(), outcome.communities, outcome.core_tags);
    } else if (format == "graphml") {
        write_graphml(out, in.graph(), in.names(), outcome.communities);
    } else if (format == "gml") {
        write_gml(out, in.graph(), in.names(), outcome.communities);
    } else if (format == "dot" || format == "gv") {
        write_dot(out, in.graph(), in.names(), outcome.communities);
    } else {
        write_communities(out, in.names(), outcome.communities,
                          {.delimiter = format == "csv" ? ',' : '\t',
                           .guard_formulas = !request.no_formula_guard,
                           .columns = outcome.columns});
    }
}

void summarise(const json& facts, const method_outcome& outcome) {
    const auto count = [&](const char* key) { return facts.at(key).get<std::uint64_t>(); };
    say(detail::message(counted(count("nodes"), "node"), ", ", counted(count("edges"), "edge"),
                        facts["directed"] == true ? ", directed" : "",
                        facts["weighted"] == true ? ", weighted" : ""));
    if (facts.contains("tags")) {
        say(detail::message(counted(count("tags"), "tag"), "; ",
                            counted(count("users_without_tags"), "user"), " without tags, ",
                            count("users_without_links"), " without links"));
    }
    const bool overlaps = facts.value("overlapping_nodes", 0) != 0;
    say(detail::message(
        shown(facts["method"]), ": ", counted(count("communities"), "community", "communities"),
        overlaps ? ", " + counted(count("overlapping_nodes"), "node") + " in several, overlapping"
                 : ",",
        " modularity ", shown(facts["modularity"]), " (", counted(count("iterations"), "iteration"),
        ", ", shown(facts["stopped"]), ", ", shown(facts["seconds_detect"]), " s)"));
    std::ranges::for_each(outcome.lines, say);
    if (facts.contains("nmi")) {
        const std::string part =
            count("common_nodes") == count("nodes")
                ? ""
                : detail::message(", on ", count("common_nodes"), " of ", count("nodes"), " nodes");
        say(detail::message("against the truth", part, ": NMI ", shown(facts["nmi"]),
                            ", overlapping NMI ", shown(facts["overlapping_nmi"]), ", F1 ",
                            shown(facts["f1"]), ", Jaccard ", shown(facts["jaccard"])));
    }
}

} // namespace

void run_detect(const detect_request& request) {
    const method& chosen = find_method(request.method);
    check_options(request, chosen);
    output_file table(request.output); // opened first, so that a bad path costs no work
    const auto summary =
        request.summary.empty() ? nullptr : std::make_unique<output_file>(request.summary);

    const stopwatch reading;
    inputs in(request.graph, request.tags);
    const double seconds_read = reading.seconds();
    const auto truth = in.truth(request.truth);
    communities_source start_file;
    start_file.path = request.settings.start;
    const auto start =
        start_file.path.empty() ? std::nullopt : std::optional(in.communities(start_file));
    if (in.graph().is_directed() && chosen.form == direction::undirected) {
        in.remark(detail::message("the graph is directed, and ", chosen.name,
                                  " uses its undirected form"));
    }
    if (in.graph().is_weighted() && !chosen.on_weights.empty()) {
        in.remark(detail::message(chosen.name, ": ", chosen.on_weights));
    }

    const stopwatch detecting;
    const method_outcome outcome = chosen.run(
        {&in.graph(), in.tags(), start ? &*start : nullptr, request.settings, in.threads(),
         request.quiet ? progress_callback() : show_progress(request.method)});
    const double seconds_detect = detecting.seconds();
    clear_progress();
    if (outcome.report.stopped == stop_reason::disconnected) {
        in.remark("the graph has more components than -k asks for, so the communities are its "
                  "components");
    } else if (!outcome.report.converged()) {
        in.remark("the method was stopped by its iteration cap; --max-iterations raises it");
    }

    json facts = in.facts();
    facts["method"] = chosen.name;
    facts["seed"] = request.settings.seed;
    facts.update(structure_scores(in.graph(), outcome.communities, chosen.form, in.threads()));
    facts.update(json{{"iterations", outcome.report.iterations},
                      {"converged", outcome.report.converged()},
                      {"stopped", to_string(outcome.report.stopped)},
                      {"seconds_read", seconds_read},
                      {"seconds_detect", seconds_detect}});
    facts.update(outcome.facts);
    if (truth) {
        facts.update(truth_scores(outcome.communities, *truth, truth->common));
    }
    facts["notes"] = in.notes();

    write_result(table.stream(), request, in, outcome);
    if (summary) {
        print_json(summary->stream(), facts);
    }
    output_file::commit({&table, summary.get()});
    if (!request.quiet) {
        summarise(facts, outcome);
    }
}

} // namespace kith::cli
