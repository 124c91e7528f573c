// Subgraphs and quotients, against their definitions.
#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/graph/builder.hpp>
#include <kith/graph/induced.hpp>
#include <kith/graph/quotient.hpp>
#include <kith/metrics/modularity.hpp>

namespace kith::test {

namespace {

/// Whole weights of either sign, or none, so that sums are exact in any order.
csr_graph graph_of_kind(std::uint64_t kind) {
    detail::random_source random(kind);
    graph_builder builder(40, kind % 2 == 0 ? direction::undirected : direction::directed);
    for (int i = 0; i < 200; ++i) {
        const unsigned from = random.below(40U);
        const unsigned to = random.below(40U);
        kind % 4 < 2 ? builder.add_edge(from, to)
                     : builder.add_edge(from, to, random.below(5U) - (kind < 4 ? 0.0 : 2.0));
    }
    return builder.build();
}

/// g's edges between the nodes that `number` keeps, under those numbers.
csr_graph renumbered(const csr_graph& g, std::span<const node_id> number, node_id count,
                     bool weighted) {
    graph_builder builder(count, g.is_directed() ? direction::directed : direction::undirected);
    detail::for_each_edge(g, [&](node_id u, node_id v, double weight) {
        if (number[u] != none && number[v] != none) {
            weighted ? builder.add_edge(number[u], number[v], weight)
                     : builder.add_edge(number[u], number[v]);
        }
    });
    return builder.build();
}

} // namespace

TEST_CASE("induced keeps the edges between the nodes, numbered as listed") {
    for (std::uint64_t kind = 0; kind < 8; ++kind) {
        const csr_graph g = graph_of_kind(kind);
        auto nodes = detail::identity(40);
        detail::random_source(kind).shuffle(nodes);
        nodes.resize(25);
        std::vector<node_id> number(40, none);
        for (node_id i = 0; i < 25; ++i) {
            number[nodes[i]] = i;
        }
        CHECK(induced(g, nodes) == renumbered(g, number, 25, g.is_weighted()));
    }
    const std::vector<std::vector<int>> lists{{1}, {0, 2}, {1}};
    CHECK(induced(lists, {2, 0, 1}) == make_graph(3, {{0, 2}, {1, 2}}));
    CHECK(induced(lists, {}).node_count() == 0);
    CHECK_THROWS_WITH(induced(lists, {1, 0, 1}), mentions("node 1 is listed twice"));
    CHECK_THROWS_WITH(induced(lists, std::vector{-1}), mentions("node -1 is not in a graph of 3"));
}

TEST_CASE("quotient adds up the weights between and within communities") {
    for (std::uint64_t kind = 0; kind < 8; ++kind) {
        const csr_graph g = graph_of_kind(kind);
        const partition p = random_partition(kind, 40, 6);
        const csr_graph summary = quotient(g, p);
        CHECK(summary == renumbered(g, p.labels(), p.community_count(), true));
        if (!g.is_signed()) {
            const partition singles(detail::identity(p.community_count()));
            CHECK(std::abs(modularity(summary, singles) - modularity(g, p)) < 1e-12);
        }
    }
    CHECK(quotient(csr_graph(), partition()).node_count() == 0);
    CHECK_THROWS_AS(quotient(path(3), partition{0, 1}), argument_error);
}

} // namespace kith::test
