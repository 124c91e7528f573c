// Leiden on part of a graph. Moves of single nodes cannot split or merge communities, so those that
// have changed much get whole passes, in a graph where each of their neighbours is one fixed node.
#pragma once

#include <kith/engine/multilevel/passes.hpp>
#include <kith/graph/building/assemble.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// The communities that have a fifth of their nodes touched, or up to twice that if all have many.
/// A slow change touches few at a time, so any other is taken by chance: about once while a tenth
/// of its edges change. The draw depends on the touched nodes, so that one seed serves every
/// update.
KITH_DETAIL_IF_USED
std::vector<bool> disturbed(const partition& p, std::span<const node_id> touched,
                            std::size_t mean_degree, std::uint64_t seed) {
    constexpr double many_touched = 0.2;
    constexpr double slow_change = 0.1;
    const double usual = static_cast<double>(touched.size()) / p.node_count();
    const double unusual = std::min(many_touched + (usual / 2), 2 * many_touched);
    const double chance = std::min(1 / (slow_change * static_cast<double>(mean_degree)), 1.0);
    const std::vector<node_id> sizes = p.sizes();
    std::vector<double> share(sizes.size());
    std::vector<std::uint64_t> draws(sizes.size(), seed + touched.size());
    for (const node_id v : touched) {
        share[p[v]] += 1.0 / sizes[p[v]];
        draws[p[v]] += scramble(v);
    }
    std::vector<bool> taken(sizes.size());
    for (community_id c = 0; c < taken.size(); ++c) {
        taken[c] = share[c] >= unusual || random_source(draws[c]).unit() < chance * share[c];
    }
    return taken;
}

/// Leiden's passes from settings.start, where the nodes that may move have this `share` of the
/// graph. Gives nothing unless they gain a thousandth of that: communities should not change for
/// next to nothing.
KITH_DETAIL_IF_USED
std::optional<partition> improved_part(const level& nodes, pass_settings settings, double share,
                                       const run_context& run) {
    constexpr double least_gain = 1e-3;
    constexpr std::uint64_t most_passes = 3;
    settings.max_passes = std::min(settings.max_passes, is_large(nodes.graph) ? 1 : most_passes);
    hierarchy_found found = leiden_run(nodes, settings, settings.seed, run);
    return found.score - found.start_score < least_gain * share
               ? std::nullopt
               : std::optional(std::move(found.levels.back()));
}

/// The same for the communities of p that are open, or else p itself.
KITH_DETAIL_IF_USED
partition regrouped(const level& base, const partition& p, const std::vector<bool>& open,
                    double resolution, std::uint64_t seed, const run_context& run) {
    const graph_view& g = base.graph;
    thread_team& team = run.team();
    const community_id count = p.community_count();
    const node_id n = p.node_count();
    // Each open node is a part, after the communities. The open ones of those stay empty.
    buffer<node_id> part(n);
    const node_id loose = parallel_scan(
        team, n, [&](node_id v) { return static_cast<node_id>(open[p[v]]); },
        [&](node_id v, node_id before) { part[v] = open[p[v]] ? count + before : p[v]; });
    if (loose == 0) {
        return p;
    }
    const auto improved = [&](const level& nodes, const partition& start) {
        return improved_part(nodes,
                             {.resolution = resolution,
                              .max_passes = is_large(g) ? 1 : usual_max_passes,
                              .seed = seed,
                              .start = &start},
                             static_cast<double>(loose) / n, run);
    };
    constexpr node_id nodes_a_copied_one = 8; // a larger copy would cost more than it saves
    if (loose > n / nodes_a_copied_one) {
        return improved(base, p).value_or(p);
    }
    const auto members = group_by_label(part, std::size_t{count} + loose, team);
    node_limits limits = base.limits.coarsened(members);
    limits.fixed = tabulate(team, members.size(),
                            [&](node_id i) { return static_cast<node_id>(i < count && !open[i]); });
    edge_buffer edges;
    for (node_id i = count; i < members.size(); ++i) {
        kith::for_each_arc(g, members[i][0], [&](node_id u, double weight) {
            if (part[u] < i) {
                edges.add(i, part[u], weight);
            }
        });
    }
    merge_report unused;
    const csr_graph parts =
        assemble_signed(count + loose, edges.take(), {.weighted = true}, team, unused);
    const partition start = connected_communities(
        parts,
        tabulate(team, members.size(), [&](node_id i) { return i < count ? i : p[members[i][0]]; }),
        team);
    const std::optional<partition> found = improved(
        {parts, base.objective->coarsened(parts, members, team), std::move(limits)}, start);
    if (!found) {
        return p;
    }
    parallel_for(team, n, [&](node_id v) { part[v] = (*found)[part[v]]; });
    return numbered(part, members.size(), team);
}

} // namespace kith::detail
