// The graph whose nodes are groups of another's nodes.
#pragma once

#include <kith/detail/jagged.hpp>
#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace kith {

namespace detail {

/// Weights between groups add up, and those within one become its self-loop. Rows are not sorted,
/// and each stays in the store of the worker that made it, so none is ever copied.
class group_graph {
public:
    struct row {
        const node_id* targets = nullptr;
        const double* weights = nullptr;
        std::size_t size = 0;
    };

    template <class G>
    group_graph(const G& g, std::span<const node_id> group, node_id group_count, thread_team& team)
        : rows_(group_count), stores_(team) {
        const auto members = group_by_label(group, group_count);
        per_worker<workspace> workspaces(team);
        parallel_rows(team, members, [&](node_id r, unsigned worker) {
            workspace& space = workspaces[worker];
            space.totals.resize(group_count, 0.0);
            space.met.clear();
            for (std::size_t i = members.start(r); i < members.start(r) + members[r].size(); ++i) {
                prefetch_ahead(g, members.items(), i);
                add_node(g, members.items()[i], group, space);
            }
            space.totals[r] /= 2;
            rows_[r] = stores_[worker].keep(space);
        });
    }

    group_graph(group_graph&&) = default;
    group_graph& operator=(group_graph&&) = default;
    group_graph(const group_graph&) = delete;
    group_graph& operator=(const group_graph&) = delete;
    ~group_graph() = default;

    [[nodiscard]] std::span<const row> rows() const { return rows_; }

private:
    struct workspace {
        buffer<double> totals; // by group; all zero between rows
        buffer<node_id> met;   // the group at the end of each arc
    };

    class store {
    public:
        /// Takes each group's total at its first appearance, and zeroes it.
        row keep(workspace& space) {
            const std::size_t most = std::min(space.met.size(), space.totals.size()) + 1;
            if (targets_.empty() || used_ + most > targets_.back().size()) {
                const std::size_t size =
                    std::max(most, std::min(targets_.empty() ? 1024 : 4 * targets_.back().size(),
                                            huge_page / sizeof(node_id)));
                targets_.emplace_back(size);
                weights_.emplace_back(size);
                used_ = 0;
            }
            node_id* targets = &targets_.back()[used_];
            double* weights = &weights_.back()[used_];
            std::size_t size = 0;
            for (const node_id target : space.met) {
                const double total = std::exchange(space.totals[target], 0);
                targets[size] = target;
                weights[size] = total;
                size += static_cast<std::size_t>(total != 0);
            }
            used_ += size;
            return {targets, weights, size};
        }

    private:
        std::vector<buffer<node_id>> targets_;
        std::vector<buffer<double>> weights_;
        std::size_t used_ = 0;
    };

    template <class G>
    static void add_node(const G& g, node_id v, std::span<const node_id> group, workspace& space) {
        const std::size_t first = space.met.size();
        space.met.resize(first + listed_count(g, v));
        node_id* met = space.met.data() + first;
        kith::for_each_arc(g, v, [&](node_id u, double) { *met++ = group[u]; });
        met = space.met.data() + first;
        kith::for_each_arc(g, v, [&](node_id u, double weight) {
            space.totals[*met++] += u == v ? 2 * weight : weight;
        });
        space.met.resize(static_cast<std::size_t>(met - space.met.data()));
    }

    std::vector<row> rows_;
    per_worker<store> stores_;
};

} // namespace detail

template <>
struct graph_traits<detail::group_graph> {
    static std::size_t node_count(const detail::group_graph& g) { return g.rows().size(); }
    static auto neighbours(const detail::group_graph& g, node_id v) {
        return std::span(g.rows()[v].targets, g.rows()[v].size);
    }
    static auto weights(const detail::group_graph& g, node_id v) {
        return std::span(g.rows()[v].weights, g.rows()[v].size);
    }
};

} // namespace kith
