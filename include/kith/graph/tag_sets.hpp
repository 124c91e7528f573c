// The tags that each node holds.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/jagged.hpp>
#include <kith/detail/memory.hpp>
#include <kith/error.hpp>
#include <kith/graph/node_names.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <ranges>
#include <span>
#include <string_view>
#include <vector>

namespace kith {

/// A tag's place in tag_sets::names().
using tag_id = std::uint32_t;

/// A set of tags for each node. Tags are numbered in the byte order of their names, so the order
/// they came in changes nothing.
class tag_sets {
public:
    /// Says that one node holds one tag.
    struct holding {
        node_id node; ///< the holder
        tag_id tag;   ///< a place in the names that are passed with it
    };

    tag_sets() = default;

    /// From a list of names for each node, such as `std::vector<std::vector<std::string>>`.
    template <std::ranges::input_range Lists>
        requires std::convertible_to<
            std::ranges::range_reference_t<std::ranges::range_reference_t<const Lists>>,
            std::string_view>
    explicit tag_sets(const Lists& lists) {
        detail::name_table names;
        std::vector<holding> holdings;
        node_id v = 0;
        for (const auto& list : lists) {
            for (const auto& name : list) {
                holdings.push_back({v, names.intern(name)});
            }
            ++v;
        }
        *this = tag_sets(v, names.names(), holdings);
    }

    /// From names in braces: `kith::tag_sets{{"jazz", "folk"}, {"jazz"}}`.
    KITH_DETAIL_COMPILED
    tag_sets(std::initializer_list<std::initializer_list<std::string_view>> lists);

    /// From pairs of a node and a place in `names`, which must be distinct. Repeats count once.
    /// Throws argument_error for a pair that is out of range.
    KITH_DETAIL_COMPILED tag_sets(std::size_t node_count, const node_names& names,
                                  std::span<const holding> holdings);

    /// Includes the nodes without tags.
    [[nodiscard]] node_id node_count() const { return static_cast<node_id>(by_node_.size()); }
    /// The number of distinct tags. Each tag_id is below it.
    [[nodiscard]] tag_id tag_count() const { return names_.size(); }
    /// The number of (node, tag) pairs.
    [[nodiscard]] std::size_t holding_count() const { return by_node_.items().size(); }
    /// Each tag's name, by its tag_id.
    [[nodiscard]] const node_names& names() const { return names_; }

    /// Node v's tags, in rising order.
    std::span<const tag_id> operator[](std::size_t v) const { return by_node_[v]; }

    friend bool operator==(const tag_sets&, const tag_sets&) = default;

private:
    node_names names_;
    detail::jagged<tag_id> by_node_;
};

namespace detail {

inline jagged<node_id> holders_of(const tag_sets& tags) {
    return jagged<node_id>::collect(tags.tag_count(), [&](const auto& put) {
        for (node_id v = 0; v < tags.node_count(); ++v) {
            for (const tag_id t : tags[v]) {
                put(t, v);
            }
        }
    });
}

} // namespace detail
} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_ATTRIBUTES)
namespace kith {

KITH_DETAIL_COMPILED
tag_sets::tag_sets(std::initializer_list<std::initializer_list<std::string_view>> lists)
    : tag_sets(std::span(lists)) {}

KITH_DETAIL_COMPILED tag_sets::tag_sets(std::size_t node_count, const node_names& names,
                                        std::span<const holding> holdings) {
    auto order = detail::identity(names.size());
    std::sort(order.begin(), order.end(), [&](tag_id a, tag_id b) { return names[a] < names[b]; });
    std::vector<tag_id> number(names.size());
    for (const tag_id place : order) {
        number[place] = names_.size();
        names_.push_back(names[place]);
    }
    auto listed = detail::jagged<tag_id>::collect(node_count, [&](const auto& put) {
        for (const auto [node, tag] : holdings) {
            if (node >= node_count || tag >= names.size()) {
                throw argument_error(detail::message("node ", node, " holds tag ", tag,
                                                     ", but there are ", node_count, " nodes and ",
                                                     names.size(), " tags"));
            }
            put(node, number[tag]);
        }
    });
    for (std::size_t v = 0; v < node_count; ++v) {
        const std::span<tag_id> tags = listed[v];
        std::sort(tags.begin(), tags.end());
        std::for_each(tags.begin(), std::unique(tags.begin(), tags.end()),
                      [&](tag_id t) { by_node_.push(t); });
        by_node_.end_row();
    }
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
