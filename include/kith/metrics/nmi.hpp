// Normalised mutual information between two partitions.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/metrics/nmi_mean.hpp>

namespace kith {

/// Normalised mutual information. From 0 (independent) to 1 (equal), in O(n). If both partitions
/// are a single community the score is 1, and if exactly one is, 0. Throws argument_error if their
/// node counts differ.
KITH_DETAIL_COMPILED double nmi(const partition& a, const partition& b,
                                nmi_mean mean = nmi_mean::arithmetic);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/metrics/contingency.hpp>
#include <kith/metrics/terms/entropy.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

namespace kith {

KITH_DETAIL_COMPILED double nmi(const partition& a, const partition& b, nmi_mean mean) {
    const auto table = cross_tabulate(a, b);
    if (a == b) {
        return 1;
    }
    if (a.community_count() == 1 || b.community_count() == 1) {
        return 0;
    }
    const double first = detail::entropy(table.row_sizes, table.nodes);
    const double second = detail::entropy(table.column_sizes, table.nodes);
    const double joint = detail::joint_entropy(table);
    return std::clamp((first + second - joint) / detail::combine(first, second, mean), 0.0, 1.0);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
