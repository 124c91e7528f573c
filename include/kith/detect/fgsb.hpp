// FGSB (Chai, Yu, Jia and Wang): fits a block model in which any group may link to any other, and
// so finds bipartite, core-periphery and cyclic structure as well as ordinary communities.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/detail/padded_table.hpp>
#include <kith/graph/convert.hpp>
#include <kith/graph/views.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace kith {

/// For kith::fgsb and kith::link_communities: the number of groups, and how long to fit them.
struct fgsb_options {
    /// The number of groups. By default it is the one, up to max_k, with the shortest description
    /// length. If that is 1, a small graph still gets 2 where the split is beyond chance.
    std::optional<community_id> k{};
    community_id max_k = 32;            ///< the most groups that are tried when k is not given
    std::optional<unsigned> restarts{}; ///< by default 24, and fewer on large graphs
    /// A node's expected arcs in a group become 0 below this, and arcs between nodes that have one
    /// group left are retired. The paper uses 0 and 0.001.
    double threshold = 0;
    /// Stop when two steps gain less log-likelihood an arc than this. A long fit also stops
    /// once the groups have settled: see docs/methods.md.
    double tolerance = 1e-5;
    std::uint64_t max_iterations = 1000;
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// For each node, its share in each group. A row sums to 1, or is all 0 for a node without such
/// arcs.
class soft_memberships {
public:
    soft_memberships() = default;
    /// For the library's own use.
    explicit soft_memberships(detail::padded_table shares) : shares_(std::move(shares)) {}

