// What Leiden maximises. Each objective is the weight inside communities, less the resolution times
// a penalty for each community:
//
//   modularity   volume^2 / 4m
//     directed   out * in / m                                     (Leicht and Newman)
//     bipartite  left volume * right volume / m                   (Barber)
//     signed     positive volume^2 / 4m+ - negative volume^2 / 4m-  (Gomez, Jensen and Arenas)
//   CPM          size * (size - 1) / 2                            (Traag, Van Dooren and Nesterov)
//     bipartite  left size * right size
//
// The modularities are then divided by m, the sum of the weights without their signs.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/objective.hpp>

namespace kith {

namespace detail {
KITH_DETAIL_ON_DEMAND double measure_quality(const graph_source& g, const partition& p,
                                             const quality_options& options);
} // namespace detail

/// The value of one of Leiden's objectives, in O(n + m); higher is better. A self-loop is inside
/// its community. Throws argument_error for options that clash or a partition of other nodes, and
/// graph_error for a bad graph, or one that is not bipartite as was said.
template <graph G>
double quality(const G& g, const partition& p, const quality_options& options = {}) {
    return detail::measure_quality(detail::source_of(g), p, options);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_MODULARITY)
#include <kith/metrics/terms/masses.hpp>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND double measure_quality(const graph_source& g, const partition& p,
                                             const quality_options& options) {
    check_same_nodes(g.view.nodes, p.node_count(), "the graph and the partition");
    check_extents(options, g.view.nodes);
    return with_edges_for(g, options,
                          [&](const graph_view& arcs, const graph_view& edges, thread_team& team) {
                              return quality_of(p, inner_weight(edges, p, team),
                                                masses_of(arcs, edges, options, team), options);
                          });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
