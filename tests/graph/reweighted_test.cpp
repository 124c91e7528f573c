#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/graph/builder.hpp>
#include <kith/graph/convert.hpp>
#include <kith/graph/reweighted.hpp>

#include <cmath>
#include <set>

namespace kith::test {

namespace {

double plain_factor(const csr_graph& edges, reweighting how, node_id u, node_id v) {
    const auto closed = [&](node_id x) {
        std::set<node_id> around(edges.neighbours(x).begin(), edges.neighbours(x).end());
        around.insert(x);
        return around;
    };
    const auto count = [&](node_id x) { return static_cast<double>(closed(x).size()); };
    const auto strength = [&](node_id x) {
        double sum = 0;
        for_each_arc(edges, x,
                     [&](node_id y, double weight) { sum += x == y ? 2 * weight : weight; });
        return sum;
    };
    double common = 0;
    double allocated = 0.01;
    for (const node_id x : closed(u)) {
        if (closed(v).contains(x)) {
            ++common;
            allocated += x == u || x == v ? 0 : 1 / (count(x) - 1);
        }
    }
    return how == reweighting::shared       ? common * common / (count(u) * count(v))
           : how == reweighting::allocation ? allocated
                                            : std::pow(strength(u) * strength(v), -0.25);
}

} // namespace

TEST_CASE("reweighted: a triangle with a tail, by hand") {
    const csr_graph g = make_graph(4, {{0, 1}, {0, 2}, {1, 2}, {2, 3}});
    const csr_graph shared = reweighted(g, reweighting::shared);
    CHECK(shared.weights(0)[0] == close_to(1));
    CHECK(shared.weights(3)[0] == close_to(4.0 / (4 * 2)));
    CHECK(reweighted(g, reweighting::allocation).weights(0)[0] == close_to(0.01 + (1.0 / 3)));
    CHECK(reweighted(g, reweighting::hubs).weights(3)[0] == close_to(std::pow(3, -0.25)));
}

TEST_CASE("reweighted equals a version with sets") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const csr_graph g =
            random_graph(seed, {.nodes = 40,
                                .edges = 120,
                                .weighted = seed % 2 == 0,
                                .loops = true,
                                .kind = seed < 2 ? direction::undirected : direction::directed});
        const csr_graph edges = to_undirected(g);
        for (const auto how : {reweighting::shared, reweighting::allocation, reweighting::hubs}) {
            const csr_graph found = reweighted(g, how);
            REQUIRE(std::ranges::equal(found.targets(), g.targets()));
            CHECK(found.is_directed() == g.is_directed());
            double error = 0;
            for (node_id v = 0; v < g.node_count(); ++v) {
                std::size_t arc = 0;
                for_each_arc(g, v, [&](node_id u, double weight) {
                    error += std::abs(found.weights(v)[arc++] -
                                      (weight * plain_factor(edges, how, u, v)));
                });
            }
            CHECK(error == close_to(0));
            CHECK((g.is_directed() || reweighted(lists_of(g), how) == found));
        }
    }
}

TEST_CASE("reweighted keeps signs and the lightest edges, at any thread count") {
    const csr_graph found =
        reweighted(lists_of(4, {{0, 1, -2}, {1, 2, 5e-324}, {1, 3}}), reweighting::shared);
    CHECK((found.is_signed() && found.weights(0)[0] == close_to(-1) && found.weights(2)[0] > 0));
    CHECK(reweighted(csr_graph(), reweighting::hubs).node_count() == 0);
    const csr_graph large = random_graph(1, {.nodes = 5000, .edges = 30'000, .groups = 200});
    CHECK(reweighted(large, reweighting::allocation, 1) ==
          reweighted(large, reweighting::allocation, 3));
}

} // namespace kith::test
