// Ever coarser levels, each of the groups of the one below, and the way back down through them.
//
// Where many edges run between communities, each level has nearly as many arcs as the one before.
// A vast graph therefore keeps only the upper levels, and makes the first again on the way down.
#pragma once

#include <kith/engine/multilevel/local_moving.hpp>
#include <kith/engine/multilevel/nesting.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

struct uncoarsening {
    std::vector<partition> levels; // finest first; the last has the communities
    double cut = 0;                // the weight between those, unless the graph is distributed
    double gain = 0;               // about what the way down added to the score
};

class level_stack {
public:
    level_stack(const level& base, thread_team& team) : base_(&base), team_(&team) {}

    [[nodiscard]] const level& top() const { return levels_.empty() ? *base_ : levels_.back(); }

    /// Adds the level whose nodes are these connected pieces of the top one's. Each lies within one
    /// of the communities, which are returned as a partition of the pieces.
    KITH_DETAIL_DRIVER partition aggregate(partition pieces, const partition& communities) {
        jagged<node_id> members = group_by_label(pieces.labels(), pieces.community_count(), *team_);
        const bool crowded = !levels_.empty() && held_arcs_ + top().graph.entries > arc_budget();
        if (crowded) {
            drop_levels(levels_.size() - 1);
        }
        levels_.push_back(top().coarsened(pieces, members, *team_, crowded));
        if (crowded) {
            drop_levels(levels_.size() - 1);
        }
        held_arcs_ += top().graph.entries;
        pieces_.push_back(std::move(pieces));
        if (levels_.size() == 1) {
            first_ = tabulate(*team_, members.size(), [&](node_id p) { return members[p][0]; });
            sizes_ = tabulate(*team_, members.size(),
                              [&](node_id p) { return static_cast<node_id>(members[p].size()); });
        }
        return partition_of_groups(communities, members, *team_);
    }

    /// Hands the top level's communities down. At each level the nodes at their borders move again,
    /// now that the communities have their final size.
    KITH_DETAIL_DRIVER uncoarsening uncoarsen(const partition& communities,
                                              local_moving& moving) && {
        const community_id count = communities.community_count();
        moved_labels above{copied(*team_, communities.labels()), 0};
        uncoarsening result;
        for (; levels_.size() > dropped_ + 1; levels_.pop_back()) {
            above = move_borders(levels_[levels_.size() - 2], above.labels, count, moving);
            result.gain += above.gain;
        }
        if (dropped_ != 0) {
            above = move_on_first_level(std::move(above.labels), count, moving);
            result.gain += above.gain;
        }
        moved_labels last = move_borders(*base_, above.labels, count, moving);
        buffer<std::uint8_t> broken = broken_groups(pieces_[0], first_, last.labels, *team_);
        const node_id loose = parallel_sum(*team_, broken.size(),
                                           [&](std::size_t p) { return broken[p] * sizes_[p]; });
        // A piece that has lost a node must be searched again, which may cost more than the moves
        // gain.
        if (last.gain * base_->graph.nodes < moving.plan().least_sweep_gain * loose / 2) {
            last = {handed_down(above.labels), 0};
            broken.assign(broken.size(), 0);
        }
        nesting nested(base_->graph, {&pieces_[0], first_, broken, top().graph}, last.labels,
                       *team_);
        levels_.clear();
        result.gain += last.gain;
        result.cut = nested.cut();
        result.levels = std::move(nested).levels(base_->graph, std::span(pieces_).subspan(1));
        return result;
    }

private:
    [[nodiscard]] arc_index arc_budget() const {
        return std::max(base_->graph.entries / 3, base_->graph.vast_size);
    }

    void drop_levels(std::size_t count) {
        for (; dropped_ < count; ++dropped_) {
            held_arcs_ -= std::exchange(levels_[dropped_], {}).graph.entries;
        }
    }

    /// Passes over the levels that were dropped, down to the first, which it makes again.
    KITH_DETAIL_COLD moved_labels move_on_first_level(buffer<node_id> labels, community_id count,
                                                      local_moving& moving) {
        for (; levels_.size() > 1; levels_.pop_back()) {
            labels = handed_down(labels);
        }
        const partition& pieces = pieces_[0];
        levels_[0] = base_->coarsened(
            pieces, group_by_label(pieces.labels(), pieces.community_count(), *team_), *team_);
        return moving.move_some(top(), labels, {}, top(), labels, count);
    }

    [[nodiscard]] buffer<node_id> handed_down(std::span<const node_id> labels) const {
        const partition& piece = pieces_[levels_.size() - 1];
        return tabulate(*team_, piece.node_count(), [&](node_id v) { return labels[piece[v]]; });
    }

    /// `labels` are the top level's.
    KITH_DETAIL_DRIVER moved_labels move_borders(const level& below,
                                                 std::span<const node_id> labels,
                                                 community_id count, local_moving& moving) const {
        const graph_view& coarse = top().graph;
        const auto at_border = tabulate_rows(coarse, *team_, [&](node_id p) {
            const arc_row listed = coarse.row(p, nullptr);
            const auto* first = static_cast<const node_id*>(listed.ids);
            return static_cast<std::uint8_t>(std::any_of(
                first, first + listed.size, [&](node_id q) { return labels[q] != labels[p]; }));
        });
        const partition& piece = pieces_[levels_.size() - 1];
        const auto awake =
            tabulate(*team_, piece.node_count(), [&](node_id v) { return at_border[piece[v]]; });
        return moving.move_some(below, handed_down(labels), awake, top(), labels, count);
    }

    const level* base_;
    thread_team* team_;
    std::vector<level> levels_;
    std::size_t dropped_ = 0;       // the first so many of them are empty
    arc_index held_arcs_ = 0;       // of the others
    std::vector<partition> pieces_; // of the nodes below each level
    buffer<node_id> first_;         // member of each of the finest pieces
    buffer<node_id> sizes_;         // of those
};

} // namespace kith::detail
