// kith report
#include "detect.hpp"
#include "findings.hpp"
#include "methods.hpp"

#include <kith/io/text/decimal.hpp>
#include <kith/io/text/strings.hpp>

#include <report/report.hpp>

namespace kith::cli {

namespace {

/// With the columns of confidence and levels that detect may have written.
void take_given(report::subject& page, communities_source source, inputs& in) {
    matched_communities given = in.communities(source);
    page.communities = {std::move(given.cover), std::move(given.labels)};
    if (!std::ranges::all_of(given.core_tags, [](const auto& tags) { return tags.empty(); })) {
        for (const std::string& tags : given.core_tags) {
            page.core_tags.emplace_back(tags.empty() ? 0 : 1, tags);
        }
    }
    if (in.is_sliced() || !source.column.empty()) {
        return;
    }
    const auto column = [&](const std::string& name) {
        source.column = name;
        return in.communities(source);
    };
    for (int level = 1; in.has_column(source, detail::message("level_", level)); ++level) {
        page.levels.push_back(column(detail::message("level_", level)).cover.strongest());
    }
    if (in.has_column(source, "confidence")) {
        const matched_communities sure = column("confidence");
        page.confidence.resize(in.names().size());
        for (const membership& m : sure.cover.memberships()) {
            const double value = detail::parse_number(sure.labels[m.community]).value_or(0);
            page.confidence[m.node] = value > 0 ? std::min(value, 1.0) : 0;
        }
    }
}

void take_found(report::subject& page, detection found, const method_settings& settings,
                inputs& in) {
    const findings outcome = describe(found, in, settings, {}, false);
    std::ranges::for_each(outcome.notes, [&](const std::string& line) { in.remark(line); });
    page.core_tags = outcome.core_tags;
    if (const auto* own = found.as<find_communities_result>()) {
        page.levels = own->levels;
        page.confidence = own->confidence;
        page.evidence = own->evidence;
        if (!settings.options.contains("k") && !own->scales.empty()) {
            page.agreement = own->scales[own->chosen].agreement;
        }
    } else if (settings.options.contains("levels")) {
        page.levels = found.as<leiden_result>()->levels;
    }
    page.communities = {std::move(found.cover)};
}

/// The known groups of the nodes. With slices, `truth` is of their copies.
report::labelled_cover truth_of_nodes(const matched_communities& truth, const inputs& in) {
    std::vector<membership> memberships(truth.cover.memberships().begin(),
                                        truth.cover.memberships().end());
    std::ranges::for_each(memberships, [&](membership& m) { m.node = in.node_of(m.node); });
    std::vector<community_id> sources;
    report::labelled_cover known{cover(in.names().size(), std::move(memberships), &sources)};
    std::ranges::for_each(sources,
                          [&](community_id c) { known.labels.push_back(truth.labels[c]); });
    return known;
}

std::string without_folder(const std::string& path) {
    return path == "-" ? "standard input"
                       : detail::name_of_path(detail::path_named(path).filename());
}

/// The page is meant to be passed on, so it tells nothing of the writer's folders.
std::vector<std::string> notes_for_others(std::vector<std::string> notes,
                                          const report_request& request) {
    const detect_request& d = request.detection;
    for (const std::string& path : {d.graph.path, d.truth.path, d.tags.path, d.features.path,
                                    d.start.path, d.node_sizes.path, request.communities.path}) {
        for (std::string& line : notes) {
            if (line.starts_with(path + ": ")) {
                line.replace(0, path.size(), without_folder(path));
            }
        }
    }
    return notes;
}

} // namespace

void run_report_page(report_request request) {
    detect_request& d = request.detection;
    const bool given = !request.communities.path.empty();
    if (given &&
        (!d.settings.options.empty() || !d.start.path.empty() || !d.features.path.empty() ||
         !d.node_sizes.path.empty() || !d.layers.weights.empty() || d.layers.coupling)) {
        throw usage_error("COMMUNITIES are given, so the options of a method do not apply");
    }
    if (d.method.empty()) {
        const read_options& reading = d.graph.options;
        const bool needs_leiden = reading.signed_weights || !reading.layer_column().empty();
        d.method = needs_leiden ? "leiden" : "auto";
    }
    if (const std::string ending = detail::extension_of(d.output); detail::is_one_of(
            ending, {"svg", "png", "pdf", "csv", "tsv", "json", "gml", "graphml", "xlsx"})) {
        throw usage_error("report writes an HTML page, not ." + ending +
                          "; the page itself saves its pictures and its table");
    }
    refuse_to_overwrite(d.output, {request.communities.path, d.tags.path, d.start.path});
    detect_request for_method = d; // tags name the communities of any method
    if (method_named(d.method).option("tags") == nullptr) {
        for_method.tags = {};
    }
    detect_steps steps(for_method);
    tags_source tags = d.tags;
    tags.follows = needs_tags(steps.method());
    inputs in(d.graph, tags, d.features);
    csr_graph all_slices = in.is_sliced() ? flattened(in.net().layers, in.threads()) : csr_graph();
    if (all_slices.is_signed()) {
        all_slices = detail::magnitudes(all_slices);
    }
    report::subject page{.title =
                             request.title.empty() ? without_folder(d.graph.path) : request.title,
                         .method = given ? "" : d.method,
                         .notes = {},
                         .graph = in.is_sliced() ? all_slices : in.links(),
                         .edges = in.edge_count(),
                         .weighted = in.listed().is_weighted(),
                         .names = &in.names(),
                         .communities = {},
                         .tags = in.tags(),
                         .slices = in.is_sliced() ? &in.net().layers : nullptr,
                         .slice_names = &in.net().layer_names,
                         .threads = in.threads()};
    std::string timing;
    std::optional<matched_communities> truth;
    if (given) {
        take_given(page, request.communities, in);
        truth = in.truth(d.truth);
    } else {
        const method_settings& settings = steps.prepare(in);
        timed_detection run = steps.detect(in, 0);
        clear_progress();
        timing = detail::message(d.method, " took ", shown(run.seconds_detect), " s, and ");
        take_found(page, std::move(run.found), settings, in);
        truth = steps.truth();
    }
    if (truth) {
        page.truth = truth_of_nodes(*truth, in);
    }
    if (in.options().signed_weights) {
        in.remark("the page counts a negative link as a link of the same size");
    }
    page.notes = notes_for_others(in.notes(), request);

    const stopwatch writing;
    steps.output().stream() << report::page_about(page);
    output_file::commit({&steps.output()});
    if (!d.quiet) {
        say(detail::message(
            "wrote ", d.output, ", on ",
            counted(page.communities.cover.community_count(), "community", "communities"), " (",
            timing, "the page took ", shown(writing.seconds()), " s)"));
    }
}

} // namespace kith::cli
