// Whether a graph shows more of something than random graphs with its degrees do.
//
// A description length charges a partition so much that a real one on a few dozen nodes cannot pay.
// On small graphs it is cheap to ask chance directly.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/graph/convert.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <unordered_set>
#include <utility>
#include <vector>

namespace kith::detail {

/// About the share of the edges that would repeat another if all ends were paired at random.
inline double repeats_by_chance(const csr_graph& g) {
    double squares = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        squares += std::pow(static_cast<double>(g.neighbours(v).size()), 2);
    }
    const auto ends = static_cast<double>(g.targets().size());
    return (squares / ends) * (squares / ends) / (2 * ends);
}

/// Pairs of edges swap ends, so every node keeps its degree, and the weights are shuffled. Loops
/// are left out.
inline csr_graph rewired(const csr_graph& g, random_source random) {
    constexpr std::size_t swaps_an_edge = 3;
    constexpr arc_index few_edges = 20'000;
    constexpr double rare_repeats = 0.01;
    // In a large, sparse graph few swaps make a loop or repeat an edge, and it is quicker to lose
    // those.
    const bool stays_simple = g.edge_count() <= few_edges || repeats_by_chance(g) > rare_repeats;
    edge_batch edges;
    std::unordered_set<std::uint64_t> taken;
    const auto key = [&](node_id v, node_id u) {
        return g.is_directed() || v < u ? (std::uint64_t{v} << 32U) | u
                                        : (std::uint64_t{u} << 32U) | v;
    };
    for_each_edge(g, [&](node_id v, node_id u, double weight) {
        if (u != v) {
            edges.ends.push_back({v, u});
            if (g.is_weighted()) {
                edges.weights.push_back(weight);
            }
            taken.insert(stays_simple ? key(v, u) : 0);
        }
    });
    for (std::size_t swap = 0; swap < swaps_an_edge * edges.ends.size(); ++swap) {
        endpoints& a = edges.ends[random.below(edges.ends.size())];
        endpoints& b = edges.ends[random.below(edges.ends.size())];
        if (!g.is_directed() && random.unit() < 0.5) {
            std::swap(a.from, a.to);
        }
        if (!stays_simple) {
            std::swap(a.to, b.to);
        } else if (a.from != b.to && b.from != a.to && !taken.contains(key(a.from, b.to)) &&
                   !taken.contains(key(b.from, a.to))) {
            taken.erase(key(a.from, a.to));
            taken.erase(key(b.from, b.to));
            std::swap(a.to, b.to);
            taken.insert({key(a.from, a.to), key(b.from, b.to)});
        }
    }
    random.shuffle(edges.weights);
    thread_team alone;
    merge_report unused;
    return assemble(g.node_count(), {std::move(edges)},
                    {.directed = g.is_directed(), .weighted = g.is_weighted()}, alone, unused);
}

/// Whether `seen` lies well above measure(graph, run) on rewired copies of g. A random graph passes
/// about once in a hundred.
template <class Measure>
bool beats_chance(const csr_graph& g, double seen, const Measure& measure, std::uint64_t seed,
                  const run_context& run) {
    constexpr std::size_t edge_budget = 50'000;
    constexpr std::size_t edges_of_four_pairs = 400'000; // the spread falls as a graph grows
    const std::size_t fewest_pairs =
        std::clamp<std::size_t>(edges_of_four_pairs / (g.edge_count() + 1), 1, 4);
    constexpr std::size_t most_pairs = 24;
    const std::size_t copies =
        2 * std::clamp<std::size_t>(edge_budget / (g.edge_count() + 1), fewest_pairs, most_pairs);
    constexpr std::size_t together = 2;
    const auto count = static_cast<double>(copies);
    const double deviations = 2.2 + (20 / count); // few copies tell the spread less well
    std::vector<double> values;
    for (std::size_t done = 0; done < copies; done += together) {
        values.resize(done + together);
        run.team().run(together, [&](std::size_t i, unsigned) {
            thread_team alone;
            values[done + i] =
                measure(rewired(g, random_source(subseed(seed, done + i))), run.quiet(alone));
        });
        const auto as_high =
            std::ranges::count_if(values, [&](double x) { return !clearly_above(seen, x, 1000); });
        if (run.cancelled() || as_high > (done < 8 ? 1 : 2)) {
            return false;
        }
    }
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    double squares = 0;
    for (const double x : values) {
        squares += (x - mean) * (x - mean);
    }
    return seen > mean + (deviations * std::sqrt(squares / (count - 1)));
}

} // namespace kith::detail
