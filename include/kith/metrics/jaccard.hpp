// The Jaccard index of two partitions.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>

namespace kith {

/// The pairs of nodes that are together in both partitions, over those together in either, in
/// O(n). It is 1 if neither has such a pair. Throws argument_error if their node counts differ.
KITH_DETAIL_COMPILED double jaccard(const partition& a, const partition& b);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/metrics/contingency.hpp>

#include <cstdint>

namespace kith {

KITH_DETAIL_COMPILED double jaccard(const partition& a, const partition& b) {
    const auto pairs = detail::count_pairs(cross_tabulate(a, b));
    const std::uint64_t in_either = pairs.in_first + (pairs.in_second - pairs.in_both);
    return in_either == 0 ? 1 : static_cast<double>(pairs.in_both) / static_cast<double>(in_either);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
