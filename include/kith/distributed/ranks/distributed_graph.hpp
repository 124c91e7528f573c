// A graph_share as the engine sees it: a view, and the ways to pool what the ranks learn from it.
#pragma once

#include <kith/distributed/ranks/moved_rows.hpp>
#include <kith/distributed/ranks/sub_rounds.hpp>
#include <kith/graph/access/distributed_rows.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace kith::detail {

class distributed_graph final : public stored_graph, private distributed_rows {
public:
    /// Every rank gets the whole of a small graph, since a collective step would cost more than the
    /// work that it shares out. Nodes that take turns need all rows too.
    explicit distributed_graph(graph_share share) : share_(std::move(share)) {
        if (thread_team alone; share_.arc_count() <= share_.ranks()->limits().gathered_arcs ||
                               is_sequential(view(), alone)) {
            share_.gather();
        }
    }

    [[nodiscard]] graph_view view() const override {
        graph_view g = share_.own_rows();
        g.distributed = share_.ranks() != nullptr ? this : nullptr;
        return g;
    }

private:
    void pool_by_node(void* values, std::size_t entry_bytes) const override {
        std::vector<std::size_t> starts;
        for (const node_id start : share_.starts()) {
            starts.push_back(start * entry_bytes);
        }
        share_.ranks()->spread(static_cast<std::byte*>(values), starts);
    }

    void pool_least(buffer<node_id>& values) const override {
        share_.ranks()->reduce(std::span(values), MPI_MIN);
    }

    void pool_list(buffer<node_id>& list) const override {
        list = share_.ranks()->gather(list).items;
    }

    /// Each item joins the least root that any rank knows for it, until all ranks have those roots.
    void pool_joins(disjoint_sets& sets, thread_team& team) const override {
        const auto n = static_cast<node_id>(sets.size());
        for (bool differ = true; differ;) {
            buffer<node_id> least = tabulate(team, n, [&](node_id v) { return sets.root(v); });
            pool_least(least);
            parallel_for(team, n, [&](node_id v) { sets.join(v, least[v]); });
            differ = share_.ranks()->any(0 != parallel_sum(team, n, [&](node_id v) {
                                             return static_cast<node_id>(sets.root(v) != least[v]);
                                         }));
        }
    }

    void pool_moves(std::span<sweep_task> tasks, std::span<const node_id> blocks,
                    std::size_t blocks_a_task, frontier& leads) const override {
        detail::pool_moves(share_, tasks, blocks, blocks_a_task, leads);
    }

    void pool_spends(frontier& leads, std::span<const node_id> blocks) const override {
        detail::pool_spends(share_, leads, blocks);
    }

    void with_rows_of(const jagged<node_id>& members, thread_team& team,
                      group_task task) const override {
        detail::with_rows_of(share_, members, team, task);
    }

    [[nodiscard]] stored_graph* new_group_graph(std::span<const node_id> group,
                                                const jagged<node_id>& members,
                                                thread_team& team) const override {
        return new distributed_graph(graph_share(share_, group, members, team));
    }

    graph_share share_;
};

} // namespace kith::detail
