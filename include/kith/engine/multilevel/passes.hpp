// Leiden's passes through the levels, and its restarts.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/multilevel/level_stack.hpp>
#include <kith/engine/multilevel/refine.hpp>
#include <kith/engine/sweeping/starting_labels.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace kith::detail {

/// One pass, from the communities of the pass before if there was one. The first communities are
/// still small, so they are taken for pieces as they are, unless negative edges may hold them
/// together.
template <class G>
descent leiden_pass(const G& g, const node_volumes& volumes, const partition* start,
                    double resolution, random_source random, const run_context& run) {
    local_mover mover(resolution, random.next(), run);
    level_stack levels(g, volumes, run.team());
    partition communities = start != nullptr ? mover.move_nodes(g, volumes, *start)
                                             : mover.first_communities(g, volumes);
    partition pieces = start != nullptr || volumes.is_signed
                           ? refine(g, communities, volumes, resolution, random.next(), run.team())
                           : communities;
    do {
        communities = levels.aggregate(std::move(pieces), communities);
        const auto& top = levels.top();
        communities = mover.move_nodes(top.graph, top.volumes, communities);
        pieces = refine(top.graph, communities, top.volumes, resolution, random.next(), run.team());
    } while (pieces.community_count() < pieces.node_count() && !run.cancelled());
    return std::move(levels).descend(communities, mover);
}

template <class G>
double score_of(const G& g, const partition& p, const node_volumes& volumes, double resolution,
                thread_team& team) {
    const double cut = sum_rows(g, team, [&](node_id v) {
        double sum = 0;
        kith::for_each_arc(g, v, [&](node_id u, double weight) {
            sum += weight * static_cast<double>(p[u] != p[v]);
        });
        return sum;
    });
    return modularity_by_cut(p, cut / 2, volumes, resolution, team);
}

/// Up to this many nodes and arcs, further passes and restarts cost too little to be saved.
inline constexpr std::uint64_t small_graph = 400'000;

struct pass_settings {
    double resolution = 1;
    std::optional<unsigned> restarts{};
    std::uint64_t max_passes = 100;
    std::uint64_t seed = 0;
    const partition* start = nullptr;
    const starting_labels* fixed = nullptr;
};

struct hierarchy_found : run_report {
    std::vector<partition> levels; // finest first; the last has the communities
    double score = 0;              // as by modularity_by_cut
    double start_score = 0;        // if there was a start
};

/// Never ends below its start.
template <class G>
hierarchy_found leiden_run(const G& g, const node_volumes& volumes, const pass_settings& settings,
                           std::uint64_t seed, const run_context& run) {
    constexpr double least_gain = 2e-4;
    // Later passes gain at most about what the first did on its way down. On a small graph that
    // says little, and they are cheap.
    const double least_gain_down = pass_cost(g) > small_graph ? worth_a_pass(g, 3e-3) : 0;
    hierarchy_found best;
    const auto begin_at = [&](partition p) {
        best.score = best.start_score = score_of(g, p, volumes, settings.resolution, run.team());
        best.levels = {std::move(p)};
    };
    if (settings.start != nullptr) {
        begin_at(*settings.start);
    }
    for (bool promising = true; promising && run.may_continue(best, settings.max_passes);
         ++best.iterations) {
        const bool first = best.levels.empty();
        descent found =
            leiden_pass(g, volumes, first ? nullptr : &best.levels.back(), settings.resolution,
                        random_source(subseed(seed, best.iterations)), run);
        if (!volumes.pinned.empty()) {
            if (partition whole = settings.fixed->rejoined(found.levels.back(), run.team());
                whole != found.levels.back()) {
                found.levels.push_back(std::move(whole));
            }
        }
        const double score =
            volumes.is_signed || is_split<G>
                ? score_of(g, found.levels.back(), volumes, settings.resolution, run.team())
                : modularity_by_cut(found.levels.back(), found.cut, volumes, settings.resolution,
                                    run.team());
        promising = run.cancelled() ||
                    (first ? found.gain >= least_gain_down : score - best.score >= least_gain);
        if (first || !clearly_above(best.score, score, 1)) {
            best.levels = std::move(found.levels);
            best.score = score;
        }
    }
    if (best.levels.empty()) {
        begin_at(partition(identity(kith::node_count(g))));
    }
    return best;
}

template <class G>
hierarchy_found best_leiden(const G& g, const node_volumes& volumes, const pass_settings& settings,
                            const run_context& run) {
    // Counted in links, so that loops and zero weights in a caller's lists change nothing.
    const std::uint64_t links =
        is_large(g) ? none : kith::node_count(g) + link_total(g, run.team());
    const unsigned restarts =
        settings.restarts.value_or(std::clamp<std::uint64_t>(small_graph / (links + 1), 1, 16));
    best_of<hierarchy_found> best;
    for (unsigned restart = 0; restart < restarts && best.wants_more(run); ++restart) {
        hierarchy_found found =
            leiden_run(g, volumes, settings, subseed(settings.seed, restart), run);
        const double score = found.score;
        best.offer(std::move(found), score);
    }
    return best.take();
}

} // namespace kith::detail
