// Leiden's passes through the levels, and its restarts.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/effort.hpp>
#include <kith/engine/multilevel/level_stack.hpp>
#include <kith/engine/sweeping/starting_labels.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace kith::detail {

/// One pass, from the communities of the pass before if there was one. The first communities are
/// still small, so they are taken for pieces as they are.
KITH_DETAIL_COLD inline descent leiden_pass(const level& base, const partition* start,
                                            double resolution, random_source random,
                                            const run_context& run) {
    local_mover mover(resolution, random.next(), run);
    level_stack levels(base, run.team());
    partition communities =
        start != nullptr ? mover.move_nodes(base, *start) : mover.first_communities(base);
    partition pieces = start != nullptr
                           ? base.refined(communities, resolution, random.next(), run.team())
                           : communities;
    do {
        communities = levels.aggregate(std::move(pieces), communities);
        communities = mover.move_nodes(levels.top(), communities);
        pieces = levels.top().refined(communities, resolution, random.next(), run.team());
    } while (pieces.community_count() < pieces.node_count() && !run.cancelled());
    return std::move(levels).descend(communities, mover);
}

/// Up to this many nodes and arcs, further passes and restarts cost too little to be saved.
inline constexpr std::uint64_t small_graph = 400'000;
inline constexpr std::uint64_t usual_max_passes = 100;

struct pass_settings {
    double resolution = 1;
    std::optional<unsigned> restarts{};
    std::uint64_t max_passes = usual_max_passes;
    std::uint64_t seed = 0;
    const partition* start = nullptr;
    const starting_labels* fixed = nullptr;
    kith::effort effort = effort::normal;
};

struct hierarchy_found : run_report {
    std::vector<partition> levels; // finest first; the last has the communities
    double score = 0;              // the objective's total
    double cut = 0;                // the weight between the communities, as the passes left them
    double start_score = 0;        // if there was a start
};

/// Whether to make another pass. `gain` is the last one's, or for a first pass that of its way
/// down.
inline bool promises_more(const graph_view& g, const pass_settings& settings, bool first,
                          double gain) {
    constexpr double least_gain = 2e-4;
    constexpr double least_gain_down = 3e-3;
    switch (settings.effort) {
    case effort::best: return first || gain > tolerance;
    case effort::fast:
        if (settings.max_passes == usual_max_passes) {
            return false;
        }
        break;
    case effort::normal: break;
    }
    // Later passes gain at most about what the first did on its way down. On a small graph that
    // says little, and they are cheap.
    return first ? pass_cost(g) <= small_graph || gain >= worth_a_pass(g, least_gain_down)
                 : gain >= least_gain;
}

/// Never ends below its start.
KITH_DETAIL_COLD inline hierarchy_found leiden_run(const level& base, const pass_settings& settings,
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
    for (bool promising = true; promising && run.may_continue(best, settings.max_passes);
         ++best.iterations) {
        const bool first = best.levels.empty();
        descent found =
            leiden_pass(base, first ? nullptr : &best.levels.back(), settings.resolution,
                        random_source(subseed(seed, best.iterations)), run);
        if (settings.fixed != nullptr && !base.limits.fixed.empty()) {
            if (partition whole = settings.fixed->rejoined(found.levels.back(), run.team());
                whole != found.levels.back()) {
                found.levels.push_back(std::move(whole));
            }
        }
        const partition& communities = found.levels.back();
        // The way down misses the negative edges between the pieces of one label.
        const double cut =
            g.has_negative || g.split != nullptr ? base.cut(communities, run.team()) : found.cut;
        const double score =
            base.objective->total(g, communities, cut, settings.resolution, run.team());
        promising = run.cancelled() ||
                    promises_more(g, settings, first, first ? found.gain : score - best.score);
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

/// As many as were asked for, or else as suit the graph's size and the effort.
inline unsigned restarts_for(const graph_view& g, const pass_settings& settings,
                             thread_team& team) {
    if (settings.restarts) {
        return *settings.restarts;
    }
    constexpr std::uint64_t most = 16;
    constexpr unsigned times_more_for_best = 8;
    // Counted in links, so that loops and zero weights in a caller's lists change nothing.
    const std::uint64_t size = is_large(g) ? none : g.nodes + link_total(g, team);
    const auto normal =
        static_cast<unsigned>(std::clamp<std::uint64_t>(small_graph / (size + 1), 1, most));
    return settings.effort == effort::fast   ? 1
           : settings.effort == effort::best ? times_more_for_best * normal
                                             : normal;
}

KITH_DETAIL_COLD inline hierarchy_found
best_leiden(const level& base, const pass_settings& settings, const run_context& run) {
    const unsigned restarts = restarts_for(base.graph, settings, run.team());
    best_of<hierarchy_found> best;
    for (unsigned restart = 0; restart < restarts && best.wants_more(run); ++restart) {
        hierarchy_found found = leiden_run(base, settings, subseed(settings.seed, restart), run);
        const double score = found.score;
        best.offer(std::move(found), score);
    }
    return best.take();
}

/// The connected pieces of the given labels. The free nodes of a piece above max_size start alone.
KITH_DETAIL_COLD inline partition
starting_partition(const level& base, const starting_labels& start, thread_team& team) {
    buffer<node_id> labels = start.as_given();
    for (node_id v = 0; v < labels.size(); ++v) {
        labels[v] = labels[v] == none ? v : labels[v];
    }
    const partition pieces = start.connected(base.graph, labels, team);
    const std::vector<node_id> sizes = pieces.sizes();
    const buffer<node_id> first = first_holders(pieces.labels(), sizes.size(), team);
    for (node_id v = 0; v < labels.size(); ++v) {
        labels[v] = sizes[pieces[v]] > base.limits.max_size ? v : first[pieces[v]];
    }
    return start.rejoined(numbered(labels, labels.size(), team), team);
}

} // namespace kith::detail
