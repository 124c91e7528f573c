// The checks that every function makes before it trusts a caller's graph.
#pragma once

#include <kith/detail/message.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/random.hpp>
#include <kith/error.hpp>
#include <kith/graph/arcs.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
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

/// Row v is that of node first + v, in a graph of n nodes.
template <class G>
void check_row(const G& g, node_id v, node_id n, bool signs, node_id first = 0) {
    if constexpr (has_weight_range<G>) {
        if (kith::is_weighted(g)) {
            auto&& weights = graph_traits<G>::weights(g, v);
            if (static_cast<std::size_t>(std::ranges::distance(weights)) != listed_count(g, v)) {
                throw graph_error(
                    message("node ", first + v, " does not have one weight a neighbour"));
            }
        }
    }
    for_each_entry(g, v, [&](auto id, double weight) {
        if (static_cast<std::uint64_t>(id) >= n) { // a negative id wraps round to a huge one
            throw graph_error(message("node ", first + v, " lists neighbour ", +id,
                                      ", but ids run from 0 to ", n - 1));
        }
        if (!is_valid_weight(signs ? std::abs(weight) : weight)) {
            throw graph_error(describe_bad_weight(first + v, +id, weight));
        }
    });
}

/// Throws graph_error for the first bad id or weight. With `signs`, weights may be negative. A
/// csr_graph or a split graph was otherwise checked when it was built.
template <class G>
void check_graph(const G& g, thread_team& team, bool signs = false) {
    if constexpr (std::is_same_v<G, csr_graph> || has_runtime_widths<G>) {
        if (signs || !g.is_signed()) {
            return;
        }
    }
    if constexpr (!is_split<G>) {
        check_node_count(static_cast<std::uint64_t>(graph_traits<G>::node_count(g)));
        const node_id n = kith::node_count(g);
        parallel_for(team, n, [&](node_id v) { check_row(g, v, n, signs); });
    }
}

/// Whether every arc has its reverse, by a checksum in which the two cancel.
template <class G>
bool lists_are_symmetric(const G& g, thread_team& team) {
    if constexpr (std::is_same_v<G, csr_graph> || has_runtime_widths<G>) {
        if (!g.is_directed()) {
            return true;
        }
    }
    return 0 == parallel_sum(team, kith::node_count(g), [&](node_id v) {
               std::uint64_t sum = 0;
               for_each_link(g, v, [&](node_id u, double) {
                   const std::uint64_t print =
                       scramble((std::uint64_t{std::min(u, v)} << 32U) | std::max(u, v));
                   sum += u > v ? print : 0 - print;
               });
               return sum;
           });
}

/// Checks the graph, and returns body(team) for a team that suits its size.
template <class G, class Body>
auto with_checked(const G& g, unsigned threads, const Body& body, bool signs = false) {
    return with_team(threads, pass_cost(g), [&](thread_team& team) {
        check_graph(g, team, signs);
        return body(team);
    });
}

} // namespace kith::detail
