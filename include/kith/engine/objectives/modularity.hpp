// Modularity and its directed, bipartite and signed forms, as metrics/quality.hpp gives them.
#pragma once

#include <kith/engine/objectives/null_model.hpp>
#include <kith/metrics/terms/masses.hpp>

#include <utility>

namespace kith::detail {

inline null_model<1> plain_modularity(const graph_view& g, thread_team& team) {
    node_volumes volumes = volumes_of(g, team);
    return {std::move(volumes.of), volumes.total_weight, {1}};
}

/// Both masses of each node, as shares of these wholes.
KITH_DETAIL_IF_USED
buffer<volume_units> in_units(const node_masses& masses, double first, double second,
                              thread_team& team) {
    buffer<volume_units> units(2 * masses.of.size());
    parallel_for(team, masses.of.size(), [&](std::size_t v) {
        units[2 * v] = in_units(masses.of[v][0], first);
        units[(2 * v) + 1] = in_units(masses.of[v][1], second);
    });
    return units;
}

/// Directed or bipartite: what leaves one community meets what arrives in another.
KITH_DETAIL_IF_USED
null_model<2> crossed_modularity(const node_masses& masses, thread_team& team) {
    const double all = masses.totals[0] + masses.totals[1];
    return {in_units(masses, all, all, team), masses.positive_total(), {2, 2}, true};
}

/// The negative edges have a null model of their own, which counts the other way.
KITH_DETAIL_IF_USED
null_model<2> signed_modularity(const node_masses& masses, thread_team& team) {
    const auto [friendly, hostile] = masses.totals;
    const double all = masses.positive_total();
    return {in_units(masses, friendly, hostile, team), all, {friendly / all, -hostile / all}};
}

} // namespace kith::detail
