// LPA-E: classic label propagation that visits first the nodes whose surroundings agree most.
#pragma once

#include <kith/detect/propagation/policies.hpp>

namespace kith {

/// As lpa_classic, but each sweep goes by rising entropy of the labels on a node and its
/// neighbours, and costs O(m + n log n). Votes are weighted; the entropy counts nodes.
template <graph G>
propagation_result lpa_entropy(const G& g, const propagation_options& options = {}) {
    return detail::with_undirected(g, options.threads, [&](const auto& edges, detail::team& crew) {
        return detail::propagate_in_place(edges, detail::identity(kith::node_count(edges)),
                                          detail::entropy_order(edges, 0, crew),
                                          detail::random_tie(), options, crew);
    });
}

} // namespace kith
