// The graph whose nodes are another's communities.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/graph/access/source.hpp>

namespace kith {

namespace detail {
KITH_DETAIL_ON_DEMAND csr_graph make_quotient(const graph_source& g, const partition& p,
                                              unsigned threads);
} // namespace detail

/// A weighted graph with a node for each community. An edge has all the weight between two
/// communities, and a self-loop all that within one, so that the modularity of its single nodes is
/// that of p. Direction stays. Throws argument_error if p is not over g's nodes.
template <graph G>
csr_graph quotient(const G& g, const partition& p, unsigned threads = 0) {
    return detail::make_quotient(detail::source_of(g), p, threads);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_DERIVED_GRAPHS)
#include <kith/graph/derived/group_graph.hpp>

#include <utility>
#include <vector>

namespace kith::detail {

/// A self-loop for each community that has weight within it.
KITH_DETAIL_IF_USED
edge_batch inner_weights(const graph_view& g, const partition& p, thread_team& team) {
    const buffer<double> by_node = tabulate(team, g.nodes, [&](node_id v) {
        double inner = 0;
        kith::for_each_arc(g, v, [&](node_id u, double weight) {
            inner += (g.directed || u >= v) && p[u] == p[v] ? weight : 0;
        });
        return inner;
    });
    buffer<double> sums(p.community_count(), 0);
    for (node_id v = 0; v < g.nodes; ++v) {
        sums[p[v]] += by_node[v];
    }
    edge_batch loops;
    for (community_id c = 0; c < sums.size(); ++c) {
        if (sums[c] != 0) {
            loops.ends.push_back({c, c});
            loops.weights.push_back(sums[c]);
        }
    }
    return loops;
}

KITH_DETAIL_ON_DEMAND csr_graph make_quotient(const graph_source& g, const partition& p,
                                              unsigned threads) {
    check_same_nodes(g.view.nodes, p.node_count(), "the graph and the partition");
    return with_view(
        g, {.threads = threads, .signs = true}, [&](const graph_view& whole, thread_team& team) {
            const community_id count = p.community_count();
            const group_graph between(whole, p.labels(), group_by_label(p.labels(), count, team), 0,
                                      count, team);
            std::vector<edge_batch> batches =
                list_arcs(between.view(), whole.directed ? arc_copy::forward : arc_copy::as_edges,
                          true, team);
            batches.push_back(inner_weights(whole, p, team));
            merge_report unused;
            return assemble_signed(count, std::move(batches),
                                   {.directed = whole.directed, .weighted = true}, team, unused);
        });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
