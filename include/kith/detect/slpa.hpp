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

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace kith::detail {

/// A run that can be paused.
template <class G>
class slpa_run {
public:
    slpa_run(const G& g, bool guarded, const slpa_options& options, const run_context& run)
        : graph_(&g), options_(&options), run_(&run), rounds_(g, guarded, run.team()) {
        result_.guarded = guarded;
    }

    /// Returns whether rounds are left.
    bool advance(std::uint64_t count) {
        const std::uint64_t all = options_->max_iterations;
        for (; count != 0 && result_.iterations < all && run_->may_continue(result_, all);
             --count) {
            rounds_.listen(subseed(options_->seed, result_.iterations));
            run_->report(result_.guarded ? "guarded round" : "round", ++result_.iterations, all);
        }
        return result_.iterations < all && result_.converged();
    }

    slpa_result finish() {
        advance(options_->max_iterations);
        result_.cover =
            tidy_cover(*graph_, rounds_.memories().kept(options_->threshold, run_->team()), true,
                       run_->team());
        return std::move(result_);
    }

    [[nodiscard]] bool floods() const {
        std::vector<node_id> sizes(kith::node_count(*graph_));
        for (const node_id label : rounds_.memories().latest()) {
            ++sizes[label];
        }
        return is_flooded(sizes, kith::node_count(*graph_));
    }

    [[nodiscard]] double latest_modularity() const {
        return modularity_of(*graph_, rounds_.memories().latest(), kith::node_count(*graph_), 1,
                             run_->team());
    }

private:
    const G* graph_;
    const slpa_options* options_;
    const run_context* run_;
    speaking_rounds<G> rounds_;
    slpa_result result_;
};

/// A plain run that floods, and loses modularity, waits for the guarded one, and goes on only if it
/// could still win.
template <class G>
slpa_result speak_and_listen(const G& g, const slpa_options& options, const run_context& run) {
    constexpr std::uint64_t rounds_between_looks = 4;
    slpa_run first(g, options.guard == flood_guard::on, options, run);
    if (options.guard != flood_guard::automatic) {
        return first.finish();
    }
    std::optional<slpa_result> guarded;
    double to_beat = 0;
    for (double before = 0; first.advance(rounds_between_looks);) {
        if (!first.floods()) {
            continue;
        }
        const double now = first.latest_modularity();
        if (now < std::exchange(before, now) && !guarded) {
            slpa_run second(g, true, options, run);
            guarded = second.finish();
            to_beat = second.latest_modularity() - sure_gain_from_guard;
        }
        if (guarded && now < to_beat) {
            return *std::move(guarded);
        }
    }
    return with_guard(
        options.guard,
        [&](bool with) {
            return !with     ? first.finish()
                   : guarded ? *std::move(guarded)
                             : slpa_run(g, true, options, run).finish();
        },
        [&](const slpa_result& found) { return score_cover(g, found.cover, run.team()).total; });
}

KITH_DETAIL_ON_DEMAND slpa_result run_slpa(const graph_source& g, const slpa_options& options) {
    check_range("threshold", options.threshold, 0, 1);
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        return speak_and_listen(edges, options, run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
