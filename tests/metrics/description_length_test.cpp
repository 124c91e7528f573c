#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/detail/combinatorics.hpp>
#include <kith/metrics/description_length.hpp>

#include <cmath>

namespace kith::test {

namespace {

/// The formula term by term, for a connected graph without weights.
double slow_length(const csr_graph& g, const partition& p) {
    const auto factorial = [](double x) { return std::lgamma(x + 1); };
    const auto choose = [&](double n, double k) {
        return factorial(n) - factorial(k) - factorial(n - k);
    };
    const auto pairings = [&](double x) {
        return factorial(2 * x) - factorial(x) - (x * std::log(2));
    };
    std::vector<double> ends(p.community_count());
    std::vector<double> inner(ends);
    double outer = 0;
    detail::for_each_edge(g, [&](node_id v, node_id u, double) {
        ++ends[p[v]];
        ++ends[p[u]];
        ++(p[v] == p[u] ? inner[p[v]] : outer);
    });
    const auto m = static_cast<double>(g.edge_count());
    const double n = g.node_count();
    const double count = p.community_count();
    double length = pairings(outer) + std::log(m + 1) + choose(count + m - outer - 1, m - outer) +
                    factorial(n) + choose(n - 1, count - 1) - factorial(count);
    double apart = 1;
    for (community_id r = 0; r < ends.size(); ++r) {
        length += choose(ends[r], 2 * inner[r]) + pairings(inner[r]) - factorial(p.sizes()[r]);
        apart -= std::pow((ends[r] - (2 * inner[r])) / (2 * outer), 2);
    }
    return length + (outer * std::log(apart));
}

} // namespace

TEST_CASE("the description length equals its formula, in any unit of weight") {
    for (node_id seed = 0; seed < 8; ++seed) {
        const csr_graph g = random_graph(seed, {.edges = 400});
        const partition p = random_partition(seed, 60, 2 + seed);
        CHECK(description_length(g, p).length == close_to(slow_length(g, p), 1e-6));
        CHECK(description_length(lists_of(g, 1e-9), p).length == close_to(slow_length(g, p), 1e-6));
        CHECK(description_length(g, random_partition(seed, 60, 1)).evidence == 0);
    }
    CHECK_THROWS_WITH(description_length(path(3), partition{0, 0}), mentions("same nodes"));
}

TEST_CASE("the description length counts no edge as more than one") {
    // The weights add up to 8 and their squares to 28, so a unit is 2/7 of an edge.
    const weighted_lists g = lists_of(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4, 5}});
    CHECK(description_length(g, partition{0, 0, 0, 0, 0}).length ==
          close_to(detail::log_pairings(1 + (3 * 2.0 / 7))));
}

TEST_CASE("the description length counts weights") {
    std::vector<edge> edges;
    for (int v = 0; v < 24; ++v) {
        for (int u = 0; u < v; ++u) {
            edges.push_back({u, v, u % 2 == v % 2 ? 9.0 : 1.0});
        }
    }
    std::vector<node_id> parity(24);
    std::ranges::transform(detail::identity(24), parity.begin(), [](node_id v) { return v % 2; });
    CHECK(description_length(lists_of(24, edges), partition(parity)).evidence > 10);
}

} // namespace kith::test
