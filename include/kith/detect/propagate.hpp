// Label propagation by a rule of the caller's own, on the same sweeps as kith::lpa.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/engine/sweeping/node_visit.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/run.hpp>

#include <concepts>
#include <cstdint>
#include <vector>

namespace kith {

/// For kith::propagate.
struct propagate_options {
    /// Empty, or a starting label for each node, as in lpa_options. The rule sees each of them as
    /// the number of the first node that has it. By default every node has its own number.
    std::vector<std::uint32_t> labels{};
    std::vector<node_id> fixed{};        ///< the nodes that keep their starting label
    std::uint64_t max_iterations = 1000; ///< sweeps
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// The communities on which a caller's rule settled.
struct propagate_result : run_report {
    kith::partition partition;           ///< the connected pieces of each label
    std::vector<std::uint32_t> labels{}; ///< as in lpa_result
};

/// A function that takes a kith::node_visit, and returns the label that the node is to have.
template <class Rule>
concept propagation_rule = requires(const Rule& rule, const node_visit& visit) {
    { rule(visit) } -> std::convertible_to<std::int64_t>;
};

namespace detail {
KITH_DETAIL_ON_DEMAND propagate_result run_propagate(const graph_source& g, label_chooser rule,
                                                     const propagate_options& options);
} // namespace detail

/// Asks `rule` for each node's label, until a sweep over all nodes changes none. A rule that never
/// settles ends at `max_iterations`, and the result says so.
///
/// Several threads call the rule at once. If its answer follows from the visit alone, the result is
/// the same at any number of threads. Self-loops cast no vote, a node without neighbours is not
/// visited, and a directed graph is copied to its undirected form.
///
/// Throws what the rule throws, argument_error if it returns a label that no node holds, and
/// graph_error for a bad graph.
template <graph G, propagation_rule Rule>
propagate_result propagate(const G& g, const Rule& rule, const propagate_options& options = {}) {
    const auto choose = [&](const node_visit& visit, std::int64_t& label) {
        label = static_cast<std::int64_t>(rule(visit));
    };
    return detail::run_propagate(detail::source_of(g), choose, options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_PROPAGATE)
#include <kith/engine/start.hpp>
#include <kith/engine/sweeping/callers_rule.hpp>
#include <kith/engine/sweeping/starting_labels.hpp>

#include <utility>

namespace kith::detail {

KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER propagate_result propagate_by(const graph_view& g, label_chooser choose,
                                                 const propagate_options& options,
                                                 const run_context& run) {
    thread_team& team = run.team();
    const starting_labels start(g.nodes, options.labels, options.fixed);
    const node_limits limits{.fixed = start.fixed()};
    const auto nodes = mover_for(
        g, limits, start.empty() ? identity(g.nodes) : start.initial(g, options.seed, team), run);
    callers_rule<if_used> rule(g, choose, nodes->labels(), team);
    propagate_result result;
    for (bool asks_all = true; run.may_continue(result, options.max_iterations);) {
        const bool still = nodes->sweep(rule, subseed(options.seed, result.iterations)).moves == 0;
        run.report("sweep", ++result.iterations);
        if (still && asks_all && !run.cancelled()) {
            break;
        }
        asks_all = still;
        if (asks_all) {
            nodes->activate_only(filled(team, g.nodes, std::uint8_t{1}));
        }
    }
    result.partition = start.connected(g, nodes->labels(), team);
    result.labels = start.carried_by(result.partition);
    return result;
}

KITH_DETAIL_ON_DEMAND propagate_result run_propagate(const graph_source& g, label_chooser rule,
                                                     const propagate_options& options) {
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        return propagate_by(edges, rule, options, run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
