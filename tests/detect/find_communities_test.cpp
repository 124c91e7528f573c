#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/analysis/degrees.hpp>
#include <kith/detect/find_communities.hpp>
#include <kith/engine/chance.hpp>
#include <kith/engine/scales/confidence.hpp>
#include <kith/generate/block_model.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/metrics/ami.hpp>

#include <set>

namespace kith::test {

TEST_CASE("auto finds small communities that modularity merges") {
    const auto ring = find_communities(ring_of_cliques(60, 5));
    CHECK((ring.partition.community_count() == 60 && ring.significant));
    for (const node_id nodes : {1000U, full_size ? 20'000U : 5200U}) { // afresh, and by merging
        const auto planted =
            generate_lfr({.nodes = nodes, .mu = 0.5, .min_size = 10, .max_size = 50});
        const auto found = find_communities(planted.graph);
        CHECK(ami(found.partition, planted.truth.strongest()) > 0.98);
        CHECK(found.scales.at(found.chosen).partition == found.partition);
        CHECK(found.description_length ==
              close_to(description_length(planted.graph, found.partition).length, 1e-6));
    }
}

TEST_CASE("auto gives the components of a random graph, and a weak split of karate") {
    for (node_id seed = 0; seed < (full_size ? 6 : 2); ++seed) {
        const node_id n = 30 + (60 * seed);
        const csr_graph g = random_graph(
            seed, {.nodes = n, .edges = 3 * n, .groups = 1, .weighted = seed % 2 == 0});
        const auto found = find_communities(g);
        CHECK((found.partition == components(g) && found.chosen == 0 && !found.significant));
    }
    const auto found = find_communities(bundled("karate").graph);
    CHECK(ami(found.partition, bundled("karate").truth) > 0.8);
    CHECK((found.evidence == close_to(-5, 1) && !found.significant));
}

TEST_CASE("auto prefers clusters that runs agree on to patches that describe the links better") {
    constexpr int side = full_size ? 40 : 24; // three square grids with diagonals, in a chain
    std::vector<edge> edges{{0, side * side}, {side * side, 2 * side * side}};
    for (int v = 0; v < 3 * side * side; ++v) {
        for (const auto& [right, down] : {std::pair(1, 0), {0, 1}, {1, 1}, {-1, 1}}) {
            if (const int x = (v % side) + right;
                x >= 0 && x < side && (v / side % side) + down < side) {
                edges.push_back({v, v + right + (down * side)});
            }
        }
    }
    const auto found = find_communities(to_csr(lists_of(std::size_t{3} * side * side, edges)));
    CHECK(found.partition.community_count() < 10);
    CHECK(std::ranges::min(found.scales, {}, &tried_scale::description_length)
              .partition.community_count() > 25);
}

TEST_CASE("auto finds groups that only the weights show") {
    std::vector<edge> edges;
    for (int v = 0; v < 24; ++v) {
        for (int u = 0; u < v; ++u) {
            edges.push_back({u, v, u / 8 == v / 8 ? 9.0 : 1.0});
        }
    }
    CHECK(find_communities(lists_of(24, edges)).partition.sizes() == std::vector<node_id>{8, 8, 8});
}

TEST_CASE("auto finds large groups in a sparse graph, which merging alone misses") {
    if (full_size) {
        const auto planted = generate_blocks(block_preset({.nodes = 20'000, .degree = 6}));
        const auto found = find_communities(planted.graph);
        CHECK((ami(found.partition, planted.truth) > 0.8 && found.significant));
    }
}

TEST_CASE("auto finds groups that uneven weights drown") {
    const auto planted = generate_lfr({.nodes = 400, .degree = 16, .mu = 0.4, .max_size = 60});
    detail::random_source random(1);
    std::vector<edge> edges;
    detail::for_each_edge(planted.graph, [&](node_id v, node_id u, double) {
        edges.push_back({static_cast<int>(v), static_cast<int>(u), random.unit() < 0.1 ? 1e4 : 1});
    });
    const auto found = find_communities(lists_of(400, edges));
    CHECK(ami(found.partition, planted.truth.strongest()) > 0.9);
}

TEST_CASE("auto finds three faint blocks that single runs miss") {
    for (std::uint64_t seed = 0; seed < (full_size ? 3 : 1); ++seed) {
        const auto planted = generate_blocks(
            block_preset({.nodes = 1500, .blocks = 3, .degree = 19, .mixing = 8.0 / 19}), seed);
        CHECK(ami(find_communities(planted.graph).partition, planted.truth) > 0.55);
    }
}

TEST_CASE("auto does not settle for a few small pieces cut from a giant") {
    graph_builder builder(2036); // a faint giant, from which three cliques hang
    const auto giant =
        generate_blocks(block_preset({.nodes = 2000, .blocks = 4, .degree = 12, .mixing = 0.42}));
    detail::for_each_edge(giant.graph,
                          [&](node_id v, node_id u, double) { builder.add_edge(v, u); });
    for (node_id v = 2000; v < 2036; ++v) {
        for (node_id u = v - ((v - 2000) % 12); u < v; ++u) {
            builder.add_edge(u, v);
        }
    }
    for (const node_id v : {2000U, 2012U, 2024U}) {
        builder.add_edge(v, v - 2000);
    }
    const csr_graph g = builder.build();
    CHECK(modularity(g, find_communities(g).partition) > 0.25);
}

TEST_CASE("auto offers up to five unlike scales, the chosen one among them") {
    graph_builder builder(640); // 8 groups of 8 cliques of 10
    for (node_id v = 0; v < 640; ++v) {
        for (node_id u = 0; u < v; ++u) {
            if (u / 10 == v / 10 ||
                (u / 80 == v / 80 && detail::scramble((640 * v) + u) % 20 == 0)) {
                builder.add_edge(u, v);
            }
        }
        builder.add_edge(v, v % 80 == 0 ? (v + 80) % 640 : v - 1);
    }
    const auto found = find_communities(builder.build());
    CHECK((found.scales[found.chosen].offered && found.levels.size() <= 5));
    CHECK(std::ranges::count(found.scales, true, &tried_scale::offered) ==
          std::ssize(found.levels));
    for (const community_id count : {8U, 64U}) {
        CHECK(std::ranges::count(found.levels, count, &partition::community_count) == 1);
    }
    for (std::size_t i = 1; i < found.levels.size(); ++i) {
        CHECK(found.levels[i - 1].community_count() >= found.levels[i].community_count());
        CHECK(adjusted_rand(found.levels[i - 1], found.levels[i]) <= 0.7);
    }
}

TEST_CASE("auto: each scale has the length that the measure gives it") {
    for (const bool weighted : {false, true}) { // by merging, where lengths come from coarse graphs
        const csr_graph g = random_graph(
            1,
            {.nodes = 4000, .edges = 14'000, .groups = 200, .weighted = weighted, .loops = true});
        for (const tried_scale& scale : find_communities(g).scales) {
            CHECK(scale.description_length ==
                  close_to(description_length(g, scale.partition).length, 1e-4));
            CHECK((scale.agreement >= 0 && scale.agreement <= 1 &&
                   all_connected(g, scale.partition)));
        }
    }
}

TEST_CASE("auto is least sure of a node between two communities") {
    weighted_lists lists = lists_of(ring_of_cliques(6, 8));
    lists.resize(50); // node 48 has two links to each of two cliques, and node 49 has none
    for (const int u : {2, 3, 10, 11}) {
        lists[48].emplace_back(u, 1);
        lists[static_cast<std::size_t>(u)].emplace_back(48, 1);
    }
    const std::vector<double> sure = find_communities(lists).confidence;
    CHECK((sure[48] <= 0.5 && sure[49] == 1));
    CHECK(*std::min_element(sure.begin(), sure.begin() + 48) > 0.7);
}

TEST_CASE("auto: a confidence equals the shares counted pair by pair") {
    const csr_graph g = random_graph(2, {.weighted = true});
    const partition p = random_partition(1, 60, 4);
    const std::vector runs{random_partition(2, 60, 3), random_partition(3, 60, 6)};
    detail::thread_team alone;
    const auto found = detail::confidence_in(g, p, runs, alone);
    for (node_id v = 0; v < 60; ++v) {
        double stays = 0;
        for (node_id u = 0; u < 60; ++u) {
            for (const partition& run : runs) {
                stays += p[u] == p[v] && run[u] == run[v] ? 0.5 / p.sizes()[p[v]] : 0;
            }
        }
        std::vector<double> weights(p.community_count());
        for_each_arc(g, v, [&](node_id u, double weight) { weights[p[u]] += weight; });
        const double own = std::exchange(weights[p[v]], 0);
        const double rival = std::ranges::max(weights);
        CHECK(found[v] == close_to(std::sqrt(stays) * (rival > 0 ? own / (own + rival) : 1)));
    }
}

TEST_CASE("auto: isolated nodes and small components change nothing") {
    const csr_graph& g = bundled("dolphins").graph;
    weighted_lists more = lists_of(g);
    for (int v = 62; v < 362; v += 3) {
        more.insert(more.end(), {{{v + 1, 1.0}}, {{v, 1.0}}, {}});
    }
    const auto alone = find_communities(lists_of(g));
    const auto found = find_communities(more);
    CHECK(std::ranges::equal(found.partition.labels().first(62), alone.partition.labels()));
    CHECK(found.partition.community_count() == alone.partition.community_count() + 200);
    CHECK(found.evidence == close_to(alone.evidence));
}

TEST_CASE("a rewired copy of a large, dense graph loses no edge") {
    const csr_graph g = ring_of_cliques(2, 150);
    CHECK(detail::rewired(g, detail::random_source(1)).edge_count() == g.edge_count());
}

TEST_CASE("a rewired copy has the degrees and the weights, and other edges") {
    for (const direction kind : {direction::undirected, direction::directed}) {
        const csr_graph g = random_graph(1, {.weighted = true, .kind = kind});
        const csr_graph copy = detail::rewired(g, detail::random_source(1));
        const auto weights_of = [](const csr_graph& h) {
            std::multiset<double> all;
            detail::for_each_edge(h, [&](node_id, node_id, double weight) { all.insert(weight); });
            return all;
        };
        CHECK((degrees(copy) == degrees(g) && weights_of(copy) == weights_of(g)));
        CHECK_FALSE(std::ranges::equal(copy.targets(), g.targets()));
    }
}

} // namespace kith::test
