// Follows a network as it changes: brings earlier communities up to date by Leiden's steps, and
// keeps their labels.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/community/events.hpp>
#include <kith/community/partition.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/metrics/quality.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace kith {

/// What has changed since the earlier communities, and what kith::update maximises.
struct update_options {
    /// Both ends of each edge that was added, removed or reweighted. Without it, every node wakes,
    /// and the result is taken only if it shows that the graph has changed: see docs/methods.md.
    std::optional<std::vector<node_id>> changed{};
    /// The earlier labels of the nodes that the graph no longer has, so that a community that lost
    /// them all is known to have died, and its label is not given again.
    std::vector<std::uint32_t> removed_labels{};
    double resolution = 1;                             ///< as in leiden_options
    kith::objective objective = objective::modularity; ///< likewise
    bool signed_weights = false;                       ///< likewise
    bool bipartite = false;                            ///< likewise
    bool use_direction = false;                        ///< likewise
    std::optional<node_id> max_size{};                 ///< likewise
    std::optional<node_id> min_size{};                 ///< likewise
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// The communities after kith::update, and how they differ from the earlier ones.
struct update_result : run_report {
    kith::partition partition; ///< numbered afresh; `membership` has the lasting labels
    /// Each node's label, to be passed to the next update. New communities count on from the
    /// highest earlier label.
    std::vector<std::uint32_t> membership;
    node_id moved = 0;                   ///< the nodes that had a label, and now have another
    std::vector<community_event> events; ///< births, deaths, merges and splits, by those labels
};

namespace detail {
KITH_DETAIL_ON_DEMAND update_result run_update(const graph_source& g,
                                               std::span<const std::uint32_t> previous,
                                               const update_options& options);
} // namespace detail

/// Brings earlier communities up to date. `g` is the graph after its edits. `previous` has a label
/// for each of its first nodes, such as the last update's `membership`; the others, and any marked
/// kith::none, are new.
///
/// Beyond a few quick passes over the graph, the cost follows the nodes that changed. If none did,
/// none moves. Otherwise every community is connected. Throws as kith::leiden does, and
/// argument_error for a changed node or more labels than the graph has.
template <graph G>
update_result update(const G& g, std::span<const std::uint32_t> previous,
                     const update_options& options = {}) {
    return detail::run_update(detail::source_of(g), previous, options);
}

/// From a method's result, whose community numbers become the labels.
template <graph G>
update_result update(const G& g, const partition& previous, const update_options& options = {}) {
    return update(g, previous.labels(), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_UPDATE)
#include <kith/community/labels/succession.hpp>
#include <kith/engine/multilevel/chosen_objective.hpp>
#include <kith/engine/multilevel/limits/given_limits.hpp>
#include <kith/engine/multilevel/limits/merging.hpp>
#include <kith/engine/multilevel/regroup.hpp>
#include <kith/engine/multilevel/restarts.hpp>

#include <algorithm>
#include <iterator>
#include <ranges>
#include <utility>

namespace kith::detail {

/// The earlier communities. New nodes, and those of a community above max_size, are alone and
/// touched.
KITH_DETAIL_IF_USED
partition carried_over(std::span<const std::uint32_t> earlier, node_id max_size,
                       std::vector<node_id>& touched, thread_team& team) {
    const auto n = static_cast<node_id>(earlier.size());
    const partition groups(tabulate(team, n, [&](node_id v) { return earlier[v] + 1; }));
    const std::vector<node_id> sizes =
        max_size == none ? std::vector<node_id>(groups.community_count()) : groups.sizes();
    const auto is_alone = [&](node_id v) {
        return earlier[v] == none || sizes[groups[v]] > max_size;
    };
    const std::size_t before = touched.size();
    for (node_id v = 0; v < n; ++v) {
        if (is_alone(v)) {
            touched.push_back(v);
        }
    }
    return touched.size() == before
               ? groups
               : numbered(tabulate(team, n,
                                   [&](node_id v) {
                                       return is_alone(v) ? groups.community_count() + v
                                                          : groups[v];
                                   }),
                          std::size_t{groups.community_count()} + n, team);
}

/// No move takes a community below min_size, so only new ones and those that fall apart are merged.
KITH_DETAIL_IF_USED
partition brought_up_to_date(const level& base, partition p, std::vector<node_id> touched,
                             const update_options& o, const run_context& run) {
    thread_team& team = run.team();
    random_source random(o.seed);
    if (!o.changed || !touched.empty()) {
        buffer<std::uint8_t> awake(p.node_count(), o.changed ? 0 : 1);
        std::erase_if(touched, [&](node_id v) { return std::exchange(awake[v], 1) != 0; });
        p = connected_communities(
            base.graph,
            local_moving(o.resolution, random.next(), run, {.least_sweep_gain = 0})
                .move_awake(base, p, awake),
            team, base.graph.has_negative);
        p = regrouped(base, p,
                      o.changed ? disturbed(p, touched, node_cost(base.graph), o.seed)
                                : std::vector<bool>(p.community_count(), true),
                      o.resolution, random.next(), run);
    }
    if (o.min_size &&
        std::ranges::any_of(p.sizes(), [&](node_id size) { return size < o.min_size; })) {
        community_merger<if_used> merger(base, p, o.resolution, run);
        merger.grow_to(*o.min_size);
        return merger.result();
    }
    return p;
}

KITH_DETAIL_IF_USED
update_result with_labels(partition later, std::span<const std::uint32_t> earlier,
                          const update_options& o, const run_context& run) {
    const succession names(earlier, o.removed_labels, later);
    update_result result{{1, run.cancelled() ? stop_reason::cancelled : stop_reason::converged},
                         std::move(later),
                         std::vector<std::uint32_t>(earlier.size()),
                         0,
                         names.events()};
    result.moved = parallel_sum(run.team(), result.partition.node_count(), [&](node_id v) {
        result.membership[v] = names.label_of(result.partition[v]);
        return static_cast<node_id>(earlier[v] != none && earlier[v] != result.membership[v]);
    });
    return result;
}

/// A search stops a little short of the best, so a gain alone does not show that the graph has
/// changed. Such leftovers are small, and most of the moves that take them gain next to nothing.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER bool shows_change(const level& base, const partition& before,
                                     const update_result& found, const update_options& o,
                                     const run_context& run) {
    constexpr double most_left_over = 0.005; // in score; real networks have up to half of that
    constexpr double clear_move = 0.25;      // as a share of a mean node's weight
    thread_team& team = run.team();
    const graph_view& g = base.graph;
    if (connected_communities(g, before.labels(), team, g.has_negative) != before ||
        (o.min_size &&
         std::ranges::min(before.sizes()) < std::ranges::min(found.partition.sizes()) &&
         std::ranges::min(before.sizes()) < o.min_size)) {
        return true;
    }
    const double gain =
        base.score(found.partition, o.resolution, team) - base.score(before, o.resolution, team);
    return (gain >= most_left_over || gain * g.nodes >= clear_move * found.moved) &&
           best_leiden(base, {.resolution = o.resolution, .seed = o.seed}, run).levels.back() !=
               before;
}

KITH_DETAIL_ON_DEMAND update_result run_update(const graph_source& g,
                                               std::span<const std::uint32_t> previous,
                                               const update_options& options) {
    const node_id n = g.view.nodes;
    std::vector<node_id> touched = options.changed.value_or(std::vector<node_id>());
    if (previous.size() > n) {
        throw argument_error(
            message("there are ", previous.size(), " earlier labels for ", n, " nodes"));
    }
    for (const node_id v : touched) {
        check_node(v, n, "changed node");
    }
    check_sizes(options.min_size, options.max_size);
    buffer<std::uint32_t> earlier(previous.begin(), previous.end());
    earlier.resize(n, none);
    const quality_options goal = objective_of(options);
    return with_edges_for(
        g, goal, [&](const graph_view& arcs, const graph_view& edges, thread_team& team) {
            const run_context run(team, options.stop, options.progress);
            level base = level_for(arcs, edges, goal, team);
            base.limits = {options.max_size.value_or(none), options.min_size.value_or(0),
                           buffer<node_id>(options.max_size || options.min_size ? n : 0, 1)};
            partition start = carried_over(earlier, base.limits.max_size, touched, team);
            const bool in_doubt =
                !options.changed && touched.empty() && options.removed_labels.empty();
            update_result found =
                with_labels(brought_up_to_date(base, start, std::move(touched), options, run),
                            earlier, options, run);
            return in_doubt && found.moved != 0 && !shows_change(base, start, found, options, run)
                       ? with_labels(std::move(start), earlier, options, run)
                       : std::move(found);
        });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
