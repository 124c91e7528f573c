// How mutual information is normalised.
#pragma once

#include <cstdint>

namespace kith {

/// How the two entropies combine into the divisor.
enum class nmi_mean : std::uint8_t { arithmetic, geometric, min, max };

} // namespace kith
