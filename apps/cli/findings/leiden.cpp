// What leiden maximised, and the limits on size that it could not meet.
#include "parts.hpp"

#include <kith/methods/findings.hpp>

#include <algorithm>

namespace kith::cli {

void describe_leiden(const leiden_result& found, const inputs& in, const method_settings& settings,
                     findings& outcome) {
    const auto setting = [&](const char* option) {
        const auto given = settings.options.find(option);
        return given == settings.options.end() ? json() : to_json(given->second);
    };
    const bool cpm = setting("objective") == "cpm";
    const bool directed = setting("use_direction") == true;
    const std::string maximised =
        detail::message(in.is_sliced()    ? "multislice "
                        : in.is_layered() ? "multiplex "
                                          : "",
                        in.options().signed_weights ? "signed " : "",
                        in.wants_bipartite(cpm, directed) ? "bipartite " : "",
                        directed ? "directed " : "", cpm ? "CPM" : "modularity");
    outcome.facts["objective"] = cpm ? "cpm" : "modularity";
    outcome.facts["quality"] = found.quality;
    if (outcome.facts["resolution"] != 1 || maximised != "modularity") {
        outcome.lines.push_back("used resolution " + shown(outcome.facts["resolution"]) +
                                ", at which the " + maximised + " is " + shown(found.quality));
    }
    if (cpm && found.partition.community_count() == found.partition.node_count() &&
        in.edge_count() != 0) {
        outcome.notes.emplace_back("every node is alone: under cpm, --resolution is the least "
                                   "density of a community, so try 0.1 or less");
    }
    const auto given_sizes = settings.options.find("node_sizes");
    const std::vector<double> sizes = detail::summed_sizes(
        found.partition, given_sizes == settings.options.end()
                             ? std::span<const double>()
                             : std::get<std::vector<double>>(given_sizes->second.held));
    if (const json least = setting("min_size"); !least.is_null()) {
        std::ranges::copy(notes_on_sizes(sizes, least), std::back_inserter(outcome.notes));
    }
    if (const json most = setting("split_above"); !most.is_null()) {
        const auto large = static_cast<std::uint64_t>(
            std::ranges::count_if(sizes, [&](double size) { return size > most.get<double>(); }));
        outcome.facts["unsplit"] = large;
        outcome.lines.push_back(detail::message(
            counted(found.levels.back().community_count(), "community was", "communities were"),
            " split in ", counted(found.levels.size() - 1, "round"),
            large == 0 ? ""
                       : "; " + counted(large, "part") + " above --split-above will not split"));
    }
    if (settings.options.contains("node_sizes") && !cpm && !settings.options.contains("max_size") &&
        !settings.options.contains("min_size") && !settings.options.contains("split_above")) {
        outcome.notes.emplace_back("--node-sizes changes nothing here: sizes count only under "
                                   "--objective cpm, and for the limits on size");
    }
    describe_levels(found.levels, settings, outcome);
}

std::vector<std::string> notes_on_sizes(const std::vector<double>& sizes, node_id min_size) {
    const auto small = std::ranges::count_if(sizes, [&](double size) { return size < min_size; });
    if (small == 0) {
        return {};
    }
    return {counted(static_cast<std::uint64_t>(small), "community stays", "communities stay") +
            " below --min-size, being a small component or having no linked community that it "
            "may join"};
}

} // namespace kith::cli
