// Leiden (Traag, Waltman and van Eck): move nodes to raise an objective, refine each community into
// well-connected pieces, make those pieces the nodes of a smaller graph, and repeat.
//
// Nodes move in the sub-rounds of kith::lpa, so the result is the same at any thread count. The
// refinement takes the best merge, where the paper draws one with a strong bias towards it. A pass
// also moves nodes on its way back down (Rotta and Noack), which does the work of several more.
#pragma once

#include <kith/engine/multilevel/limits.hpp>
#include <kith/engine/multilevel/objective.hpp>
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
    /// A smaller community joins the linked one where that loses least, if there is one with room.
    std::optional<node_id> min_size{};
    /// Exactly this many communities. If there are more components it gives those, and stops as
    /// `disconnected`.
    std::optional<community_id> k{};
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

inline void check_limits(const leiden_options& o, node_id n, const starting_labels& start) {
    check_k(o.k, n);
    const node_id most = o.max_size.value_or(none);
    const node_id least = o.min_size.value_or(1);
    check_sizes(o.min_size, o.max_size);
    const auto require = [](bool holds, const auto&... cause) {
        if (!holds) {
            throw argument_error(message(cause...));
        }
    };

    const auto groups = start.fixed_groups();
    for (const auto& [label, size] : groups) {
        require(size <= most, size, " fixed nodes have one label, which is above max_size ", most);
    }
    if (const std::uint64_t k = o.k.value_or(0); k != 0) {
        require(k * most >= n, "k ", k, " times max_size ", most, " cannot hold ", n, " nodes");
        require(k * least <= n, "k ", k, " times min_size ", least, " is more than the ", n,
                " nodes");
        require(k >= groups.size(), "k is ", k, ", but the fixed nodes have ", groups.size(),
                " labels");
        const auto free = static_cast<std::size_t>(std::ranges::count(start.pinned(), false));
        require(groups.empty() || k <= groups.size() + free, "k is ", k,
                ", but the fixed nodes leave room for only ", groups.size() + free, " communities");
    }
}

/// The connected pieces of the given labels. The free nodes of a piece above max_size start alone.
template <class G>
partition starting_partition(const G& g, const starting_labels& start, node_id max_size,
                             thread_team& team) {
    buffer<node_id> labels = start.as_given();
    parallel_for(team, kith::node_count(g),
                 [&](node_id v) { labels[v] = labels[v] == none ? v : labels[v]; });
    const partition pieces = start.connected(g, labels, team);
    const std::vector<node_id> sizes = pieces.sizes();
    const buffer<node_id> first = first_holders(pieces.labels(), sizes.size(), team);
    parallel_for(team, kith::node_count(g), [&](node_id v) {
        labels[v] = sizes[pieces[v]] > max_size ? v : first[pieces[v]];
    });
    return start.rejoined(numbered(labels, labels.size(), team), team);
}

template <class G>
hierarchy_found maximise(const G& g, node_volumes volumes, const starting_labels& start,
                         const leiden_options& o, const run_context& run) {
    const node_id n = kith::node_count(g);
    volumes.max_size = o.max_size.value_or(none);
    volumes.sizes = filled(run.team(), o.max_size || o.min_size || o.k ? n : 0, volume_units{1});
    volumes.pinned.assign(start.pinned().begin(), start.pinned().end());
    const partition first =
        start.empty() ? partition() : starting_partition(g, start, volumes.max_size, run.team());
    const pass_settings settings{
        o.resolution, o.restarts, o.max_iterations, o.seed, start.empty() ? nullptr : &first,
        &start};
    const limited_leiden limited(g, volumes, settings, o.min_size.value_or(1), run);
    if (o.k) {
        return limited.with_count(*o.k);
    }
    return o.min_size ? limited.with_any_count() : best_leiden(g, volumes, settings, run);
}

/// `edges` is the undirected form of g.
template <class G, class Edges>
leiden_result run_leiden(const G& g, const Edges& edges, const quality_options& goal,
                         const leiden_options& o, const run_context& run) {
    thread_team& team = run.team();
    const starting_labels start(kith::node_count(g), o.labels, o.fixed);
    check_limits(o, kith::node_count(g), start);
    const bool plain = is_plain(goal);
    const node_masses masses = plain ? node_masses() : masses_of(g, edges, goal, team);
    hierarchy_found found = maximise(
        edges, plain ? volumes_of(edges, team) : volumes_for(masses, goal, team), start, o, run);
    leiden_result result{found, found.levels.back(), std::move(found.levels), found.score,
                         found.score};
    if (!plain) {
        const quality_options usual{.resolution = o.resolution, .signed_weights = o.signed_weights};
        result.quality = quality_of(edges, result.partition, masses, goal, team);
        result.modularity = o.signed_weights && o.objective == objective::modularity
                                ? result.quality
                                : quality_of(edges, result.partition,
                                             masses_of(edges, edges, usual, team), usual, team);
    }
    result.labels = start.carried_by(result.partition);
    return result;
}

} // namespace detail

/// To have the resolution chosen, see kith::find_communities. A pass costs about O(n + m) time and
/// memory, and `k` takes up to twelve runs. Every community is connected, by positive edges, unless
/// fixed nodes, `k` or a better start force otherwise. Uses weights and self-loops as kith::quality
/// does. A directed graph is copied to its undirected form. Throws graph_error for a bad graph, and
/// argument_error for options that are out of range, clash or cannot be met.
template <graph G>
leiden_result leiden(const G& g, const leiden_options& options = {}) {
    detail::check_range("restarts", options.restarts.value_or(1), 1);
    const quality_options goal = detail::objective_of(options);
    return detail::with_edges_for(g, goal, [&](const auto& edges, detail::thread_team& team) {
        return detail::run_leiden(g, edges, goal, options,
                                  detail::run_context(team, options.stop, options.progress));
    });
}

} // namespace kith
