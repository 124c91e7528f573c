// Stable label propagation (Zhang, Liu and Wang): less is left to chance in the start, the order
// and the ties, so that different seeds give more alike answers.
#pragma once

#include <kith/engine/in_place/policies.hpp>
#include <kith/engine/start.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace kith {

struct stable_lpa_result : propagation_result {
    node_id triangles = 0; ///< how many started with a shared label
};

namespace detail {

/// Gives each triangle of unused nodes, found in ascending order, one label, and returns how many.
/// The third node is sought from the shorter of two rows, so a hub costs only a binary search.
inline node_id label_triangles(const csr_graph& g, std::span<node_id> labels) {
    std::vector<bool> used(g.node_count());
    const auto third_node = [&](node_id i, node_id j) {
        const bool shorter = g.neighbours(i).size() < g.neighbours(j).size();
        for (const node_id k : g.neighbours(shorter ? i : j)) {
            if (k > j && !used[k] && std::ranges::binary_search(g.neighbours(shorter ? j : i), k)) {
                return k;
            }
        }
        return none;
    };
    node_id triangles = 0;
    for (node_id i = 0; i < g.node_count(); ++i) {
        for (const node_id j : g.neighbours(i)) {
            // A triangle with a smaller member would have been found from that one.
            if (const node_id k = j <= i || used[i] || used[j] ? none : third_node(i, j);
                k != none) {
                used[i] = used[j] = used[k] = true;
                labels[j] = labels[k] = i;
                ++triangles;
            }
        }
    }
    return triangles;
}

template <class G>
stable_lpa_result propagate_stably(const G& g, const propagation_options& options,
                                   const run_context& run) {
    auto labels = identity(kith::node_count(g));
    const node_id triangles =
        label_triangles(*sorted_rows(g, direction::undirected, run.team()), labels);
    const entropy_order in_thirds(g, 3, run.team());
    in_place_propagation sweeps(g, labels, in_thirds, second_ring_tie(g, labels, run.team()), run);
    return {sweeps.run(options.seed, options.max_iterations), triangles};
}

} // namespace detail

/// Triangles start with one label; each sweep goes by thirds of rising entropy; ties look at the
/// second ring. A sweep costs O(m + n log n). Votes are weighted, and the rest counts nodes. The
/// triangle step sorts a copy of any graph but a csr_graph. Otherwise as lpa_classic.
template <graph G>
stable_lpa_result stable_lpa(const G& g, const propagation_options& options = {}) {
    return detail::run_undirected(g, options,
                                  [&](const auto& edges, const detail::run_context& run) {
                                      return detail::propagate_stably(edges, options, run);
                                  });
}

} // namespace kith
