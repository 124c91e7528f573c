// The option that every form of label propagation has against a flood. See flood_guard.hpp.
#pragma once

#include <cstdint>

namespace kith {

/// When label propagation guards against a flood. On noisy or hub-heavy graphs one label can
/// swallow the rest. The guard prevents that by charging each label for its volume (Barber and
/// Clark), but does a little worse where nothing floods.
enum class flood_guard : std::uint8_t {
    /// Run without the guard, and start again with it at the first sign of a flood. docs/methods.md
    /// has the rule of each method.
    automatic,
    off, ///< never guard, as in the papers
    on,  ///< guard from the first sweep
};

} // namespace kith
