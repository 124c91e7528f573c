// The adjusted Rand index (Hubert and Arabie).
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>

namespace kith {

/// Agreement on pairs of nodes beyond chance: 1 for equal partitions, near 0 for unrelated ones,
/// and negative for worse. O(n). Throws argument_error if the node counts differ.
KITH_DETAIL_COMPILED double adjusted_rand(const partition& a, const partition& b);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/metrics/contingency.hpp>

namespace kith {

KITH_DETAIL_COMPILED double adjusted_rand(const partition& a, const partition& b) {
    const auto pairs = detail::count_pairs(cross_tabulate(a, b));
    if (a == b) {
        return 1;
    }
    const auto first = static_cast<double>(pairs.in_first);
    const auto second = static_cast<double>(pairs.in_second);
    const double expected =
        first * second / static_cast<double>(detail::pairs_among(a.node_count()));
    return (static_cast<double>(pairs.in_both) - expected) / (((first + second) / 2) - expected);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
