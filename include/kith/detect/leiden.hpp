// Leiden (Traag, Waltman and van Eck): move nodes to raise modularity, refine each community into
// well-connected pieces, make those pieces the nodes of a smaller graph, and repeat.
//
// Nodes move in the sub-rounds of kith::lpa, so the result is the same at any thread count. The
// refinement takes the best merge, where the paper draws one with a strong bias towards it.
#pragma once

#include <kith/analysis/components.hpp>
#include <kith/detail/best_of.hpp>
#include <kith/engine/coarsening/aggregate.hpp>
#include <kith/engine/coarsening/refine.hpp>
#include <kith/engine/start.hpp>
#include <kith/engine/sweeping/rules.hpp>
#include <kith/engine/sweeping/sweeper.hpp>
#include <kith/metrics/modularity.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace kith {

struct leiden_options {
    double resolution = 1; ///< more gives smaller communities
    /// Independent runs, of which the best is kept. By default up to 16 on small graphs, where they
    /// are cheap and luck matters most, and 1 from about 100,000 edges.
    std::optional<unsigned> restarts{};
    /// Passes through all levels. They end sooner, once one gains less than 0.0002 in modularity.
    std::uint64_t max_iterations = 100;
    std::uint64_t seed = 0;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
};

struct leiden_result : run_report {
    kith::partition partition;
    /// The last pass's levels, finest first. Each lies within the next, and the last is
    /// `partition`.
    std::vector<kith::partition> levels;
    double modularity = 0; ///< at the given resolution, on the undirected form
};

namespace detail {

/// One pass through all levels.
class leiden_pass {
public:
    leiden_pass(double resolution, std::uint64_t seed, const run_context& run)
        : resolution_(resolution), random_(seed), run_(&run) {}

    /// Gives up if moving the graph's own nodes gains less than `least_first_gain`.
    template <class G>
    std::optional<leiden_result> improve(const G& g, const partition& start,
                                         double least_first_gain) {
        least_first_gain_ = least_first_gain;
        communities_ = start;
        std::optional<group_graph> level = descend(g);
        while (level) {
            level = descend(*level);
        }
        if (abandoned_) {
            return std::nullopt;
        }
        leiden_result result;
        buffer<node_id> top = identity(kith::node_count(g));
        for (const buffer<node_id>& piece : pieces_) {
            parallel_for(run_->team(), kith::node_count(g),
                         [&](node_id v) { top[v] = piece[top[v]]; });
            result.levels.emplace_back(top);
        }
        if (result.levels.empty() ||
            result.levels.back().community_count() != communities_.community_count()) {
            std::ranges::for_each(top, [&](node_id& label) { label = communities_[label]; });
            result.levels.emplace_back(top);
        }
        result.partition = result.levels.back();
        result.modularity = modularity_;
        return result;
    }

private:
    /// Works one level, and returns the next unless this is the last.
    template <class G>
    std::optional<group_graph> descend(const G& g) {
        const node_id n = kith::node_count(g);
        modularity_rule<G> rule(g, resolution_, true, run_->team());
        move_nodes(g, rule);
        if (pieces_.empty() && rule.gain() < least_first_gain_) {
            abandoned_ = true;
            return std::nullopt;
        }
        buffer<node_id> piece;
        node_id piece_count = n;
        if (communities_.community_count() < n && !run_->cancelled()) {
            piece_count = refine(g, communities_, rule.degrees(), resolution_ / rule.total_volume(),
                                 random_.next(), piece, run_->team());
        }
        // Nothing merged, so nothing has yet shown these communities to be connected.
        if (piece_count == n) {
            communities_ = connected_communities(g, communities_.labels(), run_->team());
            modularity_ = modularity_of(g, communities_.labels(), communities_.community_count(),
                                        resolution_, run_->team());
            return std::nullopt;
        }
        buffer<node_id> community_of_piece(piece_count);
        for (node_id v = 0; v < n; ++v) {
            community_of_piece[piece[v]] = communities_[v];
        }
        communities_ = partition(community_of_piece);
        return group_graph(g, pieces_.emplace_back(std::move(piece)), piece_count, run_->team());
    }

