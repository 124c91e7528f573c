// Label propagation (Raghavan, Albert and Kumara), built to be fast and repeatable: each node takes
// the label with the most weight among its neighbours, until every node holds a best label.
#pragma once

#include <kith/analysis/components.hpp>
#include <kith/community/partition.hpp>
#include <kith/detail/best_of.hpp>
#include <kith/detect/moving/rules.hpp>
#include <kith/detect/moving/starting_labels.hpp>
#include <kith/detect/moving/sweeper.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/run.hpp>

#include <algorithm>
#include <cstdint>
#include <stop_token>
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

template <class G>
class lpa_run {
public:
    lpa_run(const G& g, const lpa_options& options, const run_context& run)
        : graph_(&g), options_(&options), run_(&run),
          start_(kith::node_count(g), options.labels, options.fixed) {}

    [[nodiscard]] lpa_result plain() const {
        sweeper<G> nodes(*graph_, start_.initial(*graph_, options_->seed, run_->crew()), *run_);
        pinned_rule rule(majority_rule<G>(*graph_), start_.pinned());
        lpa_result result;
        settle(nodes, rule, "sweep", result);
        return finish(split(nodes.labels()), std::move(result));
    }

    // Any move changes two volumes, and with them the scores of nodes far away. So the run ends
    // only when a sweep of all nodes, over connected communities, moves none.
    [[nodiscard]] lpa_result guarded() const {
        sweeper<G> nodes(*graph_, start_.initial(*graph_, options_->seed, run_->crew()), *run_);
        pinned_rule rule(modularity_rule<G>(*graph_, 1, false, run_->crew()), start_.pinned());
        lpa_result result;
        result.guarded = true;
        rule.assign(nodes.labels());
        settle(nodes, rule, "guarded sweep", result);
        for (bool moved = true; moved && result.converged();) {
            nodes.assign(split(nodes.labels()).labels());
            rule.assign(nodes.labels());
            moved = settle(nodes, rule, "guarded sweep", result);
        }
        return finish(split(nodes.labels()), std::move(result));
    }

private:
    /// Sweeps until nothing moves, and returns whether anything did.
    template <class Rule>
    bool settle(sweeper<G>& nodes, Rule& rule, std::string_view stage, run_report& report) const {
        bool moved = false;
        while (run_->may_continue(report, options_->max_iterations)) {
            const std::size_t moves = nodes.sweep(rule, subseed(options_->seed, report.iterations));
            run_->report(stage, ++report.iterations);
            // A cancelled sweep may have left nodes unvisited.
            if (moves == 0 && !run_->cancelled()) {
                break;
            }
            moved = true;
        }
        return moved;
    }

    [[nodiscard]] partition split(std::span<const node_id> labels) const {
        disjoint_sets pieces = connected_pieces(*graph_, labels, run_->crew());
        start_.join_fixed(pieces);
        return partition(pieces.flatten());
    }

    [[nodiscard]] lpa_result finish(partition found, lpa_result result) const {
        result.labels = start_.carried_by(found);
        result.partition = std::move(found);
        return result;
    }

    const G* graph_;
    const lpa_options* options_;
    const run_context* run_;
    starting_labels start_;
};

inline bool is_flooded(const partition& p) {
    return std::ranges::any_of(p.sizes(), [&](node_id size) { return size > p.node_count() / 4; });
}

/// A plain run of a few milliseconds gains less from threads than it loses if one has to wait for a
/// core.
template <class G>
unsigned plain_run_threads(const G& g, unsigned wanted) {
    return pass_cost(g) < 800'000 ? 1 : wanted;
}

/// It takes several times as long as a plain run, so it may be worth a team where that was not.
template <class G>
lpa_result guarded_run(const G& g, const lpa_options& options, team& present) {
    const auto with = [&](team& crew) {
        const run_context run(crew, options.stop, options.progress);
        return lpa_run<G>(g, options, run).guarded();
    };
    return present.size() > 1 ? with(present) : team::gather(options.threads, pass_cost(g), with);
}

template <class G>
lpa_result propagate(const G& g, const lpa_options& options, const run_context& run) {
    if (options.guard == flood_guard::on) {
        return guarded_run(g, options, run.crew());
    }
    lpa_result plain = lpa_run<G>(g, options, run).plain();
    if (options.guard == flood_guard::off || plain.stopped == stop_reason::cancelled ||
        !is_flooded(plain.partition)) {
        return plain;
    }
    best_of<lpa_result> best;
    const auto offer = [&](lpa_result found) {
        const double score = modularity_of(g, found.partition, run.crew());
        best.offer(std::move(found), score);
    };
    offer(std::move(plain));
    offer(guarded_run(g, options, run.crew()));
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
    const unsigned threads = detail::plain_run_threads(g, options.threads);
    return detail::with_undirected(g, threads, [&](const auto& edges, detail::team& crew) {
        return detail::propagate(edges, options,
                                 detail::run_context(crew, options.stop, options.progress));
    });
}

} // namespace kith
