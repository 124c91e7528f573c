// LPA-E: classic label propagation that visits first the nodes whose surroundings agree most.
#pragma once

#include <kith/engine/in_place/policies.hpp>
#include <kith/engine/start.hpp>

namespace kith {

/// As lpa_classic, but each sweep goes by rising entropy of the labels on a node and its
/// neighbours, and costs O(m + n log n). Votes are weighted; the entropy counts nodes.
template <graph G>
propagation_result lpa_entropy(const G& g, const propagation_options& options = {}) {
    return detail::run_undirected(
        g, options, [&](const auto& edges, const detail::run_context& run) {
            return detail::in_place_propagation(edges, detail::identity(kith::node_count(edges)),
                                                detail::entropy_order(edges, 0, run.team()),
                                                detail::random_tie(), run)
                .run(options.seed, options.max_iterations);
        });
}

} // namespace kith
