// How sure it is that a node belongs to its community.
#pragma once

#include <kith/community/labels/overlay.hpp>
#include <kith/detail/kept_if.hpp>
#include <kith/detail/label_sums.hpp>
#include <kith/graph/access/row_arrays.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace kith::detail {

/// The product of two shares. One is the root of the mean share of a node's community that the runs
/// put with it. The other is its weight to that community, over that and its weight to the next.
KITH_DETAIL_IF_USED
buffer<double> confidence_in(const graph_view& g, const partition& p,
                             std::span<const partition> runs, thread_team& team) {
    const std::vector<node_id> sizes = p.sizes();
    buffer<double> stays = filled(team, g.nodes, 0.0);
    for (const partition& other : runs) {
        const partition both = overlay(p, other, team);
        const std::vector<node_id> shared = both.sizes();
        parallel_for(team, g.nodes, [&](node_id v) {
            stays[v] += shared[both[v]] / (static_cast<double>(runs.size()) * sizes[p[v]]);
        });
    }
    per_worker<label_sums> sums(team);
    parallel_ranges(team, g.nodes, default_grain, [&](node_id begin, node_id end, unsigned worker) {
        for (node_id v = begin; v < end; ++v) {
            label_sums::adder add = sums[worker].start(listed_count(g, v), p.community_count());
            kith::for_each_arc(g, v, [&](node_id u, double weight) { add(p[u], weight); });
            double own = 0;
            double rival = 0;
            for (const auto& [label, weight] : add.finish()) {
                own += kept_if(label == p[v], weight);
                rival = std::max(rival, kept_if(label != p[v], weight));
            }
            stays[v] = std::sqrt(std::min(stays[v], 1.0)) * (rival > 0 ? own / (own + rival) : 1);
        }
    });
    return stays;
}

} // namespace kith::detail
