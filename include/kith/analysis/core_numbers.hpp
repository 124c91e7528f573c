// Core numbers: a node's is the largest k for which it lies in a subgraph of least degree k.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/convert.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace kith {

namespace detail {

template <class G>
buffer<node_id> link_counts(const G& g, thread_team& team) {
    buffer<node_id> degree(kith::node_count(g));
    parallel_for(team, kith::node_count(g), [&](node_id v) { degree[v] = link_count(g, v); });
    return degree;
}

/// Peels level by level, and turns each node's degree into its core number. A node is scanned once
/// for each level that it survives, which is at most its degree.
template <class G>
buffer<node_id> peel(const G& g, buffer<node_id> degree) {
    constexpr std::size_t batch_nodes = 64;
    buffer<node_id> left = identity(degree.size());
    buffer<node_id> queue(degree.size() + 1);
    buffer<node_id> touched;
    for (node_id level = 0; !left.empty(); ++level) {
        std::size_t queued = 0;
        std::size_t kept = 0;
        for (const node_id v : left) {
            queue[queued] = left[kept] = v;
            queued += static_cast<std::size_t>(degree[v] == level);
            kept += static_cast<std::size_t>(degree[v] > level);
        }
        left.resize(kept);
        // Once the queue holds every node that is left, no degree needs to fall further.
        const std::size_t everyone = queued + kept;
        for (std::size_t next = 0; next < queued && queued < everyone;) {
            // Neighbours are listed for many nodes at a time, so that their cache misses overlap.
            std::size_t count = 0;
            for (const std::size_t end = std::min(next + batch_nodes, queued); next < end; ++next) {
                prefetch_ahead(g, {queue.data(), queued}, next);
                touched.resize(std::max(touched.size(), count + listed_count(g, queue[next])));
                kith::for_each_arc(g, queue[next], [&](node_id u, double) {
                    prefetch(&degree[u]);
                    touched[count++] = u;
                });
            }
            for (const node_id u : std::span(touched).first(count)) {
                const node_id before = degree[u];
                degree[u] = before - static_cast<node_id>(before > level);
                queue[queued] = u;
                queued += static_cast<std::size_t>(before == level + 1);
            }
        }
    }
    return degree;
}

} // namespace detail

/// Each node's core number, in O(n + m). Weights and self-loops play no part, parallel edges each
/// count, and a directed graph is taken in its undirected form.
template <graph G>
std::vector<node_id> core_numbers(const G& g, unsigned threads = 0) {
    return detail::with_undirected(g, {threads}, [](const auto& edges, detail::thread_team& team) {
        const auto cores = detail::peel(edges, detail::link_counts(edges, team));
        return std::vector<node_id>(cores.begin(), cores.end());
    });
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
