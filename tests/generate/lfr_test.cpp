#include "support/catch.hpp"

#include <kith/analysis/degrees.hpp>
#include <kith/generate/lfr.hpp>

namespace kith::test {

namespace {

void check_as_asked(const lfr_options& asked) {
    INFO(asked.nodes << " nodes, mu " << asked.mu << ", degree " << asked.degree);
    const lfr_result made = generate_lfr(asked);
    double crossing = 0;
    detail::for_each_edge(made.graph, [&](node_id u, node_id v, double) {
        crossing += detail::shared_count(made.truth, u, v) == 0 ? 1 : 0;
    });
    const auto edges = static_cast<double>(made.graph.edge_count());
    CHECK(made.mu == close_to(crossing / edges));
    CHECK(made.mu == close_to(asked.mu, 0.01));
    CHECK(made.degree == close_to(2 * edges / asked.nodes));
    CHECK(made.degree == close_to(asked.degree, 0.03 * asked.degree));
    CHECK((made.graph.self_loop_count() == 0 && made.graph.node_count() == asked.nodes));
    CHECK(std::ranges::max(degrees(made.graph)) <= asked.max_degree);
    CHECK(std::ranges::min(made.truth.sizes()) >= asked.min_size);
    CHECK(std::ranges::max(made.truth.sizes()) <= asked.max_size);
    CHECK(made.truth.overlapping_count() == asked.overlapping_nodes);
    CHECK(made.truth.memberships().size() ==
          asked.nodes + (asked.overlapping_nodes * (asked.memberships - 1)));
}

} // namespace

TEST_CASE("LFR gives what was asked for in the thesis's ten settings") {
    for (const double mu : {0.1, 0.8}) {
        for (const auto& [nodes, degree] : {std::pair(1000U, 10.0), {5000U, 10.0}, {1000U, 20.0}}) {
            check_as_asked(
                {.nodes = nodes, .degree = degree, .mu = mu, .min_size = 10, .max_size = 50});
            check_as_asked({.nodes = nodes, .degree = degree, .mu = mu});
        }
    }
    for (const auto& [mu, memberships] : {std::pair(0.1, 8U), {0.3, 2U}}) {
        check_as_asked({.degree = 15,
                        .mu = mu,
                        .min_size = 10,
                        .max_size = 50,
                        .overlapping_nodes = 100,
                        .memberships = memberships});
        check_as_asked({.nodes = 5000,
                        .degree = 15,
                        .mu = mu,
                        .overlapping_nodes = 100,
                        .memberships = memberships});
    }
}

TEST_CASE("LFR gives what was asked for at the extremes") {
    check_as_asked({.mu = 0});
    check_as_asked({.mu = 1});
    check_as_asked({.nodes = 128, .degree = 16, .max_degree = 16, .min_size = 32, .max_size = 32});
    check_as_asked({.degree_exponent = 3, .size_exponent = 2, .overlapping_nodes = 1000});
}

TEST_CASE("LFR: degrees follow the power law and ids tell nothing") {
    const lfr_result made = generate_lfr({.nodes = 4000});
    const auto counts = degree_distribution(made.graph);
    const auto between = [&](int low, int high) {
        return std::accumulate(counts.begin() + low, counts.begin() + high, 0.0);
    };
    CHECK(between(12, 24) / between(24, 48) == close_to(2.06, 0.2)); // the sums of 1 / d^2
    int beside = 0;
    for (node_id v = 1; v < 4000; ++v) {
        beside += static_cast<int>(detail::shared_count(made.truth, v - 1, v));
    }
    CHECK(beside < 120);
}

TEST_CASE("LFR depends on the seed and not on the threads") {
    const csr_graph g = generate_lfr({.nodes = 6000, .threads = 1}).graph;
    CHECK((generate_lfr({.nodes = 6000, .threads = 7}).graph == g));
    CHECK_FALSE((generate_lfr({.seed = 1}).graph == generate_lfr().graph));
}

TEST_CASE("LFR refuses infeasible parameters by name") {
    CHECK_THROWS_WITH(generate_lfr({.mu = 0.5, .min_size = 1000, .max_size = 1000}),
                      mentions("only one community") && mentions("mu 0.5"));
    CHECK_THROWS_WITH(generate_lfr({.max_degree = 500}), mentions("max_degree 500"));
    CHECK_THROWS_WITH(generate_lfr({.degree = 60}), mentions("degree is 60"));
    CHECK_THROWS_WITH(generate_lfr({.min_size = 300, .max_size = 310}), mentions("add up"));
    CHECK_THROWS_WITH(generate_lfr({.overlapping_nodes = 1, .memberships = 90}),
                      mentions("memberships"));
}

} // namespace kith::test
