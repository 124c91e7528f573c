// Several runs of Leiden, and the best that can be made of them.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/multilevel/ensemble.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

/// As many as were asked for, or else the most that suit the plan.
inline unsigned restarts_for(const graph_view& g, const pass_settings& settings,
                             thread_team& team) {
    const search_plan& plan = settings.plan;
    return settings.restarts ? *settings.restarts
                             : static_cast<unsigned>(std::clamp<std::uint64_t>(
                                   free_passes(g, settings, team) / plan.passes_a_run,
                                   plan.least_runs, plan.most_runs));
}

KITH_DETAIL_DRIVER inline hierarchy_found
best_leiden(const level& base, const pass_settings& settings, const run_context& run) {
    const search_plan& plan = settings.plan;
    pass_settings each = settings;
    each.free_passes = free_passes(base.graph, settings, run.team());
    const unsigned restarts = restarts_for(base.graph, each, run.team());
    if (plan.ensemble && restarts > 1 && !run.cancelled()) {
        return ensemble<if_used>(base, settings, run).best(restarts);
    }
    best_of<hierarchy_found> best;
    buffer<double> scores;
    while (scores.size() < restarts && best.wants_more(run)) {
        hierarchy_found found = leiden_run(base, each, subseed(settings.seed, scores.size()), run);
        scores.push_back(found.score);
        best.offer(std::move(found), scores.back());
        const double near_best =
            *std::max_element(scores.begin(), scores.end()) - plan.least_free_gain;
        std::ptrdiff_t lead = 0;
        for (const double score : scores) {
            lead += score >= near_best ? 1 : -1;
        }
        if (!settings.restarts && lead >= plan.enough_lead) {
            break;
        }
        each.enough = !settings.restarts && lead > 0 ? std::optional(near_best) : std::nullopt;
    }
    return best.take();
}

/// For an objective without a resolution, and a method's `effort`, `restarts`, `max_iterations` and
/// `seed`.
template <class Options>
KITH_DETAIL_DRIVER hierarchy_found best_from(const level& base, const starting_labels& start,
                                             const Options& o, const run_context& run) {
    const partition first =
        start.empty() ? partition() : starting_partition(base, start, run.team());
    return best_leiden(base,
                       {1, o.restarts, o.max_iterations, o.seed, start.empty() ? nullptr : &first,
                        nullptr, plan_for(o.effort)},
                       run);
}

} // namespace kith::detail
