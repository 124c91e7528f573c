// Leiden (Traag, Waltman and van Eck): move nodes to raise an objective, refine each community into
// well-connected pieces, make those pieces the nodes of a smaller graph, and repeat.
//
// Nodes move as those of kith::lpa do, so the result is the same at any thread count. The
// refinement takes the best merge, where the paper draws one with a strong bias towards it. A pass
// also moves nodes on its way back down (Rotta and Noack), which does the work of several more.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/community/partition.hpp>
#include <kith/engine/effort.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/metrics/quality.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <optional>
#include <vector>

namespace kith {

/// For kith::leiden, kith::multiplex and kith::slices: the objective, the limits on the
/// communities, and how hard to search.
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
    stop_token stop{};
    progress_callback progress{};

    /// Empty, or a starting label for each node, with kith::none for one that starts alone. The
    /// result is no worse than a start that meets the limits below.
    std::vector<std::uint32_t> labels{};
    /// Of these nodes, those with one starting label stay together, and those with different ones
    /// apart.
    std::vector<node_id> fixed{};
    kith::objective objective = objective::modularity; ///< what is maximised: see kith::quality
    bool signed_weights = false; ///< whether weights may be negative, and push their ends apart
    bool bipartite = false;      ///< whether edges run between two sides: see quality_options
    bool use_direction = false;  ///< if not, a directed graph is taken in its undirected form
    std::optional<node_id> max_size{}; ///< no community has more nodes, or more of `node_sizes`
    /// A smaller community joins a linked one or takes nodes from it, if there is one with room.
    std::optional<node_id> min_size{};
    /// Exactly this many communities. If there are more components it gives those, and stops as
    /// `disconnected`.
    std::optional<community_id> k{};
    kith::effort effort = effort::normal; ///< trades time for a higher objective
    /// Leiden runs again inside each larger community, as a graph of its own, until none is left or
    /// it will not split.
    std::optional<node_id> split_above{};
    /// None, or one a node. They count under CPM, and for the limits and `split_above`. With
    /// max_size or min_size they must be whole numbers.
    std::vector<double> node_sizes{};
    std::vector<double> layer_weights{}; ///< for kith::multiplex: see quality_options
    std::optional<double> coupling{};    ///< for kith::slices: likewise
};

/// What kith::leiden found. `iterations` counts its passes.
struct leiden_result : run_report {
    kith::partition partition; ///< the best that was found, or the smallest parts under split_above
    /// The last pass's levels, finest first. Each lies within the next, and the last is
    /// `partition`. With split_above they are the tree of the splits, and `partition` is the first.
    std::vector<kith::partition> levels;
    /// At the given resolution, on the undirected form. It is signed if the weights are.
    double modularity = 0;
    double quality = 0;                  ///< the value of the objective
    std::vector<std::uint32_t> labels{}; ///< as in lpa_result
    leiden_goal goal{};                  ///< for kith::update
};

namespace detail {
KITH_DETAIL_ON_DEMAND leiden_result run_leiden(const graph_source& g,
                                               const leiden_options& options);
} // namespace detail

/// Finds the communities that maximise modularity or CPM, as nearly as it can. To have the
/// resolution chosen, see kith::find_communities. A pass costs about O(n + m) time and memory, and
/// `k` takes up to twelve runs. Every community is connected, by positive edges, unless fixed
/// nodes, `k` or a better start force otherwise. Uses weights and self-loops as kith::quality does.
/// A directed graph is copied to its undirected form. Throws graph_error for a bad graph, and
/// argument_error for options that are out of range, clash or cannot be met.
template <graph G>
leiden_result leiden(const G& g, const leiden_options& options = {}) {
    return detail::run_leiden(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_LEIDEN)
#include <kith/engine/multilevel/chosen_objective.hpp>
#include <kith/engine/multilevel/limits/given_limits.hpp>
#include <kith/engine/multilevel/limits/limited_leiden.hpp>
#include <kith/engine/multilevel/limits/splitting.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

/// `free` is for a graph that is one of many: see free_passes.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER hierarchy_found optimise(level& base, const starting_labels& start,
                                            const leiden_options& o, const run_context& run,
                                            std::optional<std::uint64_t> free = {}) {
    check_range("restarts", o.restarts.value_or(1), 1);
    base.limits =
        given_limits({o.min_size, o.max_size, o.k}, o.node_sizes, base.graph.nodes, start);
    const partition first =
        start.empty() ? partition() : starting_partition(base, start, run.team());
    const pass_settings settings{o.resolution,
                                 o.restarts,
                                 o.max_iterations,
                                 o.seed,
                                 start.empty() ? nullptr : &first,
                                 &start,
                                 plan_for(o.effort),
                                 free};
    const node_id min_size = binding_min_size(o.min_size, o.node_sizes);
    limited_leiden<if_used> limited(base, settings, min_size, run);
    if (!o.k && min_size == 0) {
        return best_leiden(base, settings, run);
    }
    hierarchy_found found = o.k ? limited.with_count(*o.k) : limited.with_any_count();
    found.cut = base.cut(found.levels.back(), run.team());
    return found;
}

