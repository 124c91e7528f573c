// Values from NetworkX: see support/reference_values.py.
#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/analysis/betweenness.hpp>
#include <kith/analysis/clustering.hpp>
#include <kith/analysis/components.hpp>
#include <kith/analysis/core_numbers.hpp>
#include <kith/analysis/degrees.hpp>
#include <kith/analysis/pagerank.hpp>
#include <kith/analysis/path_length.hpp>
#include <kith/analysis/steps/path_counts.hpp>
#include <kith/analysis/steps/pieces.hpp>
#include <kith/graph/builder.hpp>

namespace kith::test {

TEST_CASE("statistics agree with NetworkX") {
    const csr_graph& g = bundled("dolphins").graph;
    const auto cores = core_numbers(g);
    CHECK(std::accumulate(cores.begin(), cores.end(), 0U) == 196);
    CHECK(density(g) == close_to(0.08408249603384453));
    CHECK(clustering(g).average == close_to(0.2589582460550202));
    CHECK(clustering(g).global == close_to(0.3087757313109426));
    CHECK(clustering(g).triangles == 95);
    CHECK(average_path_length(g).average == close_to(3.3569539925965097));
    CHECK(average_path_length(g).longest == 8);
    const auto loads = betweenness(g);
    CHECK(loads.nodes[36] == close_to(454.2740687329566));
    CHECK(std::ranges::max(loads.edges, {}, &edge_score::value).value ==
          close_to(282.9503725518862));
    CHECK(pagerank(bundled("polblogs").graph).ranks[154] == close_to(0.01789778066464969));
    CHECK(pagerank(bundled("netscience").graph).ranks[78] == close_to(0.0052842892371388036));
}

TEST_CASE("cores and components and connected pieces equal plain versions") {
    detail::thread_team alone;
    for (const csr_graph& g : random_and_tied_graphs()) {
        CHECK(core_numbers(g) == slow_core_numbers(g));
        CHECK(components(g) == partition(split_labels(g, std::vector<node_id>(g.node_count()))));
        const partition p = random_partition(1, g.node_count(), 3);
        CHECK(detail::connected_communities(g, p.labels(), alone) ==
              partition(split_labels(g, {p.labels().begin(), p.labels().end()})));
    }
}

TEST_CASE("local clustering equals a count over the adjacency matrix") {
    const csr_graph g = random_graph(1, {.nodes = 40, .edges = 300, .loops = true});
    const matrix a = adjacency(g);
    const auto found = clustering(g);
    for (node_id v = 0; v < 40; ++v) {
        double pairs = 0;
        double closed = 0;
        for (const node_id x : g.neighbours(v)) {
            for (const node_id y : g.neighbours(v)) {
                pairs += x < y && x != v && y != v ? 1 : 0;
                closed += x < y && x != v && y != v ? a[x][y] : 0;
            }
        }
        CHECK(found.local[v] == close_to(closed / std::max(pairs, 1.0)));
    }
}

TEST_CASE("betweenness and path length equal a count of all paths") {
    for (const direction kind : {direction::undirected, direction::directed}) {
        const csr_graph g = random_graph(2, {.nodes = 70, .edges = 130, .kind = kind});
        const all_paths paths(adjacency(g));
        const auto found = betweenness(g);
        double length = 0;
        double pairs = 0;
        for (node_id v = 0; v < 70; ++v) {
            CHECK(found.nodes[v] == close_to(paths.through(v, v) / (g.is_directed() ? 1 : 2)));
            for (const double steps : paths.length[v]) {
                length += std::max(steps, 0.0);
                pairs += steps > 0 ? 1 : 0;
            }
        }
        REQUIRE(found.edges.size() == g.edge_count());
        for (const edge_score& e : found.edges) {
            CHECK(e.value == close_to(paths.through(e.from, e.to)));
        }
        CHECK(average_path_length(g).average == close_to(length / pairs));
    }
}

TEST_CASE("sampled searches estimate the exact values at any thread count") {
    const csr_graph g = random_graph(3, {.nodes = 600, .edges = 3000});
    const auto sampled = average_path_length(g, {.samples = 100});
    CHECK_FALSE(sampled.exact);
    CHECK(sampled.average == close_to(average_path_length(g).average, 0.1));
    const auto loads = betweenness(g, {.samples = 100, .threads = 1});
    CHECK((loads.nodes == betweenness(g, {.samples = 100, .threads = 7}).nodes && !loads.exact));
    const double between = std::accumulate(loads.nodes.begin(), loads.nodes.end(), 0.0);
    CHECK(between / (600 * 599 / 2.0) == close_to(sampled.average - 1, 0.02));
}

TEST_CASE("betweenness stays finite when the paths outnumber a double") {
    graph_builder diamonds; // each doubles the number of paths
    for (node_id v = 0; v < 3 * 1100; v += 3) {
        for (const node_id side : {v + 1, v + 2}) {
            diamonds.add_edge(v, side);
            diamonds.add_edge(side, v + 3);
        }
    }
    const csr_graph g = diamonds.build();
    detail::path_counter counter;
    counter.reset(detail::csr_rows{&g});
    counter.add_source(detail::csr_rows{&g}, 0);
    CHECK(counter.through_node[3] == close_to(3297, 1e-6));
}

TEST_CASE("degrees count distinct neighbours") {
    const weighted_lists g = lists_of(4, {{0, 1}, {0, 1}, {0, 2}, {0, 0}, {2, 3, 0}});
    CHECK(degrees(g) == std::vector<node_id>{2, 1, 1, 0});
    CHECK(degree_distribution(g) == std::vector<node_id>{1, 2, 1});
    CHECK(density(make_graph(3, {{0, 1}}, direction::directed)) == close_to(1.0 / 6));
}

TEST_CASE("statistics of an empty graph are zero") {
    const csr_graph g;
    CHECK((density(g) == 0 && clustering(g).average == 0 && average_path_length(g).average == 0));
    CHECK((pagerank(g).ranks.empty() && betweenness(g).nodes.empty() && core_numbers(g).empty()));
    CHECK_THROWS_WITH(pagerank(g, {.damping = 1}), mentions("damping is 1"));
}

} // namespace kith::test
