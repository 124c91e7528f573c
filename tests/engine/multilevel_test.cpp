// The steps between one level and the next, each against a slow, obvious version.
#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/detect/leiden.hpp>
#include <kith/engine/multilevel/level.hpp>
#include <kith/engine/multilevel/nesting.hpp>
#include <kith/graph/builder.hpp>
#include <kith/metrics/modularity.hpp>

#include <algorithm>
#include <map>
#include <tuple>

namespace kith::test {

namespace {

csr_graph graph_of_levels(std::uint64_t seed) {
    return random_graph(
        seed, {.nodes = 80, .edges = 200, .weighted = seed % 2 == 0, .loops = seed % 3 == 0});
}

/// The connected pieces in which two partitions meet.
partition meeting_pieces(const csr_graph& g, const partition& a, const partition& b) {
    std::vector<node_id> pairs(g.node_count());
    for (node_id v = 0; v < g.node_count(); ++v) {
        pairs[v] = (a[v] * b.community_count()) + b[v];
    }
    return partition(split_labels(g, pairs));
}

/// Between two sets of nodes, or within one from both ends.
double weight_between(const csr_graph& g, const std::vector<node_id>& from,
                      const std::vector<node_id>& to) {
    const auto all = adjacency(g);
    double sum = 0;
    for (const node_id v : from) {
        std::ranges::for_each(to, [&](node_id u) { sum += all[v][u]; });
    }
    return sum;
}

} // namespace

TEST_CASE("aggregation: groups are linked by the sum of their members' links, and score alike") {
    detail::thread_team alone;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        const csr_graph g = graph_of_levels(seed);
        const partition groups = random_partition(seed, g.node_count(), 15);
        const detail::level fine = detail::modularity_level(g, alone);
        const detail::level coarse = fine.coarsened(
            groups, detail::group_by_label(groups.labels(), groups.community_count(), alone),
            alone);
        const auto members = groups.communities();
        REQUIRE(coarse.graph.nodes == members.size());
        for (node_id a = 0; a < members.size(); ++a) {
            std::map<node_id, double> links;
            detail::for_each_link(coarse.graph, a, [&](node_id b, double weight) {
                CHECK(links.emplace(b, weight).second);
            });
            for (node_id b = 0; b < members.size(); ++b) {
                CHECK((a == b || links[b] == close_to(weight_between(g, members[a], members[b]))));
            }
        }
        const partition above = random_partition(seed + 1, coarse.graph.nodes, 4);
        CHECK(coarse.score(above, 1.5, alone) ==
              close_to(modularity(g, detail::composed(groups, above, alone), {.resolution = 1.5})));
    }
}

