// FGSB (Chai, Yu, Jia and Wang): fits a block model in which any group may link to any other, and
// so finds bipartite, core-periphery and cyclic structure as well as ordinary communities.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/blocks/restarts.hpp>
#include <kith/engine/blocks/summary.hpp>
#include <kith/engine/chance.hpp>
#include <kith/engine/start.hpp>
#include <kith/graph/views.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace kith {

struct fgsb_options {
    /// The number of groups. By default 1, 2, 3, ... are fitted, until three in a row fail to
    /// shorten the description length or max_k is reached, and the shortest is kept. If that is 1,
    /// a small graph still gets 2 where the split is beyond chance.
    std::optional<community_id> k{};
    community_id max_k = 32;
    std::optional<unsigned> restarts{}; ///< by default 24, and fewer on large graphs
    /// A node's expected arcs in a group become 0 below this, and arcs between nodes that have one
    /// group left are retired. The paper uses 0 and 0.001.
    double threshold = 0;
    /// Stop when two steps gain less log-likelihood an arc than this. Above two million edges, also
    /// once the groups have settled: see docs/methods.md.
    double tolerance = 1e-5;
    std::uint64_t max_iterations = 1000;
    std::uint64_t seed = 0;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
};

/// For each node, its share in each group. A row sums to 1, or is all 0 for a node without such
/// arcs.
class soft_memberships {
public:
    soft_memberships() = default;
    explicit soft_memberships(detail::padded_table shares) : shares_(std::move(shares)) {}

    [[nodiscard]] node_id node_count() const { return static_cast<node_id>(shares_.rows()); }
    [[nodiscard]] community_id group_count() const {
        return static_cast<community_id>(shares_.columns());
    }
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
    soft_memberships sending;
    soft_memberships receiving;
    soft_memberships memberships; ///< over sent and received arcs together
    /// [r][s] is the share of all arcs that run from group r to group s.
    std::vector<std::vector<double>> block_matrix;
    double log_likelihood = 0;
    double description_length = 0; ///< of the partition, in nats: what chooses k when none is given
    node_id unlinked = 0;          ///< the nodes without arcs
};

namespace detail {

inline fgsb_result fit_groups(const block_data& data, community_id k, bool diagonal,
                              const fgsb_options& options, const run_context& run) {
    const em_settings settings{
        .diagonal = diagonal, .threshold = options.threshold, .tolerance = options.tolerance};
    block_search search(data, k, settings, options.seed, run);
    return block_summary<fgsb_result>(
               data,
               search.best(options.restarts.value_or(search.usual_restarts()),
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

inline fgsb_result fit_blocks(const csr_graph& g, bool diagonal, const fgsb_options& options,
                              const run_context& run) {
    constexpr community_id patience = 3;
    constexpr arc_index most_edges_to_rewire = 2000;
    if (g.node_count() == 0) {
        return {};
    }
    const block_data data(g, run.team());
    if (options.k) {
        return fit_groups(data, *options.k, diagonal, options, run);
    }
    best_of<fgsb_result> best;
    community_id best_k = 1;
    for (community_id k = 1;
         k <= std::min({options.max_k, g.node_count(), best_k + patience}) && best.wants_more(run);
         ++k) {
        fgsb_result found = fit_groups(data, k, diagonal, options, run.quiet(run.team()));
        const double score = -found.description_length / std::max(data.arc_count(), 1.0);
        if (k > 1 && !fills_groups(found)) {
            best.pass_over(found);
        } else if (best.offer(std::move(found), score)) {
            best_k = k;
        }
        run.report("k", k);
    }
    if (best_k == 1 && std::min(options.max_k, g.node_count()) > 1 &&
        g.edge_count() <= most_edges_to_rewire) {
        return split_if_beyond_chance(g, best.take(),
                                      fit_groups(data, 2, diagonal, options, run.quiet(run.team())),
                                      diagonal, options, run);
    }
    return best.take();
}

template <class G>
fgsb_result fit_block_model(const G& g, bool diagonal, const fgsb_options& options) {
    check_k(options.k, kith::node_count(g));
    check_range("max_k", options.max_k, 1);
    check_range("restarts", options.restarts.value_or(1), 1);
    check_range("threshold", options.threshold, 0, 1);
    check_range("tolerance", options.tolerance, 0);
    return with_team(options.threads, 256 * pass_cost(g), [&](thread_team& team) {
        check_graph(g, team);
        const run_context run(team, options.stop, options.progress);
        if (!kith::is_directed(g) && !lists_are_symmetric(g, team)) {
            return fit_blocks(*sorted_rows(directed_view(g), direction::directed, team), diagonal,
                              options, run);
        }
        return fit_blocks(*sorted_rows(g, direction::directed, team), diagonal, options, run);
    });
}

} // namespace detail

/// A step costs O(mK + nKK) time and O(nK) memory. Direction is used, and lists that are not
/// symmetric count as directed. A weight counts as that many arcs. Any graph but a csr_graph is
/// copied to one. Throws graph_error for a bad graph, and argument_error for options out of range.
template <graph G>
fgsb_result fgsb(const G& g, const fgsb_options& options = {}) {
    return detail::fit_block_model(g, false, options);
}

} // namespace kith
