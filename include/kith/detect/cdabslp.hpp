// CDABSLP (Zhu): label propagation with no chance at all. Influential nodes go first, and a tie
// goes to the label whose holders are most influential.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/in_place/propagation.hpp>
#include <kith/engine/in_place/ties.hpp>
#include <kith/engine/influence/label_influence.hpp>
#include <kith/engine/influence/node_influence.hpp>
#include <kith/engine/start.hpp>
#include <kith/metrics/modularity.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace kith {

struct cdabslp_options {
    /// The neighbours' share in a node's influence, from 0 to 1. By default 0, 0.1, ... 1 are tried
    /// (0, 0.5 and 1 above two million edges), and the best modularity is kept.
    std::optional<double> alpha{};
    std::uint64_t max_iterations = 1000;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
    std::optional<flood_guard> guard{}; ///< by default automatic, or off if alpha is given
};

struct cdabslp_result : propagation_result {
    double alpha = 0; ///< the one that gave this partition
};

namespace detail {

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
            tied, [&](const auto& visit) { for_each_vote(*graph, here, visit); },
            here.around.size(), pull);
        return std::ranges::binary_search(tied, here.label) ? here.label : tied[0];
    }
};

template <class G>
cdabslp_result cdabslp_with(const G& g, const influence_model& model, double alpha,
                            const cdabslp_options& options, const run_context& run) {
    const buffer<node_id> order = model.ranking(alpha, run.team());
    const buffer<double> pull = model.pulls(alpha);
    return {propagate_in_place(g, identity(kith::node_count(g)), fixed_order{order},
                               influence_tie<G>{{}, &g, pull},
                               guard_for(options.guard, options.alpha.has_value()), 0,
                               options.max_iterations, run),
            alpha};
}

template <class G>
cdabslp_result best_cdabslp(const G& g, const influence_model& model,
                            const cdabslp_options& options, const run_context& run) {
    if (options.alpha) {
        return cdabslp_with(g, model, *options.alpha, options, run);
    }
    const unsigned steps = is_large(g) ? 2 : 10;
    best_of<cdabslp_result> best;
    for (unsigned step = 0; step <= steps && best.wants_more(run); ++step) {
        cdabslp_result found = cdabslp_with(g, model, static_cast<double>(step) / steps, options,
                                            run.quiet(run.team()));
        const double score = modularity_of(g, found.partition, run.team());
        best.offer(std::move(found), score);
        run.report("alpha", step + 1, steps + 1);
    }
    return best.take();
}

} // namespace detail

/// Needs no seed. A sweep costs O(n + m), after a sort of the nodes. Votes and their pull are
/// weighted, while core numbers and degrees count edges. Every community is connected. Loops,
/// direction and errors are as in kith::lpa; alpha outside [0, 1] throws argument_error.
template <graph G>
cdabslp_result cdabslp(const G& g, const cdabslp_options& options = {}) {
    detail::check_range("alpha", options.alpha.value_or(0), 0, 1);
    return detail::run_undirected(
        g, options, [&](const auto& edges, const detail::run_context& run) {
            return detail::best_cdabslp(edges, detail::influence_model(edges, run.team()), options,
                                        run);
        });
}

} // namespace kith
