// Independent runs on one graph.
#pragma once

#include <kith/detail/run_context.hpp>
#include <kith/graph/arcs.hpp>

#include <cstddef>

namespace kith::detail {

/// Calls body(index, run) for each index below `count`, without progress reports. Runs side by side
/// wait for no step of each other's, but each needs memory of its own. So on a large graph they
/// follow each other, and share the team.
inline void many_runs(const graph_view& g, std::size_t count, const run_context& run,
                      callback<std::size_t, const run_context&> body) {
    if (count > 1 && g.distributed == nullptr && !is_large(g)) {
        side_by_side(run, count, body);
        return;
    }
    for (std::size_t index = 0; index < count; ++index) {
        body(index, run.quiet(run.team()));
    }
}

} // namespace kith::detail
