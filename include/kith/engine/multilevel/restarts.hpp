// Several runs of Leiden, and the best that can be made of them.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/multilevel/ensemble.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

/// As many as were asked for, or else the most that suit the effort.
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
    if (settings.effort == effort::best && restarts > 1 && !run.cancelled()) {
        return ensemble<>(base, settings, run).best(restarts);
    }
    // Unless their number was given, the runs end once those at the best score lead by this many.
    constexpr std::ptrdiff_t enough_lead = 3;
    best_of<hierarchy_found> best;
    pass_settings each = settings;
    buffer<double> scores;
    while (scores.size() < restarts && best.wants_more(run)) {
        hierarchy_found found = leiden_run(base, each, subseed(settings.seed, scores.size()), run);
        scores.push_back(found.score);
        best.offer(std::move(found), scores.back());
        const double near_best = *std::max_element(scores.begin(), scores.end()) - slight_gain;
        std::ptrdiff_t lead = 0;
        for (const double score : scores) {
            lead += score >= near_best ? 1 : -1;
        }
        if (!settings.restarts && lead >= enough_lead) {
            break;
        }
        each.enough = !settings.restarts && lead > 0 ? std::optional(near_best) : std::nullopt;
    }
    return best.take();
}

} // namespace kith::detail
