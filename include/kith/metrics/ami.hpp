// Adjusted mutual information (Vinh, Epps and Bailey): NMI less what chance alone would give. Plain
// NMI rewards many small communities.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/metrics/nmi.hpp>

namespace kith {

/// Mutual information, adjusted for chance. 1 for equal partitions, and about 0, perhaps less, for
/// independent ones. It costs O(n), and a few steps for each pair of distinct sizes. Throws
/// argument_error if the node counts differ.
KITH_DETAIL_COMPILED double ami(const partition& a, const partition& b,
                                nmi_mean mean = nmi_mean::arithmetic);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/metrics/terms/entropy.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

namespace kith {

namespace detail {

/// The mean of -p ln p over the share p of n nodes that two random groups of these sizes have in
/// common. The sum runs outward from the likeliest overlap, until the terms vanish.
inline double expected_entropy_term(double a, double b, double n) {
    constexpr double negligible = 1e-18;
    const double likeliest = std::floor((a + 1) * (b + 1) / (n + 2));
    double sum = entropy_term(likeliest, n);
    double total = 1;
    for (const double step : {1.0, -1.0}) {
        for (double shared = likeliest, odds = 1; odds > negligible;) {
            const double neither = n - a - b + shared;
            odds *= step > 0 ? (a - shared) * (b - shared) / ((shared + 1) * (neither + 1))
                             : shared * neither / ((a - shared + 1) * (b - shared + 1));
            shared += step;
            sum += odds * entropy_term(shared, n);
            total += odds;
        }
    }
    return sum / total;
}

/// How many communities there are of each size.
inline std::map<node_id, double> size_counts(std::span<const node_id> sizes) {
    std::map<node_id, double> counts;
    for (const node_id size : sizes) {
        ++counts[size];
    }
    return counts;
}

} // namespace detail

KITH_DETAIL_COMPILED double ami(const partition& a, const partition& b, nmi_mean mean) {
    const auto table = cross_tabulate(a, b);
    const auto is_trivial = [](const partition& p) {
        return p.community_count() == 1 || p.community_count() == p.node_count();
    };
    if (a == b || is_trivial(a) || is_trivial(b)) {
        return a == b ? 1 : 0;
    }
    double by_chance = 0; // the joint entropy
    const auto columns = detail::size_counts(table.column_sizes);
    for (const auto& [row_size, rows] : detail::size_counts(table.row_sizes)) {
        for (const auto& [size, count] : columns) {
            by_chance += rows * count * detail::expected_entropy_term(row_size, size, table.nodes);
        }
    }
    const double first = detail::entropy(table.row_sizes, table.nodes);
    const double second = detail::entropy(table.column_sizes, table.nodes);
    const double most = detail::combine(first, second, mean) - (first + second - by_chance);
    return std::min((by_chance - detail::joint_entropy(table)) / most, 1.0);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
