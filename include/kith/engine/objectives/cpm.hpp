// The constant Potts model (Traag, Van Dooren and Nesterov), in which a node's mass is its size.
#pragma once

#include <kith/engine/objectives/modularity.hpp>

#include <algorithm>

namespace kith::detail {

/// The factor that makes a pair of nodes cost the resolution, where masses are shares of `whole`.
inline double pair_factor(double whole, const node_masses& masses) {
    constexpr double highest = 1e300;
    return std::min(whole * whole / masses.positive_total(), highest);
}

KITH_DETAIL_IF_USED
null_model<1> cpm(const node_masses& masses, thread_team& team) {
    const double whole = masses.totals[0];
    return {tabulate(team, masses.of.size(),
                     [&](node_id v) { return in_units(masses.of[v][0], whole); }),
            masses.positive_total(),
            {pair_factor(whole, masses)}};
}

/// Only pairs from opposite sides cost anything.
KITH_DETAIL_IF_USED
null_model<2> bipartite_cpm(const node_masses& masses, thread_team& team) {
    const double whole = masses.totals[0] + masses.totals[1];
    const double factor = pair_factor(whole, masses);
    return {in_units(masses, whole, whole, team), masses.positive_total(), {factor, factor}, true};
}

} // namespace kith::detail
