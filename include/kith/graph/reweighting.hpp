// The ways to weigh edges anew by the nodes around them. See reweighted.hpp.
#pragma once

#include <cstdint>

namespace kith {

/// What kith::reweighted multiplies an edge's weight by. An edge that is in no triangle keeps
/// some weight.
enum class reweighting : std::uint8_t {
    /// The squared cosine of its ends' neighbourhoods, in which each counts as its own neighbour.
    shared,
    /// The sum of 1 / degree over its ends' common neighbours (resource allocation), plus 0.01.
    allocation,
    /// The product of its ends' weighted degrees, to the power of -1/4.
    hubs,
};

} // namespace kith
