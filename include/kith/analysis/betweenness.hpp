// Betweenness (Freeman), by Brandes's algorithm: the shortest paths through each node and edge,
// where a pair with several shares one path's worth among them.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/search.hpp>
#include <kith/graph/convert.hpp>

#include <vector>

namespace kith {

/// An edge and its betweenness.
struct edge_score {
    node_id from; ///< the source of an arc, or the smaller end of an edge
    node_id to;   ///< the other end
    double value; ///< not normalised, as for nodes
};

/// How many shortest paths pass through each node and each edge.
struct betweenness_result {
    std::vector<double> nodes;     ///< not normalised; an undirected pair counts once
    std::vector<edge_score> edges; ///< sorted by their ends; an undirected edge has from < to
    bool exact = true;             ///< whether every node was a source
};

namespace detail {
KITH_DETAIL_ON_DEMAND betweenness_result measure_betweenness(const graph_source& g,
                                                             const path_options& options);
} // namespace detail

/// Node and edge betweenness, in O(n + m) a source and O(n + m) memory a thread. Sampled values are
/// scaled up to estimate the exact ones. Parallel edges count as one.
template <graph G>
betweenness_result betweenness(const G& g, const path_options& options = {}) {
    return detail::measure_betweenness(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_ANALYSIS)
#include <kith/analysis/steps/path_counts.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>

namespace kith::detail {

inline betweenness_result betweenness_of(const csr_graph& g, const path_options& options,
                                         thread_team& team) {
    const csr_rows rows{&g};
    path_summer paths;
    const std::size_t done = paths.sum(rows, pick_sources(g.node_count(), options),
                                       run_context(team, options.stop, options.progress));
    const double scale = g.node_count() / static_cast<double>(std::max<std::size_t>(done, 1)) /
                         (g.is_directed() ? 1 : 2);
    betweenness_result result{std::move(paths.nodes), {}, done == g.node_count()};
    for (double& value : result.nodes) {
        value *= scale;
    }
    for_each_edge(g, [&](node_id v, node_id u, double) {
        if (u != v) {
            const double back = g.is_directed() ? 0 : paths.arcs[rows.arc(u, v)];
            result.edges.push_back({v, u, scale * (paths.arcs[rows.arc(v, u)] + back)});
        }
    });
    return result;
}

KITH_DETAIL_ON_DEMAND betweenness_result measure_betweenness(const graph_source& g,
                                                             const path_options& options) {
    return with_sorted_rows(g, direction::directed, options.threads, 64,
                            [&](const csr_graph& rows, thread_team& team) {
                                return betweenness_of(rows, options, team);
                            });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
