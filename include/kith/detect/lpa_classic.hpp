// Label propagation as Raghavan, Albert and Kumara gave it: unique labels, a new random order each
// sweep, updates in place and random ties. For speed, see lpa.hpp.
#pragma once

#include <kith/engine/in_place/orders.hpp>
#include <kith/engine/in_place/propagation.hpp>
#include <kith/engine/in_place/ties.hpp>
#include <kith/engine/start.hpp>

namespace kith {

/// Stops when every node holds a best label, and then splits labels that are not connected. A sweep
/// costs O(n + m). Weights, loops, direction and errors are as in kith::lpa. The options and the
/// result, which this family shares, are in engine/in_place/propagation.hpp.
template <graph G>
propagation_result lpa_classic(const G& g, const propagation_options& options = {}) {
    return detail::run_undirected(
        g, options, [&](const auto& edges, const detail::run_context& run) {
            return detail::propagate_in_place(edges, detail::identity(kith::node_count(edges)),
                                              detail::random_order(), detail::random_tie(),
                                              detail::guard_for(options.guard, true), options.seed,
                                              options.max_iterations, run);
        });
}

} // namespace kith
