// Tells from the type of a caller's range what its items are, and what type its keys have.
#pragma once

#include <kith/graph/concepts.hpp>

#include <concepts>
#include <functional>
#include <ranges>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>

namespace kith::detail {

template <class T>
concept text_type = std::convertible_to<const T&, std::string_view>;

/// Text of any type is kept as a string, so that the graph does not point into the caller's data.
template <class T>
using kept_key =
    std::conditional_t<text_type<std::remove_cvref_t<T>>, std::string, std::remove_cvref_t<T>>;

template <class From, class To>
using common_key = std::common_type_t<kept_key<From>, kept_key<To>>;

template <std::size_t Index, class Item>
using part_of = std::remove_cvref_t<std::tuple_element_t<Index, Item>>;

/// A key and its neighbours. A key that is itself a range, such as a string, is no list of them.
template <class Item>
concept keyed_row =
    std::tuple_size<Item>::value == 2 && std::ranges::input_range<part_of<1, Item>> &&
    !text_type<part_of<1, Item>> && !std::same_as<part_of<0, Item>, part_of<1, Item>>;

template <class Item>
concept keyed_edge = pair_or_triple<Item> && !keyed_row<Item> && requires {
    typename common_key<part_of<0, Item>, part_of<1, Item>>;
} && (std::tuple_size<Item>::value == 2 || weight_type<part_of<2, Item>>);

/// For an item that is neither, any type will do: the constructor says what is wrong.
template <class Item>
struct key_in {
    using type = int;
};

template <keyed_row Item>
struct key_in<Item> {
    using type = kept_key<part_of<0, Item>>;
};

template <keyed_edge Item>
struct key_in<Item> {
    using type = common_key<part_of<0, Item>, part_of<1, Item>>;
};

/// Whether a neighbour in a keyed_row is a (key, weight) pair, and not a key that is a pair.
template <class Neighbour, class Key>
concept weighted_neighbour =
    std::tuple_size<Neighbour>::value == 2 && weight_type<part_of<1, Neighbour>> &&
    !std::convertible_to<const Neighbour&, Key>;

template <class Projection, class Range>
using projected =
    std::invoke_result_t<Projection&,
                         std::remove_reference_t<std::ranges::range_reference_t<Range>>&>;

template <class Projection, class Range>
concept projection_of = requires { typename projected<Projection, Range>; };

} // namespace kith::detail
