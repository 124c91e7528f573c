// Leiden (Traag, Waltman and van Eck): move nodes to raise an objective, refine each community into
// well-connected pieces, make those pieces the nodes of a smaller graph, and repeat.
//
// Nodes move as those of kith::lpa do, so the result is the same at any thread count. The
// refinement takes the best merge, where the paper draws one with a strong bias towards it. A pass
// also moves nodes on its way back down (Rotta and Noack), which does the work of several more.
#pragma once

#include <kith/analysis/components.hpp>
#include <kith/community/partition.hpp>
#include <kith/engine/effort.hpp>
#include <kith/graph/source.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/metrics/quality.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <optional>
#include <stop_token>
#include <vector>

namespace kith {

struct leiden_options {
    double resolution = 1; ///< more gives smaller communities
    /// Independent runs, of which the best is kept, or which form the ensemble of the best effort.
    /// At normal effort, by default as many as take a few milliseconds, from 1 to 16.
    std::optional<unsigned> restarts{};
    /// Passes through all levels. They end sooner, once one promises little: see docs/methods.md.
    /// Unless this is changed, fast effort makes one, and normal effort seldom more than two.
    std::uint64_t max_iterations = 100;
    std::uint64_t seed = 0;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};

    /// Empty, or a starting label for each node, with kith::none for one that starts alone. The
    /// result is no worse than a start that meets the limits below.
    std::vector<std::uint32_t> labels{};
    /// Of these nodes, those with one starting label stay together, and those with different ones
    /// apart.
    std::vector<node_id> fixed{};
    kith::objective objective =
        objective::modularity; ///< this and the next three: see kith::quality
    bool signed_weights = false;
    bool bipartite = false;
    bool use_direction = false;
    std::optional<node_id> max_size{};
    /// A smaller community joins a linked one or takes nodes from it, if there is one with room.
    std::optional<node_id> min_size{};
    /// Exactly this many communities. If there are more components it gives those, and stops as
    /// `disconnected`.
    std::optional<community_id> k{};
    kith::effort effort = effort::normal;
};

struct leiden_result : run_report {
    kith::partition partition;
    /// The last pass's levels, finest first. Each lies within the next, and the last is
    /// `partition`.
    std::vector<kith::partition> levels;
    double modularity =
        0; ///< at the given resolution, on the undirected form; signed if the weights are
    double quality = 0;                  ///< the value of the objective
    std::vector<std::uint32_t> labels{}; ///< as in lpa_result
};

namespace detail {
KITH_DETAIL_ON_DEMAND leiden_result run_leiden(const graph_source& g,
                                               const leiden_options& options);
} // namespace detail

/// To have the resolution chosen, see kith::find_communities. A pass costs about O(n + m) time and
/// memory, and `k` takes up to twelve runs. Every community is connected, by positive edges, unless
/// fixed nodes, `k` or a better start force otherwise. Uses weights and self-loops as kith::quality
/// does. A directed graph is copied to its undirected form. Throws graph_error for a bad graph, and
/// argument_error for options that are out of range, clash or cannot be met.
template <graph G>
leiden_result leiden(const G& g, const leiden_options& options = {}) {
    return detail::run_leiden(detail::source_of(g), options);
}

} // namespace kith

#ifdef KITH_DETAIL_METHOD_BODIES
#include <kith/engine/multilevel/chosen_objective.hpp>
#include <kith/engine/multilevel/limits.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

