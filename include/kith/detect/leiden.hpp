// Leiden (Traag, Waltman and van Eck): move nodes to raise modularity, refine each community into
// well-connected pieces, make those pieces the nodes of a smaller graph, and repeat.
//
// Nodes move in the sub-rounds of kith::lpa, so the result is the same at any thread count. The
// refinement takes the best merge, where the paper draws one with a strong bias towards it. A pass
// also moves nodes on its way back down (Rotta and Noack), which does the work of several more.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/multilevel/level_stack.hpp>
#include <kith/engine/multilevel/refine.hpp>
#include <kith/engine/start.hpp>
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
    /// Passes through all levels. They end sooner, once one promises little: see docs/methods.md.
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

/// One pass, from the communities of the pass before if there was one. The first communities are
/// still small, so they are taken for pieces as they are.
template <class G>
descent leiden_pass(const G& g, const node_volumes& volumes, const partition* start,
                    double resolution, random_source random, const run_context& run) {
    local_mover mover(resolution, random.next(), run);
    level_stack levels(g, volumes, run.team());
    partition communities = start != nullptr ? mover.move_nodes(g, volumes, *start)
                                             : mover.first_communities(g, volumes);
    partition pieces = start != nullptr
                           ? refine(g, communities, volumes, resolution, random.next(), run.team())
                           : communities;
    do {
        communities = levels.aggregate(std::move(pieces), communities);
        const coarse_level& top = levels.top();
        communities = mover.move_nodes(top.graph, top.volumes, communities);
        pieces = refine(top.graph, communities, top.volumes, resolution, random.next(), run.team());
    } while (pieces.community_count() < pieces.node_count() && !run.cancelled());
    return std::move(levels).descend(communities, mover);
}

template <class G>
leiden_result leiden_run(const G& g, const node_volumes& volumes, const leiden_options& options,
                         std::uint64_t seed, const run_context& run) {
    constexpr double least_gain = 2e-4;
    // All later passes together gain about a third of what the first did on its way down, or less.
    const double least_gain_down = is_large(g) ? 3e-3 : 0;
    leiden_result best;
    for (bool promising = true; promising && run.may_continue(best, options.max_iterations);
         ++best.iterations) {
        const bool first = best.iterations == 0;
        descent found =
            leiden_pass(g, volumes, first ? nullptr : &best.partition, options.resolution,
                        random_source(subseed(seed, best.iterations)), run);
        const double score = modularity_by_cut(found.levels.back(), found.cut, volumes,
                                               options.resolution, run.team());
        promising = run.cancelled() ||
                    (first ? found.gain >= least_gain_down : score - best.modularity >= least_gain);
        if (first || !clearly_above(best.modularity, score, 1)) {
            best.partition = found.levels.back();
            best.levels = std::move(found.levels);
            best.modularity = score;
        }
    }
    if (best.iterations == 0) {
        best.partition = partition(identity(kith::node_count(g)));
        best.levels = {best.partition};
        best.modularity = modularity_of(g, best.partition.labels(), kith::node_count(g),
                                        options.resolution, run.team());
    }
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
    const node_volumes volumes = volumes_of(g, run.team());
    best_of<leiden_result> best;
    for (unsigned restart = 0; restart < restarts && best.wants_more(run); ++restart) {
        leiden_result found = leiden_run(g, volumes, options, subseed(options.seed, restart), run);
        const double score = found.modularity;
        best.offer(std::move(found), score);
    }
    return best.take();
}

} // namespace detail

/// To have the resolution chosen, see kith::find_communities. A pass costs about O(n + m) time and
/// memory, and every community is connected. Uses weights and self-loops as kith::modularity does.
/// A directed graph is copied to its undirected form. Throws graph_error for a bad graph, and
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
