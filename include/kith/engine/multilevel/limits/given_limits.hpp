// The limits that a caller asks for, checked against each other and against the nodes.
#pragma once

#include <kith/detail/arguments.hpp>
#include <kith/engine/sweeping/node_limits.hpp>
#include <kith/engine/sweeping/starting_labels.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>

namespace kith::detail {

inline void check_sizes(std::optional<node_id> least, std::optional<node_id> most) {
    check_range("max_size", most.value_or(1), 1);
    check_range("min_size", least.value_or(1), 1);
    if (most && least > most) {
        throw argument_error(phrase("`min_size` ", *least, " is above `max_size` ", *most));
    }
}

struct wanted_sizes {
    std::optional<node_id> least;
    std::optional<node_id> most;
    std::optional<community_id> k;
};

/// Limits are kept in whole numbers, so that tasks may add them up in any order.
KITH_DETAIL_IF_USED
buffer<node_id> whole_sizes(std::span<const double> sizes, node_id most) {
    double total = 0;
    for (const double size : sizes) {
        require(size == std::floor(size), "`node_sizes` has ", size,
                ", but beside `max_size` or `min_size` it needs whole numbers; multiply them all");
        require(size <= most, "a node has size ", size, ", which is above `max_size` ", most);
        total += size;
    }
    require(total < none, "`node_sizes` adds up to ", total,
            ", but beside `max_size` or `min_size` ", "it must stay below ", none);
    return {sizes.begin(), sizes.end()};
}

/// 0 where no community could be smaller anyway.
inline node_id binding_min_size(std::optional<node_id> least, std::span<const double> node_sizes) {
    const bool binds = least != 1 || std::ranges::find(node_sizes, 0) != node_sizes.end();
    return binds ? least.value_or(0) : 0;
}

/// The smallest size is checked but not set, since passes from single nodes cannot keep it.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER node_limits given_limits(const wanted_sizes& wanted,
                                            std::span<const double> node_sizes, node_id n,
                                            const starting_labels& start) {
    check_k(wanted.k, n);
    check_sizes(wanted.least, wanted.most);
    const node_id most = wanted.most.value_or(none);
    const bool bounded = wanted.most || wanted.least;
    node_limits limits{.max_size = most,
                       .sizes = bounded && !node_sizes.empty()
                                    ? whole_sizes(node_sizes, most)
                                    : buffer<node_id>(bounded || wanted.k ? n : 0, 1),
                       .fixed = start.fixed()};
    buffer<node_id> held(limits.fixed.size(), none); // by label: the size of its fixed nodes
    std::uint64_t groups = 0;
    std::uint64_t free = n;
    for (node_id v = 0; v < held.size(); ++v) {
        if (limits.is_fixed(v)) {
            node_id& size = held[start.as_given()[v]];
            groups += static_cast<std::uint64_t>(size == none);
            size = (size == none ? 0 : size) + (bounded ? limits.sizes[v] : 1);
            --free;
        }
    }
    for (const node_id size : held) {
        require(size == none || size <= most, size,
                " fixed nodes have one label, which is above `max_size` ", most);
    }
    if (const std::uint64_t k = wanted.k.value_or(0); k != 0) {
        std::uint64_t all = 0;
        for (const node_id size : limits.sizes) {
            all += size;
        }
        const node_id least = wanted.least.value_or(0);
        require(k * most >= all, "`k` ", k, " times `max_size` ", most, " cannot hold ", all,
                " nodes");
        require(k * least <= all, "`k` ", k, " times `min_size` ", least, " is more than the ", all,
                " nodes");
        require(k >= groups, "`k` is ", k, ", but the fixed nodes have ", groups, " labels");
        require(k <= groups + free, "`k` is ", k, ", but the fixed nodes leave room for only ",
                groups + free, " communities");
    }
    return limits;
}

} // namespace kith::detail
