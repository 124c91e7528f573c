// Graphs with negative weights.
#pragma once

#include <kith/graph/arcs.hpp>
#include <kith/graph/building/edge_buffer.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

namespace kith::detail {

/// The graph whose row v is what fill(v, put) lists by put(neighbour, weight), in rising order.
template <class Fill>
csr_graph from_rows(node_id n, bool directed, const Fill& fill) {
    csr_arrays rows;
    rows.weighted = true;
    rows.directed = directed;
    rows.offsets.push_back(0);
    for (node_id v = 0; v < n; ++v) {
        fill(v, [&](node_id u, double weight) {
            if (weight != 0) {
                rows.targets.push_back(u);
                rows.weights.push_back(weight);
                rows.self_loops += static_cast<arc_index>(u == v);
                rows.has_negative = rows.has_negative || weight < 0;
            }
        });
        rows.offsets.push_back(rows.targets.size());
    }
    return csr_graph(std::move(rows));
}

/// The weight of v's positive edges, and that of its negative ones.
inline std::array<double, 2> volumes_by_sign(const graph_view& g, node_id v) {
    if (!g.has_negative) {
        return {volume_of(g, v), 0};
    }
    std::array<double, 2> sums{};
    kith::for_each_arc(g, v, [&](node_id u, double weight) {
        weight *= u == v ? 2 : 1;
        sums = {sums[0] + std::max(weight, 0.0), sums[1] + std::max(-weight, 0.0)};
    });
    return sums;
}

/// The same edges, without their signs. g's rows are sorted.
inline csr_graph magnitudes(const graph_view& g) {
    return from_rows(g.nodes, g.directed, [&](node_id v, const auto& put) {
        kith::for_each_arc(g, v, [&](node_id u, double weight) { put(u, std::abs(weight)); });
    });
}

/// `plus` times the friends' weights less `minus` times the foes'. Self-loops are not multiplied.
KITH_DETAIL_COLD inline csr_graph net_weights(const csr_graph& friends, double plus,
                                              const csr_graph& foes, double minus) {
    return from_rows(friends.node_count(), friends.is_directed(), [&](node_id v, const auto& put) {
        const auto a = friends.neighbours(v);
        const auto b = foes.neighbours(v);
        for (std::size_t i = 0, j = 0; i < a.size() || j < b.size();) {
            const node_id u = std::min(i < a.size() ? a[i] : none, j < b.size() ? b[j] : none);
            const double up = i < a.size() && a[i] == u ? friends.weights(v)[i++] : 0;
            const double down = j < b.size() && b[j] == u ? foes.weights(v)[j++] : 0;
            put(u, u == v ? up - down : (plus * up) - (minus * down));
        }
    });
}

/// Moves the negative edges to a batch of their own, as positive ones.
inline edge_batch take_negative(std::vector<edge_batch>& batches) {
    edge_batch negative;
    for (edge_batch& batch : batches) {
        std::size_t kept = 0;
        for (std::size_t i = 0; i < batch.weights.size(); ++i) {
            if (batch.weights[i] < 0) {
                negative.ends.push_back(batch.ends[i]);
                negative.weights.push_back(-batch.weights[i]);
            } else {
                batch.ends[kept] = batch.ends[i];
                batch.weights[kept++] = batch.weights[i];
            }
        }
        batch.ends.resize(batch.weights.empty() ? batch.ends.size() : kept);
        batch.weights.resize(kept);
    }
    return negative;
}

} // namespace kith::detail
