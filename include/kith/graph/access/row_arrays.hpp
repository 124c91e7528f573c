// For loops that read a row more than once, or that must be short.
#pragma once

#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace kith::detail {

struct array_row {
    const node_id* ids;
    const double* weights;
    std::size_t size;
};

/// A graph's rows as two arrays, without self-loops. Most need no copy.
class row_arrays {
public:
    KITH_DETAIL_INLINE array_row of(const graph_view& g, node_id v) {
        if (g.has_loops || g.decodes_rows || g.id_step != sizeof(node_id) ||
            (g.is_weighted() && !g.has_packed_weights())) {
            return copy_of(g, v);
        }
        const arc_row listed = g.row(v, nullptr);
        if (!g.is_weighted() && ones_.size() < listed.size) {
            ones_.resize(listed.size, 1.0);
        }
        return {static_cast<const node_id*>(listed.ids),
                g.is_weighted() ? static_cast<const double*>(listed.weights) : ones_.data(),
                listed.size};
    }

    /// The row of nodes[i], for a loop that jumps about the graph: it fetches those that follow.
    KITH_DETAIL_INLINE array_row ahead_of(const graph_view& g, std::span<const node_id> nodes,
                                          std::size_t i) {
        prefetch_ahead(g, nodes, i);
        prefetch_weights(g, nodes[std::min(i + 4, nodes.size() - 1)]);
        return of(g, nodes[i]);
    }

private:
    KITH_DETAIL_OUT_OF_LINE array_row copy_of(const graph_view& g, node_id v) {
        row_buffer room;
        const arc_row listed = g.row(v, &room);
        ids_.grow_to(listed.size);
        weights_.grow_to(listed.size);
        std::size_t size = 0;
        g.read(listed, [&](node_id u, double weight) {
            ids_[size] = u;
            weights_[size] = weight;
            size += static_cast<std::size_t>(u != v);
        });
        return {ids_.data(), weights_.data(), size};
    }

    buffer<node_id> ids_;
    buffer<double> weights_;
    buffer<double> ones_;
};

} // namespace kith::detail
