// LPA-E: classic label propagation that visits first the nodes whose surroundings agree most.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/engine/in_place/options.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/run.hpp>

namespace kith {

namespace detail {
KITH_DETAIL_ON_DEMAND propagation_result run_lpa_entropy(const graph_source& g,
                                                         const propagation_options& options);
} // namespace detail

/// As lpa_classic, but each sweep goes by rising entropy of the labels on a node and its
/// neighbours. Votes are weighted; the entropy counts nodes.
template <graph G>
propagation_result lpa_entropy(const G& g, const propagation_options& options = {}) {
    return detail::run_lpa_entropy(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_LPA_ENTROPY)
#include <kith/engine/in_place/orders.hpp>
#include <kith/engine/in_place/propagation.hpp>
#include <kith/engine/in_place/ties.hpp>
#include <kith/engine/start.hpp>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND propagation_result run_lpa_entropy(const graph_source& g,
                                                         const propagation_options& options) {
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        return propagate_in_place(edges, identity(kith::node_count(edges)),
                                  entropy_order(edges, 0, run.team()), random_tie(),
                                  guard_for(options.guard, true), options.seed,
                                  options.max_iterations, run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
