// A choice without a branch.
#pragma once

#include <kith/detail/compiler.hpp>

#include <array>
#include <cstddef>

namespace kith::detail {

/// x or 0, without a branch that the processor would have to guess.
KITH_DETAIL_INLINE double kept_if(bool keep, double x) {
    static constexpr std::array<double, 2> factors{0, 1};
    return x * factors[static_cast<std::size_t>(keep)];
}

} // namespace kith::detail
