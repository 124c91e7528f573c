// The connected pieces of each community.
#pragma once

#include <kith/community/numbering.hpp>
#include <kith/graph/split.hpp>

#include <algorithm>
#include <span>
#include <utility>

namespace kith::detail {

/// For each node from `first` to `last`, the lowest and the highest of itself and its first few
/// neighbours that share its label.
KITH_DETAIL_KERNEL inline void sample_links(const graph_view& g, const node_id* labels, bool signs,
                                            node_id first, node_id last, node_id* lowest,
                                            node_id* highest) {
    constexpr std::size_t sampled_links = 4;
    with_known_layout(g, [&](const graph_view& rows) {
        const auto ahead = [&](node_id v, node_id steps) { return std::min(v + steps, last - 1); };
        const auto first_arcs = [&](node_id v, row_room* room) {
            arc_row listed = rows.row(v, room);
            listed.size = std::min(listed.size, sampled_links);
            return listed;
        };
        for (node_id v = first; v < last; ++v) {
            prefetch_arcs(rows, ahead(v, 16));
            if (!rows.decodes_rows) {
                rows.read(first_arcs(ahead(v, 6), nullptr),
                          [&](node_id u, double) { prefetch(&labels[u]); });
            }
            node_id low = v;
            node_id high = 0; // one more than the node, so that 0 can mean none
            row_room room;
            rows.read(first_arcs(v, &room), [&, own = labels[v]](node_id u, double weight) {
                const node_id unlike =
                    0U - static_cast<node_id>(labels[u] != own || (signs && weight < 0));
                low = std::min(low, u | unlike);
                high = std::max(high, (u + 1) & ~unlike);
            });
            lowest[v] = low;
            highest[v] = high == 0 ? v : high - 1;
        }
    });
}

/// The connected pieces of each label of an undirected graph. Labels must be below n. With
/// `signs`, a negative edge connects nothing.
///
/// After Sutton, Ben-Nun and Barak's Afforest: a few links a node already join much of a label, and
/// only nodes still outside its first piece need their other links read.
inline disjoint_sets connected_pieces(const graph_view& g, std::span<const node_id> labels,
                                      thread_team& team, bool signs = false) {
    const node_id n = g.nodes;
    buffer<node_id> lowest(n);
    buffer<node_id> highest(n);
    const auto ahead = [n](node_id v, node_id steps) { return v + std::min(steps, n - 1 - v); };
    parallel_ranges(team, n, default_grain, [&](node_id first, node_id last, unsigned) {
        sample_links(g, labels.data(), signs, first, last, lowest.data(), highest.data());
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

KITH_DETAIL_OUT_OF_LINE inline partition connected_communities(const graph_view& g,
                                                               std::span<const node_id> labels,
                                                               thread_team& team,
                                                               bool signs = false) {
    disjoint_sets pieces = connected_pieces(g, labels, team, signs);
    return numbered(pieces, team);
}

} // namespace kith::detail
