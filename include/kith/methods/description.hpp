// What the table of methods says about each method and its options.
#pragma once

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

/// In the order of option_value's alternatives.
enum class option_type : std::uint8_t { flag, count, number, word, labels, tags, features, sizes };

struct option_value {
    using labels = std::vector<std::uint32_t>; ///< one a node, or kith::none

    std::variant<bool, std::int64_t, double, std::string, labels, const tag_sets*,
                 const feature_table*, std::vector<double>>
        held;

    template <class T>
        requires std::constructible_from<decltype(held), T> &&
                 (!std::unsigned_integral<T> || std::same_as<T, bool>)
    option_value(T value) : held(std::move(value)) {}

    /// A count too large to hold becomes the largest that can be.
    option_value(std::uint64_t count)
        : held(static_cast<std::int64_t>(std::min(count, ~std::uint64_t{0} >> 1U))) {}

    [[nodiscard]] option_type type() const { return static_cast<option_type>(held.index()); }
};

struct option_info {
    std::string_view name; ///< the command's flag has hyphens for its underscores
    std::string_view help;
    double least = 0; ///< of a count or a number
    double most = std::numeric_limits<double>::infinity();
    option_type type = option_type::flag;
    std::vector<std::string_view> words{};  ///< the values of a word
    std::optional<option_value> fallback{}; ///< the default, unless the method chooses
    bool required = false;                  ///< whether the method cannot run without it
};

enum class weight_use : std::uint8_t {
    full,
    cut_only, ///< weights choose where the dendrogram is cut, and the merges count edges
    ignored,
};

struct method_info {
    std::string_view name;
    std::string_view summary;
    weight_use weights = weight_use::full;
    bool uses_direction = false; ///< if not, it runs on a directed graph's undirected form
    bool overlapping = false;    ///< whether it can put a node in several communities
    bool connected = true;       ///< whether each community is, at the default options
    bool seeded = true;          ///< whether another seed may give another answer
    /// Above this many edges it takes more than some seconds.
    double slow_above_edges = std::numeric_limits<double>::infinity();
    /// The same for paths of two steps. No method is slowed by those.
    double slow_above_paths = std::numeric_limits<double>::infinity();
    std::vector<option_info> options{};

    /// Null if the method has no option of that name.
    [[nodiscard]] const option_info* option(std::string_view wanted) const {
        const auto found = std::ranges::find(options, wanted, &option_info::name);
        return found == options.end() ? nullptr : &*found;
    }
};

} // namespace kith
