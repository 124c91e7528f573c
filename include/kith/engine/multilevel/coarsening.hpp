// Communities at falling resolutions, each lot made by merging the one before. All the resolutions
// together cost about as much as one run of Leiden, because the graph shrinks on the way.
#pragma once

#include <kith/engine/multilevel/level_stack.hpp>

#include <cstdint>

namespace kith::detail {

KITH_DETAIL_IF_USED
class coarsening {
public:
    /// `pieces` are connected, and are never split.
    coarsening(const level& base, const partition& pieces, std::uint64_t seed,
               const run_context& run)
        : levels_(base, run.team()), run_(&run), random_(seed), top_node_(pieces),
          communities_(levels_.aggregate(pieces, pieces)) {}

    KITH_DETAIL_DRIVER partition at(double resolution) {
        thread_team& team = run_->team();
        local_moving moving(resolution, random_.next(), *run_);
        for (;;) {
            const auto& top = levels_.top();
            communities_ = connected_communities(
                top.graph, moving.move_nodes(top, communities_).labels(), team);
            if (communities_.community_count() == communities_.node_count()) {
                return composed(top_node_, communities_, team);
            }
            top_node_ = composed(top_node_, communities_, team);
            communities_ = levels_.aggregate(communities_, communities_);
        }
    }

private:
    level_stack levels_;
    const run_context* run_;
    random_source random_;
    partition top_node_;    // of each of the graph's nodes
    partition communities_; // of the top level's nodes
};

} // namespace kith::detail
