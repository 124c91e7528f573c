// The checks that every function makes before it trusts a caller's graph.
#pragma once

#include <kith/detail/message.hpp>
#include <kith/error.hpp>
#include <kith/graph/access/symmetry.hpp>
#include <kith/graph/arcs.hpp>

#include <cmath>
#include <cstdint>
#include <string>
#include <type_traits>
#include <vector>

namespace kith::detail {

/// Small enough that the sum of all weights is finite.
inline constexpr double max_weight = 1e290;

constexpr bool is_valid_weight(double weight) {
    return weight >= 0 && weight <= max_weight;
}

template <class From, class To>
phrase describe_bad_weight(const From& from, const To& to, double weight) {
    return phrase("edge ", from, " - ", to, " has weight ", weight,
                  ", but a weight must be a number from 0 to 1e290",
                  weight < 0 && weight >= -max_weight
                      ? ". Of the methods, only leiden takes negative ones, given `signed=true`"
                      : "");
}

inline void check_node_count(std::uint64_t count) {
    if (count >= none) {
        throw graph_error(message("a graph of ", count, " nodes is too large for 32-bit ids"));
    }
}

/// Throws argument_error for an id that is not below n, and calls it `what`.
void check_node(auto v, node_id n, const char* what) {
    if (static_cast<std::uint64_t>(v) >= n) {
        throw argument_error(message(what, " ", +v, " is not in a graph of ", n, " nodes"));
    }
}

/// A caller's list of ids, each checked so.
template <class Ids>
std::vector<node_id> nodes_within(node_id n, Ids& ids, const char* what) {
    std::vector<node_id> nodes;
    for (const auto v : ids) {
        check_node(v, n, what);
        nodes.push_back(static_cast<node_id>(v));
    }
    return nodes;
}

/// What the check of some rows has seen.
struct row_facts {
    bool loops = false;
    bool zeros = false;
    bool negative = false;
    std::uint64_t checksum = 0; // that of all rows is 0 if they are symmetric

    void operator+=(const row_facts& more) {
        loops = loops || more.loops;
        zeros = zeros || more.zeros;
        negative = negative || more.negative;
        checksum += more.checksum;
    }
};

/// Whether the rows have the type of an edge, such as `std::array<int, 2>`.
template <class G, class Row = std::remove_cvref_t<neighbour_range<G>>>
concept rows_look_like_edges =
    std::ranges::range<const G> && id_type<neighbour_type<G>> &&
    (pair_or_triple<Row> || std::extent_v<Row> == 2 || std::extent_v<Row> == 3);

inline constexpr const char* advice_on_edges =
    ". Each row is read as one node's neighbours: if the rows are edges, pass "
    "kith::make_graph(node_count, edges) or kith::keyed_graph(edges)";

template <class Id>
[[noreturn]] KITH_DETAIL_COLD void refuse_entry(node_id v, Id id, double weight, node_id n,
                                                bool may_be_edges) {
    throw graph_error(static_cast<std::uint64_t>(id) >= n
                          ? phrase("node ", v, " lists neighbour ", +id, ", but ids run from 0 to ",
                                   n - 1, may_be_edges ? advice_on_edges : "")
                          : describe_bad_weight(node_mention{v},
                                                node_mention{static_cast<std::int64_t>(id)},
                                                weight));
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
    row_checksum sum;
    for_each_entry(g, v, [&](auto id, double weight) {
        // A negative id wraps round to a huge one.
        if (static_cast<std::uint64_t>(id) >= n ||
            !is_valid_weight(signs ? std::abs(weight) : weight)) {
            refuse_entry(first + v, id, weight, n,
                         !may_be_weighted<G> &&
                             (listed_count(g, v) == 2 || listed_count(g, v) == 3));
        }
        seen.loops |= static_cast<node_id>(id) == first + v;
        seen.zeros |= weight == 0;
        seen.negative |= weight < 0;
        sum.add(static_cast<std::uint64_t>(id), weight == 1 ? 1 : row_checksum::mark_of(weight));
    });
    seen.checksum = sum.of_node(first + v);
    return seen;
}

} // namespace kith::detail
