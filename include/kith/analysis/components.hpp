// Connected components.
#pragma once

#include <kith/community/numbering.hpp>
#include <kith/graph/arcs.hpp>
#include <kith/graph/check.hpp>

namespace kith {

/// The connected components of g; weakly connected if it is directed. Near O(n + m).
template <graph G>
partition components(const G& g, unsigned threads = 0) {
    return detail::with_checked(g, threads, [&](detail::thread_team& team) {
        detail::disjoint_sets sets(kith::node_count(g));
        detail::parallel_for(team, kith::node_count(g), [&](node_id v) {
            kith::for_each_arc(g, v, [&](node_id u, double) { sets.join(u, v); });
        });
        return detail::numbered(sets, team);
    });
}

} // namespace kith
