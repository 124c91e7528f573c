// The graph whose nodes are groups of another's nodes.
#pragma once

#include <kith/detail/label_sums.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/engine/voting/gather.hpp>

#include <algorithm>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace kith {

namespace detail {

/// Weights between groups add up, and those within one are left out. Rows are not sorted, and each
/// stays in the store of the worker that made it, so none is ever copied.
class group_graph {
public:
    struct row {
        const node_id* targets;
        const double* weights;
        std::size_t size;
    };

    template <class G>
    group_graph(const G& g, std::span<const node_id> group, const jagged<node_id>& members,
                thread_team& team)
        : group_graph(g, group, members, 0, static_cast<node_id>(members.size()), team) {}

    /// Only the rows of the groups [begin, end).
    template <class G>
    group_graph(const G& g, std::span<const node_id> group, const jagged<node_id>& members,
                node_id begin, node_id end, thread_team& team)
        : rows_(end - begin), stores_(team) {
        per_worker<workspace> workspaces(team);
        parallel_rows(
            team, members, begin, end, node_cost(g),
            [&](node_id first, node_id last, unsigned worker) {
                workspace& space = workspaces[worker];

                const auto nodes = members.items().subspan(
                    members.start(first), members.start(last) - members.start(first));
                node_id r = first;

                space.batch.for_each(g, nodes, group, [&](node_id v, neighbour_labels around) {
                    space.add(g, v, r, around);
                    if (v == members[r].back()) {
                        rows_[r++ - begin] = stores_[worker].keep(space.sums.merge(
                            {space.outer.data(), std::exchange(space.count, 0)}, members.size()));
                    }
                });
            });
        arc_count_ = parallel_sum(team, rows_.size(), [&](std::size_t r) { return rows_[r].size; });
    }

    group_graph(group_graph&&) = default;
    group_graph& operator=(group_graph&&) = default;
    group_graph(const group_graph&) = delete;
    group_graph& operator=(const group_graph&) = delete;
    ~group_graph() = default;

    [[nodiscard]] std::span<const row> rows() const { return rows_; }
    [[nodiscard]] arc_index arc_count() const { return arc_count_; }

private:
    struct workspace {
        label_batch batch;
        label_sums sums;
        buffer<weighed_label> outer; // the arcs that leave the group in hand
        std::size_t count = 0;

        // Whether an arc leaves the group is a coin toss to the processor. So each is written in
        // any case, and kept by moving on.
        template <class G>
        KITH_DETAIL_INLINE void add(const G& g, node_id v, node_id own, neighbour_labels around) {
            outer.resize(std::max(outer.size(), count + around.size()));
            weighed_label* end = outer.data() + count;
            const node_id* target = around.data();
            kith::for_each_arc(g, v, [&](node_id, double weight) {
                const node_id other = *target++;
                *end = {other, 0, weight};
                end += static_cast<int>(other != own) & static_cast<int>(other != none);
            });
            count = static_cast<std::size_t>(end - outer.data());
        }
    };

    class store {
    public:
        row keep(std::span<const weighed_label> totals) {
            const std::size_t size = totals.size();
            if (targets_.empty() || used_ + size > targets_.back().size()) {
                const std::size_t room =
                    std::max(size, std::min(targets_.empty() ? 1024 : 4 * targets_.back().size(),
                                            huge_page / sizeof(node_id)));
                targets_.emplace_back(room);
                weights_.emplace_back(room);
                used_ = 0;
            }
            node_id* targets = targets_.back().data() + used_;
            double* weights = weights_.back().data() + used_;
            for (std::size_t i = 0; i < size; ++i) {
                targets[i] = totals[i].label;
                weights[i] = totals[i].votes;
            }
            used_ += size;
            return {targets, weights, size};
        }

    private:
        std::vector<buffer<node_id>> targets_;
        std::vector<buffer<double>> weights_;
        std::size_t used_ = 0;
    };

    buffer<row> rows_;
    per_worker<store> stores_;
    arc_index arc_count_ = 0;
};

template <>
inline constexpr bool has_positive_weights<group_graph> = true;

/// The type of the graph of G's groups. That of a split graph is split too.
template <class G>
using coarse_graph = std::conditional_t<is_split<G>, G, group_graph>;

} // namespace detail

template <>
struct graph_traits<detail::group_graph> {
    static std::size_t node_count(const detail::group_graph& g) { return g.rows().size(); }
    static arc_index arc_count(const detail::group_graph& g) { return g.arc_count(); }
    static auto neighbours(const detail::group_graph& g, node_id v) {
        return std::span(g.rows()[v].targets, g.rows()[v].size);
    }
    static auto weights(const detail::group_graph& g, node_id v) {
        return std::span(g.rows()[v].weights, g.rows()[v].size);
    }
};

} // namespace kith
