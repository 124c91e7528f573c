// The quality of communities in a follow network whose users have tags (Ma, Xie, He and Lin).
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/pagerank.hpp>
#include <kith/community/cover.hpp>
#include <kith/graph/convert.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/metrics/tags/result.hpp>

#include <cstdint>

namespace kith {

/// When kith::tag_quality samples the users, to bound its time.
struct tag_quality_options {
    /// If more pairs of users share a tag (a pair counting once for each), the likeness of tags
    /// within groups is estimated from a seeded sample of the users that leaves about this many.
    double max_pairs = 1e8;
    std::uint64_t seed = 0;
    unsigned threads = 0;
};

namespace detail {
KITH_DETAIL_ON_DEMAND tag_quality_result measure_tag_quality(const graph_source& g,
                                                             const tag_sets& tags,
                                                             const cover& communities,
                                                             const tag_quality_options& options);
} // namespace detail

/// Cohesion, coupling, utility and quality of any cover. Users in no community count as one more
/// group. Means over pairs leave out a user or group paired with itself, and 0/0 is 0. Each listed
/// arc is one follow, whatever its weight. Throws argument_error if the node counts differ.
template <graph G>
tag_quality_result tag_quality(const G& g, const tag_sets& tags, const cover& communities,
                               const tag_quality_options& options = {}) {
    return detail::measure_tag_quality(detail::source_of(g), tags, communities, options);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/detail/arguments.hpp>
#include <kith/metrics/tags/tracker.hpp>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND tag_quality_result measure_tag_quality(const graph_source& g,
                                                             const tag_sets& tags,
                                                             const cover& communities,
                                                             const tag_quality_options& options) {
    check_range("max_pairs", options.max_pairs, 1);
    check_same_nodes(g.view.nodes, communities.node_count(), "the graph and the cover");
    return with_view(g, {options.threads}, [&](const graph_view& view, thread_team& team) {
        const follow_graph follows(view, tags, team);
        const likeness_model model(tags, options.max_pairs, options.seed);
        quality_tracker tracker(follows, tags, model);
        const auto members = members_of(communities);
        for (std::size_t c = 0; c < members.size(); ++c) {
            tracker.add_group(members[c]);
        }
        return tracker.quality();
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
