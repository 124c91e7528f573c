// Multi-layer node similarity (Zhang, Wu, Yang and Liu): the most similar neighbours form small
// groups, and then the most densely linked groups join. The score is in layer_scores.hpp.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/hierarchy/agglomeration.hpp>
#include <kith/engine/hierarchy/layer_scores.hpp>
#include <kith/engine/hierarchy/result.hpp>
#include <kith/engine/start.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace kith {

struct similarity_options {
    std::optional<community_id> k{}; ///< by default, the cut with the best modularity
    /// The paper's T: only edges that score more start groups. By default a few quantiles of the
    /// scores are tried, and the best modularity is kept.
    std::optional<double> threshold{};
    unsigned layers = 2; ///< 1, 2 or 3
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
};

struct similarity_result : hierarchy_result {
    double threshold = 0; ///< the one that gave this dendrogram
};

namespace detail {

/// The edges between two groups over the pairs between them.
struct density_linkage {
    static double score(double edges, double a, double b) { return edges / (a * b); }
    // Scores are ratios of whole numbers, so equal ones come out equal.
    static double margin(double /*score*/, double /*edges*/) { return 0; }
    static double least_size(double /*edges*/) { return 1; }
};

/// By falling score; then, with more than one layer, by falling ratio; then by their ends.
inline void rank_edges(std::vector<scored_edge>& edges, unsigned layers, thread_team& team) {
    const auto by_ends = [](auto first, auto last) {
        std::sort(first, last, [](const scored_edge& a, const scored_edge& b) {
            return std::pair(a.from, a.to) < std::pair(b.from, b.to);
        });
    };
    parallel_sort(team, std::span(edges),
                  [](const scored_edge& a, const scored_edge& b) { return a.score > b.score; });
    settle_ties(
        edges.begin(), edges.end(), [](const scored_edge& e) { return e.score; },
        [&](auto first, auto last) {
            const auto ratio = [&](const scored_edge& e) { return layers == 1 ? 0 : e.ratio; };
            std::sort(first, last, [&](const scored_edge& a, const scored_edge& b) {
                return ratio(a) > ratio(b);
            });
            settle_ties(first, last, ratio, by_ends);
        });
}

inline std::vector<dendrogram::merge> merge_similar(node_id n, std::span<const scored_edge> ranked,
                                                    double threshold, const run_context& run) {
    std::vector<dendrogram::merge> merges;
    disjoint_sets seeds(n);
    std::vector<bool> joined(n);
    for (const scored_edge& e : ranked) {
        if (clearly_above(e.score, threshold) && !(joined[e.from] && joined[e.to])) {
            joined[e.from] = joined[e.to] = true;
            seeds.join(e.from, e.to);
            merges.push_back({e.from, e.to});
        }
    }
    const auto& group = seeds.flatten();
    std::vector<double> sizes(n);
    std::ranges::for_each(group, [&](node_id first) { ++sizes[first]; });
    agglomeration groups(sizes, density_linkage());
    for (const scored_edge& e : ranked) {
        if (group[e.from] != group[e.to]) {
            groups.add_link(group[e.from], group[e.to], 1, e.score);
        }
    }
    groups.run(merges, run);
    return merges;
}

inline std::vector<double> thresholds_to_try(std::span<const scored_edge> ranked) {
    std::vector<double> thresholds;
    for (const double above : {0.05, 0.25, 0.5, 0.75}) {
        const double score =
            ranked.empty()
                ? 0
                : ranked[static_cast<std::size_t>(above * static_cast<double>(ranked.size()))]
                      .score;
        if (thresholds.empty() || !tied(thresholds.back(), score)) {
            thresholds.push_back(score);
        }
    }
    return thresholds;
}

inline similarity_result group_by_similarity(const csr_graph& g, const similarity_options& options,
                                             const run_context& run) {
    std::vector<scored_edge> edges = score_edges(g, options.layers, run);
    rank_edges(edges, options.layers, run.team());
    best_of<similarity_result> best;
    for (const double threshold :
         options.threshold ? std::vector{*options.threshold} : thresholds_to_try(edges)) {
        if (best.wants_more(run)) {
            similarity_result found{
                cut_hierarchy(g, merge_similar(g.node_count(), edges, threshold, run), options.k,
                              run),
                threshold};
            const double score = modularity_of(g, found.partition, run.team());
            best.offer(std::move(found), score);
        }
    }
    return best.take();
}

} // namespace detail

/// The similarity of any two nodes, as kith::similarity scores an edge. Each call takes O(n) and
/// the walks of `layers` steps from both; any graph but an undirected csr_graph is first copied to
/// one. Throws argument_error for a node out of range, or layers outside 1 to 3.
template <graph G>
double pair_similarity(const G& g, node_id u, node_id v, unsigned layers = 2) {
    detail::check_range("layers", layers, 1, 3);
    detail::check_range("the node", std::max(u, v), 0, kith::node_count(g) - 1.0);
    return detail::with_sorted_rows(g, direction::undirected, 1, 1,
                                    [&](const csr_graph& rows, detail::thread_team&) {
                                        detail::layer_scorer scorer(rows, layers);
                                        scorer.centre_on(u);
                                        return scorer.score_pair(v).score;
                                    });
}

/// Scoring an edge costs the walks of `layers` steps from its end of lower degree, in O(n) memory a
/// thread; the rest takes O(m) memory. A neighbour counts once whatever its weight: weights only
/// choose the threshold and the cut, where those are not given. Otherwise as fast_greedy.
template <graph G>
similarity_result similarity(const G& g, const similarity_options& options = {}) {
    detail::check_range("layers", options.layers, 1, 3);
    detail::check_range("threshold", options.threshold.value_or(0), 0);
    return detail::run_on_sorted_rows(g, options, 16,
                                      [&](const csr_graph& rows, const detail::run_context& run) {
                                          return detail::group_by_similarity(rows, options, run);
                                      });
}

} // namespace kith
