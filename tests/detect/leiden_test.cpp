#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/analysis/steps/pieces.hpp>
#include <kith/detect/leiden.hpp>
#include <kith/engine/multilevel/ensemble.hpp>
#include <kith/engine/multilevel/nesting.hpp>
#include <kith/graph/derived/group_graph.hpp>
#include <kith/metrics/contingency.hpp>

namespace kith::test {

TEST_CASE("leiden comes within 0.002 of the best known modularity") {
    for (const auto& [name, best] : {std::pair("karate", .4198), std::pair("dolphins", .5285),
                                     std::pair("polbooks", .5272), std::pair("football", .6046)}) {
        INFO(name);
        CHECK(leiden(bundled(name).graph).modularity == close_to(best, 0.002));
    }
}

TEST_CASE("leiden stops restarting once its runs agree, unless told how many to make") {
    const auto levels_moved = [](std::optional<unsigned> restarts) {
        int levels = 0;
        leiden(bundled("football").graph,
               {.restarts = restarts, .progress = [&](const auto&) { ++levels; }});
        return levels;
    };
    CHECK(levels_moved({}) <= 3 * levels_moved(1));
    CHECK(levels_moved(16) >= 10 * levels_moved(1));
    CHECK(leiden(bundled("dolphins").graph).modularity > 0.52851);
}

TEST_CASE("leiden: Karate and Football get their best known modularity from any seed") {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        CHECK(leiden(bundled("karate").graph, {.seed = seed}).modularity > 0.41978);
        CHECK(leiden(bundled("football").graph, {.seed = seed}).modularity > 0.60456);
    }
}

