// The map equation (Rosvall and Bergstrom), which Infomap minimises: the communities that let a
// random walk be described in the fewest bits. The search is Leiden's, with this objective.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/engine/effort.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/metrics/codelength.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <optional>
#include <vector>

namespace kith {

/// For kith::map_equation. It has no resolution, since the codelength sets the scale.
struct map_equation_options {
    kith::effort effort = effort::normal; ///< trades time for a shorter codelength
    std::optional<unsigned> restarts{};   ///< as in leiden_options
    /// Empty, or a starting label for each node, with kith::none for one that starts alone.
    std::vector<std::uint32_t> labels{};
    bool use_direction = false; ///< if not, a directed graph is taken in its undirected form
    std::uint64_t max_iterations = 100; ///< as in leiden_options
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// What kith::map_equation found.
struct map_equation_result : run_report {
    kith::partition partition;           ///< the one with the shortest codelength that was met
    double codelength = 0;               ///< in bits a step: see kith::codelength
    std::vector<std::uint32_t> labels{}; ///< as in lpa_result
};

namespace detail {
KITH_DETAIL_ON_DEMAND map_equation_result run_map_equation(const graph_source& g,
                                                           const map_equation_options& options);
} // namespace detail

/// Minimises the two-level codelength. A pass costs about O(n + m) time and memory. Every community
/// is connected, and where no split saves bits they are the components. Uses weights and self-loops
/// as kith::codelength does. A directed graph is copied. Throws graph_error for a bad graph, and
/// argument_error for options out of range.
template <graph G>
map_equation_result map_equation(const G& g, const map_equation_options& options = {}) {
    return detail::run_map_equation(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_MAP_EQUATION)
#include <kith/detail/arguments.hpp>
#include <kith/engine/multilevel/restarts.hpp>
#include <kith/engine/objectives/map_equation.hpp>

#include <utility>

namespace kith::detail {

KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER map_equation_result shortest_code(const graph_view& edges, const walk_flow& flow,
                                                     const map_equation_options& o,
                                                     const run_context& run) {
    thread_team& team = run.team();
    const starting_labels start(edges.nodes, o.labels, {});
    const level base{edges, as_any(map_objective<if_used>(edges, flow, team))};
    hierarchy_found found = best_from(base, start, o, run);
    map_equation_result result{found, std::move(found.levels.back())};
    // The search ends where no two communities gain by joining, although all of them might.
    if (partition whole = connected_communities(edges, filled(team, edges.nodes, node_id{0}), team);
        found.iterations != 0 &&
        clearly_above(base.objective->total(edges, whole, 0, 1, team), found.score, 1)) {
        result.partition = std::move(whole);
    }
    result.codelength = codelength_of(edges, flow, result.partition, team);
    result.labels = start.carried_by(result.partition);
    return result;
}

KITH_DETAIL_ON_DEMAND map_equation_result run_map_equation(const graph_source& g,
                                                           const map_equation_options& options) {
    check_range("restarts", options.restarts.value_or(1), 1);
    return with_flow(g, options.use_direction, options.threads,
                     [&](const graph_view& edges, const walk_flow& flow, thread_team& team) {
                         return shortest_code(edges, flow, options,
                                              run_context(team, options.stop, options.progress));
                     });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
