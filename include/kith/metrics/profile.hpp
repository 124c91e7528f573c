// What each community is like: its size, how well it is separated, and who is at its heart.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/graph/convert.hpp>

#include <vector>

namespace kith {

/// What kith::profile says of one community.
struct community_profile {
    node_id size = 0;          ///< its members, including those that it shares
    arc_index inner_edges = 0; ///< self-loops not counted
    /// The weight that leaves, over the smaller of the volumes inside and outside; 0 if none does.
    double conductance = 0;
    std::vector<node_id> best_connected; ///< members by falling weight to other members
};

namespace detail {
KITH_DETAIL_ON_DEMAND std::vector<community_profile>
measure_profile(const graph_source& g, const cover& c, std::size_t leaders, unsigned threads);
} // namespace detail

/// A profile of each community, with up to `leaders` best-connected members. A directed graph is
/// taken in its undirected form. Throws argument_error if the cover is not over g's nodes.
template <graph G>
std::vector<community_profile> profile(const G& g, const cover& c, std::size_t leaders = 3,
                                       unsigned threads = 0) {
    return detail::measure_profile(detail::source_of(g), c, leaders, threads);
}

} // namespace kith

#ifdef KITH_DETAIL_DATA_BODIES

#include <algorithm>
#include <cstddef>
#include <utility>

namespace kith::detail {

template <class G>
std::vector<community_profile> profiles_of(const G& g, const cover& c, std::size_t leaders,
                                           thread_team& team) {
    const double total =
        parallel_sum(team, c.node_count(), [&](node_id v) { return volume_of(g, v); });
    const auto members = members_of(c);
    std::vector<community_profile> profiles(c.community_count());
    per_worker<std::vector<community_id>> marks(team);
    parallel_ranges(
        team, c.community_count(), 16, [&](community_id begin, community_id end, unsigned worker) {
            std::vector<community_id>& member_of = marks[worker];
            member_of.resize(c.node_count(), none);
            for (community_id k = begin; k < end; ++k) {
                for (const node_id v : members[k]) {
                    member_of[v] = k;
                }
                community_profile& profile = profiles[k];
                std::vector<std::pair<double, node_id>> ranking;
                double volume = 0;
                double cut = 0;
                for (const node_id v : members[k]) {
                    double inner = 0;
                    for_each_link(g, v, [&](node_id u, double weight) {
                        (member_of[u] == k ? inner : cut) += weight;
                        profile.inner_edges += static_cast<arc_index>(member_of[u] == k && u > v);
                    });
                    volume += volume_of(g, v);
                    ranking.emplace_back(-inner, v);
                }
                profile.size = static_cast<node_id>(ranking.size());
                profile.conductance =
                    cut > 0 ? cut / std::max(cut, std::min(volume, total - volume)) : 0;
                std::sort(ranking.begin(), ranking.end());
                for (const auto& ranked :
                     std::span(ranking).first(std::min(leaders, ranking.size()))) {
                    profile.best_connected.push_back(ranked.second);
                }
            }
        });
    return profiles;
}

KITH_DETAIL_ON_DEMAND std::vector<community_profile>
measure_profile(const graph_source& g, const cover& c, std::size_t leaders, unsigned threads) {
    check_same_nodes(g.view.nodes, c.node_count(), "the graph and the cover");
    return with_undirected(g, threads, [&](const graph_view& edges, thread_team& team) {
        return profiles_of(edges, c, leaders, team);
    });
}

} // namespace kith::detail
#endif
