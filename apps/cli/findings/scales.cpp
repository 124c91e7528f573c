// What auto chose, and why.
#include "parts.hpp"

#include <kith/methods/findings.hpp>

#include <cmath>

namespace kith::cli {

namespace {

std::string reason_for_choice(const find_communities_result& found) {
    if (found.chosen == 0) {
        return "no split describes the links better";
    }
    return detail::message(
        found.tags_decisive ? "its communities lie furthest apart, and follow the links"
        : found.significant
            ? "it best combines evidence, modularity and the agreement of independent runs"
            : "no scale has enough evidence, and this one comes closest",
        " (the runs agree to ", std::round(found.scales[found.chosen].agreement * 100), "%)");
}

std::string verdict_on_links(const find_communities_result& found, bool given_k) {
    if (found.significant) {
        return detail::message("the evidence is ", found.evidence < 10 ? "fair" : "strong",
                               ": these communities describe the links in ",
                               std::llround(found.evidence),
                               " nats less than one community does (3 would be odds of 20 to 1)");
    }
    if (found.tags_decisive || given_k) {
        return "the links alone are too little evidence for these communities";
    }
    return found.chosen == 0
               ? "the links show no more grouping than chance"
               : "the evidence is weak: the links show more grouping than chance, but "
                 "too little to be sure of these communities";
}

} // namespace

void describe_choice(const find_communities_result& found, const method_settings& settings,
                     findings& outcome) {
    const std::string chosen = detail::in_words(found.scales[found.chosen]);
    outcome.facts.update(json{{"chosen", chosen},
                              {"description_length", found.description_length},
                              {"evidence", found.evidence},
                              {"significant", found.significant}});
    for (const tried_scale& scale : found.scales) {
        outcome.facts["scales"].push_back({{"method", "leiden"},
                                           {"resolution", scale.resolution.value_or(0)},
                                           {"communities", scale.partition.community_count()},
                                           {"description_length", scale.description_length},
                                           {"persistence", scale.persistence},
                                           {"agreement", scale.agreement},
                                           {"offered", scale.offered}});
    }
    if (!settings.options.contains("k")) {
        outcome.lines.push_back(detail::message("chose ", chosen, ", of ",
                                                counted(found.scales.size(), "scale"),
                                                " tried: ", reason_for_choice(found)));
    }
    outcome.lines.push_back(verdict_on_links(found, settings.options.contains("k")));
    outcome.columns.push_back({"confidence", [sure = found.confidence](const membership& m) {
                                   return detail::message(std::round(sure[m.node] * 1e3) / 1e3);
                               }});
    describe_levels(found.levels, settings, outcome);
    if (found.levels.size() > 1) {
        outcome.lines.push_back(detail::message(
            "the good scales have ",
            detail::joined(
                found.levels,
                [](const partition& p) { return detail::message(p.community_count()); }, ", "),
            " communities", asks_for_levels(settings) ? "" : "; --levels writes them"));
    }
}

} // namespace kith::cli