/// The tree of splits below `top`, finest first. There may be thousands of parts, so each gets
/// only the restarts of the whole graph, and in a large graph only one pass.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER std::vector<partition> split_large(const graph_view& g, const graph_view& edges,
                                                      partition top, const leiden_options& o,
                                                      const run_context& run) {
    leiden_options usual = o;
    usual.labels = {};
    usual.node_sizes = {};
    usual.max_size = {};
    const pass_settings whole{.restarts = o.restarts, .plan = plan_for(o.effort)};
    usual.restarts = restarts_for(edges, whole, run.team());
    const std::uint64_t free = free_passes(edges, whole, run.team());
    if (free == 0 && !whole.plan.all_passes_free && o.max_iterations == usual_max_passes) {
        usual.max_iterations = 1;
    }
    const quality_options goal = objective_of(o);
    const auto is_too_large = [&](std::span<const node_id> members) {
        double size = 0;
        for (const node_id v : members) {
            size += size_of(v, goal);
        }
        return members.size() > 1 && size > *o.split_above;
    };
    const auto split = [&](const community_nodes& part, const run_context& own) {
        leiden_options inside = usual;
        for (const node_id v : o.node_sizes.empty() ? part.members.first(0) : part.members) {
            inside.node_sizes.push_back(o.node_sizes[v]);
        }
        const bool directed = o.use_direction && g.directed;
        const csr_graph links = part.subgraph_of(edges);
        const csr_graph arcs = directed ? part.subgraph_of(g) : csr_graph();
        level base = level_for(directed ? arcs : links, links, objective_of(inside), own.team());
        return std::move(
            optimise(base, starting_labels(links.node_count(), {}, {}), inside, own, free)
                .levels.back());
    };
    std::vector<partition> tree = split_tree(edges, std::move(top), is_too_large, split, run);
    std::ranges::reverse(tree);
    return tree;
}

/// `edges` is the undirected form of g.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER leiden_result leiden_on(const graph_view& g, const graph_view& edges,
                                           const leiden_options& o, const run_context& run) {
    thread_team& team = run.team();
    const starting_labels start(g.nodes, o.labels, o.fixed);
    const quality_options goal = objective_of(o);
    const bool plain = is_plain(g, goal);
    const node_masses masses = plain ? node_masses() : masses_of(g, edges, goal, team);
    level base = plain ? modularity_level(edges, team)
                       : level{edges, objective_for(masses, o.objective, team)};
    hierarchy_found found = optimise(base, start, o, run);
    if (o.split_above) {
        found.levels = split_large(g, edges, std::move(found.levels.back()), o, run);
        found.cut = base.cut(found.levels[0], team);
        found.score = base.objective->total(edges, found.levels[0], found.cut, o.resolution, team);
        found.stopped = run.cancelled() ? stop_reason::cancelled : found.stopped;
    }
    leiden_result result{found, o.split_above ? found.levels[0] : found.levels.back(),
                         std::move(found.levels), found.score, found.score};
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
    result.goal = with_goal(leiden_goal{.is_whole = !o.k && o.node_sizes.empty()}, o);
    return result;
}

KITH_DETAIL_ON_DEMAND leiden_result run_leiden(const graph_source& g,
                                               const leiden_options& options) {
    const quality_options goal = objective_of(options);
    check_extents(goal, g.view.nodes);
    if (options.split_above) {
        check_range("split_above", *options.split_above, 1);
        refuse_beside("split_above", {{"k", options.k.has_value()},
                                      {"fixed nodes", !options.fixed.empty()},
                                      {"a distributed graph", g.view.distributed != nullptr}});
    }
    return with_edges_for(g, goal,
                          [&](const graph_view& arcs, const graph_view& edges, thread_team& team) {
                              return leiden_on(arcs, edges, options,
                                               run_context(team, options.stop, options.progress));
                          });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
