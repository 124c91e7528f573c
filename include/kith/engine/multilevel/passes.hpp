// One run of Leiden: passes through the levels, for as long as they promise enough.
#pragma once

#include <kith/engine/multilevel/level_stack.hpp>
#include <kith/engine/sweeping/starting_labels.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace kith::detail {

inline constexpr std::uint64_t usual_max_passes = 100;

struct pass_settings {
    double resolution = 1;
    std::optional<unsigned> restarts{};
    std::uint64_t max_passes = usual_max_passes;
    std::uint64_t seed = 0;
    const partition* start = nullptr;
    const starting_labels* fixed = nullptr;
    search_plan plan{};
    std::optional<std::uint64_t> free_passes{}; // if not those of the graph in hand
    std::optional<double> enough{};             // a score after which no more passes are made
};

struct hierarchy_found : run_report {
    std::vector<partition> levels; // finest first; the last has the communities
    double score = 0;              // the objective's total
    double cut = 0;                // the weight between the communities, as the passes left them
    double start_score = 0;        // if there was a start
};

/// How many passes over this graph are not worth saving.
inline std::uint64_t free_passes(const graph_view& g, const pass_settings& settings,
                                 thread_team& team) {
    const search_plan& plan = settings.plan;
    return settings.free_passes ? *settings.free_passes
           : g.nodes > plan.free_work
               ? 0
               : plan.free_work / (plan.work_of_starting + g.nodes + link_total(g, team));
}

/// Whether to make another pass, after `made` of them, of which the last had this gain.
inline bool promises_more(const pass_settings& settings, std::uint64_t made, std::uint64_t free,
                          double gain) {
    const search_plan& plan = settings.plan;
    if (plan.all_passes_free || made < free || settings.max_passes != usual_max_passes) {
        return made == 1 || gain >= plan.least_free_gain;
    }
    return made == 1 ? gain >= plan.worth_a_second : made == 2 && gain >= plan.worth_a_third;
}

/// One pass, from connected `pieces` that each lie within one of the communities. Unless it
/// `refines`, each level's nodes are the communities of the one below, as in Louvain.
KITH_DETAIL_DRIVER inline uncoarsening leiden_pass(const level& base, partition pieces,
                                                   partition communities, bool refines,
                                                   local_moving& moving, const run_context& run) {
    level_stack levels(base, run.team());
    do {
        communities = levels.aggregate(std::move(pieces), communities);
        communities = moving.move_nodes(levels.top(), communities);
        pieces = refines ? moving.refined(levels.top(), communities) : communities;
    } while (pieces.community_count() < pieces.node_count() && !run.cancelled());
    return std::move(levels).uncoarsen(communities, moving);
}

/// The first communities are still small, so they are taken for pieces as they are.
KITH_DETAIL_DRIVER inline uncoarsening first_pass(const level& base, local_moving& moving,
                                                  const run_context& run) {
    partition communities = moving.first_communities(base);
    partition pieces = communities;
    return leiden_pass(base, std::move(pieces), std::move(communities), moving.plan().refines_first,
                       moving, run);
}

/// From communities whose nodes have moved already.
KITH_DETAIL_DRIVER inline uncoarsening later_pass(const level& base, const partition& communities,
                                                  local_moving& moving, const run_context& run) {
    return leiden_pass(base, moving.refined(base, communities), communities, true, moving, run);
}

/// Never ends below its start.
KITH_DETAIL_DRIVER inline hierarchy_found leiden_run(const level& base,
                                                     const pass_settings& settings,
                                                     std::uint64_t seed, const run_context& run) {
    const graph_view& g = base.graph;
    hierarchy_found best;
    const auto begin_at = [&](partition p) {
        best.cut = base.cut(p, run.team());
        best.score = best.start_score =
            base.objective->total(g, p, best.cut, settings.resolution, run.team());
        best.levels.push_back(std::move(p));
    };
    if (settings.start != nullptr) {
        begin_at(*settings.start);
    }
    const std::uint64_t free = free_passes(g, settings, run.team());
    for (bool promising = true; promising && run.may_continue(best, settings.max_passes);) {
        const bool first = best.levels.empty();
        local_moving moving(settings.resolution, subseed(seed, best.iterations), run,
                            settings.plan);
        uncoarsening found =
            first ? first_pass(base, moving, run)
            : best.iterations == 0
                ? later_pass(base, moving.move_nodes(base, best.levels[0]), moving, run)
                : later_pass(base, best.levels.back(), moving, run);
        if (settings.fixed != nullptr && !base.limits.fixed.empty()) {
            if (partition whole = settings.fixed->rejoined(found.levels.back(), run.team());
                whole != found.levels.back()) {
                found.levels.push_back(std::move(whole));
            }
        }
        const partition& communities = found.levels.back();
        // The way down misses the negative edges between the pieces of one label.
        const double cut = g.has_negative || g.distributed != nullptr
                               ? base.cut(communities, run.team())
                               : found.cut;
        const double score =
            base.objective->total(g, communities, cut, settings.resolution, run.team());
        promising = (promises_more(settings, ++best.iterations, free,
                                   first ? found.gain : score - best.score) &&
                     !(settings.enough && score >= *settings.enough)) ||
                    run.cancelled();
        if (first || !clearly_above(best.score, score, 1)) {
            best.levels = std::move(found.levels);
            best.score = score;
            best.cut = cut;
        }
    }
    if (best.levels.empty()) {
        begin_at(single_nodes(g.nodes));
    }
    return best;
}

/// The connected pieces of the given labels. The free nodes of a piece above max_size start alone.
KITH_DETAIL_DRIVER inline partition
starting_partition(const level& base, const starting_labels& start, thread_team& team) {
    buffer<node_id> labels = start.as_given();
    for (node_id v = 0; v < labels.size(); ++v) {
        labels[v] = labels[v] == none ? v : labels[v];
    }
    const partition pieces = start.connected(base.graph, labels, team);
    const buffer<node_id> sizes = base.limits.sizes_of(pieces);
    const buffer<node_id> first = first_holders(pieces.labels(), sizes.size(), team);
    for (node_id v = 0; v < labels.size(); ++v) {
        labels[v] = sizes[pieces[v]] > base.limits.max_size ? v : first[pieces[v]];
    }
    return start.rejoined(numbered(labels, labels.size(), team), team);
}

} // namespace kith::detail
