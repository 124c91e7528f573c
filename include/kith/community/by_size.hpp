// Numbers for the communities, from the largest down.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace kith {

/// For each community of a partition or cover, its place by size: 0 for the largest. Of equals, the
/// one with the lower number comes first.
template <class Communities>
std::vector<community_id> ranks_by_size(const Communities& communities) {
    const std::vector<node_id> sizes = communities.sizes();
    std::vector<community_id> order(sizes.size());
    std::iota(order.begin(), order.end(), community_id{0});
    std::ranges::sort(order, {}, [&](community_id c) { return std::pair(none - sizes[c], c); });
    std::vector<community_id> ranks(sizes.size());
    for (community_id rank = 0; rank < order.size(); ++rank) {
        ranks[order[rank]] = rank;
    }
    return ranks;
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
