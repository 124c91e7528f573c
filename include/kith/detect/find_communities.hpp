// Communities without a method or a resolution to choose: tries many scales, and keeps the one that
// describes the graph in the fewest nats. It also says when there is nothing to find.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detect/lpa.hpp>
#include <kith/engine/scales/tried_scale.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/source.hpp>
#include <kith/metrics/adjusted_rand.hpp>
#include <kith/metrics/description_length.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <stop_token>
#include <vector>

namespace kith {

struct find_communities_options {
    std::uint64_t seed = 0;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
};

/// `iterations` counts the scales tried.
struct find_communities_result : run_report {
    kith::partition partition;
    std::vector<tried_scale> scales; ///< all different, the coarsest first
    std::size_t chosen = 0;          ///< the place of `partition` among them
    double description_length = 0;   ///< see kith::description_length
    double evidence = 0;             ///< the nats that it saves against one community
    /// Whether that is at least 3, or odds of 20 to 1. If not, either `chosen` is 0, and the links
    /// show no more grouping than chance, or they show a little more.
    bool significant = false;
};

namespace detail {
KITH_DETAIL_ON_DEMAND find_communities_result
run_find_communities(const graph_source& g, const find_communities_options& options);
} // namespace detail

/// The command's `auto`. It takes about twice as long as kith::leiden. Every community is
/// connected, and a small component is one. Weights count, in any unit. A directed graph is copied
/// to its undirected form. Throws graph_error for a bad graph.
template <graph G>
find_communities_result find_communities(const G& g, const find_communities_options& options = {}) {
    return detail::run_find_communities(detail::source_of(g), options);
}

} // namespace kith

#ifdef KITH_DETAIL_METHOD_BODIES
#include <kith/engine/scales/search.hpp>

#include <algorithm>
#include <span>
#include <utility>

namespace kith::detail {

template <class...>
KITH_DETAIL_COLD void try_propagation(const csr_graph& g, scale_list& scales, std::uint64_t seed,
                                      const run_context& run) {
    partition spread = propagation<>(g, starting_labels(g.node_count(), {}, {}), {.seed = seed},
                                     run.quiet(run.team()))
                           .best()
                           .partition;
    const double alike = adjusted_rand(spread, scales.best().partition);
    scales.add({}, std::move(spread), std::max(alike, 0.0));
}

template <class...>
KITH_DETAIL_COLD void try_scales(const csr_graph& g, scale_list& scales, std::uint64_t seed,
                                 const run_context& run) {
    constexpr arc_index most_edges_one_by_one = 50'000;
    if (g.edge_count() <= most_edges_one_by_one) {
        try_one_by_one(g, scales, seed, run);
        try_propagation(g, scales, seed, run);
    } else {
        try_by_merging(g, scales, seed, run);
    }
}

/// The best scale if it is significant, or else null. Very uneven weights can drown groups that the
/// links show, so the graph is then tried without them.
template <class...>
KITH_DETAIL_COLD const tried_scale* significant_split(const graph_view& g, scale_list& scales,
                                                      std::uint64_t seed, const run_context& run) {
    if (scales.has_significant()) {
        return &scales.best();
    }
    if (!kith::is_weighted(g)) {
        return nullptr;
    }
    const auto links = copy_arcs(g, arc_copy::as_edges, false, run.team());
    scale_list plain(links, run.team());
    try_scales(links, plain, seed, run);
    const tried_scale& best = plain.best();
    return plain.has_significant() ? &scales.add(best.resolution, best.partition, best.persistence)
                                   : nullptr;
}

/// `node_of` has each node's number in the graph that was tried, or kith::none in a small
/// component.
template <class...>
KITH_DETAIL_COLD find_communities_result conclude(scale_list& scales, const tried_scale& best,
                                                  const partition& components,
                                                  std::span<const node_id> node_of,
                                                  const run_context& run) {
    find_communities_result result;
    result.iterations = scales.all().size();
    result.stopped = run.cancelled() ? stop_reason::cancelled : stop_reason::converged;
    result.description_length = best.description_length;
    result.evidence = scales.evidence(best);
    result.significant = result.evidence >= least_evidence;
    const bool all_tried = std::find(node_of.begin(), node_of.end(), none) == node_of.end();
    const auto in_full = [&](tried_scale s) {
        if (all_tried) {
            return s;
        }
        const community_id used = s.partition.community_count();
        const auto labels = tabulate(run.team(), components.node_count(), [&](node_id v) {
            return node_of[v] == none ? used + components[v] : s.partition[node_of[v]];
        });
        return tried_scale{
            s.resolution,
            numbered(labels, std::size_t{used} + components.community_count(), run.team()),
            s.description_length, s.persistence};
    };
    const tried_scale chosen = in_full(best);
    for (tried_scale& s : scales.all()) {
        tried_scale full = in_full(std::exchange(s, {}));
        if (std::ranges::find(result.scales, full.partition, &tried_scale::partition) ==
            result.scales.end()) {
            const auto place = std::ranges::upper_bound(
                result.scales, full.partition.community_count(), {},
                [](const tried_scale& t) { return t.partition.community_count(); });
            result.scales.insert(place, std::move(full));
        }
    }
    result.chosen = static_cast<std::size_t>(
        std::ranges::find(result.scales, chosen.partition, &tried_scale::partition) -
        result.scales.begin());
    result.partition = chosen.partition;
    return result;
}

template <class...>
KITH_DETAIL_COLD find_communities_result choose_scale(const graph_view& g, std::uint64_t seed,
                                                      const run_context& run) {
    scale_list scales(g, run.team());
    const auto& coder = scales.coder();
    const node_id n = kith::node_count(g);
    buffer<node_id> number(n);
    node_id kept = 0;
    for (node_id v = 0; v < n; ++v) {
        number[v] = !coder.counts(v) ? none : is_large(g) ? v : kept++;
    }
    if (is_large(g)) {
        try_by_merging(g, scales, seed, run);
        const tried_scale* best = significant_split(g, scales, seed, run);
        return conclude(scales, best != nullptr ? *best : scales.all()[0], coder.components(),
                        number, run);
    }
    // A copy without the small components, which then cannot change anything.
    graph_builder builder(kept);
    for_each_edge(g, [&](node_id v, node_id u, double weight) {
        if (u != v && number[v] != none && number[u] != none) {
            kith::is_weighted(g) ? builder.add_edge(number[v], number[u], weight)
                                 : builder.add_edge(number[v], number[u]);
        }
    });
    const csr_graph core = builder.build(1);
    scale_list tried(core, run.team());
    try_scales(core, tried, seed, run);
    const tried_scale* best = significant_split(core, tried, seed, run);
    return conclude(tried, best != nullptr ? *best : weak_split(core, tried, seed, run),
                    coder.components(), number, run);
}

KITH_DETAIL_ON_DEMAND find_communities_result
run_find_communities(const graph_source& g, const find_communities_options& options) {
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        return choose_scale(edges, options.seed, run);
    });
}

} // namespace kith::detail
#endif