TEST_CASE("leiden: the best effort beats restarts, at any thread count") {
    const csr_graph g = random_graph(
        1, {.nodes = full_size ? 2000U : 400U, .edges = full_size ? 4000U : 800U, .groups = 1});
    const auto best = leiden(g, {.threads = 1, .effort = effort::best});
    CHECK(best.modularity > leiden(g, {.restarts = 16}).modularity + 0.002);
    CHECK(all_connected(g, best.partition));
    if (full_size) {
        const csr_graph large = random_graph(2, {.nodes = 6000, .edges = 50'000, .groups = 50});
        const auto on = [&](unsigned threads) {
            return leiden(large, {.restarts = 3, .threads = threads, .effort = effort::best})
                .levels;
        };
        CHECK(on(1) == on(3));
    }
}

TEST_CASE("leiden: an overlay equals the partition by pairs of labels") {
    detail::thread_team alone;
    for (node_id seed = 0; seed < 8; ++seed) {
        const partition a = random_partition(seed, 100, 1 + seed);
        const partition b = random_partition(seed + 8, 100, 12 - seed);
        std::vector<std::pair<node_id, node_id>> pairs(100);
        for (node_id v = 0; v < 100; ++v) {
            pairs[v] = {a[v], b[v]};
        }
        CHECK(detail::overlay(a, b, alone) == partition(pairs));
    }
}

TEST_CASE("leiden: connected communities and nested levels and the right modularity") {
    for (node_id seed = 0; seed < 12; ++seed) {
        const csr_graph g = random_graph(seed, {.nodes = 300,
                                                .edges = 300 + (80 * seed),
                                                .groups = 12,
                                                .weighted = seed % 2 == 0,
                                                .loops = seed % 3 == 0});
        const double resolution = 0.5 * (1 + (seed % 4));
        const auto found =
            leiden(both_ways(g)[seed % 5 % 2], {.resolution = resolution,
                                                .restarts = 1 + (seed % 2),
                                                .seed = seed,
                                                .effort = static_cast<effort>(seed % 3)});
        CHECK(found.modularity ==
              close_to(modularity(g, found.partition, {.resolution = resolution})));
        REQUIRE(found.levels.back() == found.partition);
        for (std::size_t i = 0; i < found.levels.size(); ++i) {
            CHECK(all_connected(g, cover(found.levels[i])));
            const partition& finer = found.levels[i == 0 ? 0 : i - 1];
            CHECK(cross_tabulate(finer, found.levels[i]).cells.size() == finer.community_count());
        }
    }
}

TEST_CASE("leiden: the resolution sets the scale") {
    const csr_graph g = ring_of_cliques(30, 5);
    CHECK(leiden(g, {.resolution = 0}).partition.community_count() == 1);
    CHECK(leiden(g).partition.community_count() < 30); // modularity's resolution limit
    CHECK(leiden(g, {.resolution = 3}).partition.community_count() == 30);
    CHECK(leiden(g, {.resolution = 1000}).partition.community_count() == 150);
    CHECK_THROWS_WITH(leiden(g, {.resolution = -1}), mentions("resolution is -1"));
    CHECK_THROWS_WITH(leiden(g, {.restarts = 0}), mentions("restarts is 0"));
}

TEST_CASE("leiden: the graph of groups equals sums over the adjacency matrix") {
    const csr_graph g = random_graph(2, {.weighted = true, .loops = true});
    const partition p = random_partition(3, 60, 7);
    const matrix a = adjacency(g);
    matrix expected(7, std::vector<double>(7));
    for (node_id v = 0; v < 60; ++v) {
        for (node_id u = 0; u < 60; ++u) {
            expected[p[v]][p[u]] += p[v] == p[u] ? 0 : a[v][u];
        }
    }
    detail::thread_team alone;
    const auto members = detail::group_by_label(p.labels(), 7, alone);
    const matrix found =
        adjacency(to_csr(detail::graph_of_groups(g, p.labels(), members, alone)->view()));
    for (std::size_t cell = 0; cell < 49; ++cell) {
        CHECK(found[cell / 7][cell % 7] == close_to(expected[cell / 7][cell % 7]));
    }
}

TEST_CASE("leiden: nested levels and the cut equal those from searching the whole graph") {
    detail::thread_team alone;
    for (node_id seed = 0; seed < 8; ++seed) {
        const csr_graph g = random_graph(
            seed, {.nodes = 200, .edges = 250 + (40 * seed), .weighted = true, .loops = true});
        const auto pieces = [&](const auto& key) {
            std::vector<decltype(key(0))> keys(200);
            std::ranges::transform(detail::identity(200), keys.begin(), key);
            return detail::connected_communities(g, partition(keys).labels(), alone);
        };
        const partition groups = pieces([](node_id v) { return v % 4; });
        const std::vector coarser{random_partition(seed, groups.community_count(), 3)};
        std::vector<node_id> labels(200);
        for (node_id v = 0; v < 200; ++v) {
            labels[v] = (groups[v] + static_cast<node_id>(v % 23 == seed)) % 2;
        }
        double cut = 0;
        detail::for_each_edge(
            g, [&](node_id u, node_id v, double w) { cut += labels[u] != labels[v] ? w : 0; });
        std::vector expected{
            pieces([&](node_id v) { return std::pair(labels[v], groups[v]); }),
            pieces([&](node_id v) { return std::pair(labels[v], coarser[0][groups[v]]); }),
            pieces([&](node_id v) { return labels[v]; })};
        expected.erase(std::unique(expected.begin(), expected.end()), expected.end());

        const auto coarse = detail::graph_of_groups(
            g, groups.labels(),
            detail::group_by_label(groups.labels(), groups.community_count(), alone), alone);
        const auto first = detail::first_holders(groups.labels(), groups.community_count(), alone);
        const auto broken = detail::broken_groups(groups, first, labels, alone);
        detail::nesting nested(g, {&groups, first, broken, coarse->view()}, labels, alone);
        CHECK(nested.cut() == close_to(cut));
        const std::vector<partition> levels = std::move(nested).levels(g, coarser);
        CHECK(levels == expected);
    }
}

} // namespace kith::test
