// OCDABSLP (Zhu): COPRA with no chance at all. Where no label is strong enough, a node keeps those
// of the strongest whose holders are most influential.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detect/cdabslp.hpp>
#include <kith/detect/copra.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <optional>

namespace kith {

/// For kith::ocdabslp. There is no seed, since nothing is left to chance.
struct ocdabslp_options {
    std::optional<node_id> max_memberships{}; ///< as in copra_options
    /// As in cdabslp_options. By default it is 1 for runs from unique labels, and cdabslp's own
    /// choice for runs from its partition.
    std::optional<double> alpha{};
    bool as_printed = false; ///< as in copra_options
    std::uint64_t max_iterations = 1000;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
    /// By default automatic, or off if both max_memberships and alpha are given, or as_printed.
    std::optional<flood_guard> guard{};
};

/// The best cover of kith::ocdabslp's runs, and which run gave it.
struct ocdabslp_result : copra_result {
    double alpha = 0;          ///< the one that gave this cover
    bool from_cdabslp = false; ///< whether it started from cdabslp's partition, not unique labels
};

namespace detail {
KITH_DETAIL_ON_DEMAND ocdabslp_result run_ocdabslp(const graph_source& g,
                                                   const ocdabslp_options& options);
} // namespace detail

/// Finds overlapping communities, each connected, and needs no seed. Given both max_memberships and
/// alpha it is one run from unique labels. Otherwise it also tries cdabslp's partition as a start.
/// Of tied labels a node keeps the max_memberships smallest,
/// which bounds memory at O(v n). Otherwise as kith::copra.
template <graph G>
ocdabslp_result ocdabslp(const G& g, const ocdabslp_options& options = {}) {
    return detail::run_ocdabslp(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_CDABSLP)
#include <kith/engine/overlap/search.hpp>

#include <utility>
#include <vector>

namespace kith::detail {

template <class G>
ocdabslp_result best_ocdabslp(const G& g, const ocdabslp_options& options, const run_context& run) {
    const bool one_run = options.max_memberships && options.alpha;
    const flood_guard guard = guard_for(options.guard, one_run || options.as_printed);
    const influence_model model(g, run.team());
    const auto unique = identity(kith::node_count(g));
    const double alpha = options.alpha.value_or(1);
    const buffer<double> pull = model.pulls(alpha);
    std::vector<overlap_start> starts{{unique, pull}};
    cdabslp_result seeded;
    buffer<double> seeded_pull;
    if (!one_run) {
        seeded = best_cdabslp(
            g, model,
            {.alpha = options.alpha, .max_iterations = options.max_iterations, .guard = guard},
            run);
        seeded_pull = model.pulls(seeded.alpha);
        starts.push_back({seeded.partition.labels(), seeded_pull});
    }
    started_cover best =
        best_cover(g, starts,
                   {options.max_memberships, options.as_printed, guard, 0, options.max_iterations,
                    seeded.guarded && guard == flood_guard::automatic},
                   run);
    const bool from_cdabslp = best.start == 1;
    best.stopped = from_cdabslp && best.converged() ? seeded.stopped : best.stopped;
    return {std::move(best), from_cdabslp ? seeded.alpha : alpha, from_cdabslp};
}

KITH_DETAIL_ON_DEMAND ocdabslp_result run_ocdabslp(const graph_source& g,
                                                   const ocdabslp_options& options) {
    check_range("max_memberships", options.max_memberships.value_or(1), 1);
    check_range("alpha", options.alpha.value_or(0), 0, 1);
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        return best_ocdabslp(edges, options, run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
