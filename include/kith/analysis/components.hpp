// Connected components, of a whole graph or within each community.
#pragma once

#include <kith/community/numbering.hpp>
#include <kith/graph/arcs.hpp>
#include <kith/graph/check.hpp>

#include <algorithm>
#include <span>
#include <utility>

namespace kith {

namespace detail {

/// The connected pieces of each label of an undirected graph. Labels must be below n. With
/// `signs`, a negative edge connects nothing.
///
/// After Sutton, Ben-Nun and Barak's Afforest: a few links a node already join much of a label, and
/// only nodes still outside its first piece need their other links read.
template <class G>
disjoint_sets connected_pieces(const G& g, std::span<const node_id> labels, thread_team& team,
                               bool signs = false) {
    const std::size_t sampled_links = signs ? 0 : 4;
    const node_id n = kith::node_count(g);
    buffer<node_id> lowest(n);
    buffer<node_id> highest(n);
    const auto ahead = [n](node_id v, node_id steps) { return v + std::min(steps, n - 1 - v); };
    parallel_for(team, n, [&](node_id v) {
        prefetch_arcs(g, ahead(v, 16));
        if (lists_only_arcs(g)) { // only then are the first arcs cheap to list
            for_first_arcs(g, ahead(v, 6), sampled_links, [&](node_id u) { prefetch(&labels[u]); });
        }
        node_id low = v;
        node_id high = 0; // one more than the node, so that 0 can mean none
        for_first_arcs(g, v, sampled_links, [&](node_id u) {
            const node_id unlike = 0U - static_cast<node_id>(labels[u] != labels[v]);
            low = std::min(low, u | unlike);
            high = std::max(high, (u + 1) & ~unlike);
        });
        lowest[v] = low;
        highest[v] = high == 0 ? v : high - 1;
    });
    const node_id* parents = lowest.data();
    disjoint_sets pieces(std::move(lowest));
    parallel_for(team, n, [&](node_id v) {
        prefetch(parents + highest[ahead(v, 16)]);
        prefetch(parents + pieces.parent(ahead(v, 16)));
        pieces.join(v, highest[v]);
    });

    const buffer<node_id> first_member = first_holders(labels, n, team);
    parallel_for(team, n, [&](node_id v) {
        if (pieces.root(v) != first_member[labels[v]]) {
            kith::for_each_arc(g, v, [&](node_id u, double weight) {
                if (labels[u] == labels[v] && (weight > 0 || !signs)) {
                    pieces.join(u, v);
                }
            });
        }
    });
    pool_joins(g, pieces, team);
    return pieces;
}

template <class G>
partition connected_communities(const G& g, std::span<const node_id> labels, thread_team& team,
                                bool signs = false) {
    disjoint_sets pieces = connected_pieces(g, labels, team, signs);
    return numbered(pieces, team);
}

} // namespace detail

/// The connected components of g; weakly connected if it is directed. Near O(n + m).
template <graph G>
partition components(const G& g, unsigned threads = 0) {
    return detail::with_checked(g, threads, [&](detail::thread_team& team) {
        detail::disjoint_sets sets(kith::node_count(g));
        detail::parallel_for(team, kith::node_count(g), [&](node_id v) {
            kith::for_each_arc(g, v, [&](node_id u, double) { sets.join(u, v); });
        });
        return detail::numbered(sets, team);
    });
}

} // namespace kith
