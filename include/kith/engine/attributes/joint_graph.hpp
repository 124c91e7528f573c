// One graph of the links and the attributes: each node is also joined to the nodes most like it.
#pragma once

#include <kith/engine/attributes/embedding.hpp>
#include <kith/graph/building/assemble.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace kith::detail {

/// From each node that has a point to its nearest others.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER edge_batch edges_to_nearest(const embedding<if_used>& places, node_id n,
                                               std::uint64_t seed, const run_context& run) {
    constexpr std::size_t usual = 15;
    buffer<node_id> nodes;
    for (node_id v = 0; v < n; ++v) {
        if (places.has_point(v)) {
            nodes.push_back(v);
        }
    }
    edge_batch edges;
    if (nodes.size() < 2) {
        return edges;
    }
    const auto points =
        tabulate(run.team(), nodes.size(), [&](node_id i) { return places[nodes[i]]; });
    const std::size_t wanted = std::min(usual, static_cast<std::size_t>(std::sqrt(nodes.size())));
    const integer_points all{points};
    const nearest_neighbours<integer_points> nearest(all, {.wanted = wanted, .most_rounds = 1},
                                                     seed, run);
    edges.ends.reserve(wanted * nodes.size());
    for (node_id i = 0; i < nodes.size() && !run.cancelled(); ++i) {
        for (std::size_t j = 0; j < wanted; ++j) {
            edges.ends.push_back({nodes[i], nodes[nearest.at(i, j)]});
        }
    }
    return edges;
}

KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER csr_graph joint_graph(link_matrix links, const embedding<if_used>& places,
                                         std::uint64_t seed, const run_context& run) {
    const auto n = static_cast<node_id>(links.degrees.size());
    std::vector<edge_batch> batches(2);
    batches[0] = edges_to_nearest(places, n, seed, run);
    for (node_id v = 0; v < n; ++v) {
        for (const auto [u, weight] : links.rows[v]) {
            if (v < u) {
                batches[1].ends.push_back({v, u});
                batches[1].weights.push_back(double{weight});
            }
        }
    }
    links = {};
    merge_report unused;
    return assemble(n, std::move(batches), {.weighted = true}, run.team(), unused);
}

} // namespace kith::detail