TEST_CASE("aggregation: narrow weights and a spent level change no row") {
    const auto rows_of = [](const detail::graph_view& g) {
        std::vector<std::tuple<node_id, node_id, double>> arcs;
        for (node_id v = 0; v < g.nodes; ++v) {
            for_each_arc(g, v, [&](node_id u, double weight) { arcs.emplace_back(v, u, weight); });
        }
        return arcs;
    };
    detail::with_team(3, 1'000'000'000, [&](detail::thread_team& team) {
        const auto coarse = [&](const detail::level& fine, std::uint64_t seed, bool spent) {
            const partition groups = random_partition(seed, fine.graph.nodes, fine.graph.nodes / 3);
            return fine.coarsened(
                groups, detail::group_by_label(groups.labels(), groups.community_count(), team),
                team, spent);
        };
        for (const double weight : {1.0, 3.0, 0.1, 0x1p24 + 1}) {
            graph_builder builder(3000);
            detail::for_each_edge(
                random_graph(1, {.nodes = 3000, .edges = 30'000}),
                [&](node_id v, node_id u, double) { builder.add_edge(v, u, weight); });
            const csr_graph g = builder.build();
            detail::graph_view vast = g;
            vast.vast_size = 1;
            detail::level plain = detail::modularity_level(g, team);
            detail::level narrow = detail::modularity_level(vast, team);
            for (std::uint64_t seed = 0; seed < 3; ++seed) {
                plain = coarse(plain, seed, false);
                narrow = coarse(narrow, seed, true);
                CHECK(narrow.graph.float_weights == (weight == 1 || weight == 3));
                CHECK(rows_of(narrow.graph) == rows_of(plain.graph));
            }
        }
        return 0;
    });
}

TEST_CASE(
    "a vast graph, which drops its lower levels, gets connected communities that are as good") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const csr_graph g = random_graph(
            seed, {.nodes = 6000, .edges = 30'000, .groups = 300, .weighted = seed % 2 == 0});
        detail::graph_view vast = g;
        vast.vast_size = 1;
        const leiden_result found = leiden(vast, {.restarts = 1, .threads = 1});
        CHECK(found.modularity == close_to(modularity(g, found.partition)));
        CHECK(found.modularity > leiden(g, {.restarts = 1}).modularity - 0.005);
        CHECK(all_connected(g, found.partition));
        CHECK(leiden(vast, {.restarts = 1, .threads = 3}).levels == found.levels);
    }
}

TEST_CASE("refinement: pieces are connected, lie in one community, and score no less than nodes") {
    detail::thread_team alone;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        const csr_graph g = graph_of_levels(seed);
        const partition communities = random_partition(seed, g.node_count(), 3);
        const partition pieces =
            detail::modularity_level(g, alone).refined(communities, 1, seed, alone);
        CHECK(meeting_pieces(g, pieces, communities) == pieces);
        CHECK(pieces.community_count() < g.node_count());
        CHECK(modularity(g, pieces) > modularity(g, detail::single_nodes(g.node_count())));
    }
}

TEST_CASE("refinement: a node that is badly connected to its community stays alone") {
    const csr_graph g = ring_of_cliques(2, 4);
    detail::thread_team alone;
    const detail::level nodes = detail::modularity_level(g, alone);
    for (node_id stranger = 4; stranger < 8; ++stranger) {
        std::vector<int> labels{0, 0, 0, 0, 1, 1, 1, 1};
        labels[stranger] = 0;
        for (std::uint64_t seed = 0; seed < 10; ++seed) {
            const partition pieces = nodes.refined(partition(labels), 1, seed, alone);
            CHECK(pieces.sizes()[pieces[stranger]] == 1);
        }
    }
}

TEST_CASE("nesting: each level is the pieces in which its groups and the labels meet") {
    detail::thread_team alone;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        const csr_graph g = graph_of_levels(seed);
        const node_id n = g.node_count();
        const partition whole = partition(std::vector<int>(n));
        const partition groups = meeting_pieces(g, random_partition(seed, n, 4), whole);
        const std::vector coarser{random_partition(seed + 1, groups.community_count(), 3)};
        const partition usual = detail::composed(
            groups, random_partition(seed + 2, groups.community_count(), 2), alone);
        std::vector<node_id> labels(usual.labels().begin(), usual.labels().end());
        for (node_id v = 0; v < n; v += 9) { // which breaks some groups, and leaves others whole
            labels[v] = 1 - labels[v];
        }

        const detail::level fine = detail::modularity_level(g, alone);
        const detail::level coarse = fine.coarsened(
            groups, detail::group_by_label(groups.labels(), groups.community_count(), alone),
            alone);
        const auto first = detail::first_holders(groups.labels(), groups.community_count(), alone);
        const auto broken = detail::broken_groups(groups, first, labels, alone);
        detail::nesting nested(g, {&groups, first, broken, coarse.graph}, labels, alone);
        CHECK(nested.cut() == close_to(fine.cut(partition(labels), alone)));

        std::vector<partition> expected;
        for (const partition& level :
             {groups, detail::composed(groups, coarser[0], alone), whole}) {
            expected.push_back(meeting_pieces(g, level, partition(labels)));
        }
        expected.erase(std::unique(expected.begin(), expected.end()), expected.end());
        const std::vector<partition> levels = std::move(nested).levels(g, coarser);
        CHECK(levels == expected);
    }
}

} // namespace kith::test
