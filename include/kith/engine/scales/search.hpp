// The ways in which find_communities fills its list of scales.
#pragma once

#include <kith/engine/chance.hpp>
#include <kith/engine/multilevel/coarsening.hpp>
#include <kith/engine/multilevel/restarts.hpp>
#include <kith/engine/scales/scale_list.hpp>
#include <kith/metrics/modularity.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace kith::detail {

inline constexpr std::uint64_t passes_a_scale = 3;

/// The resolution at which modularity is the likelihood of a planted partition like p (Newman).
template <class...>
KITH_DETAIL_COLD double natural_resolution(const level& base, const partition& p,
                                           thread_team& team) {
    const double by_chance = 1 - base.objective->total(base.graph, p, 0, 1, team);
    const double inside =
        std::min(modularity_of(base.graph, p.labels(), p.community_count(), 0, team), 0.999);
    const double within = inside / by_chance;
    const double between = (1 - inside) / (1 - by_chance);
    return inside > by_chance && by_chance > 0 ? (within - between) / std::log(within / between)
                                               : 1;
}

/// Lets the nodes of a scale move again, for as long as that shortens it much.
template <class...>
KITH_DETAIL_COLD void polish(const level& base, scale_list& scales, tried_scale& scale,
                             random_source random, const run_context& run) {
    constexpr int most_rounds = 4;
    constexpr double least_gain = 0.05; // as a part of the evidence
    thread_team& team = run.team();
    for (int round = 0; round < most_rounds && scale.resolution > 0 && !run.cancelled(); ++round) {
        const double resolution =
            std::min(*scale.resolution, natural_resolution(base, scale.partition, team));
        local_mover mover(resolution, random.next(), run);
        const partition moved = mover.move_nodes(base, scale.partition);
        partition next = round == 0 ? connected_communities(base.graph, moved.labels(), team)
                                    : later_pass(base, moved, mover, run).levels.back();
        const double gain = scale.description_length - scales.coder().length(next);
        if (gain > 0) {
            scale.partition = std::move(next);
            scale.description_length -= gain;
        }
        if (gain < scales.evidence(scale) * least_gain) {
            break;
        }
    }
}

/// Whole runs of Leiden at resolution 1, and then on either side for as long as they get shorter.
template <class...>
KITH_DETAIL_COLD void try_afresh(const level& base, scale_list& scales, std::uint64_t seed,
                                 const run_context& run) {
    const auto length_at = [&](double resolution, std::uint64_t passes) {
        run.report("scale", scales.all().size());
        return scales.offer(
            resolution,
            best_leiden(
                base, {.resolution = resolution, .restarts = 1, .max_passes = passes, .seed = seed},
                run.quiet(run.team()))
                .levels.back());
    };
    const double usual = length_at(1, usual_max_passes);
    for (const double factor : {0.5, 2.0}) {
        double before = usual;
        for (double resolution = factor; !run.cancelled(); resolution *= factor) {
            const double length = length_at(resolution, passes_a_scale);
            if (!clearly_above(std::exchange(before, length), length) ||
                length == scales.all()[0].description_length) {
                break;
            }
        }
    }
}

/// For a large graph: small communities are found once, and merged at falling resolutions. Only at
/// the best scale do single nodes move again. Where groups are large and faint, those first
/// communities are mostly noise, which shows in scales that are unlike each other.
template <class...>
KITH_DETAIL_COLD void try_by_merging(const graph_view& g, scale_list& scales, std::uint64_t seed,
                                     const run_context& run) {
    constexpr double first_resolution = 4;
    constexpr double noisy = 0.5; // a persistence
    thread_team& team = run.team();
    const run_context quiet = run.quiet(team);
    random_source random(seed);
    const level base = modularity_level(g, team);
    {
        const partition pieces =
            local_mover(first_resolution, random.next(), quiet).first_communities(base);
        coarsening<> merged(base, pieces, random.next(), quiet);
        double resolution = std::ldexp(2, std::ilogb(natural_resolution(base, pieces, team)));
        while (!run.cancelled() &&
               scales.worth_going_below(scales.add(resolution, merged.at(resolution)))) {
            run.report("scale", scales.all().size());
            resolution /= 2;
        }
    }
    if (scales.best().persistence < noisy || !scales.has_significant()) {
        try_afresh(base, scales, seed, run);
    }
    polish(base, scales, scales.best(), random, quiet);
}

/// For a small graph: Leiden afresh at each resolution, up and down from 1.
template <class...>
KITH_DETAIL_COLD void try_one_by_one(const csr_graph& g, scale_list& scales, std::uint64_t seed,
                                     const run_context& run) {
    const run_context quiet = run.quiet(run.team());
    const level base = modularity_level(g, run.team());
    constexpr arc_index edges_of_all_restarts = 5000;
    constexpr arc_index restarts_at_most = 4;
    constexpr int most_doublings = 20;
    const auto restarts = static_cast<unsigned>(
        std::clamp<arc_index>(edges_of_all_restarts / (g.edge_count() + 1), 1, restarts_at_most));
    const auto at = [&](double resolution, double persistence = 0) -> const tried_scale& {
        run.report("scale", scales.all().size());
        return scales.add(resolution,
                          best_leiden(base,
                                      {.resolution = resolution,
                                       .restarts = restarts,
                                       .max_passes = passes_a_scale,
                                       .seed = seed},
                                      quiet)
                              .levels.back(),
                          persistence);
    };
    double shortest = at(1).description_length;
    const bool may_be_coarser = scales.all().back().partition != scales.coder().components();
    for (int step = 1, longer = 0; longer < 2 && step < most_doublings && !run.cancelled();
         ++step) {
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
}

/// A split that is too weak to pay for its description, if rewired copies have clearly less
/// modularity; or else the components.
template <class...>
KITH_DETAIL_COLD const tried_scale& weak_split(const csr_graph& g, scale_list& scales,
                                               std::uint64_t seed, const run_context& run) {
    const auto quickly = [&](const csr_graph& copy, const run_context& within) {
        return best_leiden(modularity_level(copy, within.team()),
                           {.restarts = 1, .max_passes = 2, .seed = seed}, within);
    };
    const auto highest_modularity = [&](const csr_graph& copy, const run_context& within) {
        return quickly(copy, within).score;
    };
    hierarchy_found usual = quickly(g, run.quiet(run.team()));
    const double seen = usual.score;
    // Graphs that grow by attachment differ a little from their rewired copies, and trees more.
    constexpr double attachment_margin = 1.03;
    if (g.edge_count() < g.node_count() ||
        !beats_chance(g, seen / attachment_margin, highest_modularity, seed, run)) {
        return scales.all()[0];
    }
    scales.add(1, std::move(usual.levels.back()));
    // Far from paying, a coarser scale is shorter only because it says less.
    constexpr double far_from_paying = -50;  // nats
    constexpr double least_modularity = 0.8; // as a part of the highest
    return scales.shortest([&](const tried_scale& s) {
        return (s.resolution >= 1 || scales.evidence(s) > far_from_paying) &&
               modularity_of(g, s.partition, run.team()) >= least_modularity * seen;
    });
}

} // namespace kith::detail
