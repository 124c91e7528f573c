// Steps towards a limit on sizes, which are taken in the order of their gains.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/types.hpp>

#include <algorithm>

namespace kith::detail {

struct candidate_move {
    node_id from; // a node or a community
    node_id to;   // the community that it would join, or kith::none
    double gain;

    /// So that gains that differ only by rounding are equal.
    static double rounded(double gain) {
        constexpr double highest = 1e300;
        return snapped(std::clamp(gain, -highest, highest));
    }
};

/// Leaves out those that are to no community.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER buffer<candidate_move> best_first(buffer<candidate_move> candidates) {
    candidates.keep_if([](const candidate_move& o) { return o.to != none; });
    std::sort(candidates.begin(), candidates.end(),
              [](const candidate_move& a, const candidate_move& b) {
                  return a.gain != b.gain ? a.gain > b.gain : a.from < b.from;
              });
    return candidates;
}

} // namespace kith::detail
