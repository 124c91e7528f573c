// The objective that the options of leiden or of update ask for.
#pragma once

#include <kith/engine/multilevel/level.hpp>
#include <kith/engine/objectives/cpm.hpp>
#include <kith/engine/objectives/modularity.hpp>
#include <kith/metrics/quality.hpp>

#include <memory>
#include <optional>

namespace kith::detail {

inline void check_sizes(std::optional<node_id> least, std::optional<node_id> most) {
    check_range("max_size", most.value_or(1), 1);
    check_range("min_size", least.value_or(1), 1);
    if (most && least > most) {
        throw argument_error(message("min_size ", *least, " is above max_size ", *most));
    }
}

/// Whether the objective is plain modularity on this graph, which needs no node_masses.
inline bool is_plain(const graph_view& g, const quality_options& o) {
    return o.objective == objective::modularity && !g.has_negative && !o.bipartite &&
           !(o.use_direction && g.directed);
}

template <class...>
KITH_DETAIL_COLD std::unique_ptr<any_objective>
objective_for(const node_masses& masses, kith::objective wanted, thread_team& team) {
    const bool crossed = masses.form == node_masses::kind::crossed;
    if (wanted == objective::cpm && !crossed) {
        return as_any(cpm(masses, team));
    }
    return as_any(wanted == objective::cpm ? bipartite_cpm(masses, team)
                  : crossed                ? crossed_modularity(masses, team)
                                           : signed_modularity(masses, team));
}

} // namespace kith::detail
