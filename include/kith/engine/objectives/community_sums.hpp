// What a caller's own score is told about a community. See kith::maximise.
#pragma once

#include <kith/detail/callback.hpp>

namespace kith {

/// The sums of a set of nodes that is not empty. Without weights, each edge weighs 1.
struct community_sums {
    double size;         ///< the number of nodes, as a real number so that formulas need no cast
    double volume;       ///< the sum of their weighted degrees: 2 * inner_weight + cut_weight
    double inner_weight; ///< of the edges with both ends in it, self-loops included
    double cut_weight;   ///< of the edges with one end in it
};

namespace detail {
/// It sets its second argument to the score.
using community_scorer = callback<const community_sums&, double&>;
} // namespace detail

} // namespace kith
