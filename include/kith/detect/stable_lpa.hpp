// Stable label propagation (Zhang, Liu and Wang): less is left to chance in the start, the order
// and the ties, so that different seeds give more alike answers.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/engine/in_place/options.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/run.hpp>

namespace kith {

/// What kith::stable_lpa found, and how many triangles it started from.
struct stable_lpa_result : propagation_result {
    node_id triangles = 0; ///< how many started with a shared label
};

namespace detail {
KITH_DETAIL_ON_DEMAND stable_lpa_result run_stable_lpa(const graph_source& g,
                                                       const propagation_options& options);
} // namespace detail

/// Finds communities by label propagation that depends less on its seed. Triangles start with one
/// label; each sweep goes by thirds of rising entropy; ties look at the second ring. A sweep costs
/// O(n + m). Votes are weighted, and the rest counts nodes. The triangle step sorts a copy of any
/// graph but a csr_graph. The flood guard is automatic. Otherwise as lpa_classic.
template <graph G>
stable_lpa_result stable_lpa(const G& g, const propagation_options& options = {}) {
    return detail::run_stable_lpa(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_STABLE_LPA)
#include <kith/engine/in_place/orders.hpp>
#include <kith/engine/in_place/propagation.hpp>
#include <kith/engine/in_place/ties.hpp>
#include <kith/engine/start.hpp>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// Gives each triangle of unused nodes, found in ascending order, one label, and returns how many.
/// A triangle with a smaller member would have been found from that one, so only larger nodes
/// count.
KITH_DETAIL_IF_USED
node_id label_triangles(const csr_graph& g, std::span<node_id> labels) {
    const node_id n = g.node_count();
    std::vector<bool> used(n);
    std::vector<bool> is_open(n);
    std::vector<node_id> open; // the unused, larger neighbours of the node in hand
    // The search goes by the shorter list, so a hub costs only a binary search.
    const auto third_node = [&](std::span<const node_id> row, node_id j,
                                std::span<const node_id> later) {
        constexpr std::size_t steps_a_search = 16;
        const bool by_row = row.size() <= steps_a_search * later.size();
        for (const node_id k : by_row ? row : later) {
            if (by_row ? is_open[k] && k > j : std::ranges::binary_search(row, k)) {
                return k;
            }
        }
        return none;
    };
    node_id triangles = 0;
    for (node_id i = 0; i < n; ++i) {
        if (n - i > 2) {
            for (const node_id j : g.neighbours(i + 2)) {
                prefetch(&g.offsets()[std::max(i, j)]);
            }
            for (const node_id j : g.neighbours(i + 1)) {
                prefetch(g.neighbours(std::max(i, j)).data());
            }
        }
        open.clear();
        std::ranges::copy_if(g.neighbours(i), std::back_inserter(open),
                             [&](node_id j) { return j > i && !used[i] && !used[j]; });
        for (const node_id j : open) {
            is_open[j] = true;
        }
        for (std::size_t at = 1; at < open.size() && !used[i]; ++at) {
            const node_id j = open[at - 1];
            if (const node_id k = third_node(g.neighbours(j), j, std::span(open).subspan(at));
                k != none) {
                used[i] = used[j] = used[k] = true;
                labels[j] = labels[k] = i;
                ++triangles;
            }
        }
        for (const node_id j : open) {
            is_open[j] = false;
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
    return {propagate_in_place(
                g, labels, entropy_order(g, 3, run.team()), second_ring_tie(g, labels, run.team()),
                guard_for(options.guard, false), options.seed, options.max_iterations, run),
            triangles};
}

KITH_DETAIL_ON_DEMAND stable_lpa_result run_stable_lpa(const graph_source& g,
                                                       const propagation_options& options) {
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        return propagate_stably(edges, options, run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
