// The partition density of a clustering of edges, after each join of a dendrogram. It is the mean,
// over the edges, of how far their cluster is on the way from a tree to a clique.
#pragma once

#include <kith/engine/links/single_linkage.hpp>

#include <algorithm>
#include <span>

namespace kith::detail {

/// How many nodes the two clusters of each join have in common.
///
/// In the order of the dendrogram's leaves, each cluster is a run of edges. Two edges of a node
/// that follow each other in that order count once: for the last join to close a gap between them.
KITH_DETAIL_IF_USED
buffer<node_id> nodes_in_common(const numbered_edges<if_used>& edges,
                                std::span<const edge_pair> joins) {
    const std::size_t count = edges.ends().size();
    disjoint_sets clusters(count); // a root is also the first of its run
    buffer<edge_id> last = identity(count);
    buffer<edge_id> next(count, none);
    buffer<node_id> closed_by(count, none); // the gap after each edge
    for (node_id j = 0; j < joins.size(); ++j) {
        const edge_id a = clusters.root(joins[j].low);
        const edge_id b = clusters.root(joins[j].high);
        edge_id& end = last[std::min(a, b)];
        next[end] = std::max(a, b);
        closed_by[end] = j;
        end = last[std::max(a, b)];
        clusters.join(a, b);
    }
    struct gap {
        node_id place;
        node_id join;
    };
    buffer<node_id> common(joins.size(), 0);
    buffer<node_id> latest(edges.node_count(), none); // the place of each node's last edge
    buffer<gap> gaps;                                 // those that no later one closes after
    for (edge_id first = 0, place = 0; first < count; ++first) {
        for (edge_id e = clusters.root(first) == first ? first : none; e != none; e = next[e]) {
            for (const node_id v : edges.ends()[e]) {
                if (const node_id before = std::exchange(latest[v], place); before != none) {
                    const node_id j = std::ranges::lower_bound(gaps, before, {}, &gap::place)->join;
                    if (j != none) {
                        ++common[j];
                    }
                }
            }
            while (!gaps.empty() && gaps.back().join <= closed_by[e]) {
                gaps.pop_back();
            }
            gaps.push_back({place++, closed_by[e]});
        }
    }
    return common;
}

/// Before the first join, and after each.
KITH_DETAIL_IF_USED
buffer<double> partition_densities(const numbered_edges<if_used>& edges,
                                   std::span<const edge_pair> joins) {
    struct cluster {
        double edges;
        double nodes;

        [[nodiscard]] double term() const {
            return nodes > 2 ? 2 * edges * (edges - nodes + 1) / ((nodes - 2) * (nodes - 1)) : 0;
        }
    };
    const buffer<node_id> common = nodes_in_common(edges, joins);
    disjoint_sets sets(edges.ends().size());
    buffer<cluster> clusters(sets.size(), {1, 2});
    buffer<double> densities(1, 0.0);
    for (std::size_t j = 0; j < joins.size(); ++j) {
        const cluster a = clusters[sets.root(joins[j].low)];
        const cluster b = clusters[sets.root(joins[j].high)];
        sets.join(joins[j].low, joins[j].high);
        const cluster both =
            clusters[sets.root(joins[j].low)] = {a.edges + b.edges, a.nodes + b.nodes - common[j]};
        densities.push_back(densities.back() + ((both.term() - a.term() - b.term()) /
                                                static_cast<double>(sets.size())));
    }
    return densities;
}

} // namespace kith::detail
