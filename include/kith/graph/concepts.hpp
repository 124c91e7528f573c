// What kith needs from a graph, and the one place to tell it about your own type.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/types.hpp>

#include <concepts>
#include <cstddef>
#include <ranges>
#include <tuple>
#include <type_traits>
#include <utility>

namespace kith {

/// Specialise this to use your own graph type without a copy. Nodes are numbered from 0.
///
///     static std::size_t node_count(const G&);
///     static Range neighbours(const G&, node_id);  // of ids, or of (id, weight) pairs
///
/// and, if they apply:
///
///     static Range weights(const G&, node_id);     // beside a range of ids, in the same order
///     static bool is_weighted(const G&);           // false: weights() is not to be called
///     static bool is_directed(const G&);           // true: neighbours are the targets of arcs
///
/// An undirected graph lists an edge at both ends and a self-loop once. A neighbour listed twice
/// is two parallel edges, and weight 0 means no edge. Several threads may call these at once.
template <class G>
struct graph_traits {};

/// Nested standard containers, such as `std::vector<std::vector<int>>`, work as they are.
template <class G>
    requires std::ranges::random_access_range<const G> && std::ranges::sized_range<const G> &&
             std::ranges::forward_range<std::ranges::range_reference_t<const G>>
struct graph_traits<G> {
    static constexpr bool rows_stay_in_place = std::ranges::contiguous_range<const G>;

    static std::size_t node_count(const G& g) { return std::ranges::size(g); }

    static decltype(auto) neighbours(const G& g, node_id v) {
        return std::ranges::begin(g)[static_cast<std::ranges::range_difference_t<const G>>(v)];
    }
};

namespace detail {

template <class T>
concept id_type =
    std::integral<std::remove_cvref_t<T>> && !std::same_as<std::remove_cvref_t<T>, bool>;

template <class T>
concept weight_type = std::is_arithmetic_v<std::remove_cvref_t<T>>;

template <class T>
concept id_weight_pair = std::tuple_size<T>::value == 2 && id_type<std::tuple_element_t<0, T>> &&
                         weight_type<std::tuple_element_t<1, T>>;

template <class T>
concept pair_or_triple = std::tuple_size<T>::value == 2 || std::tuple_size<T>::value == 3;

template <class G>
using neighbour_range = decltype(graph_traits<G>::neighbours(std::declval<const G&>(), node_id{}));

template <class G>
using neighbour_type = std::ranges::range_value_t<neighbour_range<G>>;

/// kith's own view of any graph hands out its rows in another way: see graph_view.hpp.
struct graph_view;

template <class G>
concept is_view = std::same_as<G, graph_view>;

template <class G>
concept graph_traits_give_node_count = requires(const G& g) {
    { graph_traits<G>::node_count(g) } -> std::integral;
};

template <class G>
concept graph_traits_give_neighbours = is_view<G> || requires(const G& g, node_id v) {
    { graph_traits<G>::neighbours(g, v) } -> std::ranges::forward_range;
};

template <class G>
concept neighbours_are_ids_or_id_weight_pairs =
    is_view<G> || bool{id_type<neighbour_type<G>> || id_weight_pair<neighbour_type<G>>};

template <class G>
concept has_weight_range = requires(const G& g, node_id v) { graph_traits<G>::weights(g, v); };

template <class G>
concept may_be_weighted = id_weight_pair<neighbour_type<G>> || has_weight_range<G>;

/// Whether a row's address may be kept. That of a caller's own type may be of scratch space.
template <class G>
concept has_lasting_rows = graph_traits<G>::rows_stay_in_place;

template <class G>
concept may_be_directed = requires(const G& g) { graph_traits<G>::is_directed(g); };

template <class G>
concept is_graph = graph_traits_give_node_count<G> && graph_traits_give_neighbours<G> &&
                   neighbours_are_ids_or_id_weight_pairs<G>;

/// A compiler quotes the requirement that failed, and with it the advice.
constexpr bool holds(bool requirement, const char* /*advice*/) {
    return requirement;
}

} // namespace detail

/// A type whose graph_traits give its node count, and each node's neighbours as ids or as (id,
/// weight) pairs.
template <class G>
concept graph =
    detail::holds(
        detail::is_graph<G> || !std::ranges::range<G>,
        "a container must list the ids of each node's neighbours. For edges, other keys "
        "or a map, pass kith::keyed_graph(data) or kith::make_graph(node_count, edges)") &&
    detail::holds(detail::graph_traits_give_node_count<G>,
                  "specialise kith::graph_traits with node_count(g) and neighbours(g, v), or "
                  "include <kith/graph/boost.hpp> or <kith/graph/eigen.hpp> for their types") &&
    detail::holds(detail::graph_traits_give_neighbours<G>,
                  "kith::graph_traits needs neighbours(g, v), which returns a forward range") &&
    detail::holds(detail::is_graph<G>, "neighbours must be integer ids or (id, weight) pairs");

/// Of any kith::graph. Its nodes are numbered below this.
template <graph G>
node_id node_count(const G& g) {
    return static_cast<node_id>(graph_traits<G>::node_count(g));
}

/// Whether the neighbours are the targets of arcs. False unless the graph_traits say so.
template <graph G>
bool is_directed([[maybe_unused]] const G& g) {
    if constexpr (detail::may_be_directed<G>) {
        return graph_traits<G>::is_directed(g);
    } else {
        return false;
    }
}

/// What the graph_traits say, or else whether the type has weights at all.
template <graph G>
bool is_weighted([[maybe_unused]] const G& g) {
    if constexpr (requires { graph_traits<G>::is_weighted(g); }) {
        return graph_traits<G>::is_weighted(g);
    } else {
        return detail::may_be_weighted<G>;
    }
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
