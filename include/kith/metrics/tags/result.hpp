// The measures of tag_quality.hpp.
#pragma once

namespace kith {

/// The paper's four measures of a cover, from kith::tag_quality.
struct tag_quality_result {
    /// Likeness of tags within groups, times the share of follows that stay inside.
    double cohesion = 0;
    /// Likeness of tags between groups, times the entropy of their follows.
    double coupling = 0;
    double utility = 0;   ///< the sum of each group's PageRank variance over its squared range
    double quality = 0;   ///< coupling * utility / (cohesion + 1): lower is better
    bool sampled = false; ///< whether the likeness within groups comes from a sample of the users
};

} // namespace kith
