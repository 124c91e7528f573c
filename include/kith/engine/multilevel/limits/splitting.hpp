// Splits the communities that are too large, each as a graph of its own, and then their parts.
#pragma once

#include <kith/community/labels/numbering.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/graph/access/distributed_rows.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// One community, whose members are numbered from 0.
struct community_nodes {
    std::span<const node_id> members;
    std::span<const node_id> place; // of each node among the members of all communities
    node_id first_place;

    /// Its rows are in the order of g's, so it is only for a view.
    [[nodiscard]] KITH_DETAIL_KERNEL csr_graph subgraph_of(const graph_view& g) const {
        csr_arrays rows;
        rows.weighted = g.is_weighted();
        rows.directed = g.directed;
        rows.has_negative = g.has_negative;
        rows.offsets.assign(members.size() + 1, 0);
        std::size_t count = 0;
        for (node_id i = 0; i < members.size(); ++i) {
            prefetch_ahead(g, members, i);
            row_buffer room;
            const arc_row listed = g.row(members[i], &room);
            rows.targets.grow_to(count + listed.size);
            rows.weights.grow_to(rows.weighted ? count + listed.size : 0);
            // In two loops, since a store whose place waits on a cache miss would stall the rest.
            node_id* targets = rows.targets.data();
            const std::size_t first = count;
            for (std::size_t arc = 0; arc < listed.size; ++arc) {
                targets[first + arc] = place[g.id_at(listed, arc)] - first_place;
            }
            for (std::size_t arc = 0; arc < listed.size; ++arc) {
                const node_id target = targets[count] = targets[first + arc];
                if (rows.weighted) {
                    rows.weights[count] = g.weight_at(listed, arc);
                }
                rows.self_loops += static_cast<arc_index>(target == i);
                count += static_cast<std::size_t>(target < members.size());
            }
            rows.offsets[i + 1] = count;
        }
        rows.targets.resize(count);
        rows.weights.resize(rows.weighted ? count : 0);
        return csr_graph(std::move(rows));
    }
};

/// Returns ever finer partitions, the first of which is `top`. A community is split for as long as
/// is_too_large(members) holds, and split(community_nodes, run) gives it more than one part.
template <class TooLarge, class Split>
KITH_DETAIL_DRIVER std::vector<partition> split_tree(const graph_view& g, partition top,
                                                     const TooLarge& is_too_large,
                                                     const Split& split, const run_context& run) {
    thread_team& team = run.team();
    std::vector<partition> tree;
    tree.push_back(std::move(top));
    buffer<std::uint8_t> settled(g.nodes, 0); // at the first member of one that will not split
    buffer<node_id> place(g.nodes);
    while (!run.cancelled()) {
        const partition& p = tree.back();
        const auto members = group_by_label(p.labels(), p.community_count(), team);
        buffer<node_id> first(g.nodes);
        parallel_for(team, g.nodes, [&](node_id i) {
            const node_id v = members.items()[i];
            place[v] = i;
            first[v] = members[p[v]][0];
        });
        const auto split_one = [&](community_id c, const run_context& own) {
            const std::span<const node_id> nodes = members[c];
            if (settled[nodes[0]] != 0 || !is_too_large(nodes) || run.cancelled()) {
                return;
            }
            const partition parts =
                split(community_nodes{nodes, place, static_cast<node_id>(members.start(c))}, own);
            settled[nodes[0]] = static_cast<std::uint8_t>(parts.community_count() == 1);
            const buffer<node_id> heads =
                first_holders(parts.labels(), parts.community_count(), own.team());
            for (node_id i = 0; i < nodes.size(); ++i) {
                first[nodes[i]] = nodes[heads[parts[i]]];
            }
        };
        // One that would leave the other threads idle gets them all. Its parts are the same.
        const auto needs_team = [&](community_id c) {
            return members[c].size() * 2 * team.size() > g.nodes;
        };
        for (community_id c = 0; c < members.size(); ++c) {
            if (needs_team(c)) {
                split_one(c, run.quiet(team));
            }
        }
        parallel_rows(team, members, node_cost(g), [&](community_id c, community_id end, unsigned) {
            thread_team alone;
            for (const run_context own = run.quiet(alone); c < end; ++c) {
                if (!needs_team(c)) {
                    split_one(c, own);
                }
            }
        });
        partition finer = numbered_by(std::move(first), team);
        if (finer.community_count() == p.community_count()) {
            break;
        }
        tree.push_back(std::move(finer));
        run.report("split", tree.size() - 1);
    }
    return tree;
}

} // namespace kith::detail
