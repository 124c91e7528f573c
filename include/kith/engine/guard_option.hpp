// The option that every form of label propagation has against a flood. See flood_guard.hpp.
#pragma once

#include <cstdint>

namespace kith {

/// When label propagation guards against a flood. On noisy or hub-heavy graphs one label can
/// swallow the rest. The guard prevents that by charging each label for its volume (Barber and
/// Clark), but does a little worse where nothing floods.
enum class flood_guard : std::uint8_t {
    /// lpa charges large labels, and starts again guarded at the first sign of a flood. The other
    /// methods also run guarded if a label takes over a
    /// quarter of the nodes, and keep the better result.
    automatic,
    off, ///< never guard, as in the papers
    on,  ///< guard from the first sweep
};

} // namespace kith
