// Communities without a method or a resolution to choose: tries many scales, and keeps the one that
// describes the graph in the fewest nats. It also says when there is nothing to find.
#pragma once

#include <kith/detect/lpa.hpp>
#include <kith/engine/chance.hpp>
#include <kith/engine/multilevel/coarsening.hpp>
#include <kith/engine/multilevel/passes.hpp>
#include <kith/engine/scale_list.hpp>
#include <kith/graph/builder.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <ranges>
#include <utility>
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

inline constexpr double least_evidence = 3;

/// The resolution at which modularity is the likelihood of a planted partition like p (Newman).
template <class G>
double natural_resolution(const G& g, const partition& p, const node_volumes& volumes,
                          thread_team& team) {
    const double by_chance = 1 - modularity_by_cut(p, 0, volumes, 1, team);
    const double inside =
        std::min(modularity_of(g, p.labels(), p.community_count(), 0, team), 0.999);
    const double within = inside / by_chance;
    const double between = (1 - inside) / (1 - by_chance);
    return inside > by_chance && by_chance > 0 ? (within - between) / std::log(within / between)
                                               : 1;
}

/// For a large graph: small communities are found once, and merged at falling resolutions. Only at
/// the best scale do single nodes move again.
template <class G>
void try_by_merging(const G& g, scale_list<G>& scales, std::uint64_t seed, const run_context& run) {
    constexpr double first_resolution = 4;
    thread_team& team = run.team();
    const run_context quiet = run.quiet(team);
    random_source random(seed);
    const node_volumes volumes = volumes_of(g, team);
    {
        const partition pieces =
            local_mover(first_resolution, random.next(), quiet).first_communities(g, volumes);
        coarsening merged(g, volumes, pieces, random.next(), quiet);
        double resolution = std::ldexp(2, std::ilogb(natural_resolution(g, pieces, volumes, team)));
        while (!run.cancelled() &&
               scales.worth_going_below(scales.add(resolution, merged.at(resolution)))) {
            run.report("scale", scales.all().size());
            resolution /= 2;
        }
    }
    tried_scale& best = scales.best();
    for (int round = 0; round < 4 && best.resolution > 0 && !run.cancelled(); ++round) {
        const double resolution =
            std::min(*best.resolution, natural_resolution(g, best.partition, volumes, team));
        partition next = round == 0
                             ? connected_communities(g,
                                                     local_mover(resolution, random.next(), quiet)
                                                         .move_nodes(g, volumes, best.partition)
                                                         .labels(),
                                                     team)
                             : leiden_pass(g, volumes, &best.partition, resolution,
                                           random_source(random.next()), quiet)
                                   .levels.back();
        const double gain = best.description_length - scales.coder().length(next);
        if (gain > 0) {
            best.partition = std::move(next);
            best.description_length -= gain;
        }
        if (gain < scales.evidence(best) / 20) {
            break;
        }
    }
}

/// For a small graph: lpa, and Leiden afresh at each resolution, up and down from 1.
inline void try_one_by_one(const csr_graph& g, scale_list<csr_graph>& scales, std::uint64_t seed,
                           const run_context& run) {
    const run_context quiet = run.quiet(run.team());
    const node_volumes volumes = volumes_of(g, run.team());
    const auto restarts =
        static_cast<unsigned>(std::clamp<arc_index>(5000 / (g.edge_count() + 1), 1, 4));
    const auto at = [&](double resolution, double persistence = 0) -> const tried_scale& {
        run.report("scale", scales.all().size());
        return scales.add(
            resolution,
            best_leiden(
                g, volumes,
                {.resolution = resolution, .restarts = restarts, .max_passes = 3, .seed = seed},
                quiet)
                .levels.back(),
            persistence);
    };
    double shortest = at(1).description_length;
    const bool may_be_coarser = scales.all().back().partition != scales.coder().components();
    for (int step = 1, longer = 0; longer < 2 && step < 20 && !run.cancelled(); ++step) {
        const double before = scales.all().back().description_length;
        const tried_scale& finer = at(std::ldexp(1, step));
        longer = finer.description_length < shortest
                     ? 0
                     : longer + static_cast<int>(finer.description_length != before);
        shortest = std::min(shortest, finer.description_length);
        longer += finer.partition.community_count() == g.node_count() ? 2 : 0;
    }
    for (int step = -1;
         may_be_coarser && !run.cancelled() && scales.worth_going_below(at(std::ldexp(1, step)));
         --step) {
    }
    if (const double best = scales.best().resolution.value_or(0);
        best > 0 && &scales.best() == &scales.shortest() && !run.cancelled()) {
        const double persistence = scales.best().persistence;
        at(best * std::numbers::sqrt2, persistence);
        at(best / std::numbers::sqrt2, persistence);
    }
    partition spread =
        propagate(g, starting_labels(g.node_count(), {}, {}), {.seed = seed}, quiet).partition;
    const double alike = adjusted_rand(spread, scales.best().partition);
    scales.add({}, std::move(spread), std::max(alike, 0.0));
}

