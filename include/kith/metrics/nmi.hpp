// Normalised mutual information between two partitions.
#pragma once

#include <kith/metrics/contingency.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

namespace kith {

/// How the two entropies combine into the divisor.
enum class nmi_mean : std::uint8_t { arithmetic, geometric, min, max };

namespace detail {

/// -p ln p for p = count / n.
inline double entropy_term(double count, double n) {
    return count > 0 ? -(count / n) * std::log(count / n) : 0;
}

inline double binary_entropy(double size, double n) {
    return entropy_term(size, n) + entropy_term(n - size, n);
}

inline double entropy(std::span<const node_id> sizes, double n) {
    double sum = 0;
    for (const node_id size : sizes) {
        sum += entropy_term(size, n);
    }
    return sum;
}

inline double joint_entropy(const contingency& table) {
    double sum = 0;
    for (const auto& cell : table.cells) {
        sum += entropy_term(cell.count, table.nodes);
    }
    return sum;
}

inline double combine(double a, double b, nmi_mean mean) {
    switch (mean) {
    case nmi_mean::geometric: return std::sqrt(a * b);
    case nmi_mean::min: return std::min(a, b);
    case nmi_mean::max: return std::max(a, b);
    case nmi_mean::arithmetic: break;
    }
    return (a + b) / 2;
}

} // namespace detail

/// From 0 (independent) to 1 (equal), in O(n). If both partitions are a single community the score
/// is 1, and if exactly one is, 0. Throws argument_error if their node counts differ.
inline double nmi(const partition& a, const partition& b, nmi_mean mean = nmi_mean::arithmetic) {
    const auto table = detail::cross_tabulate(a, b);
    if (a == b) {
        return 1;
    }
    if (a.community_count() == 1 || b.community_count() == 1) {
        return 0;
    }
    const double first = detail::entropy(table.row_sizes, table.nodes);
    const double second = detail::entropy(table.column_sizes, table.nodes);
    const double joint = detail::joint_entropy(table);
    return std::clamp((first + second - joint) / detail::combine(first, second, mean), 0.0, 1.0);
}

} // namespace kith
