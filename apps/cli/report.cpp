// kith report
#include "detect.hpp"
#include "results.hpp"

#include <kith/io/text/decimal.hpp>
#include <kith/io/text/strings.hpp>

#include <report/report.hpp>

#include <filesystem>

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
    if (in.is_sliced() || !source.column.empty() || given.columns.empty() ||
        given.columns[0] != "node" || source.path == "-" ||
        !std::filesystem::is_regular_file(detail::path_named(source.path))) {
        return;
    }
    const auto has = [&](const std::string& name) {
        return std::ranges::count(given.columns, name) != 0;
    };
    const auto column = [&](const std::string& name) {
        source.column = name;
        return in.communities(source);
    };
    for (int level = 1; has(detail::message("level_", level)); ++level) {
        page.levels.push_back(column(detail::message("level_", level)).cover.strongest());
    }
    if (has("confidence")) {
        const matched_communities sure = column("confidence");
        page.confidence.resize(in.names().size());
        for (const membership& m : sure.cover.memberships()) {
            const double value = detail::parse_number(sure.labels[m.community]).value_or(0);
            page.confidence[m.node] = value > 0 ? std::min(value, 1.0) : 0;
        }
    }
}

void take_found(report::subject& page, workflow::outcome found) {
    const auto number = [&](std::string_view name) {
        const fact* known = found.facts.find(name);
        return known != nullptr ? known->number() : std::nullopt;
    };
    page.core_tags = lists_by_community(found, "core_tags");
    page.evidence = number("evidence");
    page.agreement = number("agreement");
    if (const fact* distinct = found.facts.find("distinct")) {
        page.distinct = *distinct->as<bool>();
    }
    if (const detail::figure_array* sure = array_named(found, "confidence")) {
        page.confidence = sure->cells;
    }
    page.levels = std::move(found.parts.levels);
    page.communities = {std::move(found.cover)};
}

/// The known groups of the nodes. With slices, `truth` is of their copies.
report::labelled_cover truth_of_nodes(const matched_communities& truth, const inputs& in) {
    std::vector<membership> memberships(truth.cover.memberships().begin(),
                                        truth.cover.memberships().end());
    std::ranges::for_each(memberships, [&](membership& m) { m.node = in.node_of(m.node); });
    return workflow::with_labels(in.names().size(), std::move(memberships), truth.labels);
}

} // namespace

void run_report_page(report_request request) {
    detect_request& d = request.detection;
    const bool given = !request.communities.path.empty();
    if (given &&
        (!d.run.settings.options.empty() || !d.start.path.empty() || d.features.is_given() ||
         d.node_sizes.is_given() || !d.layers.weights.empty() || d.layers.coupling)) {
        throw usage_error("COMMUNITIES are given, so the options of a method do not apply");
    }
    if (d.run.method.empty()) {
        const read_options& reading = d.graph.options;
        const bool needs_leiden = reading.signed_weights || !reading.layer_column().empty();
        d.run.method = needs_leiden ? "leiden" : "auto";
    }
    if (const std::string ending = detail::extension_of(d.output); detail::is_one_of(
            ending, {"svg", "png", "pdf", "csv", "tsv", "json", "gml", "graphml", "xlsx"})) {
        throw usage_error("report writes an HTML page, not ." + ending +
                          "; the page itself saves its pictures and its table");
    }
    refuse_to_overwrite(d.output, {request.communities.path, d.tags.path, d.start.path});
    detect_request for_method = d; // tags name the communities of any method
    if (method_named(d.run.method).option("tags") == nullptr) {
        for_method.tags = {};
    }
    detect_steps steps(for_method);
    inputs in = steps.read(d.tags);
    report::subject page{.title =
                             request.title.empty() ? without_folder(d.graph.path) : request.title,
                         .method = given ? "" : d.run.method,
                         .notes = {},
                         .input = in.graph_input(),
                         .names = &in.labels(),
                         .communities = {},
                         .tags = in.tags()};
    std::string timing;
    std::optional<matched_communities> truth;
    if (given) {
        take_given(page, request.communities, in);
        truth = in.truth(d.truth);
    } else {
        steps.prepare(in);
        auto [found, seconds] = steps.run(in);
        timing = detail::message(d.run.method, " took ", shown(seconds), " s, and ");
        take_found(page, std::move(found));
        truth = steps.truth();
    }
    if (truth) {
        page.truth = truth_of_nodes(*truth, in);
    }
    page.notes = in.notes(false);
    const community_id count = page.communities.cover.community_count();

    const stopwatch writing;
    steps.output().stream() << report::page_about(std::move(page));
    output_file::commit({&steps.output()});
    if (!d.quiet) {
        say(detail::message("wrote ", d.output, ", on ", counted(count, "community", "communities"),
                            " (", timing, "the page took ", shown(writing.seconds()), " s)"));
    }
}

} // namespace kith::cli
