// The ways in which find_communities fills its list of scales.
#pragma once

#include <kith/engine/chance.hpp>
#include <kith/engine/multilevel/coarsening.hpp>
#include <kith/engine/multilevel/passes.hpp>
#include <kith/engine/scales/scale_list.hpp>
#include <kith/metrics/modularity.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace kith::detail {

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

/// Lets the nodes of a scale move again, for as long as that shortens it much.
template <class G>
void polish(const G& g, const node_volumes& volumes, scale_list<G>& scales, tried_scale& scale,
            random_source random, const run_context& run) {
    thread_team& team = run.team();
    for (int round = 0; round < 4 && scale.resolution > 0 && !run.cancelled(); ++round) {
        const double resolution =
            std::min(*scale.resolution, natural_resolution(g, scale.partition, volumes, team));
        partition next = round == 0
                             ? connected_communities(g,
                                                     local_mover(resolution, random.next(), run)
                                                         .move_nodes(g, volumes, scale.partition)
                                                         .labels(),
                                                     team)
                             : leiden_pass(g, volumes, &scale.partition, resolution,
                                           random_source(random.next()), run)
                                   .levels.back();
        const double gain = scale.description_length - scales.coder().length(next);
        if (gain > 0) {
            scale.partition = std::move(next);
            scale.description_length -= gain;
        }
        if (gain < scales.evidence(scale) / 20) {
            break;
        }
    }
}

/// Whole runs of Leiden at resolution 1, and then on either side for as long as they get shorter.
template <class G>
void try_afresh(const G& g, const node_volumes& volumes, scale_list<G>& scales, std::uint64_t seed,
                const run_context& run) {
    const auto length_at = [&](double resolution, std::uint64_t passes) {
        run.report("scale", scales.all().size());
        return scales.offer(
            resolution,
            best_leiden(
                g, volumes,
                {.resolution = resolution, .restarts = 1, .max_passes = passes, .seed = seed},
                run.quiet(run.team()))
                .levels.back());
    };
    const double usual = length_at(1, pass_settings().max_passes);
    for (const double factor : {0.5, 2.0}) {
        double before = usual;
        for (double resolution = factor; !run.cancelled(); resolution *= factor) {
            const double length = length_at(resolution, 3);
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
    if (scales.best().persistence < 0.5 || !scales.has_significant()) {
        try_afresh(g, volumes, scales, seed, run);
    }
    polish(g, volumes, scales, scales.best(), random, quiet);
}

/// For a small graph: Leiden afresh at each resolution, up and down from 1.
template <class G>
void try_one_by_one(const G& g, scale_list<G>& scales, std::uint64_t seed, const run_context& run) {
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
}

/// A split that is too weak to pay for its description, if rewired copies have clearly less
/// modularity; or else the components.
template <class G>
const tried_scale& weak_split(const G& g, scale_list<G>& scales, std::uint64_t seed,
                              const run_context& run) {
    const auto quickly = [&](const G& copy, const run_context& within) {
        return best_leiden(copy, volumes_of(copy, within.team()),
                           {.restarts = 1, .max_passes = 2, .seed = seed}, within);
    };
    const auto highest_modularity = [&](const G& copy, const run_context& within) {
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
    // Far from paying, a coarser scale is shorter only because it says less.
    return scales.shortest([&](const tried_scale& s) {
        return (s.resolution >= 1 || scales.evidence(s) > -50) &&
               modularity_of(g, s.partition, run.team()) >= 0.8 * seen;
    });
}

} // namespace kith::detail
