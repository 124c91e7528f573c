// Label propagation (Raghavan, Albert and Kumara), built to be fast and repeatable: each node takes
// the label with the most weight among its neighbours, until every node holds a best label.
#pragma once

#include <kith/analysis/components.hpp>
#include <kith/community/partition.hpp>
#include <kith/engine/guard_option.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <stop_token>
#include <vector>

namespace kith {

struct lpa_options {
    flood_guard guard = flood_guard::automatic;
    /// Empty, or a starting label for each node. Nodes marked kith::none first take the labels
    /// nearest to them, and new ones where no label reaches.
    std::vector<std::uint32_t> labels{};
    /// The nodes that keep their starting label.
    std::vector<node_id> fixed{};
    std::uint64_t max_iterations = 1000; ///< sweeps, for the plain and the guarded run each
    std::uint64_t seed = 0;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
};

struct lpa_result : run_report {
    kith::partition partition;
    /// If starting labels were given, a distinct label for each community: the one it inherited,
    /// or else one that the caller did not use.
    std::vector<std::uint32_t> labels;
    bool guarded = false; ///< whether the partition comes from the guarded rule
};

namespace detail {
KITH_DETAIL_ON_DEMAND lpa_result run_lpa(const graph_source& g, const lpa_options& options);
} // namespace detail

/// Finds communities by label propagation. Each sweep costs at most O(n + m), and the run needs
/// O(n) memory beyond the graph.
///
/// Votes are weighted, parallel edges add up, and self-loops cast none. A directed graph is copied
/// to its undirected form (see to_undirected). Every community is connected, except that fixed
/// nodes with one label always stay together. `converged()` means that every free node holds a
/// best label under the rule that produced the result; `iterations` counts that run's sweeps.
///
/// Throws graph_error for a bad id or weight, and argument_error for bad starting or fixed labels.
template <graph G>
lpa_result lpa(const G& g, const lpa_options& options = {}) {
    return detail::run_lpa(detail::source_of(g), options);
}

} // namespace kith

#ifdef KITH_DETAIL_METHOD_BODIES
#include <kith/engine/flood_guard.hpp>
#include <kith/engine/objectives/modularity.hpp>
#include <kith/engine/start.hpp>
#include <kith/engine/sweeping/objective_rule.hpp>
#include <kith/engine/sweeping/rules.hpp>
#include <kith/engine/sweeping/starting_labels.hpp>
#include <kith/engine/sweeping/sweeper.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

/// Sweeps until no node moves, and returns whether any did.
template <class Rule>
KITH_DETAIL_COLD bool settle(sweeper& nodes, Rule& rule, const lpa_options& options,
                             lpa_result& result, const run_context& run) {
    bool moved = false;
    while (run.may_continue(result, options.max_iterations)) {
        const std::size_t moves = nodes.sweep(rule, subseed(options.seed, result.iterations)).moves;
        run.report(result.guarded ? "guarded sweep" : "sweep", ++result.iterations);
        moved = moved || moves != 0;
        if (moves == 0 && !run.cancelled()) { // a cancelled sweep may have left nodes unvisited
            break;
        }
    }
    return moved;
}

template <class...>
KITH_DETAIL_COLD lpa_result plain_lpa(const graph_view& g, const starting_labels& start,
                                      const lpa_options& options, const run_context& run) {
    constexpr node_id room_for_patches = 1000;
    const node_limits limits{.fixed = start.fixed()};
    sweeper nodes(g, limits, start.initial(g, options.seed, run.team()), run);
    lpa_result result;
    if (start.empty() && g.nodes >= room_for_patches &&
        run.may_continue(result, options.max_iterations)) {
        nodes.sweep(majority_rule<>(scramble(~options.seed)), options.seed);
        nodes.activate_only([](node_id, bool) { return true; });
        run.report("sweep", ++result.iterations);
    }
    const majority_rule<> rule;
    settle(nodes, rule, options, result, run);
    result.partition = start.connected(g, nodes.labels(), run.team());
    return result;
}

/// Any move changes two volumes, and with them the scores of nodes far away. So it ends only when a
/// sweep of all nodes, over connected communities, moves none.
template <class...>
KITH_DETAIL_COLD lpa_result guarded_lpa(const graph_view& g, const starting_labels& start,
                                        const lpa_options& options, const run_context& run) {
    constexpr unsigned rounds_before_halving = 8;
    const null_model<1> volumes = plain_modularity(g, run.team());
    const node_limits limits{.fixed = start.fixed()};
    buffer<node_id> labels = start.initial(g, options.seed, run.team());
    const node_id n = g.nodes;
    lpa_result result;
    result.guarded = true;
    for (bool first = true;; first = false) {
        objective_rule<null_model<1>> rule(g, volumes, {volumes, {&g, labels, n, n, 1}, run.team()},
                                           false);
        sweeper nodes(g, limits, std::move(labels), run);
        const bool moved = settle(nodes, rule, options, result, run);
        for (unsigned round = 1; moved; ++round) {
            // Within a block a move may lean on one that is then taken back, and do so each time. A
            // random half of the nodes breaks that circle.
            if (round > rounds_before_halving) {
                nodes.activate_only([salt = subseed(options.seed, result.iterations)](
                                        node_id v, bool) { return subseed(salt, v) % 2 == 0; });
                settle(nodes, rule, options, result, run);
            }
            nodes.activate_only([](node_id, bool has_majority) { return !has_majority; });
            if (!settle(nodes, rule, options, result, run)) {
                break;
            }
        }
        result.partition = start.connected(g, nodes.labels(), run.team());
        if (!(first || moved) || !result.converged()) {
            return result;
        }
        labels = copied(run.team(), result.partition.labels());
    }
}

template <class...>
KITH_DETAIL_COLD lpa_result propagate(const graph_view& g, const starting_labels& start,
                                      const lpa_options& options, const run_context& run) {
    return with_guard(
        options.guard,
        [&](bool guarded) {
            return guarded ? guarded_lpa(g, start, options, run)
                           : plain_lpa(g, start, options, run);
        },
        [&](const lpa_result& found) { return modularity_of(g, found.partition, run.team()); });
}

KITH_DETAIL_ON_DEMAND lpa_result run_lpa(const graph_source& g, const lpa_options& options) {
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        const starting_labels start(g.view.nodes, options.labels, options.fixed);
        lpa_result found = propagate(edges, start, options, run);
        found.labels = start.carried_by(found.partition);
        return found;
    });
}

} // namespace kith::detail
#endif
