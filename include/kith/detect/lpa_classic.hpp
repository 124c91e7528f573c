// Label propagation as Raghavan, Albert and Kumara gave it: unique labels, a new random order each
// sweep, updates in place and random ties. For speed, see lpa.hpp.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/engine/in_place/options.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/run.hpp>

namespace kith {

namespace detail {
KITH_DETAIL_ON_DEMAND propagation_result run_lpa_classic(const graph_source& g,
                                                         const propagation_options& options);
} // namespace detail

/// Finds communities by the original label propagation. Stops when every node holds a best label,
/// and then splits labels that are not connected. A sweep costs O(n + m). Weights, loops, direction
/// and errors are as in kith::lpa. The options and the result, which this family shares, are in
/// engine/in_place/options.hpp.
template <graph G>
propagation_result lpa_classic(const G& g, const propagation_options& options = {}) {
    return detail::run_lpa_classic(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_LPA_CLASSIC)
#include <kith/engine/in_place/orders.hpp>
#include <kith/engine/in_place/propagation.hpp>
#include <kith/engine/in_place/ties.hpp>
#include <kith/engine/start.hpp>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND propagation_result run_lpa_classic(const graph_source& g,
                                                         const propagation_options& options) {
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        return propagate_in_place(edges, identity(kith::node_count(edges)), random_order(),
                                  random_tie(), guard_for(options.guard, true), options.seed,
                                  options.max_iterations, run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
