// What an objective's community_state is filled from.
#pragma once

#include <kith/graph/access/graph_view.hpp>

#include <cstddef>
#include <span>

namespace kith::detail {

/// The bonus of an objective whose scores may exceed their votes by any amount.
inline constexpr double unbounded = 1e300;

struct assignment {
    const graph_view* graph;
    std::span<const node_id> labels; // of its nodes
    std::size_t used;                // those are below this
    std::size_t room;                // and nodes may move to any label below this
    double resolution;
    /// Most labels are tiny, and later steps mend what is left, so speed may come before precision.
    bool rough = false;
    double free_share = 0; // of a label's mass, which a null model does not count
};

} // namespace kith::detail
