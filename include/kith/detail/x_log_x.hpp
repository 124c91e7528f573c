// x log2 x for an optimiser's inner loop. It has no branch, so several are worked at once, and it
// does not depend on the platform's logarithm.
#pragma once

#include <kith/detail/compiler.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace kith::detail {

/// Within 1e-11 x of the true value. An x that rounding has taken below 0 counts as -x.
KITH_DETAIL_INLINE double x_log_x(double x) {
    constexpr double least = 1e-300;
    constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
    constexpr auto root_half = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
    x = std::abs(x) + least;
    // x is 2^exponent times m, which lies between the roots of a half and of two.
    const auto bits = std::bit_cast<std::uint64_t>(x);
    const std::uint64_t biased = (bits + (one - root_half)) >> 52U;
    const double exponent =
        std::bit_cast<double>(std::bit_cast<std::uint64_t>(0x1p52) | biased) - (0x1p52 + 1023);
    const auto m = std::bit_cast<double>(bits + one - (biased << 52U));
    // ln m = 2 (z + z^3 / 3 + z^5 / 5 + ...)
    const double z = (m - 1) / (m + 1);
    const double z2 = z * z;
    const double z4 = z2 * z2;
    const double series = (1 + (z2 * (1.0 / 3))) + (z4 * ((1.0 / 5) + (z2 * (1.0 / 7)))) +
                          (z4 * z4 * ((1.0 / 9) + (z2 * (1.0 / 11)) + (z4 * (1.0 / 13))));
    return x * (exponent + (2 * std::numbers::log2e * z * series));
}

/// The same for each. As a loop, and not unrolled, it becomes vector instructions.
KITH_DETAIL_INLINE void x_log_x(std::array<double, 4>& terms) {
    KITH_DETAIL_UNROLL(1)
    for (double& term : terms) {
        term = x_log_x(term);
    }
}

} // namespace kith::detail
