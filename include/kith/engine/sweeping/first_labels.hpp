// A first step from unique labels that needs no look at any neighbour's label.
//
// While every label is unique, a sweep only breaks ties. If all nodes break them by one random
// order, neighbours tend to agree, and the next sweep has real votes to count. That saves about a
// sweep. The step is made only once and for all nodes together, so no label travels past one edge.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/voting/avx2.hpp>
#include <kith/engine/voting/tie_break.hpp>
#include <kith/graph/access/distributed_rows.hpp>

#include <algorithm>
#include <cstdint>

namespace kith::detail {

/// The highest tie_rank of v and the neighbours on its edges of over half the heaviest.
inline std::uint32_t best_rank_around(const graph_view& g, node_id v, std::uint64_t salt) {
#ifdef KITH_DETAIL_AVX2
    if (!g.is_weighted() && g.id_step == sizeof(node_id) && has_avx2()) {
        row_buffer room;
        const arc_row listed = g.row(v, &room);
        return avx2::best_rank(listed.ids, listed.size, v, salt);
    }
#endif
    double heaviest = 0;
    if (kith::is_weighted(g)) {
        kith::for_each_arc(g, v, [&](node_id u, double weight) {
            heaviest = std::max(heaviest, u == v ? 0 : weight);
        });
    }
    std::uint32_t best = tie_rank(v, salt);
    kith::for_each_arc(g, v, [&, light = heaviest * (0.5 + tolerance)](node_id u, double weight) {
        best =
            std::max(best, tie_rank(u, salt) & (0U - static_cast<std::uint32_t>(weight > light)));
    });
    return best;
}

/// A hub that came early in the order would hand its label to all of its neighbours, and start a
/// flood. So a node that would take a hub's label keeps its own.
KITH_DETAIL_OUT_OF_LINE inline buffer<node_id> first_labels(const graph_view& g, std::uint64_t salt,
                                                            thread_team& team) {
    const node_id n = kith::node_count(g);
    const auto hubs =
        tabulate_rows(g, team, [&](node_id v) { return static_cast<std::uint8_t>(is_hub(g, v)); });
    return tabulate_rows(g, team, [&](node_id v) {
        prefetch_arcs(g, v + std::min(32U, n - 1 - v));
        const node_id first = label_of_rank(best_rank_around(g, v, salt), salt);
        return hubs[first] != 0 ? v : first;
    });
}

/// The same, but a node of few links takes the label of another such node only if they seem to lie
/// in a clique. So small cliques form at once, and along roads and meshes labels are free to grow.
KITH_DETAIL_IF_USED
buffer<node_id> first_labels_in_cliques(const graph_view& g, std::uint64_t salt,
                                        thread_team& team) {
    const buffer<node_id> first = first_labels(g, salt, team);
    const auto sparse = tabulate_rows(g, team, [&](node_id v) {
        return static_cast<std::uint8_t>(!has_more_links(g, v, few_links));
    });
    return tabulate_rows(g, team, [&](node_id v) {
        const node_id label = first[v];
        if ((sparse[v] & sparse[label] & static_cast<int>(label != v)) == 0) {
            return label;
        }
        node_id shared = 0;
        node_id apart = 0; // whether a neighbour shows that it is not linked to the label's node
        kith::for_each_arc(g, v, [&](node_id u, double) {
            shared |= static_cast<node_id>(first[u] == label) & static_cast<node_id>(u != label) &
                      static_cast<node_id>(u != v);
            apart |= static_cast<node_id>(tie_rank(first[u], salt) < tie_rank(label, salt));
        });
        return v + ((label - v) * (shared & ~apart));
    });
}

} // namespace kith::detail
