// CDABSLP (Zhu): label propagation with no chance at all. Influential nodes go first, and a tie
// goes to the label whose holders are most influential.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/analysis/core_numbers.hpp>
#include <kith/engine/in_place/options.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <optional>

namespace kith {

/// For kith::cdabslp. There is no seed, since nothing is left to chance.
struct cdabslp_options {
    /// The neighbours' share in a node's influence, from 0 to 1. By default 0, 0.1, ... 1 are tried
    /// (0, 0.5 and 1 above two million edges), and the best modularity is kept.
    std::optional<double> alpha{};
    std::uint64_t max_iterations = 1000;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
    std::optional<flood_guard> guard{}; ///< by default automatic, or off if alpha is given
};

/// What kith::cdabslp found with the best alpha that it tried.
struct cdabslp_result : propagation_result {
    double alpha = 0; ///< the one that gave this partition
};

namespace detail {
KITH_DETAIL_ON_DEMAND cdabslp_result run_cdabslp(const graph_source& g,
                                                 const cdabslp_options& options);
} // namespace detail

/// Finds communities by label propagation in order of influence. Needs no seed. A sweep costs
/// O(n + m), after a sort of the nodes. Votes and their pull are weighted, while core numbers and
/// degrees count edges. Every community is connected. Loops, direction and errors are as in
/// kith::lpa; alpha outside [0, 1] throws argument_error.
template <graph G>
cdabslp_result cdabslp(const G& g, const cdabslp_options& options = {}) {
    return detail::run_cdabslp(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_CDABSLP)
#include <kith/detail/best_of.hpp>
#include <kith/engine/in_place/propagation.hpp>
#include <kith/engine/in_place/ties.hpp>
#include <kith/engine/influence/label_influence.hpp>
#include <kith/engine/influence/node_influence.hpp>
#include <kith/engine/start.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace kith::detail {

struct fixed_order {
    std::span<const node_id> nodes;

    [[nodiscard]] std::span<const node_id> next(std::span<const node_id> /*labels*/,
                                                std::uint64_t /*seed*/) const {
        return nodes;
    }
};

/// The label with the most pull; of those the node's own, or else the smallest. The thesis keeps
/// the own label even when it is not among them, and then a lone triangle never merges.
template <class G>
struct influence_tie : memoryless_tie {
    using scratch = label_influence;

    const G* graph;
    std::span<const double> pull;

    static bool roams(std::uint64_t /*sweep*/) { return false; }

    node_id choose(const neighbourhood& here, std::vector<node_id>& tied,
                   scratch& influence) const {
        influence.narrow(
            tied, [&](const auto& visit) { for_each_vote(*graph, here, visit); }, pull);
        return std::ranges::binary_search(tied, here.label) ? here.label : tied[0];
    }
};

template <class G>
cdabslp_result try_alpha(const G& g, const influence_model& model, double alpha, flood_guard guard,
                         std::uint64_t max_iterations, const run_context& run) {
    const buffer<node_id> order = model.ranking(alpha, run.team());
    const buffer<double> pull = model.pulls(alpha);
    const node_id batch = run.team().size() > 1 ? usual_batch(kith::node_count(g)) : 0;
    return {with_guard(
                guard,
                [&](bool guarded) {
                    return in_place_propagation(g, identity(order.size()), fixed_order{order},
                                                influence_tie<G>{{}, &g, pull}, run)
                        .run(0, max_iterations, guard, guarded, batch);
                },
                [&](const propagation_result& made) {
                    return modularity_of(g, made.partition, run.team());
                }),
            alpha};
}

template <class G>
cdabslp_result best_cdabslp(const G& g, const influence_model& model,
                            const cdabslp_options& options, const run_context& run) {
    const flood_guard guard = guard_for(options.guard, options.alpha.has_value());
    if (options.alpha) {
        return try_alpha(g, model, *options.alpha, guard, options.max_iterations, run);
    }
    constexpr std::size_t papers_steps = 10; // alpha = 0, 0.1, ..., 1
    const std::size_t steps = is_large(g) ? 2 : papers_steps;
    std::vector<cdabslp_result> trials(steps + 1);
    std::vector<std::optional<double>> scores(steps + 1);
    const auto try_step = [&](std::size_t step, const run_context& within) {
        trials[step] = try_alpha(g, model, static_cast<double>(step) / static_cast<double>(steps),
                                 guard, options.max_iterations, within);
        scores[step] = modularity_of(g, trials[step].partition, within.team());
    };
    run.report("alpha", 0, steps + 1);
    side_by_side(run, 2,
                 [&](std::size_t end, const auto& within) { try_step(end * steps, within); });
    run.report("alpha", 2, steps + 1);
    // Under the guard, the values between gain up to 0.04 in AMI on noisy synthetic networks. That
    // is worth having where they take only some milliseconds.
    constexpr std::uint64_t free_work = 150'000;
    const bool floods =
        guard == flood_guard::automatic && trials[0].guarded && trials[steps].guarded;
    const std::size_t between =
        floods && g.nodes + link_total(g, run.team()) > free_work ? 0 : steps - 1;
    side_by_side(run, between, [&](std::size_t i, const run_context& within) {
        if (!within.cancelled()) {
            try_step(i + 1, within);
        }
    });
    run.report("alpha", steps + 1, steps + 1);
    best_of<cdabslp_result> best;
    for (std::size_t step = 0; step <= steps; ++step) {
        if (scores[step]) {
            best.offer(std::move(trials[step]), *scores[step]);
        }
    }
    cdabslp_result found = best.take();
    found.stopped = run.cancelled() ? stop_reason::cancelled : found.stopped;
    return found;
}

KITH_DETAIL_ON_DEMAND cdabslp_result run_cdabslp(const graph_source& g,
                                                 const cdabslp_options& options) {
    check_range("alpha", options.alpha.value_or(0), 0, 1);
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        return best_cdabslp(edges, influence_model(edges, run.team()), options, run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
