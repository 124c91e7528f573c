// The graphs that tests run on.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/community/partition.hpp>
#include <kith/graph/access/graph_view.hpp>
#include <kith/graph/csr_graph.hpp>
#include <kith/graph/node_names.hpp>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace kith::test {

/// A caller's own graph, which may hold repeats, zero weights and worse.
using weighted_lists = std::vector<std::vector<std::pair<int, double>>>;

struct edge {
    int from;
    int to;
    double weight = 1;
};

/// Lists each edge at both ends, and a loop once.
weighted_lists lists_of(std::size_t n, const std::vector<edge>& edges);
weighted_lists lists_of(const csr_graph& g, double scale = 1);

struct known_network {
    csr_graph graph;
    node_names names;
    partition truth;
};

/// One of the networks in data/.
const known_network& bundled(const std::string& name);

csr_graph path(node_id n);
csr_graph star(node_id leaves);
csr_graph grid(node_id side);
csr_graph complete_bipartite(node_id left, node_id right);
csr_graph binary_tree(node_id n);

/// Each clique is joined to the next by one edge. Two cliques share a single edge.
csr_graph ring_of_cliques(node_id cliques, node_id size);

struct random_options {
    node_id nodes = 60;
    node_id edges = 180;
    node_id groups = 4;    ///< four in five edges stay within a class of ids modulo this
    bool weighted = false; ///< with weights that never tie
    bool loops = false;
    direction kind = direction::undirected;
};

csr_graph random_graph(std::uint64_t seed, const random_options& options = {});
partition random_partition(std::uint64_t seed, node_id n, community_id most);

/// Leaves some nodes out, and puts some in up to three communities.
cover random_cover(std::uint64_t seed, node_id n, community_id most);

/// Graphs on which nearly everything ties, and small seeded random ones of several densities.
std::vector<csr_graph> random_and_tied_graphs();

/// The same graph, whose nodes move in parallel sub-rounds as those of a large one do.
inline detail::graph_view as_if_large(const csr_graph& g, arc_index sequential_cutoff = 0) {
    detail::graph_view view(g);
    view.sequential_cutoff = sequential_cutoff;
    return view;
}

/// With nodes that take turns, and with nodes that move in parallel.
inline std::vector<detail::graph_view> both_ways(const csr_graph& g) {
    return {g, as_if_large(g)};
}

/// By a plain search, in the undirected form.
bool all_connected(const csr_graph& g, const cover& communities);

} // namespace kith::test
