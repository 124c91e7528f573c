// The search of Leiden, for a score of the caller's own.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/engine/effort.hpp>
#include <kith/engine/objectives/community_sums.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/run.hpp>

#include <concepts>
#include <cstdint>
#include <optional>
#include <vector>

namespace kith {

/// For kith::maximise.
struct maximise_options {
    kith::effort effort = effort::normal; ///< trades time for a higher score
    std::optional<unsigned> restarts{};   ///< as in leiden_options
    /// Empty, or a starting label for each node, with kith::none for one that starts alone.
    std::vector<std::uint32_t> labels{};
    std::uint64_t max_iterations = 100; ///< as in leiden_options
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// What kith::maximise found.
struct maximise_result : run_report {
    kith::partition partition;           ///< the one with the highest quality that was met
    double quality = 0;                  ///< the sum of its communities' scores
    std::vector<std::uint32_t> labels{}; ///< as in lpa_result
};

/// A function that takes a kith::community_sums, and returns that community's score.
template <class Score>
concept community_score = requires(const Score& score, const community_sums& sums) {
    { score(sums) } -> std::convertible_to<double>;
};

namespace detail {
KITH_DETAIL_ON_DEMAND maximise_result run_maximise(const graph_source& g, community_scorer score,
                                                   const maximise_options& options);
} // namespace detail

/// Searches for the partition into connected communities whose scores have the highest sum. Nodes
/// join only communities that they link to, and only if that raises the sum at once.
///
/// Several threads call `score` at once, also for sets of nodes that the search only considers. If
/// its answer follows from the sums alone, the result is the same at any number of threads. A
/// directed graph is copied to its undirected form.
///
/// Throws what the score throws, argument_error if it is NaN or infinite, and graph_error for a bad
/// graph.
template <graph G, community_score Score>
maximise_result maximise(const G& g, const Score& score, const maximise_options& options = {}) {
    const auto ask = [&](const community_sums& sums, double& value) {
        value = static_cast<double>(score(sums));
    };
    return detail::run_maximise(detail::source_of(g), ask, options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_MAXIMISE)
#include <kith/engine/multilevel/restarts.hpp>
#include <kith/engine/objectives/callers_score.hpp>
#include <kith/engine/start.hpp>

#include <utility>

namespace kith::detail {

KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER maximise_result highest_score(const graph_view& g, community_scorer score,
                                                 const maximise_options& options,
                                                 const run_context& run) {
    const starting_labels start(g.nodes, options.labels, {});
    callers_score<if_used> nodes(g, score, run.team());
    const double of_a_total = nodes.of_a_total();
    hierarchy_found found = best_from({g, as_any(std::move(nodes))}, start, options, run);
    maximise_result result{found, std::move(found.levels.back()), found.score * of_a_total};
    result.labels = start.carried_by(result.partition);
    return result;
}

KITH_DETAIL_ON_DEMAND maximise_result run_maximise(const graph_source& g, community_scorer score,
                                                   const maximise_options& options) {
    check_range("restarts", options.restarts.value_or(1), 1);
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        return highest_score(edges, score, options, run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
