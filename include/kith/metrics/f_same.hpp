// f_same (Raghavan, Albert and Kumara): how far two partitions put nodes in matching communities.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>

namespace kith {

/// The percentage of nodes that lie in their community's best match, averaged over both
/// directions: 100 for equal partitions. O(n). Throws argument_error if the node counts differ.
KITH_DETAIL_COMPILED double f_same(const partition& a, const partition& b);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/metrics/contingency.hpp>

#include <algorithm>
#include <numeric>
#include <vector>

namespace kith {

KITH_DETAIL_COMPILED double f_same(const partition& a, const partition& b) {
    const auto table = cross_tabulate(a, b);
    if (table.nodes == 0) {
        return 100;
    }
    std::vector<node_id> row_best(a.community_count());
    std::vector<node_id> column_best(b.community_count());
    for (const auto& [row, column, count] : table.cells) {
        row_best[row] = std::max(row_best[row], count);
        column_best[column] = std::max(column_best[column], count);
    }
    const double matched = std::accumulate(row_best.begin(), row_best.end(), 0.0) +
                           std::accumulate(column_best.begin(), column_best.end(), 0.0);
    return 50 * matched / table.nodes;
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
