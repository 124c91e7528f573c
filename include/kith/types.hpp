// The integer types that the whole library counts in.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <cstdint>
#include <limits>

/// All of the library. What lies in its `detail` is internal, and may change in any release.
namespace kith {

using node_id = std::uint32_t;      ///< a node's number, from 0 and without gaps
using community_id = std::uint32_t; ///< a community's number, also from 0
using arc_index = std::uint64_t;    ///< counts edges and arcs, which may pass 2^32

/// Stands for "no node" and "no community". No graph has a node of this number.
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

} // namespace kith

#include <kith/detail/restore_macros.hpp>
