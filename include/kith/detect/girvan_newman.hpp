// Girvan and Newman: remove the edge of highest betweenness, again and again. The order in which
// the graph falls apart, read backwards, is the dendrogram.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/betweenness.hpp>
#include <kith/engine/hierarchy/result.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/best_cut.hpp>
#include <kith/run.hpp>

#include <optional>

namespace kith {

/// Where kith::girvan_newman cuts its dendrogram.
struct girvan_newman_options {
    std::optional<community_id> k{}; ///< by default, the cut with the best modularity
    unsigned threads = 0;
    stop_token stop{}; ///< after a stop request, the edges that are left go in any order
    progress_callback progress{};
};

namespace detail {
KITH_DETAIL_ON_DEMAND hierarchy_result run_girvan_newman(const graph_source& g,
                                                         const girvan_newman_options& options);
} // namespace detail

/// Builds a dendrogram by removing edges, and cuts it. Takes O(n m^2) time, so it suits graphs of
/// some thousands of edges. Paths count edges: weights only choose the cut when there is no k.
/// Otherwise as fast_greedy.
template <graph G>
hierarchy_result girvan_newman(const G& g, const girvan_newman_options& options = {}) {
    return detail::run_girvan_newman(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_GIRVAN_NEWMAN)
#include <kith/engine/hierarchy/cut.hpp>
#include <kith/engine/hierarchy/shrinking_graph.hpp>
#include <kith/engine/start.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace kith::detail {

inline hierarchy_result split_by_betweenness(const csr_graph& g, std::optional<community_id> k,
                                             const run_context& run) {
    shrinking_graph rest(g, run);
    std::vector<endpoints> order;
    while (rest.has_edges() && !run.cancelled()) {
        order.push_back(rest.remove_busiest_edge());
        run.report("edge", order.size(), g.edge_count());
    }
    const std::size_t removed = order.size();
    for_each_edge(rest.rows(), [&](node_id v, node_id u, double) { order.push_back({v, u}); });
    std::reverse(order.begin(), order.end());
    disjoint_sets sets(g.node_count());
    std::vector<dendrogram::merge> merges;
    for (const auto [from, to] : order) {
        if (sets.root(from) != sets.root(to)) {
            sets.join(from, to);
            merges.push_back({from, to});
        }
    }
    hierarchy_result result = cut_hierarchy(g, std::move(merges), k, run);
    result.iterations = removed;
    return result;
}

KITH_DETAIL_ON_DEMAND hierarchy_result run_girvan_newman(const graph_source& g,
                                                         const girvan_newman_options& options) {
    return run_on_sorted_rows(g, options, 256, [&](const csr_graph& rows, const run_context& run) {
        return split_by_betweenness(rows, options.k, run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
