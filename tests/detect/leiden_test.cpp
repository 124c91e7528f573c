#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/detect/leiden.hpp>
#include <kith/metrics/contingency.hpp>

namespace kith::test {

TEST_CASE("leiden comes within 0.002 of the best known modularity") {
    for (const auto& [name, best] : {std::pair("karate", .4198), std::pair("dolphins", .5285),
                                     std::pair("polbooks", .5272), std::pair("football", .6046)}) {
        INFO(name);
        CHECK(leiden(bundled(name).graph).modularity == close_to(best, 0.002));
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
        const auto found = leiden(g, {.resolution = resolution, .restarts = 1, .seed = seed});
        CHECK(found.modularity ==
              close_to(modularity(g, found.partition, {.resolution = resolution})));
        REQUIRE(found.levels.back() == found.partition);
        for (std::size_t i = 0; i < found.levels.size(); ++i) {
            CHECK(all_connected(g, cover(found.levels[i])));
            const partition& finer = found.levels[i == 0 ? 0 : i - 1];
            CHECK(detail::cross_tabulate(finer, found.levels[i]).cells.size() ==
                  finer.community_count());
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
            expected[p[v]][p[u]] += a[v][u];
        }
    }
    detail::thread_team alone;
    const matrix found = adjacency(to_csr(detail::group_graph(g, p.labels(), 7, alone)));
    for (std::size_t cell = 0; cell < 49; ++cell) {
        CHECK(found[cell / 7][cell % 7] == close_to(expected[cell / 7][cell % 7]));
    }
}

} // namespace kith::test
