// How hard leiden and map_equation search.
#pragma once

#include <cstdint>

namespace kith {

/// How hard Leiden's search works. `restarts` and `max_iterations`, where they are set, override
/// what an effort chooses.
enum class effort : std::uint8_t {
    fast,   ///< one pass, without refinement
    normal, ///< up to three passes, or as many runs as take a few milliseconds
    best,   ///< an ensemble of runs, which takes some tens of times as long
};

} // namespace kith
