// Compares two states of a graph.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/graph/arcs.hpp>

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

/// The nodes of `now` whose edges differ, by a checksum of each node's edges in both graphs.
/// `place` has each earlier node's number in `now`, or kith::none.
template <class G>
std::vector<node_id> changed_nodes(const G& now, const G& before, std::span<const node_id> place) {
    std::vector<std::uint64_t> sums(kith::node_count(now));
    const auto count = [&](node_id v, node_id u, double weight, std::uint64_t sign) {
        const bool turned = !kith::is_directed(now) && u < v;
        const std::uint64_t ends = (std::uint64_t{turned ? u : v} << 32U) | (turned ? v : u);
        for (const node_id end : {v, u}) {
            if (end != none) {
                sums[end] += sign * subseed(scramble(ends), std::bit_cast<std::uint64_t>(weight));
            }
        }
    };
    for_each_edge(now, [&](node_id v, node_id u, double w) { count(v, u, w, 1); });
    for_each_edge(before, [&](node_id v, node_id u, double w) {
        count(place[v], place[u], w, ~std::uint64_t{0});
    });
    std::vector<node_id> changed;
    for (node_id v = 0; v < sums.size(); ++v) {
        changed.insert(changed.end(), sums[v] != 0 ? 1 : 0, v);
    }
    return changed;
}

} // namespace kith::detail
