// kith detect
#include "detect.hpp"

#include "methods.hpp"
#include "results.hpp"
#include "summary.hpp"

#include <kith/io/read_graph.hpp>

#include <workflow/scores.hpp>

#include <memory>

namespace kith::cli {

namespace {

void check_options(const detect_request& request) {
    workflow::request asked = request.run;
    for (const auto& [option, given] : {std::pair("signed", request.graph.options.signed_weights),
                                        {"start", !request.start.path.empty()},
                                        {"tags", request.tags.is_given()},
                                        {"features", request.features.is_given()},
                                        {"node_sizes", request.node_sizes.is_given()}}) {
        if (given) {
            asked.settings.options.emplace(option, true);
        }
    }
    const method_info& chosen = workflow::method_of(asked);
    for (const auto& [option, value] : asked.settings.options) {
        if (chosen.option(option) == nullptr) {
            throw usage_error(detail::message(
                flag_of(option), " does not apply to ", chosen.name, ", which takes ",
                flags_of(chosen), "; -a chooses the method, and ", methods_with(option)));
        }
    }
    if (workflow::needs_tags(chosen) && !request.tags.is_given()) {
        throw usage_error(detail::message(chosen.name, " needs --tags FILE or --tags-attribute"));
    }
    const read_options& reading = request.graph.options;
    workflow::check(asked, !reading.layer_column().empty(), !reading.slices.empty());
}

const detect_request* checked(const detect_request& request) {
    check_options(request);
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
    std::vector<std::string> more_inputs = request.more_graphs;
    more_inputs.push_back(request.graph.node_table);
    for (const std::string& graph : more_inputs) {
        refuse_to_overwrite(request.output, {graph});
        refuse_to_overwrite(request.summary, {graph});
    }
    return &request;
}

} // namespace

detect_steps::detect_steps(const detect_request& request)
    : request_(checked(request)), run_(request.run), table_(request.output),
      summary_(request.summary.empty() ? nullptr : std::make_unique<output_file>(request.summary)) {
    if (!request.graph.options.slices.empty() && !is_table_format(output_format())) {
        throw usage_error("with --slices, detect writes a table, as .tsv or .csv; --summary writes "
                          "the slices and events as JSON");
    }
}

std::string detect_steps::output_format() const {
    return request_->output_format.empty() ? detail::extension_of(request_->output)
                                           : request_->output_format;
}

inputs detect_steps::read(tags_source tags) const {
    tags.follows = workflow::needs_tags(workflow::method_of(run_));
    graph_file graph = request_->graph;
    graph.options.signed_weights = graph.options.signed_weights || workflow::reads_signs(run_);
    return inputs(graph, tags, request_->features);
}

const workflow::request& detect_steps::prepare(inputs& in) {
    truth_ = in.truth(request_->truth);
    run_.settings.progress = request_->quiet ? progress_callback() : show_progress(run_.method);
    if (!request_->start.path.empty()) {
        matched_communities start = in.start(request_->start);
        run_.settings.options.emplace("start", detail::homes_in(start.cover));
        start_names_ = std::move(start.labels);
    }
    if (request_->node_sizes.is_given()) {
        run_.settings.options.emplace("node_sizes", in.node_sizes(request_->node_sizes));
    }
    in.add_tables(run_);
    run_.layer_weights = in.layer_weights(request_->layers.weights);
    run_.coupling = request_->layers.coupling;
    run_.events_as_facts = summary_ ? run_.events_as_facts : events_said;
    in.remark(workflow::prepare(in.graph_input(), run_));
    return run_;
}

std::pair<workflow::outcome, double>
detect_steps::run(inputs& in, const std::function<workflow::outcome()>& method) {
    const stopwatch clock;
    workflow::outcome found =
        in.naming([&] { return method ? method() : workflow::run(in.graph_input(), run_); });
    const double seconds = clock.seconds();
    workflow::conclude(in.graph_input(), run_, found);
    clear_progress();
    in.remark(found.notes);
    return {std::move(found), seconds};
}

void detect_steps::report(inputs& in, const workflow::outcome& found, double seconds_read,
                          double seconds_detect, const std::function<json()>& last_facts) {
    json facts = in.facts();
    facts.update(json{{"method", run_.method}, {"seed", run_.settings.seed}});
    facts.update(to_json(found.facts));
    facts.update(json{{"seconds_read", seconds_read}, {"seconds_detect", seconds_detect}});
    if (truth_) {
        facts.update(to_json(
            workflow::truth_scores(in.graph_input(), found.cover, *truth_, truth_->common)));
    }
    write_result(table_.stream(), in, found,
                 {output_format(), !request_->no_formula_guard, start_names_});
    facts["notes"] = in.notes();
    if (summary_) {
        facts.update(last_facts ? last_facts() : json::object());
        print_json(summary_->stream(), facts);
    }
    output_file::commit({&table_, summary_.get()});
    if (!request_->quiet) {
        summarise(facts, run_, found);
    }
}

void run_detect(const detect_request& request) {
    detect_steps steps(request);
    const stopwatch reading;
    inputs in = steps.read(request.tags);
    const double seconds_read = reading.seconds();
    steps.prepare(in);
    const auto [found, seconds] = steps.run(in);
    steps.report(in, found, seconds_read, seconds);
}

} // namespace kith::cli
