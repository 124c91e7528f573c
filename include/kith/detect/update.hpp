// Follows a network as it changes: brings earlier communities up to date by Leiden's steps, and
// keeps their labels. A program that sees each edit is served better by kith::tracker.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/community/events.hpp>
#include <kith/community/partition.hpp>
#include <kith/detail/arguments.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/metrics/quality.hpp>
#include <kith/notes.hpp>
#include <kith/run.hpp>

#include <concepts>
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
    std::optional<node_id> split_above{}; ///< as in leiden_options; it needs the earlier `levels`
    /// The earlier levels, finest first, each with labels as `previous` has them. The result has
    /// them as they are now.
    std::vector<std::vector<std::uint32_t>> levels{};
    /// No new community gets a lower label. Pass the last result's, and no label is used twice.
    std::uint32_t next_label = 0;
};

/// The communities after kith::update, and how they differ from the earlier ones.
struct update_result : run_report {
    kith::partition partition; ///< numbered afresh; `membership` has the lasting labels
    /// Each node's label, to be passed to the next update. New communities count on from the
    /// highest earlier label.
    std::vector<std::uint32_t> membership;
    node_id moved = 0;                     ///< the nodes that had a label, and now have another
    std::vector<community_event> events;   ///< births, deaths, merges and splits, by those labels
    std::vector<kith::partition> levels{}; ///< the earlier ones, if they were given, up to date
    std::uint32_t next_label = 0;          ///< above every label so far
    leiden_goal goal{};                    ///< for the next update
    note_list notes{};                     ///< a warning, if the communities have changed wholesale
};