    /// The number of rows.
    [[nodiscard]] node_id node_count() const { return static_cast<node_id>(shares_.rows()); }
    /// The length of each row.
    [[nodiscard]] community_id group_count() const {
        return static_cast<community_id>(shares_.columns());
    }
    /// Node v's shares, by the model's group numbers.
    std::span<const double> operator[](std::size_t v) const { return shares_[v]; }

private:
    detail::padded_table shares_;
};

/// The model's groups are numbered from 0 by the first node that is strongest in each. `iterations`
/// counts the EM steps of the start that won.
struct fgsb_result : run_report {
    /// Each node in its strongest group. Nodes without arcs form one extra community.
    kith::partition partition;
    /// The group behind each community of the partition, and kith::none for that extra one.
    std::vector<community_id> group_of;
    /// Each node in its strongest group, and in any other where its share is at least a quarter.
    kith::cover cover;
    soft_memberships sending;     ///< over the arcs that each node sends
    soft_memberships receiving;   ///< over those that it receives
    soft_memberships memberships; ///< over sent and received arcs together
    /// [r][s] is the share of all arcs that run from group r to group s.
    std::vector<std::vector<double>> block_matrix;
    double log_likelihood = 0;     ///< of the arcs under the fitted model; higher is better
    double description_length = 0; ///< of the partition, in nats: what chooses k when none is given
    node_id unlinked = 0;          ///< the nodes without arcs
    /// Whether k was chosen, and more groups than max_k would give a shorter description.
    bool wants_more_groups = false;
};

namespace detail {
KITH_DETAIL_ON_DEMAND fgsb_result fit_block_model(const graph_source& g, bool diagonal,
                                                  const fgsb_options& options);
} // namespace detail

/// Fits the block model by expectation-maximisation. A step costs O(mK + nKK) time and O(nK)
/// memory. Direction is used. A weight counts
/// as that many arcs. Any graph but a csr_graph is copied to one. Throws graph_error for a bad
/// graph, and argument_error for options out of range.
template <graph G>
fgsb_result fgsb(const G& g, const fgsb_options& options = {}) {
    return detail::fit_block_model(detail::source_of(g), false, options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_FGSB)
#include <kith/engine/blocks/group_survey.hpp>
#include <kith/engine/blocks/restarts.hpp>
#include <kith/engine/blocks/summary.hpp>
#include <kith/engine/chance.hpp>
#include <kith/engine/start.hpp>

#include <algorithm>

namespace kith::detail {

inline em_settings settings_for(const block_data& data, bool diagonal,
                                const fgsb_options& options) {
    return {diagonal, options.threshold, options.tolerance, is_large(data.arcs(0))};
}

inline fgsb_result fit_groups(const block_data& data, community_id k, bool diagonal,
                              const fgsb_options& options, const run_context& run) {
    block_search search(data, k, settings_for(data, diagonal, options), options.seed, run);
    return block_summary<fgsb_result>(
               data,
               search.best(options.restarts.value_or(usual_restarts(data, k)),
                           options.max_iterations),
               diagonal)
        .take();
}

/// Whether each group has two members or more. A lone hub is a large degree, not a group.
inline bool fills_groups(const fgsb_result& found) {
    const std::vector<node_id> sizes = found.partition.sizes();
    std::size_t filled = 0;
    for (std::size_t c = 0; c < sizes.size(); ++c) {
        filled += static_cast<std::size_t>(sizes[c] > 1 && found.group_of[c] != none);
    }
    return filled == found.block_matrix.size();
}

/// Two groups, if they beat the like groups of rewired copies; else the one.
inline fgsb_result split_if_beyond_chance(const csr_graph& g, fgsb_result one, fgsb_result two,
                                          bool diagonal, const fgsb_options& options,
                                          const run_context& run) {
    const auto& w = two.block_matrix;
    const bool inward = diagonal || w[0][0] * w[1][1] > w[0][1] * w[1][0];
    const auto saving = [&](const csr_graph& copy, const run_context& alone) {
        const block_data data(copy, alone.team());
        return fit_groups(data, 1, diagonal, options, alone).description_length -
               fit_groups(data, 2, inward, options, alone).description_length;
    };
    const bool split =
        fills_groups(two) &&
        beats_chance(g, one.description_length - two.description_length, saving, options.seed, run);
    fgsb_result& kept = split ? two : one;
    kept.stopped = run.cancelled() ? stop_reason::cancelled : kept.stopped;
    return std::move(kept);
}

/// Fits the model from the survey's best partition. A fit may blur the groups that it starts from,
/// so fewer are tried too, for as long as their partitions promise better.
inline fgsb_result fit_best_count(const block_data& data, const group_survey& survey,
                                  std::size_t max_k, bool diagonal, const fgsb_options& options,
                                  const run_context& run) {
    constexpr int patience = 2;
    constexpr double least_promise = 0.001; // as a part of the length, where fits are dear
    fgsb_result best = fit_groups(data, 1, diagonal, options, run.quiet(run.team()));
    const auto offer = [&](fgsb_result found) {
        const bool better =
            fills_groups(found) && clearly_above(best.description_length, found.description_length);
        if (better) {
            best = std::move(found);
        }
        return better;
    };
    std::size_t most = survey.best_count(max_k);
    int failures = 0;
    for (auto at = survey.found().rbegin();
         at->first > 1 && failures < patience && !run.cancelled(); ++at) {
        const auto& [k, groups] = *at;
        const bool dear = usual_restarts(data, k) < most_restarts;
        const bool first = best.block_matrix.size() == 1;
        if (k > most ||
            groups.length > best.description_length * (dear && !first ? 1 - least_promise : 1)) {
            continue;
        }
        em_settings settings = settings_for(data, diagonal, options);
        settings.until_settled = dear;
        const block_search search(data, k, settings, options.seed, run);
        const bool better =
            offer(block_summary<fgsb_result>(
                      data, search.from_partition(groups.of, options.max_iterations), diagonal)
                      .take());
        failures = better || first ? 0 : failures + 1;
        most = k - std::max<std::size_t>(dear ? k / 3 : k / 8, 1);
    }
    const auto k = static_cast<community_id>(std::max<std::size_t>(best.block_matrix.size(), 2));
    if (k <= max_k && !run.cancelled() &&
        (options.restarts.value_or(usual_restarts(data, k)) > 1 || best.block_matrix.size() == 1)) {
        offer(fit_groups(data, k, diagonal, options, run));
    }
    best.wants_more_groups =
        survey.best_count(none) > max_k && 3 * best.block_matrix.size() > 2 * max_k;
    best.stopped = run.cancelled() ? stop_reason::cancelled : best.stopped;
    return best;
}

inline fgsb_result fit_blocks(const csr_graph& g, bool diagonal, const fgsb_options& options,
                              const run_context& run) {
    constexpr arc_index most_edges_to_rewire = 2000;
    if (g.node_count() == 0) {
        return {};
    }
    const block_data data(g, run.team());
    if (options.k || data.arc_count() == 0) {
        return fit_groups(data, run.cancelled() ? 1 : options.k.value_or(1), diagonal, options,
                          run);
    }
    const std::size_t max_k = std::min(options.max_k, g.node_count());
    fgsb_result best = fit_best_count(data, group_survey(data, max_k, diagonal, options.seed, run),
                                      max_k, diagonal, options, run);
    if (best.block_matrix.size() == 1 && max_k > 1 && g.edge_count() <= most_edges_to_rewire) {
        return split_if_beyond_chance(g, std::move(best),
                                      fit_groups(data, 2, diagonal, options, run.quiet(run.team())),
                                      diagonal, options, run);
    }
    return best;
}

KITH_DETAIL_ON_DEMAND fgsb_result fit_block_model(const graph_source& g, bool diagonal,
                                                  const fgsb_options& options) {
    constexpr std::uint64_t passes = 256;
    check_k(options.k, g.view.nodes);
    check_range("max_k", options.max_k, 1);
    check_range("restarts", options.restarts.value_or(1), 1);
    check_range("threshold", options.threshold, 0, 1);
    check_range("tolerance", options.tolerance, 0);
    return run_on_view(g, options, passes, [&](const graph_view& arcs, const run_context& run) {
        return fit_blocks(*sorted_rows(arcs, direction::directed, run.team()), diagonal, options,
                          run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
