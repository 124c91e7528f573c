// SLPA (Xie, Szymanski and Liu): each node remembers a label a round. Its neighbours each speak one
// of theirs, drawn in proportion to how often they remember it, and it adds the most heard.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/community/cover.hpp>
#include <kith/engine/guard_option.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/metrics/nmi.hpp>
#include <kith/metrics/overlapping_modularity.hpp>
#include <kith/run.hpp>

#include <cstdint>

namespace kith {

/// How long kith::slpa runs, and how much of each node's memory it keeps.
struct slpa_options {
    /// The paper's r: a node keeps the labels with at least this share of its memory, and its
    /// commonest in any case. Above 0.5 no communities overlap.
    double threshold = 0.1;
    flood_guard guard = flood_guard::automatic; ///< against one label swallowing the rest
    std::uint64_t max_iterations = 100;         ///< the paper's T: all these rounds are run
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// The communities that kith::slpa read from the nodes' memories.
struct slpa_result : run_report {
    kith::cover cover;    ///< every node is in a community, and its strengths sum to 1
    bool guarded = false; ///< whether the cover comes from the guarded rule
};

namespace detail {
KITH_DETAIL_ON_DEMAND slpa_result run_slpa(const graph_source& g, const slpa_options& options);
} // namespace detail

/// Finds overlapping communities, each connected. T rounds cost O(T m) time and O(T n) memory.
/// Weights, loops, direction and errors are as in kith::lpa; a threshold outside [0, 1] throws
/// argument_error.
template <graph G>
slpa_result slpa(const G& g, const slpa_options& options = {}) {
    return detail::run_slpa(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_SLPA)
#include <kith/engine/overlap/cover_score.hpp>
#include <kith/engine/overlap/speaking.hpp>
#include <kith/engine/overlap/tidy.hpp>
#include <kith/engine/start.hpp>
#include <kith/engine/voting/flood_watch.hpp>

#include <optional>

namespace kith::detail {

/// An attempt for with_guard.
KITH_DETAIL_IF_USED
std::optional<slpa_result> speak_and_listen(const graph_view& g, bool guarded,
                                            const slpa_options& options, const run_context& run) {
    // Of the nodes. Speakers draw from mixed memories, so even a real community looks loose.
    constexpr double least_flood = 1.0 / 3;
    const std::uint64_t all = options.max_iterations;
    speaking_rounds rounds(g, guarded, run.team());
    slpa_result result;
    while (result.iterations < all && run.may_continue(result, all)) {
        if (!guarded && options.guard == flood_guard::automatic &&
            largest_label(rounds.memories().latest()).is_flood(g, least_flood)) {
            return std::nullopt;
        }
        rounds.listen(subseed(options.seed, result.iterations));
        run.report(guarded ? "guarded round" : "round", ++result.iterations, all);
    }
    result.cover =
        tidy_cover(g, rounds.memories().kept(options.threshold, run.team()), true, run.team());
    return result;
}

KITH_DETAIL_ON_DEMAND slpa_result run_slpa(const graph_source& g, const slpa_options& options) {
    check_range("threshold", options.threshold, 0, 1);
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        return with_guard(
            options.guard,
            [&](bool guarded) { return speak_and_listen(edges, guarded, options, run); },
            [&](const slpa_result& found) {
                return score_cover(edges, found.cover, run.team()).total;
            });
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
