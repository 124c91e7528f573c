// The checks that every function makes before it trusts a caller's graph.
#pragma once

#include <kith/detail/message.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/error.hpp>
#include <kith/graph/arcs.hpp>
#include <kith/graph/csr_graph.hpp>

#include <cmath>
#include <cstdint>
#include <string>
#include <type_traits>

namespace kith::detail {

/// Small enough that the sum of all weights is finite.
inline constexpr double max_weight = 1e290;

constexpr bool is_valid_weight(double weight) {
    return weight >= 0 && weight <= max_weight;
}

template <class From, class To>
std::string describe_bad_weight(const From& from, const To& to, double weight) {
    return message("edge ", from, " - ", to, " has weight ", weight,
                   ", but a weight must be a number from 0 to 1e290",
                   weight < 0 ? ", or else leiden must be told that weights are signed" : "");
}

inline void check_node_count(std::uint64_t count) {
    if (count >= none) {
        throw graph_error(message("a graph of ", count, " nodes is too large for 32-bit ids"));
    }
}

/// What the check of some rows has seen.
struct row_facts {
    bool loops = false;
    bool zeros = false;
    bool negative = false;

    void operator+=(const row_facts& more) {
        loops = loops || more.loops;
        zeros = zeros || more.zeros;
        negative = negative || more.negative;
    }
};

template <class Id>
[[noreturn]] KITH_DETAIL_COLD void refuse_entry(node_id v, Id id, double weight, node_id n) {
    throw graph_error(
        static_cast<std::uint64_t>(id) >= n
            ? message("node ", v, " lists neighbour ", +id, ", but ids run from 0 to ", n - 1)
            : describe_bad_weight(v, +id, weight));
}

/// Throws graph_error for the row's first bad id or weight. With `signs`, weights may be negative.
/// Row v is that of node first + v, in a graph of n nodes.
template <class G>
row_facts check_row(const G& g, node_id v, node_id n, bool signs, node_id first = 0) {
    if constexpr (has_weight_range<G>) {
        if (kith::is_weighted(g)) {
            auto&& weights = graph_traits<G>::weights(g, v);
            if (static_cast<std::size_t>(std::ranges::distance(weights)) != listed_count(g, v)) {
                throw graph_error(
                    message("node ", first + v, " does not have one weight a neighbour"));
            }
        }
    }
    row_facts seen;
    for_each_entry(g, v, [&](auto id, double weight) {
        // A negative id wraps round to a huge one.
        if (static_cast<std::uint64_t>(id) >= n ||
            !is_valid_weight(signs ? std::abs(weight) : weight)) {
            refuse_entry(first + v, id, weight, n);
        }
        seen.loops |= static_cast<node_id>(id) == first + v;
        seen.zeros |= weight == 0;
        seen.negative |= weight < 0;
    });
    return seen;
}

/// Checks every row, for the functions that read g itself and not a view of it. kith's own types
/// were checked when they were made, but may have negative weights.
template <class G>
void check_graph(const G& g, thread_team& team) {
    if constexpr (std::is_same_v<G, csr_graph> || is_view<G>) {
        if (!graph_view(g).has_negative) {
            return;
        }
    }
    check_node_count(static_cast<std::uint64_t>(graph_traits<G>::node_count(g)));
    const node_id n = kith::node_count(g);
    parallel_for(team, n, [&](node_id v) { check_row(g, v, n, false); });
}

/// Checks the graph, and returns body(team) for a team that suits its size.
template <class G, class Body>
auto with_checked(const G& g, unsigned threads, const Body& body) {
    return with_team(threads, pass_cost(g), [&](thread_team& team) {
        check_graph(g, team);
        return body(team);
    });
}

} // namespace kith::detail
