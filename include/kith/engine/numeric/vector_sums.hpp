// Sums of vectors over the nodes, which come out the same at any thread count.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace kith::detail {

/// The sums of vectors of `size` doubles, to which add(begin, end, sums) contributes for each range
/// of nodes. They are added in a fixed order.
template <class Add>
std::vector<double> sum_over_nodes(thread_team& team, node_id n, std::size_t size, const Add& add) {
    const std::size_t grain = std::max({default_grain / 4, size / 4, divide_up(n, 256)});
    const std::size_t stride = size + 16; // keeps the parts off each other's cache lines
    std::vector<double> parts(divide_up(n, grain) * stride);
    parallel_ranges(team, n, grain, [&](node_id begin, node_id end, unsigned) {
        add(begin, end, std::span(parts).subspan(begin / grain * stride, size));
    });
    std::vector<double> sums(size);
    for (std::size_t part = 0; part < parts.size(); part += stride) {
        for (std::size_t i = 0; i < size; ++i) {
            sums[i] += parts[part + i];
        }
    }
    return sums;
}

} // namespace kith::detail
