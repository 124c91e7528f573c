// Numbers for the communities, from the largest down.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace kith {

namespace detail {

/// The places of the sizes. Of equals, the lower comes first.
KITH_DETAIL_COLD inline std::vector<community_id> largest_first(std::span<const node_id> sizes) {
    std::vector<community_id> order(sizes.size());
    std::iota(order.begin(), order.end(), community_id{0});
    std::ranges::sort(order, {}, [&](community_id c) { return std::pair(none - sizes[c], c); });
    return order;
}

} // namespace detail

/// For each community of a partition or cover, its place by size: 0 for the largest. Of equals, the
/// one with the lower number comes first.
template <class Communities>
std::vector<community_id> ranks_by_size(const Communities& communities) {
    const std::vector<community_id> order = detail::largest_first(communities.sizes());
    std::vector<community_id> ranks(order.size());
    for (community_id rank = 0; rank < order.size(); ++rank) {
        ranks[order[rank]] = rank;
    }
    return ranks;
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
