// The choice among Leiden's objectives. Their formulas are in quality.hpp.
#pragma once

#include <cstdint>

namespace kith {

enum class objective : std::uint8_t { modularity, cpm };

struct quality_options {
    kith::objective objective = objective::modularity;
    double resolution = 1;
    bool signed_weights = false; ///< whether weights may be negative
    /// Whether edges run between two sides. Each component's first node is on the left.
    bool bipartite = false;
    bool use_direction = false; ///< if not, a directed graph is taken in its undirected form
    unsigned threads = 0;
};

namespace detail {

/// From the options of leiden or of update.
template <class Options>
quality_options objective_of(const Options& o) {
    return {o.objective, o.resolution, o.signed_weights, o.bipartite, o.use_direction, o.threads};
}

} // namespace detail
} // namespace kith
