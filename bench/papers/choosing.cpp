// Every method, with default options, on networks that each put a different question.
#include "experiments.hpp"
#include "networks.hpp"
#include "record.hpp"

#include <kith/generate/block_model.hpp>
#include <kith/generate/tagged.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/metrics/overlapping_nmi.hpp>

#include <vector>

namespace papers {

namespace {

known_network planted_blocks(const kith::block_preset_options& options) {
    kith::blocks_result made = kith::generate_blocks(kith::block_preset(options));
    return {std::move(made.graph), kith::cover(made.truth)};
}

known_network planted_tags() {
    kith::tagged_result made = kith::generate_tagged();
    return {std::move(made.graph), std::move(made.truth), std::move(made.tags)};
}

/// Each clique has one edge to the next.
known_network ring_of_cliques(kith::node_id cliques, kith::node_id size) {
    const kith::node_id n = cliques * size;
    kith::graph_builder builder(n);
    std::vector<kith::community_id> clique_of(n);
    for (kith::node_id v = 0; v < n; ++v) {
        clique_of[v] = v / size;
        for (kith::node_id u = v - (v % size); u < v; ++u) {
            builder.add_edge(u, v);
        }
        if (v % size == 0) {
            builder.add_edge(v, (v + n - 1) % n);
        }
    }
    return {builder.build(), kith::cover(kith::partition(clique_of))};
}

known_network small_lfr(double mu, kith::node_id overlapping_nodes) {
    return synthetic_lfr(
        {.nodes = 600, .mu = mu, .max_size = 80, .overlapping_nodes = overlapping_nodes});
}

/// The block models are slow without k, and each fit is already the best of many starts.
std::uint64_t seeds_for(const kith::method_info& m, const known_network& net) {
    if ((m.option("tags") != nullptr && !net.tags) ||
        static_cast<double>(net.graph.edge_count()) > m.slow_above_edges) {
        return 0;
    }
    return m.seeded && m.connected ? 10 : 1;
}

void try_every_method(std::string_view name, const known_network& net) {
    for (const kith::method_info& m : kith::methods()) {
        for (std::uint64_t seed = 0; seed < seeds_for(m, net); ++seed) {
            const kith::detection found = run(m.name, net, seed);
            record("choice")
                .add("network", name)
                .add("groups", net.truth.community_count())
                .add("method", m.name)
                .add("communities", found.partition.community_count())
                .add("modularity", kith::modularity(net.graph, found.partition))
                .add("nmi", net.truth.overlapping_count() == 0
                                ? kith::nmi(found.partition, net.truth.strongest())
                                : kith::overlapping_nmi(found.cover, net.truth))
                .print();
        }
    }
}

} // namespace

void run_choosing() {
    using enum kith::block_structure;
    for (const std::string_view name :
         {"karate", "dolphins", "football", "polbooks", "polblogs", "adjnoun"}) {
        try_every_method(name, bundled(name));
    }
    try_every_method("clear", small_lfr(0.2, 0));
    try_every_method("noisy", small_lfr(0.6, 0));
    try_every_method("overlap", small_lfr(0.2, 200));
    try_every_method("bipartite", planted_blocks({.structure = bipartite}));
    try_every_method("core", planted_blocks({.structure = core_periphery}));
    try_every_method("cliques", ring_of_cliques(60, 5));
    try_every_method("tagged", planted_tags());
    try_every_method("random", planted_blocks({.blocks = 1, .degree = 10}));
}

} // namespace papers
