// The connected pieces of each community.
#pragma once

#include <kith/community/labels/numbering.hpp>
#include <kith/graph/access/distributed_rows.hpp>

#include <algorithm>
#include <span>
#include <utility>

namespace kith::detail {

/// For each node from `first` to `last`, the lowest and the highest of itself and a few neighbours
/// that share its label. Their number is fixed, so that no branch depends on a degree.
KITH_DETAIL_KERNEL inline void sample_links(const graph_view& g, const node_id* labels, bool signs,
                                            node_id first, node_id last, node_id* lowest,
                                            node_id* highest) {
    constexpr std::size_t sampled_links = 4;
    with_known_layout(g, [&](const graph_view& rows) {
        for (node_id v = first; v < last; ++v) {
            prefetch_arcs(rows, std::min(v + 16, last - 1));
            row_buffer room;
            const arc_row listed = rows.row(v, &room);
            node_id low = v;
            node_id high = 0; // one more than the node, so that 0 can mean none
            const std::size_t samples = listed.size != 0 ? sampled_links : 0;
            for (std::size_t i = 0; i < samples; ++i) {
                const std::size_t arc = std::min(i, listed.size - 1);
                const node_id u = rows.id_at(listed, arc);
                const node_id unlike =
                    0U - static_cast<node_id>(labels[u] != labels[v] ||
                                              (signs && rows.weight_at(listed, arc) < 0));
                low = std::min(low, u | unlike);
                high = std::max(high, (u + 1) & ~unlike);
            }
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
    const auto shorten_all = [&] { parallel_for(team, n, [&](node_id v) { pieces.shorten(v); }); };
    shorten_all();
    parallel_for(team, n, [&](node_id v) {
        prefetch(parents + highest[ahead(v, 16)]);
        if (pieces.parent(v) != pieces.parent(highest[v])) {
            pieces.join(v, highest[v]);
        }
    });
    shorten_all();

    const buffer<node_id> first_member = first_holders(labels, n, team);
    parallel_for(team, n, [&](node_id v) {
        if (pieces.parent(v) != first_member[labels[v]] &&
            pieces.root(v) != first_member[labels[v]]) {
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
