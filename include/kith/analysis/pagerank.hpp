// PageRank (Brin and Page), by power iteration.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/arguments.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/graph/convert.hpp>
#include <kith/run.hpp>

#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

namespace kith {

/// The walk of kith::pagerank, and when its iteration ends.
struct pagerank_options {
    double damping = 0.85;    ///< the chance that a step follows an arc, and does not jump
    double tolerance = 1e-12; ///< stop when the ranks change by less than this in all
    std::uint64_t max_iterations = 1000;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// The share of its time that the walk spends at each node.
struct pagerank_result : run_report {
    std::vector<double> ranks; ///< they sum to 1
};

namespace detail {

template <class G, class Incoming>
pagerank_result iterate_ranks(const G& g, const Incoming& incoming, const pagerank_options& options,
                              const run_context& run) {
    const node_id n = kith::node_count(g);
    buffer<double> out_weight(n, 0.0);
    parallel_for(run.team(), n, [&](node_id v) {
        kith::for_each_arc(g, v, [&](node_id, double w) { out_weight[v] += w; });
    });
    pagerank_result result;
    result.ranks.assign(n, 1.0 / std::max(n, 1U));
    buffer<double> share(n);
    for (double change = n;
         change > options.tolerance && run.may_continue(result, options.max_iterations);) {
        const double stranded = parallel_sum(run.team(), n, [&](node_id v) {
            share[v] = out_weight[v] > 0 ? result.ranks[v] / out_weight[v] : 0;
            return out_weight[v] > 0 ? 0 : result.ranks[v];
        });
        const double base = (1 - options.damping + (options.damping * stranded)) / n;
        change = parallel_sum(run.team(), n, [&](node_id v) {
            double received = 0;
            kith::for_each_arc(incoming, v, [&](node_id u, double w) { received += w * share[u]; });
            const double rank = base + (options.damping * received);
            return std::abs(rank - std::exchange(result.ranks[v], rank));
        });
        run.report("iteration", ++result.iterations);
    }
    return result;
}

KITH_DETAIL_IF_USED
pagerank_result pagerank_of(const graph_view& g, const pagerank_options& options,
                            const run_context& run) {
    const bool repeats_matter = g.is_weighted() || g.sorted == nullptr;
    const csr_graph incoming =
        g.directed ? copy_arcs(g, arc_copy::backward, repeats_matter, run.team()) : csr_graph();
    return iterate_ranks(g, g.directed ? graph_view(incoming) : g, options, run);
}

} // namespace detail

/// Each node's PageRank. O(n + m) an iteration. The walk follows arcs in proportion to their
/// weights, and from a node without any jumps anywhere. Throws argument_error unless damping is in
/// [0, 1).
template <graph G>
pagerank_result pagerank(const G& g, const pagerank_options& options = {}) {
    if (std::isnan(options.damping) || options.damping < 0 || options.damping >= 1) {
        throw argument_error(detail::phrase("`damping` is ", options.damping,
                                            ", but must be at least 0 and below 1"));
    }
    detail::check_range("tolerance", options.tolerance, 0);
    return detail::with_view(
        g, {options.threads}, [&](const auto& view, detail::thread_team& team) {
            return detail::pagerank_of(view, options,
                                       detail::run_context(team, options.stop, options.progress));
        });
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
