#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/graph/builder.hpp>
#include <kith/graph/convert.hpp>
#include <kith/graph/tag_sets.hpp>

#include <map>

namespace kith::test {

TEST_CASE("the builder equals a map of edges") {
    for (unsigned kind = 0; kind < 8; ++kind) {
        const bool directed = (kind & 1U) != 0;
        const bool weighted = (kind & 2U) != 0;
        const node_id n = kind == 4 || kind == 6 ? 10'000 : 30; // several bands, and threads
        detail::random_source random(kind);
        graph_builder builder(n, directed ? direction::directed : direction::undirected);
        std::map<std::pair<node_id, node_id>, double> expected;
        for (node_id i = 0; i < 11 * n; ++i) {
            const node_id u = random.below(n);
            const node_id v = random.below(n);
            const double weight = weighted ? random.below(4U) : 1;
            weighted ? builder.add_edge(u, v, weight) : builder.add_edge(u, v);
            if (weight != 0) {
                double& total = expected[{u, v}];
                total = weighted ? total + weight : 1;
                expected[directed ? std::pair(u, v) : std::pair(v, u)] = total;
            }
        }
        const csr_graph g = builder.build(3);
        weighted_lists rows(n);
        arc_index loops = 0;
        for (const auto& [ends, weight] : expected) {
            rows[ends.first].emplace_back(ends.second, weight);
            loops += ends.first == ends.second ? 1 : 0;
        }
        CHECK((lists_of(g) == rows));
        CHECK(g.self_loop_count() == loops);
        CHECK(g.edge_count() == (expected.size() - loops) / (directed ? 1 : 2));
        CHECK((g.is_weighted() == weighted && g.is_directed() == directed));
    }
}

TEST_CASE("edges without a weight weigh 1 beside those with one") {
    graph_builder builder;
    builder.add_edge(0, 1);
    builder.add_edge(1, 2, 2.5);
    builder.add_edge(2, 3);
    builder.add_edge(3, 5, 0);
    CHECK(lists_of(builder.build()) == lists_of(6, {{0, 1}, {1, 2, 2.5}, {2, 3}}));
}

TEST_CASE("the builder names a bad edge") {
    graph_builder builder;
    CHECK_THROWS_WITH(builder.add_edge(3, 4, -1e300), mentions("edge 3 - 4 has weight -1e+300"));
    CHECK_THROWS_WITH(builder.add_edge(-2, 4), mentions("edge -2 - 4"));
    CHECK_THROWS_WITH(builder.add_edge(5, 9'000'000'000), mentions("9000000000"));
    CHECK_THROWS_WITH(make_graph(2, {{0, 2}}), mentions("edge 0 - 2"));
    CHECK(builder.build().node_count() == 0);
}

TEST_CASE("the undirected form adds the weights of opposite arcs") {
    const std::vector<std::tuple<int, int, double>> arcs{{0, 1, 2}, {1, 0, 3}, {2, 1, 1}};
    CHECK(lists_of(to_undirected(make_graph(3, arcs, direction::directed))) ==
          lists_of(3, {{0, 1, 5}, {1, 2, 1}}));
    CHECK(to_undirected(make_graph(2, {{0, 1}, {1, 0}}, direction::directed)) == path(2));
}

TEST_CASE("tag sets do not depend on the order or repeats of tags") {
    const tag_sets tags{{"b", "a", "b"}, {}, {"c a"}};
    CHECK(tags == tag_sets(std::vector<std::vector<std::string>>{{"a", "b"}, {}, {"c a"}}));
    CHECK(tags.names() == node_names{"a", "b", "c a"});
    CHECK((tags.holding_count() == 3 && tags.names().find("c a") == 2U));
}

} // namespace kith::test