/// A split that is too weak to pay for its description, if rewired copies have clearly less
/// modularity; or else the components.
inline const tried_scale& weak_split(const csr_graph& g, scale_list<csr_graph>& scales,
                                     std::uint64_t seed, const run_context& run) {
    const auto quickly = [&](const csr_graph& copy, const run_context& within) {
        return best_leiden(copy, volumes_of(copy, within.team()),
                           {.restarts = 1, .max_passes = 2, .seed = seed}, within);
    };
    const auto highest_modularity = [&](const csr_graph& copy, const run_context& within) {
        return quickly(copy, within).score;
    };
    hierarchy_found usual = quickly(g, run.quiet(run.team()));
    const double seen = usual.score;
    // Graphs that grow by attachment differ a little from their rewired copies, and trees more.
    if (g.edge_count() < g.node_count() ||
        !beats_chance(g, seen / 1.03, highest_modularity, seed, run)) {
        return scales.all()[0];
    }
    scales.add(1, std::move(usual.levels.back()));
    return scales.shortest([&](const tried_scale& s) {
        return modularity_of(g, s.partition, run.team()) >= 0.8 * seen;
    });
}

/// `node_of(v)` is v's number in the graph that was tried, or kith::none in a small component.
template <class G, class NodeOf>
find_communities_result conclude(scale_list<G>& scales, const tried_scale& best,
                                 const partition& components, const NodeOf& node_of,
                                 const run_context& run) {
    find_communities_result result;
    result.iterations = scales.all().size();
    result.stopped = run.cancelled() ? stop_reason::cancelled : stop_reason::converged;
    result.description_length = best.description_length;
    result.evidence = scales.evidence(best);
    result.significant = result.evidence >= least_evidence;
    const bool all_tried = std::ranges::none_of(std::views::iota(0U, components.node_count()),
                                                [&](node_id v) { return node_of(v) == none; });
    const auto in_full = [&](tried_scale s) {
        if (all_tried) {
            return s;
        }
        const community_id used = s.partition.community_count();
        const auto labels = tabulate(run.team(), components.node_count(), [&](node_id v) {
            return node_of(v) == none ? used + components[v] : s.partition[node_of(v)];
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

template <class G>
find_communities_result choose_scale(const G& g, std::uint64_t seed, const run_context& run) {
    constexpr arc_index most_edges_one_by_one = 50'000;
    scale_list scales(g, run.team());
    const auto& coder = scales.coder();
    const node_id n = kith::node_count(g);
    if (is_large(g)) {
        try_by_merging(g, scales, seed, run);
        const tried_scale& best =
            scales.evidence(scales.best()) >= least_evidence ? scales.best() : scales.all()[0];
        return conclude(
            scales, best, coder.components(), [&](node_id v) { return coder.counts(v) ? v : none; },
            run);
    }
    // A copy without the small components, which then cannot change anything.
    std::vector<node_id> number(n, none);
    node_id kept = 0;
    for (node_id v = 0; v < n; ++v) {
        number[v] = coder.counts(v) ? kept++ : none;
    }
    graph_builder builder(kept);
    for_each_edge(g, [&](node_id v, node_id u, double weight) {
        if (u != v && number[v] != none && number[u] != none) {
            kith::is_weighted(g) ? builder.add_edge(number[v], number[u], weight)
                                 : builder.add_edge(number[v], number[u]);
        }
    });
    const csr_graph core = builder.build(1);
    scale_list tried(core, run.team());
    if (core.edge_count() <= most_edges_one_by_one) {
        try_one_by_one(core, tried, seed, run);
    } else {
        try_by_merging(core, tried, seed, run);
    }
    const tried_scale& best = tried.evidence(tried.best()) >= least_evidence
                                  ? tried.best()
                                  : weak_split(core, tried, seed, run);
    return conclude(tried, best, coder.components(), [&](node_id v) { return number[v]; }, run);
}

} // namespace detail

/// The command's `auto`. It takes about twice as long as kith::leiden. Every community is
/// connected, and a small component is one. Weights count, in any unit. A directed graph is copied
/// to its undirected form. Throws graph_error for a bad graph.
template <graph G>
find_communities_result find_communities(const G& g, const find_communities_options& options = {}) {
    return detail::run_undirected(g, options,
                                  [&](const auto& edges, const detail::run_context& run) {
                                      return detail::choose_scale(edges, options.seed, run);
                                  });
}

} // namespace kith
