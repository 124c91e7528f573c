// Builds a csr_graph from edges in any order.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/access/check.hpp>
#include <kith/graph/building/assemble.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <ranges>
#include <tuple>
#include <utility>

namespace kith {

/// Collects edges, then sorts them into a csr_graph in O(n + m log(largest degree)).
///
/// Give an undirected edge once, from either end. The graph is weighted if any edge came with a
/// weight; the others then weigh 1. Repeats count once without weights and add up with them.
class graph_builder {
public:
    /// The graph gets at least `node_count` nodes, and more if the edges name them.
    explicit graph_builder(std::size_t node_count = 0, direction kind = direction::undirected)
        : node_count_(node_count), kind_(kind) {
        detail::check_node_count(node_count);
    }

    /// Throws graph_error for an id that is negative or beyond 32 bits.
    void add_edge(detail::id_type auto from, detail::id_type auto to) {
        admit(from, to);
        buffer_.add(static_cast<node_id>(from), static_cast<node_id>(to));
    }

    /// Also throws graph_error for a NaN or infinite weight. Weight 0 adds only the nodes, and a
    /// negative one makes a signed graph, which few functions take.
    void add_edge(detail::id_type auto from, detail::id_type auto to, double weight) {
        if (!detail::is_valid_weight(std::abs(weight))) {
            throw graph_error(detail::describe_bad_weight(+from, +to, weight));
        }
        admit(from, to);
        weighted_ = true;
        if (weight != 0) {
            buffer_.add(static_cast<node_id>(from), static_cast<node_id>(to), weight);
        }
    }

    /// Moves the edges into a graph, and leaves the builder without any.
    [[nodiscard]] KITH_DETAIL_COMPILED csr_graph build(unsigned threads = 0);

private:
    void admit(auto from, auto to) {
        const auto top = std::max(static_cast<std::uint64_t>(from), static_cast<std::uint64_t>(to));
        if (top >= none - 1) {
            throw graph_error(
                detail::message("edge ", +from, " - ", +to, " has an id outside 0 to ", none - 2));
        }
        node_count_ = std::max(node_count_, top + 1);
        ++added_;
    }

    detail::edge_buffer buffer_;
    std::uint64_t node_count_;
    std::uint64_t added_ = 0;
    direction kind_;
    bool weighted_ = false;
};

namespace detail {
template <class Edge>
concept edge_of_ids = pair_or_triple<Edge> && id_type<std::tuple_element_t<0, Edge>> &&
                      id_type<std::tuple_element_t<1, Edge>>;
} // namespace detail

/// A graph of exactly `node_count` nodes from a range of (from, to) pairs or (from, to, weight)
/// tuples, or from a braced list: `make_graph(3, {{0, 1}, {1, 2}})`. Repeats are as in
/// graph_builder. Throws graph_error for a bad weight or an id out of range.
template <std::ranges::input_range Edges = std::initializer_list<std::pair<int, int>>>
csr_graph make_graph(std::size_t node_count, const Edges& edges,
                     direction kind = direction::undirected, unsigned threads = 0) {
    static_assert(detail::edge_of_ids<std::ranges::range_value_t<Edges>>,
                  "kith::make_graph takes (from, to) or (from, to, weight) with integer ids; for "
                  "structs or other keys, use kith::keyed_graph");
    graph_builder builder(node_count, kind);
    for (const auto& edge : edges) {
        const auto add = [&](auto from, auto to, auto... weight) {
            if (std::max(static_cast<std::uint64_t>(from), static_cast<std::uint64_t>(to)) >=
                node_count) {
                throw graph_error(detail::message(
                    "edge ", +from, " - ", +to, " does not fit a graph of ", node_count, " nodes"));
            }
            builder.add_edge(from, to, static_cast<double>(weight)...);
        };
        if constexpr (detail::edge_of_ids<std::ranges::range_value_t<Edges>>) {
            std::apply(add, edge);
        }
    }
    return builder.build(threads);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_GRAPH)
namespace kith {

KITH_DETAIL_COMPILED csr_graph graph_builder::build(unsigned threads) {
    return detail::with_team(threads, std::exchange(added_, 0), [&](detail::thread_team& team) {
        merge_report unused;
        return detail::assemble_signed(
            static_cast<node_id>(node_count_), buffer_.take(),
            {.directed = kind_ == direction::directed, .weighted = weighted_}, team, unused);
    });
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
