// What the optimiser works on: a graph, an objective over its nodes, and the limits on those.
#pragma once

#include <kith/community/labels/numbering.hpp>
#include <kith/engine/multilevel/objective.hpp>
#include <kith/engine/objectives/modularity.hpp>
#include <kith/graph/derived/group_graph.hpp>

#include <memory>
#include <utility>

namespace kith::detail {

struct level {
    graph_view graph;
    std::unique_ptr<any_objective> objective;
    node_limits limits{};
    std::unique_ptr<stored_graph> store{}; // of the graph, unless that is the caller's

    /// The level whose nodes are the groups. `members` lists the nodes of each. If this level is
    /// `spent`, its rows are freed on the way, and must not be read afterwards.
    [[nodiscard]] KITH_DETAIL_DRIVER level coarsened(const partition& groups,
                                                     const jagged<node_id>& members,
                                                     thread_team& team, bool spent = false) const {
        std::unique_ptr<stored_graph> rows =
            graph_of_groups(graph, groups.labels(), members, team, spent ? store.get() : nullptr);
        graph_view coarse = rows->view();
        coarse.sequential_cutoff = graph.sequential_cutoff;
        coarse.vast_size = graph.vast_size;
        return {coarse, objective->coarsened(coarse, members, team), limits.coarsened(members),
                std::move(rows)};
    }

    /// The weight between communities.
    KITH_DETAIL_DRIVER double cut(const partition& p, thread_team& team) const {
        const double twice_cut = sum_rows(graph, team, [&](node_id v) {
            double sum = 0;
            kith::for_each_arc(graph, v, [&, own = p[v]](node_id u, double weight) {
                sum += weight * static_cast<double>(p[u] != own);
            });
            return sum;
        });
        return twice_cut / 2;
    }

    double score(const partition& p, double resolution, thread_team& team) const {
        return objective->total(graph, p, cut(p, team), resolution, team);
    }

    /// Splits each community into its well-connected pieces.
    KITH_DETAIL_DRIVER partition refined(const partition& communities, double resolution,
                                         std::uint64_t seed, thread_team& team) const {
        const auto members =
            group_by_label(communities.labels(), communities.community_count(), team);
        buffer<node_id> place(graph.nodes);
        parallel_for(team, graph.nodes, [&](node_id i) { place[members.items()[i]] = i; });
        buffer<node_id> piece = filled(team, graph.nodes, none);
        const refinement job{&members, place, resolution, seed, piece.data()};
        per_worker<community_copy> copies(team);
        const auto refine_range = [&](const graph_view& rows, community_id begin,
                                      community_id end) {
            parallel_rows(team, members, begin, end, node_cost(graph),
                          [&](community_id first, community_id last, unsigned worker) {
                              objective->refine(rows, job, first, last, copies[worker]);
                          });
        };
        if (graph.distributed != nullptr) {
            graph.distributed->with_rows_of(members, team, refine_range);
            graph.distributed->pool_least(piece);
        } else {
            refine_range(graph, 0, communities.community_count());
        }
        return numbered(piece, piece.size(), team);
    }
};

/// Communities as a partition of groups that each lie within one. `members` lists their nodes.
inline partition partition_of_groups(const partition& communities, const jagged<node_id>& members,
                                     thread_team& team) {
    return {tabulate(team, members.size(), [&](node_id g) { return communities[members[g][0]]; }),
            communities.community_count()};
}

KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER level modularity_level(const graph_view& g, thread_team& team) {
    return {g, as_any(plain_modularity(g, team))};
}

} // namespace kith::detail
