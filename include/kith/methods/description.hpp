// What the table of methods says about each method and its options.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/feature_table.hpp>
#include <kith/graph/tag_sets.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace kith {

/// The kinds of value that an option can take. In the order of option_value's alternatives.
enum class option_type : std::uint8_t {
    flag,     ///< true or false
    count,    ///< a whole number
    number,   ///< a real number
    word,     ///< one of option_info::words
    labels,   ///< a starting label for each node
    tags,     ///< the address of a tag_sets
    features, ///< the address of a feature_table
    sizes,    ///< a number for each node
};

/// The value of any method's option. It converts from each type that it can hold.
struct option_value {
    using labels = std::vector<std::uint32_t>; ///< one a node, or kith::none

    /// The alternatives are in the order of option_type.
    std::variant<bool, std::int64_t, double, std::string, labels, const tag_sets*,
                 const feature_table*, std::vector<double>>
        held;

    /// Implicit, so that settings can be written as `{{"k", 4}}`.
    template <class T>
        requires std::constructible_from<decltype(held), T> &&
                 (!std::unsigned_integral<T> || std::same_as<T, bool>)
    option_value(T value) : held(std::move(value)) {}

    /// A count too large to hold becomes the largest that can be.
    option_value(std::uint64_t count)
        : held(static_cast<std::int64_t>(std::min(count, ~std::uint64_t{0} >> 1U))) {}

    /// Which alternative it holds.
    [[nodiscard]] option_type type() const { return static_cast<option_type>(held.index()); }
};

/// One option of a method: enough to check a value, and to offer a flag or a keyword for it.
struct option_info {
    std::string_view name; ///< the command's flag has hyphens for its underscores
    std::string_view help; ///< a short line for the user
    double least = 0;      ///< of a count or a number
    double most = std::numeric_limits<double>::infinity(); ///< likewise
    option_type type = option_type::flag;                  ///< what kind of value it takes
    std::vector<std::string_view> words{};                 ///< the values of a word
    std::optional<option_value> fallback{}; ///< the default, unless the method chooses
    bool required = false;                  ///< whether the method cannot run without it
};

/// How much of a method heeds the edges' weights.
enum class weight_use : std::uint8_t {
    full,     ///< they count throughout
    cut_only, ///< weights choose where the dendrogram is cut, and the merges count edges
    ignored,  ///< every edge counts the same
};

/// "full", "cut_only" or "ignored".
constexpr std::string_view to_string(weight_use use) {
    return use == weight_use::full ? "full" : use == weight_use::cut_only ? "cut_only" : "ignored";
}

/// A row of the table of methods: what a method can do, and which options it takes.
struct method_info {
    std::string_view name;                 ///< as kith::detect and the command spell it
    std::string_view summary;              ///< a short line for the user
    weight_use weights = weight_use::full; ///< where the edges' weights count
    bool uses_direction = false; ///< if not, it runs on a directed graph's undirected form
    bool overlapping = false;    ///< whether it can put a node in several communities
    bool connected = true;       ///< whether each community is, at the default options
    bool seeded = true;          ///< whether another seed may give another answer
    /// Above this many edges it takes more than some seconds.
    double slow_above_edges = std::numeric_limits<double>::infinity();
    /// The same for paths of two steps. No method is slowed by those.
    double slow_above_paths = std::numeric_limits<double>::infinity();
    std::vector<option_info> options{}; ///< its own, without those in method_settings
    double bytes_a_node = 100;          ///< for memory_for
    double bytes_an_edge = 40;          ///< likewise

    /// About how many bytes a run at the default options needs beside the graph.
    [[nodiscard]] double memory_for(double nodes, double edges) const {
        return (bytes_a_node * nodes) + (bytes_an_edge * edges);
    }

    /// Null if the method has no option of that name.
    [[nodiscard]] const option_info* option(std::string_view wanted) const {
        const auto found = std::ranges::find(options, wanted, &option_info::name);
        return found == options.end() ? nullptr : &*found;
    }
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
