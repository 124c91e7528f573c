// Scores that agree to about nine digits are a tie, so that rounding never decides one.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace kith::detail {

inline constexpr double tolerance = 1e-9;

/// For scores that are sums of positive terms.
inline bool clearly_above(double a, double b) {
    return a - b > tolerance * std::max(std::abs(a), std::abs(b));
}

inline bool tied(double a, double b) {
    return !clearly_above(a, b) && !clearly_above(b, a);
}

/// For scores that are differences, where `scale` is the size of the terms subtracted.
inline bool clearly_above(double a, double b, double scale) {
    return a - b > tolerance * scale;
}

/// Rounds to 32 significant bits, for keys that must be strictly ordered: values that differ only
/// by rounding then almost always become equal.
inline double snapped(double value) {
    constexpr std::uint64_t last_bit = std::uint64_t{1} << 21U;
    return std::bit_cast<double>((std::bit_cast<std::uint64_t>(value) + (last_bit / 2)) &
                                 ~(last_bit - 1));
}

/// Calls settle(first, last) on each run of tied items in a range that is sorted by score.
template <class Iterator, class Score, class Settle>
void settle_ties(Iterator first, Iterator last, const Score& score, const Settle& settle) {
    while (first != last) {
        Iterator end = first + 1;
        while (end != last && tied(score(*first), score(*end))) {
            ++end;
        }
        if (end - first > 1) {
            settle(first, end);
        }
        first = end;
    }
}

} // namespace kith::detail
