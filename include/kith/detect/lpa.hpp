// Label propagation (Raghavan, Albert and Kumara), built to be fast and repeatable: each node takes
// the label with the most weight among its neighbours, until every node holds a best label.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/community/partition.hpp>
#include <kith/engine/effort.hpp>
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
    std::uint64_t max_iterations = 1000; ///< sweeps
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
    /// `fast` stops once a sweep moves at most a tenth of the nodes. `best` is the same as
    /// `normal`.
    kith::effort effort = effort::normal;
};

/// The communities on which kith::lpa settled.
struct lpa_result : run_report {
    kith::partition partition; ///< numbered by first member; `labels` ties it to the start
    /// If starting labels were given, a distinct label for each community: the one it inherited,
    /// or else one that the caller did not use.
    std::vector<std::uint32_t> labels;
    bool guarded = false; ///< whether the guard charged any of the final labels
};

namespace detail {
KITH_DETAIL_ON_DEMAND lpa_result run_lpa(const graph_source& g, const lpa_options& options);
} // namespace detail

/// Finds communities by label propagation. Each sweep costs at most O(n + m), and the run needs
/// O(n) memory beyond the graph.
///
/// Votes are weighted, parallel edges add up, and self-loops cast none. A directed graph is copied
/// to its undirected form (see to_undirected). Every community is connected, except that fixed
/// nodes with one label always stay together. With the guard off or on, `converged()` means that
/// every free node holds a best label under that rule, unless the effort is fast.
///
/// Throws graph_error for a bad id or weight, and argument_error for bad starting or fixed labels.
template <graph G>
lpa_result lpa(const G& g, const lpa_options& options = {}) {
    return detail::run_lpa(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_LPA)
#include <kith/engine/move_budget.hpp>
#include <kith/engine/objectives/modularity.hpp>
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

    KITH_DETAIL_DRIVER lpa_result run() {
        std::optional<lpa_result> found =
            options_->guard == flood_guard::on ? std::nullopt : by_majority();
        return found ? *std::move(found) : under_guard();
    }

private:
    [[nodiscard]] bool is_fast() const { return options_->effort == effort::fast; }

    /// Sweeps until no node moves, or few at the fast effort. Returns whether more did.
    KITH_DETAIL_DRIVER bool settle(mover& nodes, move_rule& rule, lpa_result& result) const {
        constexpr node_id nodes_a_last_move = 10;
        const std::size_t few = is_fast() ? graph_.nodes / nodes_a_last_move : 0;
        move_budget budget(graph_.nodes, options_->guard, options_->max_iterations);
        bool moved = false;
        while (run_->may_continue(result, options_->max_iterations)) {
            const std::size_t moves =
                nodes.sweep(rule, subseed(options_->seed, result.iterations)).moves;
            run_->report(rule.scoring() != nullptr ? "guarded sweep" : "sweep",
                         ++result.iterations);
            rule.after_sweep();
            moved = moved || moves > few;
            if ((moves <= few || rule.gives_up()) &&
                !run_->cancelled()) { // a cancelled one may have left nodes unvisited
                break;
            }
            budget.spend(moves, result);
        }
        return moved;
    }

    /// Gives up at a flood, which has by then swallowed whole communities. To hold it back where it
    /// is would be quicker, but on noisy synthetic networks that loses 0.2 to 0.35 in AMI.
    KITH_DETAIL_DRIVER std::optional<lpa_result> by_majority() {
        lpa_result result;
        thread_team& team = run_->team();
        majority_rule<if_used> rule(graph_, start_->empty(), options_->guard != flood_guard::off,
                                    team);
        rule.look_at(first_labels_);
        const auto nodes = mover_for(graph_, limits_, first_labels_, *run_);
        if (!rule.gives_up()) {
            settle(*nodes, rule, result);
        }
        if (rule.gives_up() && !run_->cancelled()) {
            return std::nullopt;
        }
        result.guarded = rule.holds_back();
        result.partition = start_->connected(graph_, nodes->labels(), team);
        return result;
    }

    /// Any move changes two volumes, and with them the scores of nodes far away. So an exact
    /// run ends only when a sweep of all nodes, over connected communities, moves none.
    KITH_DETAIL_DRIVER lpa_result under_guard() {
        constexpr unsigned rounds_before_halving = 8;
        const bool is_exact = options_->guard == flood_guard::on && !is_fast();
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
            if (!(first || moved) || !result.converged() || !is_exact) {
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
        lpa_result found = propagation<if_used>(edges, start, options, run).run();
        found.labels = start.carried_by(found.partition);
        return found;
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
