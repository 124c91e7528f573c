// One community for each node.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/memory.hpp>
#include <kith/detail/message.hpp>
#include <kith/error.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

namespace kith {

/// Puts each node in exactly one community. Communities are numbered from 0 in order of their first
/// member, so two partitions are equal exactly when they group the nodes alike.
class partition {
public:
    partition() = default;

    /// From one label a node: integers, strings, or anything else that can be ordered.
    template <std::ranges::forward_range Labels>
        requires std::totally_ordered<std::ranges::range_value_t<Labels>>
    explicit partition(const Labels& labels) {
        using label = std::ranges::range_value_t<Labels>;
        const auto n = static_cast<std::size_t>(std::ranges::distance(labels));
        if constexpr (std::integral<label>) {
            const auto index = [](label x) { return static_cast<std::size_t>(x); };
            if (std::ranges::all_of(labels, [&](label x) { return index(x) <= 2 * n; })) {
                std::vector<community_id> numbers(n == 0 ? 0 : index(std::ranges::max(labels)) + 1,
                                                  none);
                number(labels, n, [&](label x) -> community_id& { return numbers[index(x)]; });
                return;
            }
        }
        std::map<label, community_id> numbers;
        number(labels, n, [&](const label& x) -> community_id& {
            return numbers.try_emplace(x, none).first->second;
        });
    }

    /// From labels in braces: `kith::partition{0, 0, 1}`.
    KITH_DETAIL_IF_USED
    partition(std::initializer_list<std::int64_t> labels) : partition(std::span(labels)) {}

    /// For the library's own use: the labels must already be numbered by first member.
    partition(detail::buffer<community_id> numbered, community_id count)
        : community_(std::move(numbered)), count_(count) {}

    /// Every node below this has a community.
    [[nodiscard]] node_id node_count() const { return static_cast<node_id>(community_.size()); }
    /// Communities are numbered below this, and none is empty.
    [[nodiscard]] community_id community_count() const { return community_.empty() ? 0 : count_; }

    /// The community of node v.
    community_id operator[](std::size_t v) const { return community_[v]; }
    /// Each node's community. The span lasts as long as the partition.
    [[nodiscard]] std::span<const community_id> labels() const { return community_; }

    /// The number of members of each community.
    [[nodiscard]] std::vector<node_id> sizes() const {
        std::vector<node_id> sizes(community_count());
        for (const community_id c : community_) {
            ++sizes[c];
        }
        return sizes;
    }

    /// The members of each community, in rising order.
    [[nodiscard]] std::vector<std::vector<node_id>> communities() const {
        std::vector<std::vector<node_id>> members(community_count());
        for (node_id v = 0; v < node_count(); ++v) {
            members[community_[v]].push_back(v);
        }
        return members;
    }

    /// Whether both group the same nodes alike, whatever labels they were made from.
    friend bool operator==(const partition& a, const partition& b) {
        return a.community_ == b.community_;
    }

private:
    template <class Labels, class Lookup>
    void number(const Labels& labels, std::size_t n, const Lookup& number_of) {
        community_.reserve(n);
        for (const auto& label : labels) {
            community_id& c = number_of(label);
            if (c == none) {
                c = count_++;
            }
            community_.push_back(c);
        }
    }

    detail::buffer<community_id> community_;
    community_id count_ = 0;
};

namespace detail {

inline void check_same_nodes(node_id first, node_id second, std::string_view what) {
    if (first != second) {
        throw argument_error(message(what, " must have the same nodes, but one has ", first,
                                     " and the other ", second));
    }
}

} // namespace detail
} // namespace kith

#include <kith/detail/restore_macros.hpp>
