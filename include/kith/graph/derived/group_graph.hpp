// The graph whose nodes are groups of another's nodes.
#pragma once

#include <kith/detail/row_sort.hpp>
#include <kith/graph/access/distributed_rows.hpp>
#include <kith/graph/access/row_arrays.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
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
            space.sums.resize(members.size(), 0.0);
            const auto nodes = members.items().first(members.start(last)); // whose rows g has
            for (node_id r = first; r < last; ++r) {
                const std::size_t count = space.add_up(
                    g, group.data(), nodes.subspan(members.start(r)), members[r].size(), r);
                rows_[r - begin] =
                    stores_[worker].keep({space.met.data(), count}, space.sums.data());
            }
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
        row_arrays rows;
        buffer<double> sums; // by group; all 0 between rows
        buffer<node_id> met;

        /// Lists the groups that the first `size` nodes are linked to, and returns how many.
        /// Whether a group is new is a coin toss to the processor. So each is written in any case,
        /// and kept by moving on.
        KITH_DETAIL_KERNEL std::size_t add_up(const graph_view& g, const node_id* group,
                                              std::span<const node_id> nodes, std::size_t size,
                                              node_id own) {
            double* sum = sums.data();
            std::size_t count = 0;
            for (std::size_t m = 0; m < size; ++m) {
                const array_row arcs = rows.ahead_of(g, nodes, m);
                met.grow_to(count + arcs.size + 1);
                node_id* end = met.data() + count;
                for (std::size_t i = 0; i < arcs.size; ++i) {
                    const node_id other = *end = group[arcs.ids[i]];
                    end += static_cast<int>(std::bit_cast<std::uint64_t>(sum[other]) == 0) &
                           static_cast<int>(other != own);
                    sum[other] += arcs.weights[i];
                }
                count = static_cast<std::size_t>(end - met.data());
            }
            sum[own] = 0;
            return count;
        }
    };

    class store {
    public:
        /// Takes the groups' sums, and leaves out those of 0.
        arc_row keep(std::span<const node_id> groups, double* sums) {
            if (pages_.empty() || used_ + groups.size() > pages_.back().targets.size()) {
                add_page(groups.size());
            }
            node_id* targets = pages_.back().targets.data() + used_;
            double* weights = pages_.back().weights.data() + used_;
            std::size_t size = 0;
            for (const node_id other : groups) {
                targets[size] = other;
                weights[size] = std::exchange(sums[other], 0);
                if (weights[size] != 0) {
                    ++size;
                }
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

/// `members` lists the nodes of each group. That of a distributed graph is distributed too, unless
/// it is small.
inline std::unique_ptr<stored_graph> graph_of_groups(const graph_view& g,
                                                     std::span<const node_id> group,
                                                     const jagged<node_id>& members,
                                                     thread_team& team) {
    const auto count = static_cast<node_id>(members.size());
    return std::unique_ptr<stored_graph>(g.distributed != nullptr
                                             ? g.distributed->new_group_graph(group, members, team)
                                             : new group_graph(g, group, members, 0, count, team));
}

} // namespace kith::detail
