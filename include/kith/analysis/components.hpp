// Connected components.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/labels/numbering.hpp>
#include <kith/graph/access/source.hpp>

namespace kith {

/// The connected components of g; weakly connected if it is directed. Near O(n + m).
template <graph G>
partition components(const G& g, unsigned threads = 0) {
    return detail::with_view(g, {threads}, [](const auto& view, detail::thread_team& team) {
        detail::disjoint_sets sets(view.nodes);
        detail::parallel_for(team, view.nodes, [&](node_id v) {
            kith::for_each_arc(view, v, [&](node_id u, double) { sets.join(u, v); });
        });
        return detail::numbered(sets, team);
    });
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
