// Clustering coefficients: how often two neighbours of a node are neighbours themselves.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/core_numbers.hpp>

#include <cstdint>
#include <vector>

namespace kith {

/// How often neighbours are linked, node by node and in the whole graph.
struct clustering_result {
    std::vector<double> local; ///< for each node; 0 below two neighbours
    double average = 0;        ///< the mean of `local`
    double global = 0; ///< transitivity: the share of all paths of two edges that are closed
    std::uint64_t triangles = 0; ///< in the whole graph, each counted once
};

namespace detail {
KITH_DETAIL_ON_DEMAND clustering_result measure_clustering(const graph_source& g, unsigned threads);
} // namespace detail

/// Counts triangles, for the local and global coefficients. In O(m^1.5) at worst. Weights,
/// self-loops, parallel edges and direction play no part.
template <graph G>
clustering_result clustering(const G& g, unsigned threads = 0) {
    return detail::measure_clustering(detail::source_of(g), threads);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_ANALYSIS)
#include <kith/graph/convert.hpp>
#include <kith/graph/derived/upward.hpp>

#include <atomic>

namespace kith::detail {

inline std::vector<std::uint64_t> triangles_at(const csr_graph& g, thread_team& team) {
    const node_id n = g.node_count();
    const jagged<node_id> upward = upward_lists(g, team);
    std::vector<std::uint64_t> triangles(n);
    const auto credit = [&](node_id v, std::uint64_t count) {
        std::atomic_ref(triangles[v]).fetch_add(count, std::memory_order_relaxed);
    };
    per_worker<std::vector<node_id>> marks(team);
    parallel_ranges(team, n, default_grain, [&](node_id begin, node_id end, unsigned worker) {
        std::vector<node_id>& marked_by = marks[worker];
        marked_by.resize(n, none);
        for (node_id v = begin; v < end; ++v) {
            for (const node_id u : upward[v]) {
                marked_by[u] = v;
            }
            for (const node_id u : upward[v]) {
                std::uint64_t closed = 0;
                for (const node_id w : upward[u]) {
                    if (marked_by[w] == v) {
                        credit(w, 1);
                        ++closed;
                    }
                }
                credit(u, closed);
                credit(v, closed);
            }
        }
    });
    return triangles;
}

inline clustering_result clustering_of(const csr_graph& g, thread_team& team) {
    const auto degree = link_counts(g, team);
    const auto triangles = triangles_at(g, team);
    clustering_result result;
    std::uint64_t corners = 0;
    double paths = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        const double pairs = degree[v] * (degree[v] - 1.0) / 2;
        result.local.push_back(pairs > 0 ? static_cast<double>(triangles[v]) / pairs : 0);
        result.average += result.local.back() / g.node_count();
        corners += triangles[v];
        paths += pairs;
    }
    result.triangles = corners / 3;
    result.global = paths > 0 ? static_cast<double>(corners) / paths : 0;
    return result;
}

KITH_DETAIL_ON_DEMAND clustering_result measure_clustering(const graph_source& g,
                                                           unsigned threads) {
    return with_sorted_rows(g, direction::undirected, threads, 4, clustering_of);
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
