// Quick tests of whether a graph's lists are symmetric. For the culprit, see validate.hpp.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/detail/random.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace kith::detail {

/// Whether every arc has its reverse, by a checksum in which the two cancel.
template <class...>
bool lists_are_symmetric(const graph_view& g, thread_team& team) {
    return g.is_symmetric || 0 == parallel_sum(team, g.nodes, [&](node_id v) {
                                 std::uint64_t sum = 0;
                                 for_each_link(g, v, [&](node_id u, double) {
                                     const std::uint64_t print = scramble(
                                         (std::uint64_t{std::min(u, v)} << 32U) | std::max(u, v));
                                     sum += u > v ? print : 0 - print;
                                 });
                                 return sum;
                             });
}

/// Whether every arc has its reverse, of the same weight but for what 32-bit floats lose.
inline bool is_symmetric(const csr_graph& g) {
    // A small entry of a correlation matrix is a difference of large terms, and has their error.
    constexpr double float_error = 1e-6;
    double largest = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        for (const double weight : g.weights(v)) {
            largest = std::max(largest, std::abs(weight));
        }
    }
    const auto alike = [&](double a, double b) {
        const double size = std::max(std::abs(a), std::abs(b));
        return std::abs(a - b) <= float_error * std::min(largest, 1e4 * size) &&
               (a == b || a != std::floor(a) || b != std::floor(b) || size > 0x1p24);
    };
    for (node_id v = 0; v < g.node_count(); ++v) {
        for (std::size_t i = 0; i < g.neighbours(v).size(); ++i) {
            const node_id u = g.neighbours(v)[i];
            const auto back = g.neighbours(u);
            const auto at =
                static_cast<std::size_t>(std::ranges::lower_bound(back, v) - back.begin());
            if (at == back.size() || back[at] != v ||
                (g.is_weighted() && !alike(g.weights(v)[i], g.weights(u)[at]))) {
                return false;
            }
        }
    }
    return true;
}

} // namespace kith::detail
