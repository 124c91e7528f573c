// The few points at which a step has to know that a graph is split between the ranks of an MPI job.
//
// Every rank then runs the same steps, and holds every array of one entry a node. It sees all
// nodes, but the rows of the other ranks' nodes as empty, so what a step learns from rows must be
// pooled. For any other graph these functions do nothing. The split graph is in distributed/.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/graph/concepts.hpp>

namespace kith::detail {

template <class G>
inline constexpr bool is_split = false;

template <class G>
bool holds_row([[maybe_unused]] const G& g, [[maybe_unused]] node_id v) {
    if constexpr (is_split<G>) {
        return g.holds(v);
    } else {
        return true;
    }
}

/// Each node's entry becomes that of the rank that holds its row.
template <class G, class Values>
void pool_by_node([[maybe_unused]] const G& g, [[maybe_unused]] Values& values) {
    if constexpr (is_split<G>) {
        g.pool_by_node(values);
    }
}

/// Each entry becomes the least that any rank has there.
template <class G>
void pool_least([[maybe_unused]] const G& g, [[maybe_unused]] buffer<node_id>& values) {
    if constexpr (is_split<G>) {
        g.pool_least(values);
    }
}

/// The list becomes all ranks' lists, end to end.
template <class G, class List>
void pool_list([[maybe_unused]] const G& g, [[maybe_unused]] List& list) {
    if constexpr (is_split<G>) {
        g.pool_list(list);
    }
}

/// Joins the disjoint sets that any rank has joined.
template <class G, class Sets>
void pool_joins([[maybe_unused]] const G& g, [[maybe_unused]] Sets& sets,
                [[maybe_unused]] thread_team& team) {
    if constexpr (is_split<G>) {
        g.pool_joins(sets, team);
    }
}

/// As tabulate, for a value that is read from each node's row.
template <class G, class Value>
auto tabulate_rows(const G& g, thread_team& team, const Value& value) {
    auto values = tabulate(team, kith::node_count(g), [&](node_id v) {
        return holds_row(g, v) ? value(v) : decltype(value(v)){};
    });
    pool_by_node(g, values);
    return values;
}

/// As parallel_sum, and with the same rounding on any number of ranks.
template <class G, class Term>
auto sum_rows(const G& g, thread_team& team, const Term& term) {
    if constexpr (is_split<G>) {
        const auto terms = tabulate_rows(g, team, term);
        return parallel_sum(team, terms.size(), [&](std::size_t v) { return terms[v]; });
    } else {
        return parallel_sum(team, kith::node_count(g), term);
    }
}

/// Calls body(graph, first, last) so that each of the groups is in one call's range, and that
/// call's graph has the rows of its members. The split graph has an overload.
template <class G, class Members, class Body>
void with_rows_of(const G& g, const Members& members, thread_team& /*team*/, const Body& body) {
    body(g, node_id{0}, static_cast<node_id>(members.size()));
}

} // namespace kith::detail