template <class...>
KITH_DETAIL_COLD void check_limits(const leiden_options& o, node_id n,
                                   const starting_labels& start) {
    check_k(o.k, n);
    const node_id most = o.max_size.value_or(none);
    const node_id least = o.min_size.value_or(1);
    check_sizes(o.min_size, o.max_size);
    const auto require = [](bool holds, const auto&... cause) {
        if (!holds) {
            throw argument_error(message(cause...));
        }
    };
    buffer<node_id> fixed_at(start.fixed().size(), 0); // by label
    std::uint64_t groups = 0;
    std::uint64_t free = n;
    for (node_id v = 0; v < fixed_at.size(); ++v) {
        if (start.fixed()[v] != 0) {
            groups += static_cast<std::uint64_t>(fixed_at[start.as_given()[v]]++ == 0);
            --free;
        }
    }
    for (const node_id size : fixed_at) {
        require(size <= most, size, " fixed nodes have one label, which is above max_size ", most);
    }
    if (const std::uint64_t k = o.k.value_or(0); k != 0) {
        require(k * most >= n, "k ", k, " times max_size ", most, " cannot hold ", n, " nodes");
        require(k * least <= n, "k ", k, " times min_size ", least, " is more than the ", n,
                " nodes");
        require(k >= groups, "k is ", k, ", but the fixed nodes have ", groups, " labels");
        require(k <= groups + free, "k is ", k, ", but the fixed nodes leave room for only ",
                groups + free, " communities");
    }
}

template <class...>
KITH_DETAIL_COLD hierarchy_found maximise(level base, const starting_labels& start,
                                          const leiden_options& o, const run_context& run) {
    base.limits = {.max_size = o.max_size.value_or(none),
                   .sizes =
                       buffer<node_id>(o.max_size || o.min_size || o.k ? base.graph.nodes : 0, 1),
                   .fixed = start.fixed()};
    const partition first =
        start.empty() ? partition() : starting_partition(base, start, run.team());
    const pass_settings settings{
        o.resolution, o.restarts, o.max_iterations, o.seed, start.empty() ? nullptr : &first,
        &start,       o.effort};
    limited_leiden<> limited(base, settings, o.min_size.value_or(1), run);
    if (!o.k && o.min_size.value_or(1) == 1) {
        return best_leiden(base, settings, run);
    }
    hierarchy_found found = o.k ? limited.with_count(*o.k) : limited.with_any_count();
    found.cut = base.cut(found.levels.back(), run.team());
    return found;
}

/// `edges` is the undirected form of g.
template <class...>
KITH_DETAIL_COLD leiden_result leiden_on(const graph_view& g, const graph_view& edges,
                                         const leiden_options& o, const run_context& run) {
    thread_team& team = run.team();
    const starting_labels start(g.nodes, o.labels, o.fixed);
    check_limits(o, g.nodes, start);
    const quality_options goal = objective_of(o);
    const bool plain = is_plain(g, goal);
    const node_masses masses = plain ? node_masses() : masses_of(g, edges, goal, team);
    hierarchy_found found = maximise(plain ? modularity_level(edges, team)
                                           : level{edges, objective_for(masses, o.objective, team)},
                                     start, o, run);
    leiden_result result{found, found.levels.back(), std::move(found.levels), found.score,
                         found.score};
    if (!plain) {
        const quality_options usual{.resolution = o.resolution, .signed_weights = o.signed_weights};
        const bool is_usual =
            !o.bipartite && !o.use_direction && o.objective == objective::modularity;
        const node_masses other = is_usual ? node_masses() : masses_of(edges, edges, usual, team);
        const node_masses& volumes = is_usual ? masses : other;
        const double inner = volumes.totals[0] - volumes.totals[1] - (2 * found.cut);
        result.quality = quality_of(result.partition, inner, masses, goal);
        result.modularity = quality_of(result.partition, inner, volumes, usual);
    }
    result.labels = start.carried_by(result.partition);
    return result;
}

KITH_DETAIL_ON_DEMAND leiden_result run_leiden(const graph_source& g,
                                               const leiden_options& options) {
    check_range("restarts", options.restarts.value_or(1), 1);
    return with_edges_for(g, objective_of(options),
                          [&](const graph_view& arcs, const graph_view& edges, thread_team& team) {
                              return leiden_on(arcs, edges, options,
                                               run_context(team, options.stop, options.progress));
                          });
}

} // namespace kith::detail
#endif
