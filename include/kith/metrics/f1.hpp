// The mean best-match F1 of two covers (Yang and Leskovec).
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>

namespace kith {

/// Each community scores its best F1 against one of the other cover; the result is the mean of the
/// two covers' mean scores. Two covers without communities score 1; exactly one, 0. Time and memory
/// are in line with the shared memberships. Throws argument_error if the node counts differ.
KITH_DETAIL_COMPILED double f1(const cover& a, const cover& b);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/metrics/contingency.hpp>

#include <algorithm>
#include <numeric>
#include <vector>

namespace kith {

KITH_DETAIL_COMPILED double f1(const cover& a, const cover& b) {
    const auto table = cross_tabulate(a, b);
    if (a.community_count() == 0 || b.community_count() == 0) {
        return a.community_count() == b.community_count() ? 1 : 0;
    }
    std::vector<double> row_best(a.community_count());
    std::vector<double> column_best(b.community_count());
    for (const auto& [row, column, count] : table.cells) {
        const double score =
            2.0 * count / (static_cast<double>(table.row_sizes[row]) + table.column_sizes[column]);
        row_best[row] = std::max(row_best[row], score);
        column_best[column] = std::max(column_best[column], score);
    }
    const auto mean = [](const std::vector<double>& scores) {
        return std::accumulate(scores.begin(), scores.end(), 0.0) /
               static_cast<double>(scores.size());
    };
    return (mean(row_best) + mean(column_best)) / 2;
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
