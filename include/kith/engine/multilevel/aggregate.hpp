// The graph whose nodes are groups of another's nodes.
#pragma once

#include <kith/detail/label_sums.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/engine/voting/gather.hpp>
#include <kith/graph/split.hpp>

#include <algorithm>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// Weights between groups add up, and those within one are left out. Rows are not sorted, and each
/// stays in the store of the worker that made it, so none is ever copied.
class group_graph final : public stored_graph {
public:
    /// Only the rows of the groups [begin, end), which become its nodes.
    KITH_DETAIL_OUT_OF_LINE group_graph(const graph_view& g, std::span<const node_id> group,
                                        const jagged<node_id>& members, node_id begin, node_id end,
                                        thread_team& team)
        : rows_(std::size_t{end} - begin + 1), stores_(team), has_negative_(g.has_negative) {
        per_worker<workspace> workspaces(team);
        const auto add_rows = [&](node_id first, node_id last, unsigned worker) {
            workspace& space = workspaces[worker];
            const auto nodes = members.items().subspan(members.start(first),
                                                       members.start(last) - members.start(first));
            node_id r = first;
            space.batch.for_each(g, nodes, group, [&](node_id v, neighbour_labels around) {
                space.add(g, v, r, around);
                if (v == members[r].back()) {
                    rows_[r++ - begin] = stores_[worker].keep(space.sums.merge(
                        {space.outer.data(), std::exchange(space.count, 0)}, members.size()));
                }
            });
        };
        parallel_rows(team, members, begin, end, node_cost(g), add_rows);
        rows_.back() = {};
        for (unsigned worker = 0; worker < stores_.size(); ++worker) {
            arc_count_ += stores_[worker].arc_count();
        }
    }

    [[nodiscard]] graph_view view() const override {
        graph_view g;
        g.nodes = g.held = static_cast<node_id>(rows_.size() - 1);
        g.entries = arc_count_;
        g.table = rows_.data();
        g.weight_step = sizeof(double);
        g.has_loops = false;
        g.has_negative = has_negative_;
        return g;
    }

private:
    struct workspace {
        label_batch batch;
        label_sums sums;
        buffer<weighed_label> outer; // the arcs that leave the group in hand
        std::size_t count = 0;

        // Whether an arc leaves the group is a coin toss to the processor. So each is written in
        // any case, and kept by moving on.
        KITH_DETAIL_INLINE void add(const graph_view& g, node_id v, node_id own,
                                    neighbour_labels around) {
            outer.grow_to(count + around.size());
            weighed_label* end = outer.data() + count;
            const node_id* target = around.data();
            kith::for_each_arc(g, v, [&](node_id, double weight) {
                const node_id other = *target++;
                *end = {other, weight};
                end += static_cast<int>(other != own) & static_cast<int>(other != none);
            });
            count = static_cast<std::size_t>(end - outer.data());
        }
    };

    class store {
    public:
        arc_row keep(std::span<const weighed_label> totals) {
            const std::size_t size = totals.size();
            if (pages_.empty() || used_ + size > pages_.back().targets.size()) {
                add_page(size);
            }
            node_id* targets = pages_.back().targets.data() + used_;
            double* weights = pages_.back().weights.data() + used_;
            for (std::size_t i = 0; i < size; ++i) {
                targets[i] = totals[i].label;
                weights[i] = totals[i].votes;
            }
            used_ += size;
            arc_count_ += size;
            return {targets, weights, size};
        }

        [[nodiscard]] arc_index arc_count() const { return arc_count_; }

    private:
        struct page {
            buffer<node_id> targets;
            buffer<double> weights;
        };

        KITH_DETAIL_COLD void add_page(std::size_t least) {
            const std::size_t usual = pages_.empty() ? 1024 : 4 * pages_.back().targets.size();
            const std::size_t room = std::max(least, std::min(usual, huge_page / sizeof(node_id)));
            pages_.push_back({buffer<node_id>(room), buffer<double>(room)});
            used_ = 0;
        }

        std::vector<page> pages_;
        std::size_t used_ = 0;
        arc_index arc_count_ = 0;
    };

    buffer<arc_row> rows_;
    per_worker<store> stores_;
    arc_index arc_count_ = 0;
    bool has_negative_;
};

/// `members` lists the nodes of each group. That of a split graph is split too, unless it is small.
inline std::unique_ptr<stored_graph> graph_of_groups(const graph_view& g,
                                                     std::span<const node_id> group,
                                                     const jagged<node_id>& members,
                                                     thread_team& team) {
    const auto count = static_cast<node_id>(members.size());
    return std::unique_ptr<stored_graph>(g.split != nullptr
                                             ? g.split->new_group_graph(group, members, team)
                                             : new group_graph(g, group, members, 0, count, team));
}

} // namespace kith::detail
