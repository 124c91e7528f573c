// Shares a loop over nodes between threads, with reports of progress and stops in between.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace kith::detail {

/// Calls body(node, worker) for each node below n, unless the run is cancelled. The work is very
/// uneven, so tasks are small.
KITH_DETAIL_DRIVER inline void for_each_node(node_id n, std::string_view stage,
                                             const run_context& run,
                                             callback<node_id, unsigned> body) {
    constexpr std::size_t reports = 64;
    constexpr std::size_t tasks_a_report = 256;
    const std::size_t part = std::max(divide_up(n, reports), tasks_a_report / 2);
    for (std::size_t first = 0; first < n && !run.cancelled(); first += part) {
        const std::size_t count = std::min<std::size_t>(part, n - first);
        parallel_ranges(run.team(), count, divide_up(part, tasks_a_report),
                        [&](std::size_t i, std::size_t end, unsigned worker) {
                            for (; i < end && !run.cancelled(); ++i) {
                                body(static_cast<node_id>(first + i), worker);
                            }
                        });
        run.report(stage, first + count, n);
    }
}

} // namespace kith::detail
