// kith detect
#include "communities_json.hpp"
#include "findings.hpp"
#include "methods.hpp"
#include "output.hpp"
#include "scoring.hpp"

#include <kith/io/read_graph.hpp>
#include <kith/io/write_graph.hpp>

#include <memory>

namespace kith::cli {

namespace {

void check_options(const detect_request& request, const method_info& chosen) {
    const auto check_applies = [&](std::string_view option, bool given) {
        if (given && chosen.option(option) == nullptr) {
            throw usage_error(detail::message(flag_of(option), " does not apply to ", chosen.name,
                                              ", which takes ", flags_of(chosen),
                                              "; -a chooses the method"));
        }
    };
    check_applies("signed", request.graph.options.signed_weights);
    check_applies("start", !request.start.path.empty());
    check_applies("tags", !request.tags.path.empty());
    for (const auto& [option, value] : request.settings.options) {
        check_applies(option, true);
    }
    if (chosen.option("tags") != nullptr && request.tags.path.empty()) {
        throw usage_error(detail::message(chosen.name, " needs --tags FILE"));
    }
    refuse_to_overwrite(request.output, {request.graph.path, request.truth.path, request.tags.path,
                                         request.summary});
    refuse_to_overwrite(request.summary, {request.graph.path, request.truth.path, request.tags.path,
                                          request.start.path});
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
                  const cover& communities, const findings& outcome) {
    const std::string format = request.output_format.empty() ? detail::extension_of(request.output)
                                                             : request.output_format;
    if (format == "json") {
        write_communities_json(out, in.names(), communities, outcome.core_tags);
    } else if (format == "graphml") {
        detail::write_graphml(out, in.graph(), in.names(), communities, in.net().sides);
    } else if (format == "gml") {
        detail::write_gml(out, in.graph(), in.names(), communities, in.net().sides);
    } else if (format == "dot" || format == "gv") {
        detail::write_dot(out, in.graph(), in.names(), communities, in.net().sides);
    } else {
        write_communities(out, in.table_names(), communities,
                          {.delimiter = format == "csv" ? ',' : '\t',
                           .guard_formulas = !request.no_formula_guard,
                           .columns = outcome.columns});
    }
}

/// Each node's strongest community, or kith::none.
option_value::labels labels_of(const cover& start) {
    option_value::labels labels(start.node_count(), none);
    for (node_id v = 0; v < labels.size(); ++v) {
        if (!start[v].empty()) {
            labels[v] = std::ranges::max(start[v], {}, &membership::strength).community;
        }
    }
    return labels;
}

void summarise(const json& facts, const findings& outcome) {
    const auto count = [&](const char* key) { return facts.at(key).get<std::uint64_t>(); };
    say(detail::message(
        counted(count("nodes"), "node"), ", ", counted(count("edges"), "edge"),
        facts["directed"] == true ? ", directed" : "",
        facts["weighted"] == true ? ", weighted" : "",
        facts.contains("negative_edges") ? ", " + shown(facts["negative_edges"]) + " negative" : "",
        facts.contains("left_nodes") ? "; two sides of " + shown(facts["left_nodes"]) + " and " +
                                           shown(facts["right_nodes"]) + " nodes"
                                     : ""));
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
        " modularity ", shown(facts["modularity"]),
        facts.value("resolution", 1.0) != 1 ? " at resolution 1 (" : " (",
        counted(count("iterations"), "iteration"), ", ", shown(facts["stopped"]), ", ",
        shown(facts["seconds_detect"]), " s)"));
    std::ranges::for_each(outcome.lines, say);
    if (facts.contains("nmi")) {
        const std::string part =
            count("common_nodes") == count("nodes")
                ? ""
                : detail::message(", on ", count("common_nodes"), " of ", count("nodes"), " nodes");
        say(detail::message("against the truth", part, " (1 is a perfect match): AMI ",
                            shown(facts["ami"]), ", NMI ", shown(facts["nmi"]),
                            ", overlapping NMI ", shown(facts["overlapping_nmi"]), ", F1 ",
                            shown(facts["f1"]), ", Jaccard ", shown(facts["jaccard"])));
    }
}

} // namespace

void run_detect(const detect_request& request) {
    const method_info& chosen = method_named(request.method);
    check_options(request, chosen);
    output_file table(request.output); // opened first, so that a bad path costs no work
    const auto summary =
        request.summary.empty() ? nullptr : std::make_unique<output_file>(request.summary);

    const stopwatch reading;
    inputs in(request.graph, request.tags);
    const double seconds_read = reading.seconds();
    const auto truth = in.truth(request.truth);
    method_settings settings = request.settings;
    settings.progress = request.quiet ? progress_callback() : show_progress(request.method);
    matched_communities start;
    if (!request.start.path.empty()) {
        start = in.start(request.start);
        settings.options.emplace("start", labels_of(start.cover));
    }
    const bool uses_direction = chosen.uses_direction || settings.options.contains("use_direction");
    if (!in.graph().is_directed() && settings.options.contains("use_direction")) {
        in.remark(
            "the graph is undirected, so --use-direction changes nothing; --directed reads arcs");
    }
    if (in.graph().is_directed() && !uses_direction) {
        in.remark(detail::message(
            "the graph is directed, and ", chosen.name, " uses its undirected form",
            chosen.option("use_direction") != nullptr ? " unless --use-direction" : ""));
    }
    remark_on_weights(chosen, in);

    const stopwatch detecting;
    const detection found = run_method(chosen, in, settings);
    const double seconds_detect = detecting.seconds();
    clear_progress();
    if (found.stopped == stop_reason::disconnected) {
        in.remark("the graph has more components than -k asks for, so the communities are its "
                  "components");
    } else if (!found.converged()) {
        in.remark("the method was stopped by its iteration cap; --max-iterations raises it");
    }

    json facts = in.facts();
    facts["method"] = chosen.name;
    facts["seed"] = request.settings.seed;
    facts.update(structure_scores(in.graph(), found.cover,
                                  uses_direction ? direction::directed : direction::undirected,
                                  in.threads()));
    facts.update(json{{"iterations", found.iterations},
                      {"converged", found.converged()},
                      {"stopped", to_string(found.stopped)},
                      {"seconds_read", seconds_read},
                      {"seconds_detect", seconds_detect}});
    const findings outcome = describe(found, in, settings, start.labels);
    facts.update(outcome.facts);
    if (truth) {
        facts.update(truth_scores(found.cover, *truth, truth->common));
    }
    std::ranges::for_each(outcome.notes, [&](const std::string& line) { in.remark(line); });
    facts["notes"] = in.notes();

    write_result(table.stream(), request, in, found.cover, outcome);
    if (summary) {
        print_json(summary->stream(), facts);
    }
    output_file::commit({&table, summary.get()});
    if (!request.quiet) {
        summarise(facts, outcome);
    }
}

} // namespace kith::cli
