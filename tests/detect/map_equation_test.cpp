#include "support/catch.hpp"
#include "support/objectives.hpp"

#include <kith/detect/map_equation.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/views.hpp>

namespace kith::test {

TEST_CASE("the codelength is Infomap's") {
    // From support/reference_values.py.
    const csr_graph loops =
        make_graph(12, {{0, 0}, {0, 1}, {1, 2}, {2, 0}, {2, 11}, {10, 11}, {11, 11}});
    for (const auto& [g, expected] : {std::pair(&bundled("karate").graph, 5.584981237370133),
                                      {&bundled("netscience").graph, 7.29681770702575},
                                      {&bundled("polblogs").graph, 10.125257428307556},
                                      {&loops, 2.1561919150772684}}) {
        std::vector<node_id> tens;
        while (tens.size() < g->node_count()) {
            tens.push_back(static_cast<node_id>(tens.size() / 10));
        }
        CHECK(codelength(*g, partition(tens), {.use_direction = true}) == close_to(expected, 1e-7));
    }
}

TEST_CASE("the codelength equals that from the matrix of flows") {
    for (node_id kind = 0; kind < 4; ++kind) {
        const csr_graph g =
            random_graph(kind, {.weighted = kind % 2 == 1,
                                .loops = true,
                                .kind = kind < 2 ? direction::undirected : direction::directed});
        const partition p = random_partition(kind, g.node_count(), 6);
        CHECK(codelength(g, p, {.use_direction = true}) == close_to(slow_codelength(g, p), 1e-7));
        CHECK(codelength(g, p) == close_to(slow_codelength(to_undirected(g), p)));
    }
    CHECK(codelength(graph_builder(3, direction::directed).build(), {0, 1, 1},
                     {.use_direction = true}) == 0);
    CHECK_THROWS_WITH(codelength(path(3), {0, 1}), mentions("must have the same nodes"));
}

TEST_CASE("map equation: it reaches the shortest codes that Infomap finds") {
    // Its best of 100 trials, rounded up. From support/reference_values.py.
    for (const auto& [name, shortest] :
         {std::pair("karate", 4.3118), {"dolphins", 4.8517}, {"football", 5.4467}}) {
        const csr_graph& g = bundled(name).graph;
        const auto found = map_equation(g);
        INFO(name);
        CHECK(found.codelength <= shortest);
        CHECK(found.codelength == close_to(slow_codelength(g, found.partition)));
    }
}

TEST_CASE("map equation: it finds cliques that modularity joins, and no groups in a random graph") {
    CHECK(map_equation(ring_of_cliques(40, 5)).partition.sizes() == std::vector<node_id>(40, 5));
    const csr_graph noise = random_graph(1, {.nodes = 200, .edges = 2000, .groups = 1});
    CHECK(map_equation(noise, {.restarts = 1}).partition.community_count() == 1);
}

TEST_CASE("map equation: direction changes the walk") {
    const csr_graph& g = bundled("polblogs").graph;
    const auto along = map_equation(g, {.effort = effort::fast, .use_direction = true});
    const auto plain = map_equation(g, {.effort = effort::fast});
    CHECK(along.codelength == close_to(slow_codelength(g, along.partition), 1e-7));
    CHECK(along.codelength < codelength(g, plain.partition, {.use_direction = true}));
    CHECK(plain.codelength < codelength(g, along.partition));
    CHECK(all_connected(g, along.partition));
    const auto lists = lists_of(g);
    CHECK(map_equation(directed_view(lists), {.effort = effort::fast, .use_direction = true})
              .partition == along.partition);
}

TEST_CASE("map equation: a start is never made worse, and its labels are carried") {
    const csr_graph g = random_graph(2, {.nodes = 300, .edges = 700, .groups = 20});
    const auto good = map_equation(g, {.restarts = 4});
    map_equation_options options{.effort = effort::fast, .seed = 9};
    for (const community_id c : good.partition.labels()) {
        options.labels.push_back(c + 100);
    }
    const auto found = map_equation(g, options);
    CHECK(found.codelength <= good.codelength + 1e-9);
    CHECK(found.labels[found.partition[0]] == 100);
}

} // namespace kith::test
