// What the hierarchical methods return.
#pragma once

#include <kith/community/dendrogram.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/metrics/best_cut.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace kith {

/// `iterations` counts merges, or for girvan_newman removed edges. If the graph has more components
/// than the k asked for, the partition is those, and `stopped` is stop_reason::disconnected.
struct hierarchy_result : run_report {
    kith::partition partition;   ///< the cut at k, or without k at the best modularity
    kith::dendrogram dendrogram; ///< all merges, whatever k was
};

namespace detail {

inline hierarchy_result cut_hierarchy(const csr_graph& g, std::vector<dendrogram::merge> merges,
                                      std::optional<community_id> k, const run_context& run) {
    hierarchy_result result;
    result.iterations = merges.size();
    result.dendrogram = dendrogram(g.node_count(), std::move(merges));
    result.partition =
        k ? result.dendrogram.cut(*k)
          : cut_at_best(result.dendrogram, modularity_by_step(g, result.dendrogram, 1));
    if (run.cancelled()) {
        result.stopped = stop_reason::cancelled;
    } else if (k && result.partition.community_count() > *k) {
        result.stopped = stop_reason::disconnected;
    }
    return result;
}

} // namespace detail
} // namespace kith
