// A small graph for each of Leiden's objectives, and their values from the adjacency matrix.
#pragma once

#include "support/graphs.hpp"

#include <kith/detail/random.hpp>
#include <kith/detect/leiden.hpp>

#include <array>
#include <cmath>
#include <vector>

namespace kith::test {

inline const std::array<quality_options, 7> all_objectives{{
    {},
    {.objective = objective::cpm, .resolution = 0.3},
    {.signed_weights = true},
    {.objective = objective::cpm, .resolution = 0.1, .signed_weights = true},
    {.resolution = 1.5, .bipartite = true},
    {.objective = objective::cpm, .resolution = 0.4, .bipartite = true},
    {.use_direction = true},
}};

inline leiden_options options_for(const quality_options& o) {
    return {.resolution = o.resolution,
            .objective = o.objective,
            .signed_weights = o.signed_weights,
            .bipartite = o.bipartite,
            .use_direction = o.use_direction};
}

/// Connected by positive edges. If bipartite, the even nodes are on the left.
inline csr_graph graph_to_suit(const quality_options& o, std::uint64_t seed, node_id n,
                               node_id edges) {
    detail::random_source random(seed);
    detail::edge_buffer buffered;
    for (node_id i = 1; i < edges; ++i) {
        const node_id v = i < n ? i : random.below(n);
        const node_id u = i < n ? i - 1 : random.below(n);
        const double weight = 0.5 + random.unit();
        if (!o.bipartite || (u + v) % 2 == 1) {
            buffered.add(v, u,
                         o.signed_weights && i >= n && random.unit() < 0.4 ? -weight / 4 : weight);
        }
    }
    detail::thread_team alone;
    merge_report unused;
    return detail::assemble_signed(n, buffered.take(),
                                   {.directed = o.use_direction, .weighted = true}, alone, unused);
}

/// Over all ordered pairs in one community: the weight, less what is expected.
inline double slow_quality(const csr_graph& g, const partition& p, const quality_options& o) {
    const node_id n = g.node_count();
    std::vector<std::vector<double>> a(n, std::vector<double>(n));
    std::vector<double> out(n);
    std::vector<double> in(n);
    std::vector<double> against(n);
    double plus = 0;
    double minus = 0;
    for (node_id v = 0; v < n; ++v) {
        for_each_arc(g, v, [&](node_id u, double weight) {
            const double w = a[v][u] = u == v && !g.is_directed() ? 2 * weight : weight;
            out[v] += std::max(w, 0.0);
            in[u] += std::max(w, 0.0);
            against[v] += std::max(-w, 0.0);
            (w > 0 ? plus : minus) += std::abs(w);
        });
    }
    double sum = 0;
    for (node_id v = 0; v < n; ++v) {
        for (node_id u = 0; u < n; ++u) {
            const double across = o.bipartite ? (u + v) % 2 : 1;
            const double by_degrees = (out[v] * in[u] / plus * (o.bipartite ? 2 * across : 1)) -
                                      (minus > 0 ? against[v] * against[u] / minus : 0);
            const double expected =
                o.objective == objective::cpm ? across * static_cast<double>(u != v) : by_degrees;
            sum += p[u] == p[v] ? a[v][u] - (o.resolution * expected) : 0;
        }
    }
    return sum / (o.objective == objective::cpm ? 2 : plus + minus);
}

/// The map equation from the walk's matrix of flows, which is directed if g is.
inline double slow_codelength(const csr_graph& g, const partition& p) {
    const node_id n = g.node_count();
    std::vector<double> sent(n);
    double total = 0;
    for (node_id v = 0; v < n; ++v) {
        for_each_arc(g, v, [&](node_id, double weight) { sent[v] += weight; });
        total += sent[v];
    }
    std::vector<double> rank = sent;
    double walking = total;
    for (int step = 0; g.is_directed() && step < 150; ++step) {
        std::vector<double> next(n);
        for (node_id v = 0; v < n; ++v) {
            next[v] += (total - (0.85 * walking)) * sent[v] / total;
            for_each_arc(g, v,
                         [&](node_id u, double w) { next[u] += 0.85 * rank[v] * w / sent[v]; });
        }
        rank = next;
        walking = 0;
        for (node_id v = 0; v < n; ++v) {
            walking += sent[v] > 0 ? rank[v] : 0;
        }
    }
    std::vector<double> visits(n);
    std::vector<std::array<double, 3>> communities(p.community_count()); // visits, exits, entries
    double entries = 0;
    for (node_id v = 0; v < n; ++v) {
        for_each_arc(g, v, [&](node_id u, double weight) {
            const double flow = rank[v] / walking * weight / sent[v];
            const double crossing = p[u] != p[v] ? flow : 0;
            visits[u] += flow;
            communities[p[u]][0] += flow;
            communities[p[v]][1] += crossing;
            communities[p[u]][2] += crossing;
            entries += crossing;
        });
    }
    const auto f = [](double x) { return x > 0 ? x * std::log2(x) : 0; };
    double length = f(entries);
    for (const double x : visits) {
        length -= f(x);
    }
    for (const auto& [inside, exits, entering] : communities) {
        length += f(inside + exits) - f(exits) - f(entering);
    }
    return length;
}

} // namespace kith::test
