// What copra returns, and ocdabslp builds on.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/run.hpp>

namespace kith {

/// The overlapping communities of kith::copra, and the rule that gave them.
struct copra_result : run_report {
    kith::cover cover;           ///< every node is in a community, and its strengths sum to 1
    node_id max_memberships = 0; ///< the v of the sweeps that gave this cover
    bool guarded = false;        ///< whether those followed the guarded rule
};

} // namespace kith
