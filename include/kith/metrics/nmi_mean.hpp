// How mutual information is normalised.
#pragma once

#include <cstdint>

namespace kith {

/// How the two entropies combine into the divisor.
enum class nmi_mean : std::uint8_t {
    arithmetic, ///< half their sum
    geometric,  ///< the root of their product
    min,        ///< the smaller, which gives the highest score
    max,        ///< the larger, which gives the lowest
};

} // namespace kith
