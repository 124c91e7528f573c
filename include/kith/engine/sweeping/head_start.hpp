// A first step from unique labels that needs no look at any neighbour's label.
//
// While every label is unique, a sweep only breaks ties. If all nodes break them by one random
// order, neighbours tend to agree, and the next sweep has real votes to count. That saves about a
// sweep. The step is made only once and for all nodes together, so no label travels past one edge.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/voting/gather.hpp>
#include <kith/engine/voting/tie_break.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <cstdint>

namespace kith::detail {

/// The highest tie_rank of v and the neighbours on its heaviest edges.
template <class G>
std::uint32_t best_rank_around(const G& g, node_id v, std::uint64_t salt) {
#ifdef KITH_DETAIL_AVX2
    if constexpr (has_packed_ids<G>) {
        if (!kith::is_weighted(g) && has_avx2()) {
            auto&& ids = graph_traits<G>::neighbours(g, v);
            return avx2::best_rank(std::ranges::data(ids), listed_count(g, v), v, salt);
        }
    }
#endif
    double heaviest = kith::is_weighted(g) ? 0 : 1;
    if (kith::is_weighted(g)) {
        for_each_link(g, v, [&](node_id, double weight) { heaviest = std::max(heaviest, weight); });
    }
    std::uint32_t best = tie_rank(v, salt);
    kith::for_each_arc(g, v, [&](node_id u, double weight) {
        best = std::max(best, tied(weight, heaviest) ? tie_rank(u, salt) : 0);
    });
    return best;
}

template <class G>
buffer<node_id> head_start(const G& g, std::uint64_t salt, thread_team& team) {
    const node_id n = kith::node_count(g);
    buffer<node_id> labels(n);
    parallel_for(team, n, [&](node_id v) {
        prefetch_arcs(g, v + std::min(32U, n - 1 - v));
        labels[v] = label_of_rank(best_rank_around(g, v, salt), salt);
    });
    return labels;
}

} // namespace kith::detail
