// kith detect
#include "detect.hpp"

#include "communities_json.hpp"
#include "findings.hpp"
#include "layers.hpp"
#include "methods.hpp"
#include "scoring.hpp"

#include <kith/io/read_graph.hpp>
#include <kith/io/write_graph.hpp>

#include <memory>

namespace kith::cli {

namespace {

const method_info& checked_method(const detect_request& request) {
    const method_info& chosen = method_named(request.method);
    const auto check_applies = [&](std::string_view option, bool given) {
        if (given && chosen.option(option) == nullptr) {
            throw usage_error(detail::message(
                flag_of(option), " does not apply to ", chosen.name, ", which takes ",
                flags_of(chosen), "; -a chooses the method, and ", methods_with(option)));
        }
    };
    check_applies("signed", request.graph.options.signed_weights);
    check_applies("start", !request.start.path.empty());
    check_applies("tags", !request.tags.path.empty());
    check_applies("features", !request.features.path.empty());
    check_applies("node_sizes", !request.node_sizes.path.empty());
    if (const read_options& reading = request.graph.options;
        !reading.layer_column().empty() && chosen.name != "leiden") {
        throw usage_error(detail::message(reading.slices.empty() ? "--multiplex" : "--slices",
                                          " applies only to leiden, not to ", chosen.name));
    }
    for (const auto& [option, value] : request.settings.options) {
        check_applies(option, true);
    }
    if (needs_tags(chosen) && request.tags.path.empty()) {
        throw usage_error(detail::message(chosen.name, " needs --tags FILE"));
    }
    refuse_to_overwrite(request.output,
                        {request.graph.path, request.truth.path, request.tags.path,
                         request.features.path, request.node_sizes.path, request.summary});
    refuse_to_overwrite(request.summary,
                        {request.graph.path, request.truth.path, request.tags.path,
                         request.features.path, request.node_sizes.path, request.start.path});
    if (const std::string ending = detail::extension_of(request.output);
        request.output_format.empty() &&
        detail::is_one_of(ending, {"xlsx", "xls", "ods", "parquet", "svg", "png", "pdf"})) {
        throw usage_error(detail::message("detect cannot write .", ending,
                                          ", only .tsv, .csv, .json, .graphml, .gml, .gexf and "
                                          ".dot; 'kith draw' makes pictures"));
    }
    if (request.summary == "-" && request.output == "-") {
        throw usage_error("--summary - needs -o FILE, or both would go to standard output");
    }
    for (const std::string& graph : request.more_graphs) {
        refuse_to_overwrite(request.output, {graph});
        refuse_to_overwrite(request.summary, {graph});
    }
    return chosen;
}

void write_result(std::ostream& out, const detect_request& request, const inputs& in,
                  const std::string& format, const cover& communities, const findings& outcome) {
    if (format == "json") {
        write_communities_json(out, in.names(), communities, outcome.core_tags, outcome.numbers);
    } else if (format == "graphml") {
        detail::write_graphml(out, in.graph(), in.names(), communities, in.net().sides,
                              outcome.numbers);
    } else if (format == "gml") {
        detail::write_gml(out, in.graph(), in.names(), communities, in.net().sides,
                          outcome.numbers);
    } else if (format == "gexf") {
        detail::write_gexf(out, in.graph(), in.names(), communities, in.net().sides,
                           outcome.numbers);
    } else if (format == "dot" || format == "gv") {
        detail::write_dot(out, in.graph(), in.names(), communities, in.net().sides,
                          outcome.numbers);
    } else {
        std::vector<std::string> numbers;
        for (const community_id number :
             request.by_size ? outcome.numbers : std::vector<community_id>()) {
            numbers.push_back(std::to_string(number));
        }
        write_communities(out, in.table_names(), communities,
                          {.delimiter = format == "csv" ? ',' : '\t',
                           .guard_formulas = !request.no_formula_guard,
                           .columns = outcome.columns,
                           .community_names = std::move(numbers)});
    }
}

/// Each node's strongest community, or kith::none.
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
    if (facts.contains("columns_used")) {
        const json& used = facts["columns_used"];
        say("the ends are columns " + shown(used["source"]) + " and " + shown(used["target"]) +
            (used.contains("weight") ? ", and the weights column " + shown(used["weight"]) : ""));
    }
    if (facts.contains("tags")) {
        say(detail::message(counted(count("tags"), "tag"), "; ",
                            counted(count("users_without_tags"), "node"), " without tags, ",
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
    std::ranges::for_each(layers_in_words(facts), say);
    if (facts.contains("nmi")) {
        const std::string part =
            count("common_nodes") == count("nodes")
                ? ""
                : detail::message(", on ", count("common_nodes"), " of ", count("nodes"), " nodes");
        say(detail::message(
            "against the truth", part, facts.contains("slices") ? ", as means over the slices" : "",
            " (1 is a perfect match): AMI ", shown(facts["ami"]), ", NMI ", shown(facts["nmi"]),
            ", overlapping NMI ", shown(facts["overlapping_nmi"]), ", F1 ", shown(facts["f1"]),
            ", Jaccard ", shown(facts["jaccard"])));
    }
}

} // namespace

detect_steps::detect_steps(const detect_request& request)
    : request_(&request), method_(&checked_method(request)), table_(request.output),
      summary_(request.summary.empty() ? nullptr : std::make_unique<output_file>(request.summary)),
      settings_(request.settings) {
    if (request.graph.options.slices.empty()) {
        return;
    }
    if (detail::is_one_of(output_format(), {"json", "gml", "graphml", "gexf", "dot", "gv"})) {
        throw usage_error("with --slices, detect writes a table, as .tsv or .csv; --summary writes "
                          "the slices and events as JSON");
    }
    for (const char* option : {"levels", "k", "max_size", "min_size", "split_above", "start"}) {
        if (settings_.options.contains(option) ||
            (option == std::string_view("start") && !request.start.path.empty())) {
            throw usage_error("--slices cannot be combined with " + flag_of(option));
        }
    }
}

std::string detect_steps::output_format() const {
    return request_->output_format.empty() ? detail::extension_of(request_->output)
                                           : request_->output_format;
}

bool detect_steps::uses_direction() const {
    return method_->uses_direction || settings_.options.contains("use_direction");
}

const method_settings& detect_steps::prepare(inputs& in) {
    truth_ = in.truth(request_->truth);
    settings_.progress = request_->quiet ? progress_callback() : show_progress(request_->method);
    if (!request_->start.path.empty()) {
        matched_communities start = in.start(request_->start);
        settings_.options.emplace("start", detail::homes_in(start.cover));
        start_names_ = std::move(start.labels);
    }
    if (!request_->node_sizes.path.empty()) {
        settings_.options.emplace("node_sizes", in.node_sizes(request_->node_sizes));
    }
    if (!in.graph().is_directed() && settings_.options.contains("use_direction")) {
        in.remark(
            "the graph is undirected, so --use-direction changes nothing; --directed reads arcs");
    }
    if (in.graph().is_directed() && !uses_direction()) {
        in.remark(detail::message(
            "the graph is directed, and ", method_->name, " uses its undirected form",
            method_->option("use_direction") != nullptr ? " unless --use-direction" : ""));
    }
    remark_on_weights(*method_, in);
    return settings_;
}

timed_detection detect_steps::detect(inputs& in, double seconds_read) {
    const stopwatch detecting;
    timed_detection run = in.is_layered()
                              ? detect_in_layers(*request_, in, settings_)
                              : timed_detection{run_method(*method_, in, settings_), {}, 0, 0};
    run.seconds_read = seconds_read;
    run.seconds_detect = detecting.seconds();
    return run;
}

void detect_steps::report(inputs& in, const timed_detection& run,
                          const std::function<json()>& last_facts) {
    const detection& found = run.found;
    clear_progress();
    if (found.stopped == stop_reason::disconnected) {
        in.remark("the graph has more components than -k asks for, so the communities are its "
                  "components");
    } else if (!found.converged()) {
        in.remark("the method was stopped by its iteration cap; --max-iterations raises it");
    }

    json facts = in.facts();
    facts["method"] = method_->name;
    facts["seed"] = settings_.seed;
    facts.update(run.scores);
    facts.update(json{{"iterations", found.iterations},
                      {"converged", found.converged()},
                      {"stopped", to_string(found.stopped)},
                      {"seconds_read", run.seconds_read},
                      {"seconds_detect", run.seconds_detect}});
    const findings outcome = describe(found, in, settings_, start_names_, request_->by_size);
    facts.update(outcome.facts);
    if (truth_) {
        facts.update(in.is_sliced()
                         ? truth_scores_by_slice(in, found.cover, *truth_, truth_->common)
                         : truth_scores(found.cover, *truth_, truth_->common));
    }
    std::ranges::for_each(outcome.notes, [&](const std::string& line) { in.remark(line); });
    in.remark_on_guards(output_format() == "csv" && !request_->no_formula_guard);
    facts["notes"] = in.notes();

    write_result(table_.stream(), *request_, in, output_format(), found.cover, outcome);
    if (summary_) {
        facts.update(last_facts ? last_facts() : json::object());
        print_json(summary_->stream(), facts);
    }
    output_file::commit({&table_, summary_.get()});
    if (!request_->quiet) {
        summarise(facts, outcome);
    }
}

void run_detect(const detect_request& request) {
    detect_steps steps(request);
    const stopwatch reading;
    tags_source tags = request.tags;
    tags.follows = needs_tags(steps.method());
    inputs in(request.graph, tags, request.features);
    const double seconds_read = reading.seconds();
    steps.prepare(in);
    timed_detection run = steps.detect(in, seconds_read);
    if (!in.is_layered()) {
        run.scores = structure_scores(
            in.graph(), run.found.cover,
            steps.uses_direction() ? direction::directed : direction::undirected, in.threads());
    }
    steps.report(in, run);
}

} // namespace kith::cli
