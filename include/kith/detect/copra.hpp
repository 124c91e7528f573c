// COPRA (Gregory): label propagation in which a node holds several labels, each with a strength.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/components.hpp>
#include <kith/engine/guard_option.hpp>
#include <kith/engine/overlap/result.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/nmi.hpp>
#include <kith/metrics/overlapping_modularity.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <optional>

namespace kith {

/// For kith::copra. By default it chooses how much the communities overlap.
struct copra_options {
    /// The papers' v: a label needs a share of 1/v to stay. By default v rises to 8 and falls to 3
    /// in one run, and the best cover on the way is kept: see docs/methods.md.
    std::optional<node_id> max_memberships{};
    /// As printed, a node ignores its own labels and like communities are not merged. Labels then
    /// oscillate, and a single edge never becomes a community.
    bool as_printed = false;
    std::uint64_t max_iterations = 1000;
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
    /// By default automatic, or off if max_memberships is given or as_printed.
    std::optional<flood_guard> guard{};
};

namespace detail {
KITH_DETAIL_ON_DEMAND copra_result run_copra(const graph_source& g, const copra_options& options);
} // namespace detail

/// Finds overlapping communities, each connected. A sweep costs O(v m), in O(v n) memory. Weights,
/// loops, direction and errors are as in kith::lpa; max_memberships 0 throws argument_error.
template <graph G>
copra_result copra(const G& g, const copra_options& options = {}) {
    return detail::run_copra(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_COPRA)
#include <kith/engine/overlap/search.hpp>
#include <kith/engine/start.hpp>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND copra_result run_copra(const graph_source& g, const copra_options& options) {
    check_range("max_memberships", options.max_memberships.value_or(1), 1);
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        const auto unique = identity(kith::node_count(edges));
        const overlap_start start{unique, {}};
        const flood_guard guard =
            guard_for(options.guard, options.max_memberships || options.as_printed);
        return copra_result(best_cover(edges, {&start, 1},
                                       {options.max_memberships, options.as_printed, guard,
                                        options.seed, options.max_iterations},
                                       run));
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
