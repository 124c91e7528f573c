// Label propagation (Raghavan, Albert and Kumara), built to be fast and repeatable: each node takes
// the label with the most weight among its neighbours, until every node holds a best label.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/community/partition.hpp>
#include <kith/engine/guard_option.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <optional>
#include <vector>

namespace kith {

/// For kith::lpa. With starting labels and fixed nodes, it spreads what is already known.
struct lpa_options {
    flood_guard guard = flood_guard::automatic; ///< against one label swallowing the rest
    /// Empty, or a starting label for each node. Nodes marked kith::none first take the labels
    /// nearest to them, and new ones where no label reaches.
    std::vector<std::uint32_t> labels{};
    /// The nodes that keep their starting label.
    std::vector<node_id> fixed{};
    std::uint64_t max_iterations = 1000; ///< sweeps, for the plain and the guarded run each
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// The communities on which kith::lpa settled.
struct lpa_result : run_report {
    kith::partition partition; ///< numbered by first member; `labels` ties it to the start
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

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_LPA)
#include <kith/engine/flood_guard.hpp>
#include <kith/engine/objectives/modularity.hpp>
#include <kith/engine/sweeping/flood_watch.hpp>
#include <kith/engine/sweeping/majority_rule.hpp>
#include <kith/engine/sweeping/objective_rule.hpp>
#include <kith/engine/sweeping/parallel_mover.hpp>
#include <kith/engine/sweeping/starting_labels.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

KITH_DETAIL_IF_USED
class propagation {
public:
    propagation(const graph_view& g, const starting_labels& start, const lpa_options& options,
                const run_context& run)
        : graph_(g), start_(&start), options_(&options), run_(&run),
          limits_{.fixed = start.fixed()},
          first_labels_(start.initial(g, options.seed, run.team())) {}

    KITH_DETAIL_DRIVER lpa_result best() {
        if (options_->guard == flood_guard::on) {
            return under_guard();
        }
        std::optional<lpa_result> found = plain();
        if (!found) {
            return under_guard();
        }
        return with_guard(
            options_->guard,
            [&](bool guarded) { return guarded ? under_guard() : *std::move(found); },
            [&](const lpa_result& r) { return modularity_of(graph_, r.partition, run_->team()); });
    }

private:
    /// Sweeps until no node moves or `enough` holds, and returns whether any moved.
    template <class Enough>
    bool settle(mover& nodes, move_rule& rule, lpa_result& result, const Enough& enough) const {
        bool moved = false;
        while (run_->may_continue(result, options_->max_iterations)) {
            const std::size_t moves =
                nodes.sweep(rule, subseed(options_->seed, result.iterations)).moves;
            run_->report(result.guarded ? "guarded sweep" : "sweep", ++result.iterations);
            moved = moved || moves != 0;
            // A cancelled sweep may have left nodes unvisited.
            if ((moves == 0 && !run_->cancelled()) || enough(moves)) {
                break;
            }
        }
        return moved;
    }

    KITH_DETAIL_DRIVER bool settle(mover& nodes, move_rule& rule, lpa_result& result) const {
        return settle(nodes, rule, result, [](std::size_t) { return false; });
    }

    /// Gives up at a flood that the guard is sure to improve on.
    KITH_DETAIL_DRIVER std::optional<lpa_result> plain() {
        majority_rule<if_used> rule(graph_.nodes, start_->empty(), run_->team());
        const auto nodes = mover_for(graph_, limits_, first_labels_, *run_);
        flood_watch<if_used> watch(graph_, run_->team());
        bool flooded = false;
        lpa_result result;
        settle(*nodes, rule, result, [&](std::size_t moves) {
            const bool looked = watch.look(nodes->labels(), moves);
            rule.adjust_pull(watch.largest_share());
            return flooded = looked && options_->guard == flood_guard::automatic &&
                             !run_->cancelled() && watch.sees_flood(nodes->labels());
        });
        if (flooded) {
            return std::nullopt;
        }
        result.partition = start_->connected(graph_, nodes->labels(), run_->team());
        return result;
    }

    /// Any move changes two volumes, and with them the scores of nodes far away. So it ends only
    /// when a sweep of all nodes, over connected communities, moves none.
    KITH_DETAIL_DRIVER lpa_result under_guard() {
        constexpr unsigned rounds_before_halving = 8;
        thread_team& team = run_->team();
        const null_model<1> volumes = plain_modularity(graph_, team);
        buffer<node_id> labels = std::move(first_labels_);
        const node_id n = graph_.nodes;
        lpa_result result;
        result.guarded = true;
        for (bool first = true;; first = false) {
            objective_rule<null_model<1>> rule(graph_, volumes,
                                               {volumes, {&graph_, labels, n, n, 1}, team}, false);
            const auto nodes = mover_for(graph_, limits_, std::move(labels), *run_);
            const bool moved = settle(*nodes, rule, result);
            for (unsigned round = 1; moved && !first; ++round) {
                // Within a block a move may lean on one that is then taken back, and do so each
                // time. A random half of the nodes breaks that circle.
                if (round > rounds_before_halving) {
                    nodes->activate_only(tabulate(
                        team, n, [salt = subseed(options_->seed, result.iterations)](node_id v) {
                            return static_cast<std::uint8_t>(subseed(salt, v) % 2);
                        }));
                    settle(*nodes, rule, result);
                }
                nodes->activate_only(nodes->close_calls());
                if (!settle(*nodes, rule, result)) {
                    break;
                }
            }
            result.partition = start_->connected(graph_, nodes->labels(), team);
            if (!(first || moved) || !result.converged()) {
                return result;
            }
            labels = copied(team, result.partition.labels());
        }
    }

    graph_view graph_;
    const starting_labels* start_;
    const lpa_options* options_;
    const run_context* run_;
    node_limits limits_;
    buffer<node_id> first_labels_;
};

KITH_DETAIL_ON_DEMAND lpa_result run_lpa(const graph_source& g, const lpa_options& options) {
    return with_undirected(g, {options.threads}, [&](const graph_view& edges, thread_team& team) {
        const run_context run(team, options.stop, options.progress);
        const starting_labels start(g.view.nodes, options.labels, options.fixed);
        lpa_result found = propagation<if_used>(edges, start, options, run).best();
        found.labels = start.carried_by(found.partition);
        return found;
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
