// The row of tag-cut: the tags that name its communities, and the steps that chose them.
#pragma once

#include <kith/detect/tag_cut.hpp>
#include <kith/methods/rows/detected.hpp>

#include <algorithm>

namespace kith::detail {

struct tag_cut_request : tag_cut_options, expansion_options {
    const tag_sets* tags = nullptr;
    bool expand = false;
    std::optional<double> given_theta;
    std::optional<double> given_alpha;
};

KITH_DETAIL_IF_USED
detection detect_tag_cut(const graph_source& g, tag_cut_request& o) {
    require(o.tags != nullptr, "tag-cut needs the option `tags`");
    if (o.expand || o.given_theta || o.given_alpha) {
        o.expansion = {o.given_theta.value_or(o.theta), o.given_alpha.value_or(o.alpha)};
    }
    return detected(run_tag_cut(g, *o.tags, o), {}, [&](const auto& found, detection& all) {
        std::vector<fact_list> steps;
        steps.reserve(found.steps.size());
        for (const tag_cut_step& step : found.steps) {
            steps.push_back({{"tag", o.tags->names()[step.tag]},
                             {"merged", step.merged},
                             {"quality", step.quality.quality}});
        }
        describe_core_tags(found, *o.tags, all);
        all.facts.update({{"gained_tags", found.gained_tags},
                          {"adopted", std::count(found.adopted.begin(), found.adopted.end(), true)},
                          {"left_over", found.left_over.size()},
                          {"steps", steps},
                          {"estimated", !steps.empty() && found.steps[0].quality.sampled}});
        all.parts.arrays.push_back(
            {"adopted", {found.adopted.begin(), found.adopted.end()}, {}, true});
        all.parts.columns = {"core_tags", "adopted"};
        if (o.expansion && found.gained_tags == 0) {
            all.notes.add(
                "expansion added no tag: none that a user lacks is related closely enough "
                "to one that they hold. Try a lower `theta`");
        }
    });
}

} // namespace kith::detail
