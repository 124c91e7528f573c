// Label propagation as Raghavan, Albert and Kumara gave it: unique labels, a new random order each
// sweep, updates in place and random ties. For speed, see lpa.hpp.
#pragma once

#include <kith/detect/propagation/policies.hpp>

namespace kith {

/// Stops when every node holds a best label, and then splits labels that are not connected. A sweep
/// costs O(n + m). Weights, loops, direction and errors are as in kith::lpa.
template <graph G>
propagation_result lpa_classic(const G& g, const propagation_options& options = {}) {
    return detail::with_undirected(g, options.threads, [&](const auto& edges, detail::team& crew) {
        return detail::propagate_in_place(edges, detail::identity(kith::node_count(edges)),
                                          detail::random_order(), detail::random_tie(), options,
                                          crew);
    });
}

} // namespace kith
