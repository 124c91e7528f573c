// The few points at which a step has to know that a graph is distributed over the ranks of an MPI
// job.
//
// Every rank then runs the same steps, and holds every array of one entry a node. It sees all
// nodes, but the rows of the other ranks' nodes as empty, so what a step learns from rows must be
// pooled. The distributed graph is in distributed/.
#pragma once

#include <kith/detail/disjoint_sets.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/graph/arcs.hpp>

#include <cstdint>
#include <span>

namespace kith::detail {

class frontier;
struct sweep_task;

/// Is called with a graph that has the rows of the members of the groups [first, last).
using group_task = callback<const graph_view&, node_id, node_id>;

class distributed_rows {
public:
    /// Each node's entry becomes that of the rank that holds its row.
    virtual void pool_by_node(void* values, std::size_t entry_bytes) const = 0;

    /// Each entry becomes the least that any rank has there.
    virtual void pool_least(buffer<node_id>& values) const = 0;

    /// The list becomes all ranks' lists, end to end.
    virtual void pool_list(buffer<node_id>& list) const = 0;

    /// Joins the sets that any rank has joined.
    virtual void pool_joins(disjoint_sets& sets, thread_team& team) const = 0;

    /// Gives each task of a sub-round the moves of all its blocks, in the order in which one
    /// machine would have made them. The frontier learns their labels.
    virtual void pool_moves(std::span<sweep_task> tasks, std::span<const node_id> blocks,
                            std::size_t blocks_a_task, frontier& leads) const = 0;

    /// A move spends the leads of the mover's neighbours, whoever holds them. This sends what was
    /// spent in some blocks to the ranks that will visit those.
    virtual void pool_spends(frontier& leads, std::span<const node_id> blocks) const = 0;

    /// Calls the task so that each group is in the range of one call on one rank.
    virtual void with_rows_of(const jagged<node_id>& members, thread_team& team,
                              group_task task) const = 0;

    /// A new graph of the groups, which the caller owns. It is distributed too, unless it is small.
    [[nodiscard]] virtual stored_graph* new_group_graph(std::span<const node_id> group,
                                                        const jagged<node_id>& members,
                                                        thread_team& team) const = 0;

protected:
    ~distributed_rows() = default;
};

template <class T>
void pool_by_node(const graph_view& g, buffer<T>& values) {
    if (g.distributed != nullptr) {
        g.distributed->pool_by_node(values.data(), sizeof(T));
    }
}

inline void pool_joins(const graph_view& g, disjoint_sets& sets, thread_team& team) {
    if (g.distributed != nullptr) {
        g.distributed->pool_joins(sets, team);
    }
}

/// As tabulate, for a value that is read from each node's row.
template <class Value>
auto tabulate_rows(const graph_view& g, thread_team& team, const Value& value) {
    auto values = tabulate(team, g.nodes, value, default_grain / 2);
    pool_by_node(g, values);
    return values;
}

/// As parallel_sum, and with the same rounding on any number of ranks.
template <class Term>
double sum_rows(const graph_view& g, thread_team& team, const Term& term) {
    buffer<double> terms(g.distributed != nullptr ? g.nodes : 0);
    const double sum = parallel_sum(team, g.nodes, [&, kept = terms.data()](node_id v) -> double {
        const double own = term(v);
        return kept == nullptr ? own : kept[v] = own;
    });
    pool_by_node(g, terms);
    return g.distributed != nullptr ? sum_of(terms, team) : sum;
}

/// The number of arcs between different nodes.
inline std::uint64_t link_total(const graph_view& g, thread_team& team) {
    if (!g.has_loops && !g.decodes_rows) {
        return g.entries;
    }
    if (g.sorted != nullptr) {
        return g.entries - g.sorted->self_loop_count();
    }
    return static_cast<std::uint64_t>(
        sum_rows(g, team, [&](node_id v) { return link_count(g, v); }));
}

} // namespace kith::detail
