// From partitions to a community_tree, and back.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/engine/multilevel/limits/given_limits.hpp>
#include <kith/engine/tracking/community_tree.hpp>
#include <kith/graph/convert.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

KITH_DETAIL_COLD inline void check_tracker_options(const tracker_options& o) {
    check_objective(objective_of(o));
    check_sizes(o.min_size, o.max_size);
    check_range("split_above", o.split_above.value_or(1), 1);
}

/// Fills an empty tree of g with `levels`, which are finest first and lie within each other.
/// Without split_above only the last counts. The leaves are labelled with their numbers in their
/// level, and the next free label is returned.
KITH_DETAIL_IF_USED
std::uint64_t plant(community_tree<if_used>& t, const csr_graph& g,
                    std::span<const partition> levels, thread_team& team) {
    using tree = community_tree<if_used>;
    if (t.options.bipartite) {
        const auto sides = two_sides(copy_arcs(g, arc_copy::as_edges, false, team));
        t.sides.assign(sides.begin(), sides.end());
    }
    t.new_group(none);
    for (node_id v = 0; v < g.node_count(); ++v) {
        t.enlist(v, tree::root);
    }
    const partition& finest = t.options.split_above ? levels.front() : levels.back();
    std::uint64_t next_label = finest.community_count();
    buffer<node_id> child(g.node_count(), none); // by community of the level in hand
    for (node_id scope = 0; scope < t.groups.size(); ++scope) {
        const std::size_t depth = t.groups[scope].depth + 1;
        const buffer<node_id> members = t.sorted_members(scope);
        t.groups[scope].divided = scope == tree::root || t.needs_children(scope);
        if (!t.groups[scope].divided) {
            t.groups[scope].sums.label = finest[members[0]];
            continue;
        }
        t.groups[scope].sums.label = scope == tree::root ? 0 : next_label++;
        t.reach_depth(depth);
        const partition& level = levels[levels.size() - std::min(depth, levels.size())];
        for (const node_id v : members) {
            node_id& own = child[level[v]];
            own = own == none || t.groups[own].parent != scope ? t.new_group(scope) : own;
            t.enlist(v, own);
        }
        t.recount(scope, team);
    }
    // Edits that are spread evenly would otherwise make all groups due at once.
    random_source random(t.options.seed);
    for (tracked_group& group : t.groups) {
        group.sums.stirred = random.unit() * reviewed_after * group.sums.own.volume;
    }
    for (tree_layer& layer : t.layers) {
        layer.was = layer.group;
    }
    return next_label;
}

/// As kith::leiden gives them under split_above: finest first, with a leaf in each level below its
/// own.
KITH_DETAIL_IF_USED
std::vector<partition> levels_of(const community_tree<if_used>& t, std::span<const node_id> nodes) {
    std::vector<partition> levels;
    buffer<node_id> groups(nodes.size());
    for (std::size_t depth = 1; depth < t.layers.size(); ++depth) {
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            groups[i] =
                t.group_at(depth, nodes[i]) != none ? t.group_at(depth, nodes[i]) : groups[i];
        }
        if (partition level(groups); levels.empty() || level != levels.back()) {
            levels.push_back(std::move(level));
        }
    }
    std::ranges::reverse(levels);
    return levels;
}

} // namespace kith::detail