namespace detail {
KITH_DETAIL_ON_DEMAND update_result run_update(const graph_source& g,
                                               std::span<const std::uint32_t> previous,
                                               const update_options& options);

/// The goal of the earlier run fills in the options that are at their defaults.
KITH_DETAIL_ON_DEMAND update_result resume_update(const graph_source& g,
                                                  std::span<const std::uint32_t> previous,
                                                  const leiden_goal& goal,
                                                  std::span<const partition> levels,
                                                  update_options options);

/// The labels and the events for any later communities. `earlier` has a label for every node.
KITH_DETAIL_ON_DEMAND update_result with_labels(const graph_view& g, partition later,
                                                std::span<const std::uint32_t> earlier,
                                                const update_options& o);

/// For each of the graph's nodes.
inline buffer<std::uint32_t> padded_labels(std::span<const std::uint32_t> labels, node_id n) {
    require(labels.size() <= n, "there are ", labels.size(), " earlier labels for ", n, " nodes");
    buffer<std::uint32_t> all(labels.begin(), labels.end());
    all.resize(n, none);
    return all;
}

inline constexpr const char* no_earlier_scale =
    "the earlier run found no communities, and so no scale to keep; the resolution is 1";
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

/// From a partition, whose community numbers become the labels. That does not say how it was found,
/// so give the same options again, or else pass the whole result.
template <graph G>
update_result update(const G& g, const partition& previous, const update_options& options = {}) {
    return update(g, previous.labels(), options);
}

/// From the result of kith::leiden, kith::find_communities or an earlier update. It goes on with
/// that run's objective, resolution, limits and levels, except where `options` differ from their
/// defaults. Throws argument_error if `k`, `node_sizes` or tags shaped the result, since it cannot
/// keep to those. For the other methods, see tracking/update_detection.hpp.
template <graph G, class Result>
    requires requires(const Result& r) { r.goal; } || requires(const Result& r) { r.scales; }
update_result update(const G& g, const Result& previous, update_options options = {}) {
    const detail::graph_source source = detail::source_of(g);
    if constexpr (std::same_as<Result, update_result>) {
        options.next_label = std::max(options.next_label, previous.next_label);
        return detail::resume_update(source, previous.membership, previous.goal, previous.levels,
                                     std::move(options));
    } else if constexpr (requires { previous.goal; }) {
        const auto tree = std::span(previous.levels)
                              .first(previous.goal.split_above ? previous.levels.size() : 0);
        return detail::resume_update(source, previous.partition.labels(), previous.goal, tree,
                                     std::move(options));
    } else {
        const double scale = previous.scales.at(previous.chosen).resolution.value_or(0);
        update_result found = detail::resume_update(
            source, previous.partition.labels(),
            {.resolution = scale > 0 ? scale : 1, .is_whole = !previous.tags_decisive}, {},
            std::move(options));
        if (scale == 0 && found.goal.resolution == 1) {
            found.notes.add(detail::no_earlier_scale);
        }
        return found;
    }
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_UPDATE)
#include <kith/community/labels/carried_levels.hpp>
#include <kith/community/labels/succession.hpp>
#include <kith/detect/leiden.hpp>
#include <kith/engine/multilevel/chosen_objective.hpp>
#include <kith/engine/multilevel/limits/given_limits.hpp>
#include <kith/engine/multilevel/limits/merging.hpp>
#include <kith/engine/multilevel/regroup.hpp>
#include <kith/engine/multilevel/restarts.hpp>
#include <kith/engine/tracking/planting.hpp>
#include <kith/engine/tracking/upkeep.hpp>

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

/// Under split_above, by the steps of a tracker. Returns the levels.
KITH_DETAIL_IF_USED
std::vector<partition> tree_brought_up_to_date(const graph_view& g, std::vector<node_id> touched,
                                               const update_options& o, thread_team& team) {
    const auto top = padded_labels(o.levels.back(), g.nodes);
    const std::size_t listed = touched.size();
    carried_over(top, o.max_size.value_or(none), touched, team);
    std::vector<partition> levels;
    for (const std::vector<std::uint32_t>& level : o.levels) {
        buffer<std::uint32_t> labels = padded_labels(level, g.nodes);
        std::for_each(touched.begin() + static_cast<std::ptrdiff_t>(listed), touched.end(),
                      [&](node_id v) { labels[v] = none; });
        std::vector<node_id> unused;
        levels.push_back(carried_over(labels, none, unused, team));
    }
    const sorted_rows rows(g, o.use_direction ? direction::directed : direction::undirected, team);
    const graph_view own = *rows;
    if (touched.empty() &&
        (o.changed ||
         run_leiden(source_of(own), with_goal(leiden_options{.seed = o.seed, .threads = 1}, o))
                 .levels == levels)) {
        return levels;
    }
    tracker_options options = with_goal(tracker_options{.seed = o.seed, .threads = 1}, o);
    options.use_direction = own.directed;
    community_tree<if_used> tree(*rows, options, team);
    plant(tree, *rows, levels, team);
    const buffer<node_id> all = identity(g.nodes);
    for (const node_id v : o.changed ? std::span<const node_id>(touched) : all) {
        tree.doubt(v);
    }
    tree_editor<if_used> editor(tree);
    upkeep_schedule schedule{.volume =
                                 tree.groups[community_tree<if_used>::root].sums.inside.volume};
    upkeep<if_used>(tree, editor).run(schedule);
    return levels_of(tree, all);
}

KITH_DETAIL_ON_DEMAND update_result with_labels(const graph_view& g, partition later,
                                                std::span<const std::uint32_t> earlier,
                                                const update_options& o) {
    const succession names(earlier, o.removed_labels, later, {}, o.next_label);
    update_result result{
        {1, o.stop.stop_requested() ? stop_reason::cancelled : stop_reason::converged},
        std::move(later),
        std::vector<std::uint32_t>(earlier.size()),
        0,
        names.events(),
        {},
        names.next_free(),
        with_goal(leiden_goal(), o)};
    std::vector<std::uint32_t>& labels = result.membership;
    for (node_id v = 0; v < labels.size(); ++v) {
        labels[v] = names.label_of(result.partition[v]);
        result.moved += static_cast<node_id>(earlier[v] != none && earlier[v] != labels[v]);
    }
    const auto companion = [&](node_id v) {
        std::pair<double, node_id> best{0, none};
        for_each_link(g, v, [&](node_id u, double weight) {
            if (labels[u] == labels[v] && earlier[u] == labels[u] && weight > best.first) {
                best = {weight, u};
            }
        });
        return best.second;
    };
    for (std::size_t i = 0; i < o.levels.size() && !o.split_above; ++i) {
        result.levels.push_back(
            carried_level(padded_labels(o.levels[i], g.nodes), earlier, labels, companion));
    }
    return result;
}

/// That mostly means that the earlier communities were found in another way.
KITH_DETAIL_COLD inline void warn_if_wholesale(update_result& found,
                                               std::span<const std::uint32_t> earlier) {
    constexpr std::ptrdiff_t few_nodes = 20;
    const auto labelled = std::ssize(earlier) - std::count(earlier.begin(), earlier.end(), none);
    if (labelled > few_nodes && 3 * std::ptrdiff_t{found.moved} > labelled) {
        found.notes.add(found.moved, " of ", labelled,
                        " nodes changed their community. If the earlier ones came from another "
                        "method, or with options such as `resolution` or `split_above`, update was "
                        "not told of that");
    }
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
    const buffer<std::uint32_t> earlier = padded_labels(previous, n);
    for (const node_id v : touched) {
        check_node(v, n, "changed node");
    }
    check_tracker_options(with_goal(tracker_options(), options));
    require(
        !options.split_above || !options.levels.empty(),
        "`split_above` needs the earlier communities' levels, since those say how they were split");
    const quality_options goal = objective_of(options);
    update_result result = with_edges_for(
        g, goal, [&](const graph_view& arcs, const graph_view& edges, thread_team& team) {
            if (options.split_above) {
                std::vector<partition> levels =
                    tree_brought_up_to_date(arcs, std::move(touched), options, team);
                update_result found = with_labels(edges, levels[0], earlier, options);
                found.levels = std::move(levels);
                return found;
            }
            const run_context run(team, options.stop, options.progress);
            level base = level_for(arcs, edges, goal, team);
            base.limits = {options.max_size.value_or(none),
                           options.min_size.value_or(0),
                           buffer<node_id>(options.max_size || options.min_size ? n : 0, 1),
                           {},
                           true};
            partition start = carried_over(earlier, base.limits.max_size, touched, team);
            const bool in_doubt =
                !options.changed && touched.empty() && options.removed_labels.empty();
            update_result found = with_labels(
                edges, brought_up_to_date(base, start, std::move(touched), options, run), earlier,
                options);
            return in_doubt && found.moved != 0 && !shows_change(base, start, found, options, run)
                       ? with_labels(edges, std::move(start), earlier, options)
                       : std::move(found);
        });
    warn_if_wholesale(result, earlier);
    return result;
}

KITH_DETAIL_ON_DEMAND update_result resume_update(const graph_source& g,
                                                  std::span<const std::uint32_t> previous,
                                                  const leiden_goal& goal,
                                                  std::span<const partition> levels,
                                                  update_options options) {
    require(
        goal.is_whole,
        "update cannot keep to the `k`, `node_sizes` or tags that shaped the earlier result; pass "
        "its partition to go on without them");
    if (options.objective == objective::modularity || options.objective == goal.objective) {
        options.objective = goal.objective;
        options.resolution = options.resolution == 1 ? goal.resolution : options.resolution;
    }
    options.signed_weights = options.signed_weights || goal.signed_weights;
    options.bipartite = options.bipartite || goal.bipartite;
    options.use_direction = options.use_direction || goal.use_direction;
    options.max_size = options.max_size ? options.max_size : goal.max_size;
    options.min_size = options.min_size ? options.min_size : goal.min_size;
    options.split_above = options.split_above ? options.split_above : goal.split_above;
    for (const partition& level : options.levels.empty() ? levels : levels.first(0)) {
        options.levels.emplace_back(level.labels().begin(), level.labels().end());
    }
    update_result found = run_update(g, previous, options);
    found.notes.clear(); // the options were the earlier ones
    return found;
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