    template <class G>
    void move_nodes(const G& g, modularity_rule<G>& rule) {
        constexpr int most_sweeps = 100;
        // A community goes by the number of its first member, which leaves the others' numbers
        // free.
        buffer<node_id> first_member(communities_.community_count(), none);
        buffer<node_id> labels(communities_.node_count());
        for (node_id v = 0; v < labels.size(); ++v) {
            labels[v] = first_member[communities_[v]] = std::min(first_member[communities_[v]], v);
        }
        sweeper<G> nodes(g, labels, *run_);
        rule.assign(labels);
        for (int sweep = 0; sweep < most_sweeps && nodes.sweep(rule, random_.next()) != 0;
             ++sweep) {
        }
        communities_ = partition(nodes.labels());
        run_->report("level", pieces_.size() + 1);
    }

    double resolution_;
    random_source random_;
    const run_context* run_;
    partition communities_; // of the level in hand
    std::vector<buffer<node_id>> pieces_;
    double modularity_ = 0;
    double least_first_gain_ = 0;
    bool abandoned_ = false;
};

template <class G>
leiden_result leiden_run(const G& g, const leiden_options& options, std::uint64_t seed,
                         const run_context& run) {
    constexpr double least_gain = 2e-4;
    leiden_result best;
    best.partition = partition(identity(kith::node_count(g)));
    best.levels = {best.partition};
    run_report report;
    for (bool gained = true; gained && run.may_continue(report, options.max_iterations);
         ++report.iterations) {
        const bool first = report.iterations == 0;
        // If a large graph's nodes all sit well, its coarse levels are not worth building again.
        const double least_first_gain = first || !is_large(g) ? 0 : least_gain / 10;
        auto next = leiden_pass(options.resolution, subseed(seed, report.iterations), run)
                        .improve(g, best.partition, least_first_gain);
        gained =
            first || (next && next->modularity - best.modularity >= least_gain) || run.cancelled();
        if (next && (first || !clearly_above(best.modularity, next->modularity, 1))) {
            best = *std::move(next);
        }
    }
    if (report.iterations == 0) {
        best.modularity = modularity_of(g, best.partition.labels(), kith::node_count(g),
                                        options.resolution, run.team());
    }
    static_cast<run_report&>(best) = report;
    return best;
}

template <class G>
leiden_result best_leiden(const G& g, const leiden_options& options, const run_context& run) {
    // Counted in links, so that loops and zero weights in a caller's lists change nothing.
    const std::uint64_t links =
        is_large(g) ? none : parallel_sum(run.team(), kith::node_count(g), [&](node_id v) {
            return 1 + std::uint64_t{link_count(g, v)};
        });
    const unsigned restarts =
        options.restarts.value_or(std::clamp<std::uint64_t>(400'000 / (links + 1), 1, 16));
    best_of<leiden_result> best;
    for (unsigned restart = 0; restart < restarts && best.wants_more(run); ++restart) {
        leiden_result found = leiden_run(g, options, subseed(options.seed, restart), run);
        const double score = found.modularity;
        best.offer(std::move(found), score);
    }
    return best.take();
}

} // namespace detail

/// The safe choice when nothing is known of the graph. A pass costs about O(n + m) time and memory,
/// and every community is connected. Uses weights and self-loops as kith::modularity does. A
/// directed graph is copied to its undirected form. Throws graph_error for a bad graph, and
/// argument_error for a negative resolution or 0 restarts.
template <graph G>
leiden_result leiden(const G& g, const leiden_options& options = {}) {
    detail::check_range("resolution", options.resolution, 0);
    detail::check_range("restarts", options.restarts.value_or(1), 1);
    return detail::run_undirected(g, options,
                                  [&](const auto& edges, const detail::run_context& run) {
                                      return detail::best_leiden(edges, options, run);
                                  });
}

} // namespace kith
