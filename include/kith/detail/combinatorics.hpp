// Logarithms of counts of arrangements.
#pragma once

#include <kith/detail/compiler.hpp>

#include <cmath>
#include <numbers>

namespace kith::detail {

/// ln x!, for any x of at least 0, by Stirling's series. std::lgamma writes to a global.
KITH_DETAIL_OUT_OF_LINE inline double log_factorial(double x) {
    double surplus = 1;
    while (x < 16) {
        surplus *= ++x;
    }
    const double series = (1 - ((1 - (2 / (7 * x * x))) / (30 * x * x))) / (12 * x);
    return (x * std::log(x)) - x + std::log(std::sqrt(2 * std::numbers::pi * x) / surplus) + series;
}

inline double log_binomial(double all, double chosen) {
    return log_factorial(all) - log_factorial(chosen) - log_factorial(all - chosen);
}

/// The ways to deal like items into bins.
inline double log_dealings(double items, double bins) {
    return bins == 0 ? 0 : log_binomial(items + bins - 1, items);
}

/// The ways to join twice this many ends in pairs.
inline double log_pairings(double pairs) {
    return log_factorial(2 * pairs) - log_factorial(pairs) - (pairs * std::numbers::ln2);
}

} // namespace kith::detail
