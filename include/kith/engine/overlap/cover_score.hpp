// The score by which overlapping methods choose among covers.
//
// Overlapping modularity alone always favours the cover with the least overlap, even where much
// was planted. So the score adds the nats an edge that are saved by knowing the cover: what it
// tells of where edges fall, against a random graph of the same degrees, less what it takes to list
// its members.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/graph/arcs.hpp>
#include <kith/metrics/terms/entropy.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

struct cover_score {
    double modularity = 0; // overlapping modularity
    double total = 0;      // that, and any nats an edge that are saved
};

struct edge_weights {
    double inside = 0;  // each times its ends' shared communities, over the product of their counts
    double outside = 0; // of the arcs whose ends share no community
    double links = 0;

    edge_weights& operator+=(const edge_weights& more) {
        inside += more.inside;
        outside += more.outside;
        links += more.links;
        return *this;
    }
};

/// `only` has each node's community if it has exactly one, and else kith::none.
template <class G>
KITH_DETAIL_KERNEL edge_weights weights_around(const G& g, const cover& c, node_id v,
                                               std::span<const community_id> only) {
    edge_weights sums;
    const community_id own = only[v];
    kith::for_each_arc(g, v, [&](node_id u, double weight) {
        sums.links += static_cast<int>(u != v);
        if (own != none && only[u] != none) {
            const double alike = weight * static_cast<int>(only[u] == own);
            sums.inside += u == v ? 2 * alike : alike;
            sums.outside += weight - alike;
        } else if (own == none && (only[u] != none || u <= v)) { // for both of the edge's arcs
            const auto shared = static_cast<double>(shared_count(c, u, v));
            sums.inside += 2 * weight * shared / static_cast<double>(c[u].size() * c[v].size());
            sums.outside += 2 * weight * static_cast<int>(shared == 0);
        }
    });
    return sums;
}

/// Every node must be in a community.
template <class G>
cover_score score_cover(const G& g, const cover& c, thread_team& team) {
    const node_id n = c.node_count();
    const auto only =
        tabulate(team, n, [&](node_id v) { return c[v].size() == 1 ? c[v][0].community : none; });
    const edge_weights edges =
        parallel_sum(team, n, [&](node_id v) { return weights_around(g, c, v, only); });
    struct community {
        double volume = 0;
        double shared_volume = 0; // each member's, over its number of communities
        node_id size = 0;
    };
    std::vector<community> communities(c.community_count());
    double total = 0;
    for (node_id v = 0; v < n; ++v) {
        const double volume = volume_of(g, v);
        total += volume;
        for (const membership& m : c[v]) {
            communities[m.community].volume += volume;
            communities[m.community].shared_volume += volume / static_cast<double>(c[v].size());
            ++communities[m.community].size;
        }
    }
    if (total == 0) {
        return {};
    }
    double modularity = edges.inside / total;
    double expected = 0;
    double listing = 0;
    for (const auto [volume, shared_volume, size] : communities) {
        modularity -= (shared_volume / total) * (shared_volume / total);
        expected += (volume / total) * (volume / total);
        listing += n * binary_entropy(size, n);
    }
    const auto surprise = [](double seen, double chance) {
        return seen > 0 ? seen * std::log(seen / chance) : 0;
    };
    const double outside = edges.outside / total;
    const double saving = edges.links > 0 && 1 - outside > expected
                              ? surprise(1 - outside, expected) + surprise(outside, 1 - expected) -
                                    (2 * listing / edges.links)
                              : 0;
    return {modularity, modularity + std::max(saving, 0.0)};
}

} // namespace kith::detail
