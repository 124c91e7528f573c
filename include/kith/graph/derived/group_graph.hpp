// The graph whose nodes are groups of another's nodes.
#pragma once

#include <kith/detail/row_sort.hpp>
#include <kith/graph/access/distributed_rows.hpp>
#include <kith/graph/access/row_arrays.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// Whether a float holds the weight between any two groups exactly. It holds whole numbers below
/// 2^24, and no two groups are linked by more than the lighter one weighs.
KITH_DETAIL_COLD inline bool sums_fit_floats(const graph_view& g, const jagged<node_id>& members,
                                             thread_team& team) {
    const node_id heavy = parallel_sum(team, members.size(), [&](std::size_t group) -> node_id {
        double volume = 0;
        bool whole = true;
        for (const node_id v : members[group]) {
            if (!g.is_weighted()) {
                volume += static_cast<double>(listed_count(g, v));
                continue;
            }
            kith::for_each_arc(g, v, [&](node_id, double weight) {
                volume += std::abs(weight);
                whole = whole && weight + 0x1.8p52 - 0x1.8p52 == weight;
            });
        }
        return !whole ? 2 : static_cast<node_id>(volume > 0x1p24);
    });
    return heavy < 2;
}

/// Weights between groups add up, and those within one are left out. Rows are not sorted, and each
/// stays in the store of the worker that made it.
class group_graph final : public stored_graph {
public:
    /// Only the rows of the groups [begin, end), which become its nodes. `narrow` stores weights as
    /// floats. If g's store is given as `spent`, it shrinks while this graph grows.
    KITH_DETAIL_OUT_OF_LINE group_graph(const graph_view& g, std::span<const node_id> group,
                                        const jagged<node_id>& members, node_id begin, node_id end,
                                        thread_team& team, bool narrow = false,
                                        stored_graph* spent = nullptr)
        : rows_(std::size_t{end} - begin + 1), stores_(team),
          weight_bytes_(narrow ? sizeof(float) : sizeof(double)), has_negative_(g.has_negative) {
        per_worker<workspace> workspaces(team);
        const auto add_rows = [&](node_id first, node_id last, unsigned worker) {
            workspace& space = workspaces[worker];
            space.sums.resize(members.size(), 0.0);
            const auto nodes = members.items().first(members.start(last)); // whose rows g has
            for (node_id r = first; r < last; ++r) {
                const std::size_t count = space.add_up(
                    g, group.data(), nodes.subspan(members.start(r)), members[r].size(), r);
                const std::span<const node_id> met(space.met.data(), count);
                rows_[r - begin] =
                    narrow ? stores_[worker].keep<float>(r - begin, met, space.sums.data())
                           : stores_[worker].keep<double>(r - begin, met, space.sums.data());
            }
        };
        const std::size_t step = divide_up(members.items().size(), spent != nullptr ? 8 : 1);
        for (node_id first = begin, last = begin; first < end; first = last) {
            do {
                ++last;
            } while (last < end && members.start(last) - members.start(first) < step);
            parallel_rows(team, members, first, last, node_cost(g), add_rows);
            if (spent != nullptr) {
                spent->forget_rows(group, last, team);
            }
        }
        rows_.back() = {};
        for (unsigned worker = 0; worker < stores_.size(); ++worker) {
            arc_count_ += stores_[worker].arc_count();
        }
    }

    KITH_DETAIL_COLD void forget_rows(std::span<const node_id> group, node_id end,
                                      thread_team& team) override {
        team.run(stores_.size(), [&](std::size_t worker, unsigned) {
            stores_[static_cast<unsigned>(worker)].close_up(rows_, group, end, weight_bytes_);
        });
    }

    [[nodiscard]] graph_view view() const override {
        graph_view g;
        g.nodes = g.held = static_cast<node_id>(rows_.size() - 1);
        g.entries = arc_count_;
        g.table = rows_.data();
        g.weight_step = weight_bytes_;
        g.float_weights = weight_bytes_ == sizeof(float);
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
                prefetch_labels(g, nodes[std::min(m + 2, nodes.size() - 1)], group);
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
        template <class Weight>
        arc_row keep(node_id row, std::span<const node_id> groups, double* sums) {
            if (pages_.empty() || used_ + groups.size() > pages_.back().targets.size()) {
                add_page(groups.size(), sizeof(Weight));
            }
            node_id* targets = pages_.back().targets.data() + used_;
            char* weights = pages_.back().weights.data() + (used_ * sizeof(Weight));
            std::size_t size = 0;
            for (const node_id other : groups) {
                const auto weight = static_cast<Weight>(std::exchange(sums[other], 0));
                targets[size] = other;
                std::memcpy(weights + (size * sizeof weight), &weight, sizeof weight);
                if (weight != 0) {
                    ++size;
                }
            }
            used_ += size;
            arc_count_ += size;
            held_.push_back(row);
            return {targets, weights, size};
        }

        /// Moves the rows whose group is at least `end` to the front, and frees the pages left
        /// over.
        void close_up(std::span<arc_row> rows, std::span<const node_id> group, node_id end,
                      std::size_t weight_bytes) {
            held_.keep_if([&](node_id v) { return group[v] >= end; });
            std::size_t filled = 0;
            used_ = 0;
            for (const node_id v : held_) {
                arc_row& row = rows[v];
                for (; used_ + row.size > pages_[filled].targets.size(); used_ = 0) {
                    ++filled;
                }
                page& to = pages_[filled];
                row.ids =
                    std::memmove(to.targets.data() + used_, row.ids, row.size * sizeof(node_id));
                row.weights = std::memmove(to.weights.data() + (used_ * weight_bytes), row.weights,
                                           row.size * weight_bytes);
                used_ += row.size;
            }
            while (pages_.size() > filled + 1) {
                pages_.pop_back();
            }
        }

        [[nodiscard]] arc_index arc_count() const { return arc_count_; }

    private:
        struct page {
            buffer<node_id> targets;
            buffer<char> weights;
        };

        KITH_DETAIL_COLD void add_page(std::size_t least, std::size_t weight_bytes) {
            const std::size_t usual = pages_.empty() ? 1024 : 4 * pages_.back().targets.size();
            const std::size_t room = std::max(least, std::min(usual, huge_page / sizeof(node_id)));
            pages_.push_back({buffer<node_id>(room), buffer<char>(room * weight_bytes)});
            used_ = 0;
        }

        std::vector<page> pages_;
        buffer<node_id> held_; // the rows, in the order in which they lie
        std::size_t used_ = 0;
        arc_index arc_count_ = 0;
    };

    buffer<arc_row> rows_;
    per_worker<store> stores_;
    arc_index arc_count_ = 0;
    std::size_t weight_bytes_;
    bool has_negative_;
};

/// `members` lists the nodes of each group. That of a distributed graph is distributed too, unless
/// it is small.
inline std::unique_ptr<stored_graph>
graph_of_groups(const graph_view& g, std::span<const node_id> group, const jagged<node_id>& members,
                thread_team& team, stored_graph* spent = nullptr) {
    if (g.distributed != nullptr) {
        return std::unique_ptr<stored_graph>(g.distributed->new_group_graph(group, members, team));
    }
    const bool narrow = g.entries > g.vast_size && sums_fit_floats(g, members, team);
    return std::unique_ptr<stored_graph>(new group_graph(
        g, group, members, 0, static_cast<node_id>(members.size()), team, narrow, spent));
}

} // namespace kith::detail
