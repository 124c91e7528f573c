// Graphs with negative weights.
#pragma once

#include <kith/graph/arcs.hpp>
#include <kith/graph/assemble.hpp>

#include <algorithm>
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

/// The same edges, without their signs.
inline csr_graph magnitudes(const csr_graph& g) {
    return from_rows(g.node_count(), g.is_directed(), [&](node_id v, const auto& put) {
        kith::for_each_arc(g, v, [&](node_id u, double weight) { put(u, std::abs(weight)); });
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

/// As assemble, for weights of either sign. Repeats that cancel leave no edge.
inline csr_graph assemble_signed(node_id n, std::vector<edge_batch> batches,
                                 const assembly_options& options, thread_team& team,
                                 merge_report& report) {
    edge_batch negative = take_negative(batches);
    if (negative.ends.empty()) {
        return assemble(n, std::move(batches), options, team, report);
    }
    merge_report of_foes;
    const csr_graph foes = assemble(n, {std::move(negative)}, options, team, of_foes);
    const csr_graph friends = assemble(n, std::move(batches), options, team, report);
    // Edges that were listed from both ends count once only if all of either sign were.
    const bool both = (report.both_directions || friends.edge_count() == 0) &&
                      (of_foes.both_directions || foes.edge_count() == 0);
    const double plus = report.both_directions && !both ? 2 : 1;
    const double minus = of_foes.both_directions && !both ? -2 : -1;
    report.repeats += of_foes.repeats;
    report.both_directions = both && friends.edge_count() + foes.edge_count() != 0;
    return from_rows(n, options.directed, [&](node_id v, const auto& put) {
        const auto a = friends.neighbours(v);
        const auto b = foes.neighbours(v);
        for (std::size_t i = 0, j = 0; i < a.size() || j < b.size();) {
            const node_id u = std::min(i < a.size() ? a[i] : none, j < b.size() ? b[j] : none);
            const double up = i < a.size() && a[i] == u ? friends.weights(v)[i++] : 0;
            const double down = j < b.size() && b[j] == u ? foes.weights(v)[j++] : 0;
            put(u, u == v ? up - down : (plus * up) + (minus * down));
        }
    });
}

} // namespace kith::detail
