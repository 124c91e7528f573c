// Label propagation (Raghavan, Albert and Kumara), built to be fast and repeatable: each node takes
// the label with the most weight among its neighbours, until every node holds a best label.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/start.hpp>
#include <kith/engine/sweeping/rules.hpp>
#include <kith/engine/sweeping/starting_labels.hpp>
#include <kith/engine/sweeping/sweeper.hpp>
#include <kith/metrics/modularity.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace kith {

/// On noisy or hub-heavy graphs one label can swallow the rest. The guard prevents that by charging
/// each label for its volume (Barber and Clark), but does a little worse where nothing floods.
enum class flood_guard : std::uint8_t {
    /// If a label takes over a quarter of the nodes, also run guarded; keep the better modularity.
    automatic,
    off,
    on,
};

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

/// Sweeps until nothing moves, and returns whether anything did.
template <class G, class Rule>
bool settle(sweeper<G>& nodes, Rule& rule, const lpa_options& options, lpa_result& result,
            const run_context& run) {
    bool moved = false;
    while (run.may_continue(result, options.max_iterations)) {
        const std::size_t moves = nodes.sweep(rule, subseed(options.seed, result.iterations));
        run.report(result.guarded ? "guarded sweep" : "sweep", ++result.iterations);
        if (moves == 0 && !run.cancelled()) { // a cancelled sweep may have left nodes unvisited
            break;
        }
        moved = true;
    }
    return moved;
}

template <class G>
lpa_result plain_lpa(const G& g, const starting_labels& start, const lpa_options& options,
                     const run_context& run) {
    sweeper nodes(g, start.initial(g, options.seed, run.team()), run);
    pinned_rule rule(majority_rule<G>{g}, start.pinned());
    lpa_result result;
    settle(nodes, rule, options, result, run);
    result.partition = start.connected(g, nodes.labels(), run.team());
    result.labels = start.carried_by(result.partition);
    return result;
}

/// Any move changes two volumes, and with them the scores of nodes far away. So the run ends only
/// when a sweep of all nodes, over connected communities, moves none.
template <class G>
lpa_result guarded_lpa(const G& g, const starting_labels& start, const lpa_options& options,
                       const run_context& run) {
    sweeper nodes(g, start.initial(g, options.seed, run.team()), run);
    pinned_rule rule(modularity_rule(g, 1, false, run.team()), start.pinned());
    lpa_result result;
    result.guarded = true;
    for (bool first = true;; first = false) {
        rule.assign(nodes.labels());
        const bool moved = settle(nodes, rule, options, result, run);
        result.partition = start.connected(g, nodes.labels(), run.team());
        if (!(first || moved) || !result.converged()) {
            break;
        }
        nodes.assign(result.partition.labels());
    }
    result.labels = start.carried_by(result.partition);
    return result;
}

inline bool is_flooded(const partition& p) {
    return std::ranges::any_of(p.sizes(), [&](node_id size) { return size > p.node_count() / 4; });
}

template <class G>
lpa_result propagate(const G& g, const lpa_options& options, const run_context& run) {
    const starting_labels start(kith::node_count(g), options.labels, options.fixed);
    if (options.guard == flood_guard::on) {
        return guarded_lpa(g, start, options, run);
    }
    lpa_result plain = plain_lpa(g, start, options, run);
    if (options.guard == flood_guard::off || plain.stopped == stop_reason::cancelled ||
        !is_flooded(plain.partition)) {
        return plain;
    }
    best_of<lpa_result> best;
    const auto offer = [&](lpa_result found) {
        const double score = modularity_of(g, found.partition, run.team());
        best.offer(std::move(found), score);
    };
    offer(std::move(plain));
    offer(guarded_lpa(g, start, options, run));
    return best.take();
}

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

    return detail::run_undirected(g, options,
                                  [&](const auto& edges, const detail::run_context& run) {
                                      return detail::propagate(edges, options, run);
                                  });
}

} // namespace kith
