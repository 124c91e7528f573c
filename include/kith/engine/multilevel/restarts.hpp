// Several runs of Leiden, and the best that can be made of them.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/multilevel/ensemble.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

/// As many as were asked for, or else as suit the effort.
inline unsigned restarts_for(const graph_view& g, const pass_settings& settings,
                             thread_team& team) {
    constexpr std::uint64_t most_free = 16;
    constexpr std::uint64_t passes_a_run = 4;
    constexpr unsigned ensemble_size = 8;
    if (settings.restarts || settings.effort == effort::fast) {
        return settings.restarts.value_or(1);
    }
    const auto free = static_cast<unsigned>(
        std::clamp<std::uint64_t>(free_passes(g, team) / passes_a_run, 1, most_free));
    return settings.effort == effort::best ? std::max(free, ensemble_size) : free;
}

KITH_DETAIL_COLD inline hierarchy_found
best_leiden(const level& base, const pass_settings& settings, const run_context& run) {
    const unsigned restarts = restarts_for(base.graph, settings, run.team());
    if (settings.effort == effort::best && restarts > 1) {
        return ensemble<>(base, settings, run).best(restarts);
    }
    best_of<hierarchy_found> best;
    for (unsigned restart = 0; restart < restarts && best.wants_more(run); ++restart) {
        hierarchy_found found = leiden_run(base, settings, subseed(settings.seed, restart), run);
        const double score = found.score;
        best.offer(std::move(found), score);
    }
    return best.take();
}

} // namespace kith::detail
