// How many nats it takes to describe a graph by a partition, given its degrees: first the
// partition, then how many edges lie within each community, then which ends of edges those are and
// how all the ends pair up. Unlike modularity it has no preferred scale, and does not reward
// chance.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/community/partition.hpp>
#include <kith/graph/convert.hpp>

namespace kith {

/// How briefly a partition describes a graph, in nats.
struct description_length_result {
    double length = 0;   ///< of the partition and the edges together; lower is better
    double evidence = 0; ///< how much shorter that is than with one community
};

namespace detail {
KITH_DETAIL_ON_DEMAND description_length_result measure_description_length(const graph_source& g,
                                                                           const partition& p,
                                                                           unsigned threads);
} // namespace detail

/// The length of g's description by p. In nats; lower is better. It costs O(n + m). Self-loops,
/// isolated nodes and small components (of at most 30 nodes and a tenth of the largest) are left
/// out. Weights count, in any unit, and a directed graph is taken in its undirected form. Throws
/// graph_error for a bad graph, and argument_error if the partition is of other nodes.
template <graph G>
description_length_result description_length(const G& g, const partition& p, unsigned threads = 0) {
    return detail::measure_description_length(detail::source_of(g), p, threads);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/metrics/terms/partition_coder.hpp>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND description_length_result measure_description_length(const graph_source& g,
                                                                           const partition& p,
                                                                           unsigned threads) {
    check_same_nodes(g.view.nodes, p.node_count(), "the graph and the partition");
    return with_undirected(g, {threads}, [&](const graph_view& edges, thread_team& team) {
        const partition_coder<if_used> coder(edges, team);
        const double length = coder.length(p);
        return description_length_result{length, coder.length_as_one() - length};
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
