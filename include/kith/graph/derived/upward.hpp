// Each edge once, at its end of lower degree. A hub's list is then short, and every clique is found
// from its lowest member.
#pragma once

#include <kith/detail/jagged.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/graph/csr_graph.hpp>

#include <numeric>
#include <utility>

namespace kith::detail {

/// g is undirected. Each list is in rising order of ids.
KITH_DETAIL_IF_USED
jagged<node_id> upward_lists(const csr_graph& g, thread_team& team) {
    const node_id n = g.node_count();
    const auto degree =
        tabulate(team, n, [&](node_id v) { return static_cast<node_id>(g.neighbours(v).size()); });
    const auto is_above = [&](node_id u, node_id v) {
        return std::pair(degree[u], u) > std::pair(degree[v], v);
    };
    buffer<std::size_t> ends = tabulate(team, n, [&](node_id v) {
        std::size_t count = 0;
        for (const node_id u : g.neighbours(v)) {
            count += static_cast<std::size_t>(is_above(u, v));
        }
        return count;
    });
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    buffer<node_id> items(n == 0 ? 0 : ends.back());
    parallel_for(team, n, [&](node_id v) {
        std::size_t place = v == 0 ? 0 : ends[v - 1];
        for (const node_id u : g.neighbours(v)) {
            if (is_above(u, v)) {
                items[place++] = u;
            }
        }
    });
    return {std::move(ends), std::move(items)};
}

} // namespace kith::detail
