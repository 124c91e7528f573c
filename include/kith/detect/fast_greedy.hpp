// Fast greedy (Clauset, Newman and Moore): join the two communities that raise modularity most.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/engine/hierarchy/result.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/best_cut.hpp>
#include <kith/run.hpp>

#include <optional>

namespace kith {

/// Where kith::fast_greedy cuts its dendrogram.
struct fast_greedy_options {
    std::optional<community_id> k{}; ///< by default, the cut with the best modularity
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

namespace detail {
KITH_DETAIL_ON_DEMAND hierarchy_result run_fast_greedy(const graph_source& g,
                                                       const fast_greedy_options& options);
} // namespace detail

/// Builds a dendrogram by greedy merges, and cuts it. Uses weights, in O(m) memory. Ties go to the
/// communities with the smaller first members. Any graph but an undirected csr_graph is copied to
/// one, as by to_undirected. Throws graph_error for a bad graph, and argument_error if k is 0 or
/// above the node count.
template <graph G>
hierarchy_result fast_greedy(const G& g, const fast_greedy_options& options = {}) {
    return detail::run_fast_greedy(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_FAST_GREEDY)
#include <kith/engine/hierarchy/agglomeration.hpp>
#include <kith/engine/hierarchy/cut.hpp>
#include <kith/engine/start.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace kith::detail {

inline hierarchy_result merge_greedily(const csr_graph& g, std::optional<community_id> k,
                                       const run_context& run) {
    std::vector<double> volumes(g.node_count());
    double total = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        total += volumes[v] = volume_of(g, v);
    }
    const double scale = underflow_guard(total);
    for (double& volume : volumes) {
        volume *= scale;
    }
    agglomeration groups(volumes, total * scale);
    for_each_edge(g, [&](node_id v, node_id u, double weight) {
        if (u != v && !run.cancelled()) {
            groups.add_link(v, u, weight * scale);
        }
    });
    std::vector<dendrogram::merge> merges;
    groups.run(merges, run);
    return cut_hierarchy(g, std::move(merges), k, run);
}

KITH_DETAIL_ON_DEMAND hierarchy_result run_fast_greedy(const graph_source& g,
                                                       const fast_greedy_options& options) {
    return run_on_sorted_rows(g, options, 1, [&](const csr_graph& rows, const run_context& run) {
        return merge_greedily(rows, options.k, run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
