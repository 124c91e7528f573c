// The row of leiden: what it maximised, and the limits on size that it could not meet.
#pragma once

#include <kith/detect/leiden.hpp>
#include <kith/methods/rows/detected.hpp>

#include <algorithm>

namespace kith::detail {

struct leiden_request : leiden_options {
    bool fix = false;
    bool levels = false; // the result has them in any case
};

KITH_DETAIL_COLD inline fact counts_of(const std::vector<partition>& levels) {
    fact::list counts;
    for (const partition& level : levels) {
        counts.emplace_back(level.community_count());
    }
    return counts;
}

KITH_DETAIL_COLD inline void describe_sizes(const leiden_request& o, detection& all) {
    const partition& p = all.partition;
    std::vector<double> sizes(p.community_count());
    for (node_id v = 0; v < p.node_count(); ++v) {
        sizes[p[v]] += o.node_sizes.empty() ? 1 : o.node_sizes[v];
    }
    std::uint64_t small = 0;
    std::uint64_t large = 0;
    for (const double size : sizes) {
        small += size < o.min_size.value_or(0) ? 1U : 0U;
        large += size > o.split_above.value_or(0) ? 1U : 0U;
    }
    if (small != 0) {
        all.notes.add(counted(small, "community stays", "communities stay"),
                      " below `min_size`, being a small component or having no linked community "
                      "that it may join");
    }
    if (o.split_above) {
        all.facts["unsplit"] = large;
    }
}

KITH_DETAIL_COLD inline detection detected_leiden(leiden_result result, const leiden_request& o,
                                                  bool has_edges) {
    return detected(result, {{"resolution", o.resolution}}, [&](const auto& found, detection& all) {
        const bool cpm = o.objective == objective::cpm;
        all.facts.update({{"objective", cpm ? "cpm" : "modularity"}, {"quality", found.quality}});
        if (!found.levels.empty()) {
            all.facts["levels"] = counts_of(found.levels);
        }
        if (o.levels || o.split_above) {
            all.parts.levels = found.levels;
        }
        if (o.resolution == 1) {
            all.parts.modularity = found.modularity;
        }
        if (cpm && has_edges && all.partition.community_count() == all.partition.node_count()) {
            all.notes.add("every node is alone: under cpm, `resolution` is the least density of a "
                          "community, so try 0.1 or less");
        }
        if (o.min_size || o.split_above) {
            describe_sizes(o, all);
        } else if (!o.node_sizes.empty() && !cpm && !o.max_size) {
            all.notes.add("`node_sizes` changes nothing here: sizes count only under "
                          "`objective=cpm`, and for the limits on size");
        }
    });
}

} // namespace kith::detail
