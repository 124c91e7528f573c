// The integer types that the whole library counts in.
#pragma once

#include <cstdint>
#include <limits>

namespace kith {

using node_id = std::uint32_t;
using community_id = std::uint32_t;
using arc_index = std::uint64_t;

/// Stands for "no node" and "no community". No graph has a node of this number.
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

} // namespace kith
