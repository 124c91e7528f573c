// The quality of communities in a follow network whose users have tags (Ma, Xie, He and Lin).
#pragma once

#include <kith/community/cover.hpp>
#include <kith/detail/arguments.hpp>
#include <kith/metrics/tags/tracker.hpp>

#include <cstdint>

namespace kith {

struct tag_quality_options {
    /// If more pairs of users share a tag (a pair counting once for each), the likeness of tags
    /// within groups is estimated from a seeded sample of the users that leaves about this many.
    double max_pairs = 1e8;
    std::uint64_t seed = 0;
    unsigned threads = 0;
};

/// Cohesion, coupling, utility and quality of any cover. Users in no community count as one more
/// group. Means over pairs leave out a user or group paired with itself, and 0/0 is 0. Each listed
/// arc is one follow, whatever its weight. Throws argument_error if the node counts differ.
template <graph G>
tag_quality_result tag_quality(const G& g, const tag_sets& tags, const cover& communities,
                               const tag_quality_options& options = {}) {
    detail::check_range("max_pairs", options.max_pairs, 1);
    detail::check_same_nodes(kith::node_count(g), communities.node_count(),
                             "the graph and the cover");
    return detail::with_checked(g, options.threads, [&](detail::thread_team& team) {
        const detail::follow_graph follows(g, tags, team);
        const detail::likeness_model model(tags, options.max_pairs, options.seed);
        detail::quality_tracker tracker(follows, tags, model);
        const auto members = detail::members_of(communities);
        for (std::size_t c = 0; c < members.size(); ++c) {
            tracker.add_group(members[c]);
        }
        return tracker.quality();
    });
}

} // namespace kith
