#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/describe.hpp>
#include <kith/detail/random.hpp>

#include <cmath>
#include <map>

namespace kith::test {

namespace {

template <class Value>
attribute attribute_of(node_id n, const Value& value) {
    attribute column;
    for (node_id v = 0; v < n; ++v) {
        column.nodes.push_back(v);
        column.values.push_back(detail::message(value(v)));
    }
    return column;
}

} // namespace

TEST_CASE("describe gives the nodes and pairs what a direct computation does") {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const csr_graph g = random_graph(seed, {.weighted = true, .loops = true});
        const partition p = random_partition(seed, g.node_count(), 5);
        const describe_result about =
            describe(g, p, {.threads = 1 + static_cast<unsigned>(seed % 3)});
        std::vector<std::map<community_id, double>> to(g.node_count());
        std::map<std::pair<community_id, community_id>, double> between;
        for (node_id v = 0; v < g.node_count(); ++v) {
            detail::for_each_link(g, v, [&](node_id u, double weight) {
                to[v][p[u]] += weight;
                between[{p[v], p[u]}] += weight;
            });
        }
        for (node_id v = 0; v < g.node_count(); ++v) {
            double total = 0;
            double squares = 0;
            for (const auto& [c, weight] : to[v]) {
                total += weight;
                squares += weight * weight;
            }
            CHECK(about.participation[v] ==
                  Approx(total > 0 ? 1 - (squares / total / total) : 0).margin(1e-12));
            std::array<double, 3> powers{};
            for (node_id u = 0; u < g.node_count(); ++u) {
                for (std::size_t k = 0; k < 3 && p[u] == p[v]; ++k) {
                    powers[k] += std::pow(to[u][p[u]], k);
                }
            }
            const double mean = powers[1] / powers[0];
            CHECK(about.within_z[v] * std::sqrt((powers[2] / powers[0]) - (mean * mean)) ==
                  Approx(to[v][p[v]] - mean).margin(1e-6));
        }
        double volume = 0;
        std::ranges::for_each(about.communities, [&](const auto& c) { volume += c.volume; });
        CHECK(
            std::cmp_equal(about.between.size(), std::ranges::count_if(between, [](const auto& b) {
                               return b.first.first < b.first.second;
                           })));
        for (const community_link& link : about.between) {
            CHECK(link.weight == Approx(between[{link.first, link.second}]));
            CHECK(link.expected == Approx(about.communities[link.first].volume *
                                          about.communities[link.second].volume / volume));
            double most = 0;
            for (node_id v = 0; v < g.node_count(); ++v) {
                most = std::max(most, p[v] == link.first    ? to[v][link.second]
                                      : p[v] == link.second ? to[v][link.first]
                                                            : 0);
            }
            CHECK(link.carried[0] == Approx(most));
        }
    }
}

TEST_CASE("describe tells codes from amounts, and names from both") {
    const csr_graph g = ring_of_cliques(4, 10);
    std::vector<node_id> labels(40);
    std::ranges::generate(labels, [v = 0U]() mutable { return v++ / 10; });
    const attribute_map attributes{
        {"dept", attribute_of(40, [](node_id v) { return (v / 10 * 3) % 4; })},
        {"height", attribute_of(40, [](node_id v) { return 1.5 + (v / 100.0); })},
        {"name", attribute_of(40, [](node_id v) { return detail::message('n', v); })}};
    const describe_result about = describe(g, partition(labels), {.attributes = &attributes});
    const community_description& last = about.communities[3];
    REQUIRE((last.enriched.size() == 1 && last.differences.size() == 1));
    CHECK((last.enriched[0].value == "1" && last.enriched[0].share == 1 &&
           last.enriched[0].share_elsewhere == 0));
    CHECK(last.enriched[0].uncorrected_p == Approx(1 / 847'660'528.0)); // 40 choose 10
    CHECK((last.differences[0].attribute == "height" && last.differences[0].p < 0.001));
    CHECK((about.attributes[0].ami == 1 && about.attributes[1].explained_variance > 0.9 &&
           about.attributes.size() == 2));
    CHECK_THROWS_AS(describe(path(3), partition{0, 0, 1}, {.attributes = &attributes}),
                    argument_error);
}

TEST_CASE("shuffled attributes mark something in at most one run in twenty") {
    const csr_graph g = path(300);
    const partition p = random_partition(1, 300, 12);
    detail::random_source random(1);
    int alarms = 0;
    for (int run = 0; run < 200; ++run) {
        const attribute_map attributes{
            {"kind",
             attribute_of(300, [&](node_id) { return detail::message('k', random.below(6U)); })},
            {"income", attribute_of(300, [&](node_id) { return std::pow(random.unit(), 20); })}};
        alarms += static_cast<int>(
            std::ranges::any_of(describe(g, p, {.attributes = &attributes}).communities,
                                [](const community_description& c) {
                                    return !c.enriched.empty() || c.differences[0].p <= 0.05;
                                }));
    }
    CHECK(alarms <= 10);
}

} // namespace kith::test
