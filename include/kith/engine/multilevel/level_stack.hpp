// Ever coarser graphs, each of the groups of the one below, and the way back down through them.
#pragma once

#include <kith/engine/multilevel/local_moving.hpp>
#include <kith/engine/multilevel/nesting.hpp>

#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

template <class Graph>
struct coarse_level {
    Graph graph;
    node_volumes volumes;
};

struct descent {
    std::vector<partition> levels; // finest first; the last has the communities
    double cut = 0;                // the weight between those, unless the graph is split
    double gain = 0;               // about what the way down added to modularity
};

template <class G>
class level_stack {
public:
    using level = coarse_level<coarse_graph<G>>;

    level_stack(const G& g, const node_volumes& volumes, thread_team& team)
        : graph_(&g), volumes_(&volumes), team_(&team) {}

    [[nodiscard]] const level& top() const { return levels_.back(); }

    /// Adds the level whose nodes are these connected pieces of the top one's. Each lies within one
    /// of the communities, which are returned as a partition of the pieces.
    partition aggregate(partition pieces, const partition& communities) {
        const auto members = group_by_label(pieces.labels(), pieces.community_count(), *team_);
        node_volumes volumes = summed(levels_.empty() ? *volumes_ : top().volumes, members, *team_);
        levels_.push_back({levels_.empty()
                               ? coarse_graph<G>(*graph_, pieces.labels(), members, *team_)
                               : coarse_graph<G>(top().graph, pieces.labels(), members, *team_),
                           std::move(volumes)});
        pieces_.push_back(std::move(pieces));
        return {tabulate(*team_, members.size(),
                         [&](node_id piece) { return communities[members[piece][0]]; }),
                communities.community_count()};
    }

    /// Hands the top level's communities down. At each level the nodes at their borders move again,
    /// now that the communities have their final size.
    descent descend(const partition& communities, local_mover& mover) && {
        const community_id count = communities.community_count();
        moved_labels above{{communities.labels().begin(), communities.labels().end()}, 0};
        descent result;
        for (; levels_.size() > 1; levels_.pop_back()) {
            const level& below = levels_[levels_.size() - 2];
            above = move_borders(below.graph, below.volumes, above.labels, count, mover);
            result.gain += above.gain;
        }
        moved_labels last = move_borders(*graph_, *volumes_, above.labels, count, mover);
        // A piece that loses a node has to be searched again, which a tiny gain does not pay for.
        if (last.gain < worth_a_pass(*graph_, 2e-4)) {
            last = {handed_down(above.labels), 0};
        }
        nesting nested(*graph_, pieces_[0], top().graph, last.labels, *team_);
        levels_.clear();
        result.gain += last.gain;
        result.cut = nested.cut();
        result.levels = std::move(nested).levels(*graph_, std::span(pieces_).subspan(1));
        return result;
    }

private:
    [[nodiscard]] buffer<node_id> handed_down(std::span<const node_id> labels) const {
        const partition& piece = pieces_[levels_.size() - 1];
        return tabulate(*team_, piece.node_count(), [&](node_id v) { return labels[piece[v]]; });
    }

    /// `g` is the level below the top, and `labels` are the top's.
    template <class H>
    moved_labels move_borders(const H& g, const node_volumes& volumes,
                              std::span<const node_id> labels, community_id count,
                              local_mover& mover) const {
        const auto at_border = tabulate_rows(top().graph, *team_, [&](node_id p) {
            const auto neighbours = graph_traits<coarse_graph<G>>::neighbours(top().graph, p);
            return static_cast<std::uint8_t>(
                std::ranges::any_of(neighbours, [&](node_id q) { return labels[q] != labels[p]; }));
        });
        const partition& piece = pieces_[levels_.size() - 1];
        return mover.move_some(g, volumes, handed_down(labels),
                               {top().volumes, labels, count, count, 0, *team_},
                               [&](node_id v) { return at_border[piece[v]] != 0; });
    }

    const G* graph_;
    const node_volumes* volumes_;
    thread_team* team_;
    std::vector<level> levels_;
    std::vector<partition> pieces_; // of the nodes below each level
};

} // namespace kith::detail
