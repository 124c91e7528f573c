// Multi-layer node similarity (Zhang, Wu, Yang and Liu): the most similar neighbours form small
// groups, and then the most densely linked groups join. The score is in layer_scores.hpp.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/engine/hierarchy/result.hpp>
#include <kith/graph/convert.hpp>
#include <kith/metrics/best_cut.hpp>
#include <kith/run.hpp>

#include <optional>

namespace kith {

/// How kith::similarity scores edges, and where it cuts its dendrogram.
struct similarity_options {
    std::optional<community_id> k{}; ///< by default, the cut with the best modularity
    /// The paper's T: only edges that score more start groups. By default a few quantiles of the
    /// scores are tried, and the best modularity is kept.
    std::optional<double> threshold{};
    unsigned layers = 2; ///< 1, 2 or 3
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
    /// Never estimate the second and third layers. Giving a threshold also makes them exact.
    bool exact = false;
};

/// The dendrogram and cut of kith::similarity, and how it scored the edges.
struct similarity_result : hierarchy_result {
    double threshold = 0; ///< the one that gave this dendrogram
    /// Whether the second and third layers were counted on a sample of the nodes. That is done only
    /// on a graph of over 131,072 nodes, where exact counts would take far longer.
    bool estimated = false;
};

namespace detail {
KITH_DETAIL_ON_DEMAND double run_pair_similarity(const graph_source& g, node_id u, node_id v,
                                                 unsigned layers);
} // namespace detail

/// The similarity of any two nodes, as kith::similarity scores an edge. Each call takes O(n) and
/// the walks of `layers` steps from both; any graph but an undirected csr_graph is first copied to
/// one. Throws argument_error for a node out of range, or layers outside 1 to 3.
template <graph G>
double pair_similarity(const G& g, node_id u, node_id v, unsigned layers = 2) {
    return detail::run_pair_similarity(detail::source_of(g), u, v, layers);
}

namespace detail {
KITH_DETAIL_ON_DEMAND similarity_result run_similarity(const graph_source& g,
                                                       const similarity_options& options);
} // namespace detail

/// Builds a dendrogram from the similarity of neighbours, and cuts it. Exact scores cost at most
/// O(n m / 512) time, and estimated ones O(m), in O(n + m) memory a thread. A neighbour counts once
/// whatever its weight: weights only choose the threshold and the cut, where those are not given.
/// Otherwise as fast_greedy.
template <graph G>
similarity_result similarity(const G& g, const similarity_options& options = {}) {
    return detail::run_similarity(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_SIMILARITY)
#include <kith/detail/best_of.hpp>
#include <kith/engine/hierarchy/cut.hpp>
#include <kith/engine/hierarchy/density_linkage.hpp>
#include <kith/engine/hierarchy/layer_scores.hpp>
#include <kith/engine/start.hpp>
#include <kith/metrics/modularity.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

namespace kith::detail {

/// By falling score, then by falling ratio, then by their ends.
inline bool ranks_before(const scored_edge& a, const scored_edge& b) {
    if (!tied(a.score, b.score)) {
        return a.score > b.score;
    }
    return !tied(a.ratio, b.ratio) ? a.ratio > b.ratio
                                   : std::pair(a.from, a.to) < std::pair(b.from, b.to);
}

struct ranked_edges {
    jagged<node_id> edges; // each in one row
    buffer<double> scores; // beside those
    /// In order of rank, the edges that come first at one of their ends. Both ends of any other
    /// have been joined before its turn.
    std::vector<scored_edge> leading;
    bool estimated = false;
};

inline ranked_edges rank_edges(const edge_scores& scored) {
    ranked_edges ranked{
        scored.edges(), buffer<double>(scored.edges().items().size()), {}, scored.estimated()};
    std::vector<scored_edge>& best = ranked.leading;
    best.resize(ranked.edges.size());
    for (node_id v = 0; v < best.size(); ++v) {
        for (std::size_t place = ranked.edges.start(v); place < ranked.edges.start(v + 1);
             ++place) {
            const scored_edge e = scored.at(v, place);
            ranked.scores[place] = e.score;
            for (const node_id end : {e.from, e.to}) {
                if (best[end].from == none || ranks_before(e, best[end])) {
                    best[end] = e;
                }
            }
        }
    }
    std::erase_if(best, [](const scored_edge& e) { return e.from == none; });
    const auto sort_by = [](auto first, auto last, const auto& key) {
        std::sort(first, last,
                  [&](const scored_edge& a, const scored_edge& b) { return key(a) < key(b); });
    };
    const auto score = [](const scored_edge& e) { return -e.score; };
    const auto ratio = [](const scored_edge& e) { return -e.ratio; };
    const auto ends = [](const scored_edge& e) { return std::pair(e.from, e.to); };
    sort_by(best.begin(), best.end(), score);
    settle_ties(best.begin(), best.end(), score, [&](auto first, auto last) {
        sort_by(first, last, ratio);
        settle_ties(first, last, ratio, [&](auto from, auto to) { sort_by(from, to, ends); });
    });
    return ranked;
}

inline std::vector<dendrogram::merge> merge_similar(const ranked_edges& ranked, double threshold,
                                                    const run_context& run) {
    const auto n = static_cast<node_id>(ranked.edges.size());
    std::vector<dendrogram::merge> merges;
    disjoint_sets seeds(n);
    std::vector<bool> joined(n);
    for (const scored_edge& e : ranked.leading) {
        if (clearly_above(e.score, threshold) && !(joined[e.from] && joined[e.to])) {
            joined[e.from] = joined[e.to] = true;
            seeds.join(e.from, e.to);
            merges.push_back({e.from, e.to});
        }
    }
    density_linkage(seeds.flatten(), [&](const auto& visit) {
        const double* score = ranked.scores.data();
        for (node_id v = 0; v < n; ++v) {
            for (const node_id u : ranked.edges[v]) {
                visit(v, u, *score++);
            }
        }
    }).run(merges, run);
    return merges;
}

inline std::vector<double> thresholds_to_try(buffer<double> scores) {
    if (scores.empty()) {
        return {0};
    }
    std::vector<double> thresholds;
    auto rest = scores.begin();
    for (const double above : {0.05, 0.25, 0.5, 0.75}) {
        const auto quantile = scores.begin() + static_cast<std::ptrdiff_t>(
                                                   above * static_cast<double>(scores.size()));
        std::nth_element(std::exchange(rest, quantile), quantile, scores.end(), std::greater());
        if (thresholds.empty() || !tied(thresholds.back(), *quantile)) {
            thresholds.push_back(*quantile);
        }
    }
    return thresholds;
}

inline similarity_result group_by_similarity(const csr_graph& g, const similarity_options& options,
                                             std::size_t sample, const run_context& run) {
    const ranked_edges ranked = rank_edges(edge_scores(g, options.layers, sample, run));
    if (run.cancelled()) {
        return {cut_hierarchy(g, {}, options.k, run), options.threshold.value_or(0),
                ranked.estimated};
    }
    const std::vector<double> thresholds =
        options.threshold ? std::vector{*options.threshold} : thresholds_to_try(ranked.scores);
    std::vector<similarity_result> found(thresholds.size());
    run.report("threshold", 0, thresholds.size());
    side_by_side(run, thresholds.size(), [&](std::size_t i, const run_context& within) {
        found[i] = {
            cut_hierarchy(g, merge_similar(ranked, thresholds[i], within), options.k, within),
            thresholds[i], ranked.estimated};
    });
    best_of<similarity_result> best;
    for (similarity_result& result : found) {
        const double score = modularity_of(g, result.partition, run.team());
        best.offer(std::move(result), score);
    }
    return best.take();
}

KITH_DETAIL_ON_DEMAND double run_pair_similarity(const graph_source& g, node_id u, node_id v,
                                                 unsigned layers) {
    check_range("layers", layers, 1, 3);
    check_range("the node", std::max(u, v), 0, g.view.nodes - 1.0);
    return with_sorted_rows(
        g, direction::undirected, 1, 1,
        [&](const csr_graph& rows, thread_team&) { return score_pair(rows, u, v, layers); });
}

KITH_DETAIL_ON_DEMAND similarity_result run_similarity(const graph_source& g,
                                                       const similarity_options& options) {
    check_range("layers", options.layers, 1, 3);
    check_range("threshold", options.threshold.value_or(0), 0);
    return run_on_sorted_rows(g, options, 16, [&](const csr_graph& rows, const run_context& run) {
        return group_by_similarity(rows, options,
                                   options.exact || options.threshold ? none : usual_sample, run);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
