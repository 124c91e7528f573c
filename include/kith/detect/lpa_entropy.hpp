// LPA-E: classic label propagation that visits first the nodes whose surroundings agree most.
#pragma once

#include <kith/engine/in_place/orders.hpp>
#include <kith/engine/in_place/propagation.hpp>
#include <kith/engine/in_place/ties.hpp>
#include <kith/engine/start.hpp>

namespace kith {

/// As lpa_classic, but each sweep goes by rising entropy of the labels on a node and its
/// neighbours. Votes are weighted; the entropy counts nodes.
template <graph G>
propagation_result lpa_entropy(const G& g, const propagation_options& options = {}) {
    return detail::run_undirected(
        g, options, [&](const auto& edges, const detail::run_context& run) {
            return detail::propagate_in_place(
                edges, detail::identity(kith::node_count(edges)),
                detail::entropy_order(edges, 0, run.team()), detail::random_tie(),
                detail::guard_for(options.guard, true), options.seed, options.max_iterations, run);
        });
}

} // namespace kith
