// How hard leiden and map_equation search.
#pragma once

#include <cstdint>

namespace kith {

/// `restarts` and `max_iterations`, where they are set, override what an effort chooses.
enum class effort : std::uint8_t {
    fast,   ///< one run of one pass
    normal, ///< further passes while they promise much, and restarts on small graphs
    best,   ///< passes until none gains, and many restarts
};

} // namespace kith
