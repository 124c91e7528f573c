// COPRA's and OCDABSLP's run for one v, as the papers give it.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/overlap/cover_score.hpp>
#include <kith/engine/overlap/result.hpp>
#include <kith/engine/overlap/synchronous.hpp>
#include <kith/engine/overlap/tidy.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

struct overlap_start {
    std::span<const node_id> labels;
    std::span<const double> pull; // if empty, ties are left to chance
};

struct overlap_settings {
    std::optional<node_id> max_memberships;
    bool as_printed;
    flood_guard guard;
    std::uint64_t seed;
    std::uint64_t max_iterations;
    bool floods = false; // whether the graph is known to need the guard

    [[nodiscard]] update_rule rule(const overlap_start& start, node_id v, bool guarded) const {
        return {(1 - tolerance) / v, !as_printed, start.pull, guarded};
    }
};

struct started_cover : copra_result {
    std::size_t start = 0; // the place, among the starts, of the one that it comes from
};

/// Runs to the end, and again under the guard if that is called for.
template <class G>
copra_result propagate_overlapping(const G& g, const overlap_start& start, node_id v,
                                   const overlap_settings& settings, const run_context& run) {
    const auto attempt = [&](bool guarded) -> std::optional<copra_result> {
        label_store store(start.labels, std::min<std::size_t>(v, start.labels.size()));
        const run_report report =
            synchronous_propagation(g, store, settings.rule(start, v, guarded), run)
                .run(settings.seed, settings.max_iterations);
        return copra_result{report, tidy_cover(g, store, !settings.as_printed, run.team()), v};
    };
    return with_guard(settings.guard, attempt, [&](const copra_result& found) {
        return score_cover(g, found.cover, run.team()).total;
    });
}

/// The best of such runs from each start, for the given v or else for each of a few.
template <class G>
started_cover best_of_runs(const G& g, std::span<const overlap_start> starts,
                           const overlap_settings& settings, const run_context& run) {
    if (settings.max_memberships && starts.size() == 1) {
        return {propagate_overlapping(g, starts[0], *settings.max_memberships, settings, run)};
    }
    const std::vector<node_id> choices = settings.max_memberships
                                             ? std::vector{*settings.max_memberships}
                                         : is_large(g) ? std::vector<node_id>{2, 4}
                                                       : std::vector<node_id>{2, 3, 4, 6, 8};
    const std::size_t runs = starts.size() * choices.size();
    best_of<started_cover> best;
    for (std::size_t i = 0; i < runs && best.wants_more(run); ++i) {
        const std::size_t start = i / choices.size();
        started_cover found{propagate_overlapping(g, starts[start], choices[i % choices.size()],
                                                  settings, run.quiet(run.team())),
                            start};
        const double score = score_cover(g, found.cover, run.team()).total;
        best.offer(std::move(found), score);
        run.report("setting", i + 1, runs);
    }
    return best.take();
}

} // namespace kith::detail
