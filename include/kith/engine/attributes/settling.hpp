// Lloyd's rounds of k-means on the points, from communities of the joint graph. That graph sees
// only what is near, so its borders wander. Unless there are few communities, a node chooses
// among those of its neighbours, which keeps a round linear.
#pragma once

#include <kith/community/labels/numbering.hpp>
#include <kith/detail/label_sums.hpp>
#include <kith/engine/attributes/centres.hpp>

#include <utility>

namespace kith::detail {

/// It ends early once few nodes move, or with `keep_count` before a community would vanish.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER partition settled(partition p, const graph_view& joint,
                                     const embedding<if_used>& places, bool keep_count,
                                     const run_context& run) {
    constexpr community_id few = 32;
    constexpr unsigned most_rounds = 20;
    constexpr node_id nodes_a_move = 1000;
    constexpr double pull = 0.1; // of a community that has all of a node's weight
    thread_team& team = run.team();
    per_worker<label_sums> sums(team);
    buffer<community_id> labels(joint.nodes);
    for (unsigned round = 0; round < most_rounds && !run.cancelled(); ++round) {
        const community_centres<if_used> centres(places, p);
        const auto best_for = [&](node_id v, label_sums& own) {
            label_sums::adder add = own.start(listed_count(joint, v), p.community_count());
            double total = 0;
            kith::for_each_arc(joint, v, [&](node_id u, double weight) {
                add(p[u], weight);
                total += weight;
            });
            community_id best = p[v];
            double top = centres.closeness(v, best);
            const auto consider = [&](community_id c, double weight) {
                if (const double value = centres.closeness(v, c) + (pull * weight);
                    clearly_above(value, top, 1)) {
                    top = value;
                    best = c;
                }
            };
            for (const auto& [label, weight] : add.finish()) {
                consider(label, weight / total);
            }
            for (community_id c = 0; c < p.community_count() && p.community_count() <= few; ++c) {
                consider(c, 0);
            }
            return best;
        };
        parallel_ranges(team, joint.nodes, default_grain / 4,
                        [&](node_id begin, node_id end, unsigned worker) {
                            for (node_id v = begin; v < end; ++v) {
                                labels[v] = best_for(v, sums[worker]);
                            }
                        });
        const node_id moved = parallel_sum(
            team, joint.nodes, [&](node_id v) { return static_cast<node_id>(labels[v] != p[v]); });
        partition next = numbered(labels, p.community_count(), team);
        if (keep_count && next.community_count() != p.community_count()) {
            break;
        }
        p = std::move(next);
        if (moved <= joint.nodes / nodes_a_move) {
            break;
        }
    }
    return p;
}

} // namespace kith::detail
