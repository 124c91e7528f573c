// The constant Potts model (Traag, Van Dooren and Nesterov), in which a node's mass is 1.
#pragma once

#include <kith/engine/objectives/modularity.hpp>

#include <algorithm>

namespace kith::detail {

/// The factor that makes a pair of nodes cost the resolution, where masses are shares of all nodes.
inline double pair_factor(const node_masses& masses) {
    constexpr double highest = 1e300;
    const auto n = static_cast<double>(masses.of.size());
    return std::min(n * n / masses.positive_total(), highest);
}

template <class...>
null_model<1> cpm(const node_masses& masses, thread_team& team) {
    const std::size_t n = masses.of.size();
    return {filled(team, n, in_units(1, static_cast<double>(n))),
            masses.positive_total(),
            {pair_factor(masses)}};
}

/// Only pairs from opposite sides cost anything.
template <class...>
null_model<2> bipartite_cpm(const node_masses& masses, thread_team& team) {
    const auto n = static_cast<double>(masses.of.size());
    const double factor = pair_factor(masses);
    return {in_units(masses, n, n, team), masses.positive_total(), {factor, factor}, true};
}

} // namespace kith::detail
