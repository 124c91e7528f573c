// The order in which a hierarchical method joins communities, from single nodes upwards.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/detail/arguments.hpp>
#include <kith/detail/disjoint_sets.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace kith {

/// A sequence of merges, which can be cut at any number of communities. To cut at the best
/// modularity or NMI, see metrics/best_cut.hpp.
class dendrogram {
public:
    /// Joins two communities, each named by its smallest member.
    struct merge {
        node_id first;  ///< in merges(), the smaller of the two, which then names their union
        node_id second; ///< names the other community

        friend bool operator==(const merge&, const merge&) = default;
    };

    dendrogram() = default;

    /// Here a merge may name its communities by any of their members.
    /// Throws argument_error for a node out of range, or a merge within one community.
    KITH_DETAIL_COMPILED dendrogram(std::size_t node_count, std::vector<merge> merges);

    /// The number of leaves.
    [[nodiscard]] node_id node_count() const { return node_count_; }
    /// In the order in which they were made.
    [[nodiscard]] std::span<const merge> merges() const { return merges_; }

    /// The number of communities after the last merge.
    [[nodiscard]] community_id least_communities() const {
        return merges_.empty() ? node_count_ : node_count_ - static_cast<node_id>(merges_.size());
    }

    /// The partition into k communities, or into least_communities() if that is more. Near O(n).
    /// Throws argument_error if k is 0 or above the node count.
    [[nodiscard]] KITH_DETAIL_COMPILED partition cut(std::size_t k) const;

    friend bool operator==(const dendrogram&, const dendrogram&) = default;

private:
    node_id node_count_ = 0;
    std::vector<merge> merges_;
};

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_COMMUNITY)
namespace kith {

KITH_DETAIL_COMPILED dendrogram::dendrogram(std::size_t node_count, std::vector<merge> merges)
    : node_count_(static_cast<node_id>(node_count)), merges_(std::move(merges)) {
    detail::disjoint_sets sets(node_count);
    for (auto& [a, b] : merges_) {
        if (std::max(a, b) >= node_count || sets.root(a) == sets.root(b)) {
            throw argument_error(detail::message("nodes ", a, " and ", b,
                                                 " are not in two communities of a dendrogram of ",
                                                 node_count, " nodes"));
        }
        const node_id x = sets.root(a);
        const node_id y = sets.root(b);
        sets.join(x, y);
        a = std::min(x, y);
        b = std::max(x, y);
    }
}

KITH_DETAIL_COMPILED partition dendrogram::cut(std::size_t k) const {
    detail::check_k(k, node_count_);
    detail::disjoint_sets sets(node_count_);
    for (const auto [a, b] : merges().first(std::min(node_count_ - k, merges_.size()))) {
        sets.join(a, b);
    }
    return partition(sets.flatten());
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
