// Steps towards a limit on sizes, which are taken in the order of their gains.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/types.hpp>

#include <algorithm>

namespace kith::detail {

struct offer {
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
template <class...>
KITH_DETAIL_COLD buffer<offer> best_first(buffer<offer> offers) {
    offers.keep_if([](const offer& o) { return o.to != none; });
    std::sort(offers.begin(), offers.end(), [](const offer& a, const offer& b) {
        return a.gain != b.gain ? a.gain > b.gain : a.from < b.from;
    });
    return offers;
}

} // namespace kith::detail
