// What each community is like: its size, how well it is separated, and who is at its heart.
#pragma once

#include <kith/detail/hide_macros.hpp>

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
    double inner_weight = 0; ///< of the edges between members, each once, and of their self-loops
    double cut_weight = 0;   ///< of the edges that leave
    double volume = 0;       ///< the members' weighted degrees: twice inner_weight, and cut_weight
    /// Its term of the modularity, or of the overlapping modularity if it shares members.
    double modularity = 0;
};

namespace detail {
KITH_DETAIL_ON_DEMAND std::vector<community_profile>
measure_profile(const graph_source& g, const cover& c, std::size_t leaders, unsigned threads);
} // namespace detail

/// A profile of each community, with up to `leaders` best-connected members. A directed graph is
/// taken in its undirected form. In a signed graph the weights add up with their signs, the
/// modularity is the signed one, and the conductance ignores signs. Throws argument_error if the
/// cover is not over g's nodes.
template <graph G>
std::vector<community_profile> profile(const G& g, const cover& c, std::size_t leaders = 3,
                                       unsigned threads = 0) {
    return detail::measure_profile(detail::source_of(g), c, leaders, threads);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_MODULARITY)
#include <kith/graph/derived/signs.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

namespace kith::detail {

KITH_DETAIL_IF_USED
class profiler {
public:
    profiler(const graph_view& g, const cover& c, thread_team& team)
        : graph_(&g), cover_(&c), overlaps_(c.overlapping_count() != 0),
          volumes_(tabulate(team, g.nodes, [&](node_id v) { return volumes_by_sign(g, v); })) {
        for (const std::size_t sign : {0U, 1U}) {
            totals_[sign] =
                parallel_sum(team, g.nodes, [&](node_id v) { return volumes_[v][sign]; });
        }
    }

    /// The members are the nodes whose entry in `member_of` is `own`.
    [[nodiscard]] community_profile of(std::span<const node_id> members,
                                       std::span<const community_id> member_of, community_id own,
                                       std::size_t leaders) const {
        community_profile profile;
        profile.size = static_cast<node_id>(members.size());
        std::vector<std::pair<double, node_id>> ranking;
        double unsigned_volume = 0;
        double unsigned_cut = 0;
        double shared_inner = 0;
        std::array<double, 2> shared_volumes{};
        for (std::size_t i = 0; i < members.size(); ++i) {
            const node_id v = members[i];
            prefetch_ahead(*graph_, members, i);
            prefetch(&volumes_[members[std::min(i + 2, members.size() - 1)]]);
            double inner = 0;
            kith::for_each_arc(*graph_, v, [&](node_id u, double weight) {
                if (member_of[u] != own) {
                    profile.cut_weight += weight;
                    unsigned_cut += std::abs(weight);
                    return;
                }
                inner += u == v ? 0 : weight;
                if (u >= v) {
                    profile.inner_edges += static_cast<arc_index>(u != v);
                    profile.inner_weight += weight;
                    shared_inner += weight * share_of(u) * share_of(v);
                }
            });
            const auto [friendly, hostile] = volumes_[v];
            profile.volume += friendly - hostile;
            unsigned_volume += friendly + hostile;
            shared_volumes[0] += friendly * share_of(v);
            shared_volumes[1] += hostile * share_of(v);
            ranking.emplace_back(-inner, v);
        }
        const double total = totals_[0] + totals_[1];
        const double smaller_side = std::min(unsigned_volume, total - unsigned_volume);
        profile.conductance = over(unsigned_cut, std::max(unsigned_cut, smaller_side));
        const auto expected = [&](std::size_t sign) {
            return over(shared_volumes[sign], totals_[sign]) * over(shared_volumes[sign], total);
        };
        profile.modularity = over(2 * shared_inner, total) - expected(0) + expected(1);
        const auto best = std::span(ranking).first(std::min(leaders, ranking.size()));
        std::partial_sort(best.data(), best.data() + best.size(), best.data() + ranking.size());
        for (const auto& ranked : best) {
            profile.best_connected.push_back(ranked.second);
        }
        return profile;
    }

private:
    static double over(double part, double whole) { return whole > 0 ? part / whole : 0; }

    [[nodiscard]] double share_of(node_id member) const {
        return overlaps_ ? 1 / static_cast<double>((*cover_)[member].size()) : 1;
    }

    const graph_view* graph_;
    const cover* cover_;
    bool overlaps_;
    buffer<std::array<double, 2>> volumes_;
    std::array<double, 2> totals_{};
};

KITH_DETAIL_IF_USED
std::vector<community_profile> profiles_of(const graph_view& g, const cover& c, std::size_t leaders,
                                           thread_team& team) {
    const profiler<if_used> measure(g, c, team);
    const auto members = members_of(c);
    std::vector<community_profile> profiles(c.community_count());
    per_worker<buffer<community_id>> marks(team);
    parallel_rows(team, members, node_cost(g),
                  [&](community_id k, community_id end, unsigned worker) {
                      buffer<community_id>& member_of = marks[worker];
                      member_of.resize(c.node_count(), none);
                      for (; k < end; ++k) {
                          for (const node_id v : members[k]) {
                              member_of[v] = k;
                          }
                          profiles[k] = measure.of(members[k], member_of, k, leaders);
                      }
                  });
    return profiles;
}

KITH_DETAIL_ON_DEMAND std::vector<community_profile>
measure_profile(const graph_source& g, const cover& c, std::size_t leaders, unsigned threads) {
    check_same_nodes(g.view.nodes, c.node_count(), "the graph and the cover");
    return with_undirected(g, {.threads = threads, .signs = true},
                           [&](const graph_view& edges, thread_team& team) {
                               return profiles_of(edges, c, leaders, team);
                           });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
