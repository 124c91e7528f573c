// The objective that the options of leiden or of update ask for.
#pragma once

#include <kith/engine/multilevel/level.hpp>
#include <kith/engine/objectives/cpm.hpp>
#include <kith/engine/objectives/modularity.hpp>
#include <kith/metrics/quality.hpp>

#include <memory>

namespace kith::detail {

/// Whether the objective is plain modularity on this graph, which needs no node_masses.
inline bool is_plain(const graph_view& g, const quality_options& o) {
    return o.objective == objective::modularity && !g.has_negative && !o.bipartite &&
           !(o.use_direction && g.directed);
}

KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER std::unique_ptr<any_objective>
objective_for(const node_masses& masses, kith::objective wanted, thread_team& team) {
    const bool crossed = masses.form == node_masses::kind::crossed;
    if (wanted == objective::cpm && !crossed) {
        return as_any(cpm(masses, team));
    }
    return as_any(wanted == objective::cpm ? bipartite_cpm(masses, team)
                  : crossed                ? crossed_modularity(masses, team)
                                           : signed_modularity(masses, team));
}

/// `edges` is the undirected form of `arcs`.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER level level_for(const graph_view& arcs, const graph_view& edges,
                                   const quality_options& o, thread_team& team) {
    return is_plain(arcs, o)
               ? modularity_level(edges, team)
               : level{edges, objective_for(masses_of(arcs, edges, o, team), o.objective, team)};
}

} // namespace kith::detail
