// Entropies of communities and of their overlaps, in nats.
#pragma once

#include <kith/metrics/contingency.hpp>
#include <kith/metrics/nmi_mean.hpp>

#include <algorithm>
#include <cmath>
#include <span>

namespace kith::detail {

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

/// H(x | y), or H(x) if y is more like x's complement than like x.
inline double conditional_entropy(double x, double y, double both, double n) {
    const double agree = entropy_term(both, n) + entropy_term(n - x - y + both, n);
    const double differ = entropy_term(x - both, n) + entropy_term(y - both, n);
    return agree >= differ ? agree + differ - binary_entropy(y, n) : binary_entropy(x, n);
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

} // namespace kith::detail
