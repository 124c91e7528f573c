// Communities at falling resolutions, each lot made by merging the one before. All the resolutions
// together cost about as much as one run of Leiden, because the graph shrinks on the way.
#pragma once

#include <kith/engine/multilevel/local_moving.hpp>

#include <cstdint>

namespace kith::detail {

KITH_DETAIL_IF_USED
class coarsening {
public:
    /// `pieces` are connected, and are never split.
    coarsening(const level& base, const partition& pieces, std::uint64_t seed,
               const run_context& run)
        : run_(&run), random_(seed), top_node_(pieces), top_(merged(base, pieces, false)) {}

    KITH_DETAIL_DRIVER partition at(double resolution) {
        thread_team& team = run_->team();
        local_moving moving(resolution, random_.next(), *run_);
        for (;;) {
            const partition communities = connected_communities(
                top_.graph, moving.move_nodes(top_, single_nodes(top_.graph.nodes)).labels(), team);
            if (communities.community_count() == communities.node_count()) {
                return top_node_;
            }
            top_node_ = composed(top_node_, communities, team);
            top_ = merged(top_, communities, top_.graph.entries > top_.graph.vast_size);
        }
    }

private:
    [[nodiscard]] KITH_DETAIL_DRIVER level merged(const level& nodes, const partition& groups,
                                                  bool spent) const {
        thread_team& team = run_->team();
        return nodes.coarsened(
            groups, group_by_label(groups.labels(), groups.community_count(), team), team, spent);
    }

    const run_context* run_;
    random_source random_;
    partition top_node_; // of each of the graph's nodes
    level top_;          // no other is kept, since each may have nearly as many arcs as the graph
};

} // namespace kith::detail
