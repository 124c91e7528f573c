// The row of auto: the scales that it tried, and what it made of tags and features.
#pragma once

#include <kith/detect/find_communities.hpp>
#include <kith/methods/rows/detected.hpp>
#include <kith/methods/rows/leiden.hpp>

namespace kith::detail {

struct auto_request : find_communities_options {
    bool levels = false; // the result has them in any case
};

KITH_DETAIL_COLD inline std::string in_words(const tried_scale& scale) {
    if (const double resolution = scale.resolution.value_or(0); resolution > 0) {
        return message("leiden at resolution ", resolution);
    }
    return scale.partition.community_count() == 1 ? "one community"
                                                  : "one community for each component";
}

KITH_DETAIL_COLD inline void describe_auto(const find_communities_result& found,
                                           const auto_request& o, detection& all) {
    std::vector<fact_list> scales;
    scales.reserve(found.scales.size());
    for (const tried_scale& scale : found.scales) {
        scales.push_back({{"method", "leiden"},
                          {"resolution", scale.resolution.value_or(0)},
                          {"communities", scale.partition.community_count()},
                          {"description_length", scale.description_length},
                          {"persistence", scale.persistence},
                          {"agreement", scale.agreement},
                          {"offered", scale.offered}});
    }
    const tried_scale& chosen = found.scales[found.chosen];
    all.facts.update({{"chosen", in_words(chosen)},
                      {"description_length", found.description_length},
                      {"evidence", found.evidence},
                      {"significant", found.significant},
                      {"distinct", found.distinct},
                      {"community_stability", found.community_stability},
                      {"agreement", o.k ? fact() : fact(chosen.agreement)},
                      {"scales", scales},
                      {"chosen_scale", found.chosen},
                      {"levels", counts_of(found.levels)},
                      {"placed", found.placed}});
    if (!found.tags_decisive) {
        all.found_by.options = {{"tags", false}, {"features", false}};
        if (!o.k) {
            all.found_by.options.emplace("resolution", chosen.resolution.value_or(0));
        }
    }
    all.parts.by_community.emplace_back("community_stability");
    all.parts.levels = found.levels;
    all.parts.arrays.push_back({"confidence", found.confidence});
    all.parts.columns = {"confidence"};
    if (o.tags != nullptr || o.features != nullptr) {
        all.facts.update({{"tags_used", found.tags_used}, {"tags_decisive", found.tags_decisive}});
        if (!found.tags_used) {
            all.notes.add(o.features == nullptr ? "the tags"
                          : o.tags == nullptr   ? "the features"
                                                : "the tags and features",
                          " agree with the links no more than chance, and were not used");
        }
    }
    if (o.tags != nullptr) {
        describe_core_tags(found, *o.tags, all);
    }
}

} // namespace kith::detail
