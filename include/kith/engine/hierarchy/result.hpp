// What the hierarchical methods return.
#pragma once

#include <kith/community/dendrogram.hpp>
#include <kith/run.hpp>

namespace kith {

/// `iterations` counts merges, or for girvan_newman removed edges. If the graph has more components
/// than the k asked for, the partition is those, and `stopped` is stop_reason::disconnected.
struct hierarchy_result : run_report {
    kith::partition partition;   ///< the cut at k, or without k at the best modularity
    kith::dendrogram dendrogram; ///< all merges, whatever k was
};

} // namespace kith
