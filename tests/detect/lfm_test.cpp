// lfm, and the search around a node, which grow their groups alike.
#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/detect/around.hpp>
#include <kith/detect/lfm.hpp>
#include <kith/engine/local/group.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/views.hpp>
#include <kith/metrics/overlapping_nmi.hpp>

#include <set>

namespace kith::test {

namespace {

double slow_fitness(const csr_graph& g, const std::set<node_id>& members, double alpha) {
    double inner = 0;
    double volume = 0;
    for (const node_id v : members) {
        for_each_arc(g, v, [&](node_id u, double weight) {
            volume += u == v ? 2 * weight : weight;
            inner += members.contains(u) ? (u == v ? 2 * weight : weight) : 0;
        });
    }
    return inner / std::pow(volume, alpha);
}

} // namespace

TEST_CASE("lfm: no step raises the fitness of a group that has grown") {
    detail::thread_team alone;
    for (const double alpha : {0.7, 1.0, 1.4}) {
        for (node_id seed = 0; seed < 6; ++seed) {
            const csr_graph g =
                random_graph(seed, {.nodes = 90, .edges = 400, .weighted = true, .loops = true});
            detail::growing_group<detail::if_used> group(g, alpha);
            group.toggle(group.slot_of(seed));
            group.climb(none, detail::run_context(alone));
            const std::vector<node_id> listed = group.members();
            const std::set<node_id> members(listed.begin(), listed.end());
            const double fitness = slow_fitness(g, members, alpha);
            CHECK(group.inner() / std::pow(group.volume(), alpha) == close_to(fitness));
            for (const node_id v : members) {
                for (const node_id u : g.neighbours(v)) {
                    std::set<node_id> other = members;
                    if (other.erase(u) == 0) {
                        other.insert(u);
                    }
                    REQUIRE(
                        (other.size() < 2 || slow_fitness(g, other, alpha) < fitness * 1.000001));
                }
            }
        }
    }
}

TEST_CASE("lfm: finds overlapping groups") {
    const auto planted = generate_lfr({.nodes = 1000, .mu = 0.15, .overlapping_nodes = 100});
    const cover found = lfm(planted.graph).cover;
    CHECK((overlapping_nmi(found, planted.truth) > 0.85 && found.overlapping_count() > 50));
    CHECK(lfm(planted.graph, {.alpha = 3}).cover.community_count() > found.community_count());
}

TEST_CASE("around: finds a large, sparse group, and reads little else") {
    const auto planted = generate_lfr(
        {.nodes = full_size ? 20'000U : 4'000U, .mu = 0.3, .min_size = 300, .max_size = 400});
    const auto groups = planted.truth.communities();
    const weighted_lists lists = lists_of(planted.graph);
    for (node_id seed = 0; seed < (full_size ? 10 : 2); ++seed) {
        const around_result found = community_around(planted.graph, seed);
        std::vector<node_id> wrong;
        std::ranges::set_symmetric_difference(
            found.members, groups[planted.truth[seed][0].community], std::back_inserter(wrong));
        CHECK((wrong.size() < 15 && found.visited < 1000));
        CHECK(
            found.fitness ==
            close_to(slow_fitness(planted.graph, {found.members.begin(), found.members.end()}, 1)));
        CHECK(community_around(lists, {seed}).members == found.members);
    }
}

TEST_CASE("around: seeds that are alone, apart or wrong") {
    using nodes = std::vector<node_id>;
    weighted_lists g = lists_of(ring_of_cliques(6, 4));
    g.resize(26);
    g[25] = {{99, 1.0}}; // which no query below reads
    const around_result lone = community_around(g, 24);
    CHECK((lone.members == nodes{24} && lone.conductance == 0 && lone.visited == 1));
    const around_result apart = community_around(g, {1, 13, 1});
    CHECK((apart.members == nodes{0, 1, 2, 3, 12, 13, 14, 15} && !apart.connected));
    CHECK(community_around(g, {1, 2}).conductance == close_to(2.0 / 14));
    CHECK(community_around(g, {1, 13}, {.max_size = 3}).members.size() == 3);
    CHECK_THROWS_WITH(community_around(g, 25), mentions("neighbour 99"));
    CHECK_THROWS_WITH(community_around(g, -1), mentions("seed -1 is not in a graph of 26"));
    CHECK_THROWS_WITH(community_around(g, nodes()), mentions("no seed"));
    CHECK_THROWS_WITH(community_around(directed_view(g), 0), mentions("to_undirected"));
}

} // namespace kith::test
