// Makes a hierarchical method's result of its merges.
#pragma once

#include <kith/detail/run_context.hpp>
#include <kith/engine/hierarchy/result.hpp>
#include <kith/metrics/terms/cut_scores.hpp>

#include <optional>
#include <utility>
#include <vector>

namespace kith::detail {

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

} // namespace kith::detail
