#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/detect/lpa.hpp>
#include <kith/engine/sweeping/first_labels.hpp>
#include <kith/engine/sweeping/majority_rule.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/graph/builder.hpp>
#include <kith/metrics/nmi.hpp>

namespace kith::test {

TEST_CASE("lpa: converged means that every node holds a best label") {
    for (node_id seed = 0; seed < 16; ++seed) {
        const node_id n = seed < 12 ? 100 : 3000; // the larger ones are swept in blocks
        const csr_graph g = random_graph(seed, {.nodes = n,
                                                .edges = n * (1 + (seed % 4)),
                                                .groups = n / 15,
                                                .weighted = seed % 2 == 1,
                                                .loops = seed % 3 == 0});
        for (const auto& view : both_ways(g)) {
            const auto plain = lpa(view, {.guard = flood_guard::off, .seed = seed});
            const auto guarded = lpa(view, {.guard = flood_guard::on, .seed = seed});
            INFO("seed " << seed);
            CHECK((plain.converged() && !plain.guarded && guarded.converged() && guarded.guarded));
            CHECK(outvoted_count(g, plain.partition) == 0);
            CHECK(tempted_count(g, guarded.partition) == 0);
            CHECK(all_connected(g, cover(plain.partition)));
            CHECK(all_connected(g, cover(guarded.partition)));
        }
    }
}

TEST_CASE("lpa: converges where neighbours share a block") {
    for (const csr_graph& g : {path(5000), grid(70), ring_of_cliques(800, 4)}) {
        for (const auto& view : both_ways(g)) {
            const auto found = lpa(view, {.guard = flood_guard::off});
            CHECK((found.converged() && outvoted_count(g, found.partition) == 0));
        }
    }
}

TEST_CASE("lpa: the flood guard steps in only when one label floods") {
    const auto noisy = generate_lfr({.nodes = 2000, .mu = 0.62, .seed = 2});
    CHECK(lpa(noisy.graph, {.guard = flood_guard::off}).partition.community_count() == 1);
    const auto rescued = lpa(noisy.graph);
    CHECK(rescued.guarded);
    CHECK(nmi(rescued.partition, noisy.truth.strongest()) > 0.85);

    const auto clear = generate_lfr({.nodes = 5000, .mu = 0.2, .seed = 1});
    const auto found = lpa(clear.graph);
    CHECK_FALSE(found.guarded);
    CHECK(nmi(found.partition, clear.truth.strongest()) > 0.99);
}

TEST_CASE("lpa: the first step hands out no hub's label") {
    detail::thread_team alone;
    for (std::uint64_t salt = 0; salt < 8; ++salt) {
        CHECK(std::ranges::count(detail::first_labels(star(300), salt, alone), 0U) <= 1);
    }
}

TEST_CASE("lpa: weights decide") {
    const auto square = [](double across) {
        return lists_of(4, {{0, 1, 1}, {2, 3, 1}, {1, 2, across}, {3, 0, across}});
    };
    CHECK(lpa(square(0.2)).partition == partition{0, 0, 1, 1});
    CHECK(lpa(square(5)).partition == partition{0, 1, 1, 0});
}

TEST_CASE("lpa: fixed nodes keep their label and the caller can recover it") {
    const auto found = lpa(make_graph(3, {{0, 1}}), {.labels = {7, 7, none}, .fixed = {0, 1}});
    CHECK(found.partition == partition{0, 0, 1});
    CHECK(found.labels == std::vector<std::uint32_t>{7, 0});

    const auto rivals = lpa(path(2), {.labels = {4, 9}, .fixed = {0, 1}});
    CHECK(rivals.labels == std::vector<std::uint32_t>{4, 9});

    const auto apart = lpa(graph_builder(3).build(), {.labels = {5, none, 5}, .fixed = {0, 2}});
    CHECK(apart.partition == partition{0, 1, 0});
}

TEST_CASE("lpa: a few starting labels spread") {
    std::vector<std::uint32_t> labels(10, none);
    labels[0] = 10;
    labels[9] = 20;
    const auto found = lpa(ring_of_cliques(2, 5), {.labels = labels});
    CHECK(found.labels == std::vector<std::uint32_t>{10, 20});
    CHECK(found.partition == partition{0, 0, 0, 0, 0, 1, 1, 1, 1, 1});
}

TEST_CASE("lpa: a settled start stays as it is") {
    const csr_graph& g = bundled("football").graph;
    const partition settled = lpa(g).partition;
    const auto again = lpa(g, {.labels = {settled.labels().begin(), settled.labels().end()}});
    CHECK((again.partition == settled && again.iterations == 1));
}

TEST_CASE("lpa: bad starting labels are named") {
    CHECK_THROWS_WITH(lpa(path(3), {.labels = {1, 2}}), mentions("2 starting labels for 3"));
    CHECK_THROWS_WITH(lpa(path(3), {.fixed = {1}}), mentions("node 1 has no starting label"));
    CHECK_THROWS_WITH(lpa(path(2), {.labels = {1, 2}, .fixed = {2}}), mentions("fixed node 2"));
}

TEST_CASE("lpa: no inactive node is outvoted, though many move at once") {
    // Few neighbours make for swaps within a sub-round, and for labels that only just hold.
    for (node_id seed = 0; seed < (full_size ? 40U : 4U); ++seed) {
        const csr_graph g = random_graph(seed, {.nodes = 4000,
                                                .edges = 2000 * (2 + (seed % 8)),
                                                .groups = 400,
                                                .weighted = seed % 3 == 0,
                                                .loops = seed % 2 == 0});
        // Without the final split, which could hide a node that was left behind.
        detail::thread_team alone;
        const detail::run_context run(alone);
        const detail::node_limits limits;
        for (const auto& view : both_ways(g)) {
            const auto nodes =
                detail::mover_for(view, limits, detail::identity(g.node_count()), run);
            detail::majority_rule<detail::if_used> rule(view, seed % 4 != 3, false, alone);
            for (std::uint64_t sweep = 0;
                 nodes->sweep(rule, detail::subseed(seed, sweep)).moves != 0; ++sweep) {
                REQUIRE(sweep < 1000);
            }
            INFO("seed " << seed);
            CHECK(outvoted_count(g, partition(nodes->labels())) == 0);
        }
    }
}

TEST_CASE("lpa: gives one result at any thread count") {
    const csr_graph g = random_graph(3, {.nodes = 40'000, .edges = 200'000, .groups = 2000});
    for (const flood_guard guard : {flood_guard::automatic, flood_guard::off, flood_guard::on}) {
        const auto with = [&](unsigned threads) {
            return lpa(g, {.guard = guard, .max_iterations = 8, .threads = threads}).partition;
        };
        CHECK(with(1) == with(7));
    }
}

TEST_CASE("lpa: ties let labels grow on a mesh and along a path, and keep cliques apart") {
    graph_builder mesh;
    for (int v = 0; v < 79 * 80; ++v) {
        for (const int step : {1, 80, 81}) {
            if (v % 80 != 79 || step == 80) {
                mesh.add_edge(v, v + step);
            }
        }
    }
    const csr_graph g = mesh.build();
    for (const csr_graph& sparse : {g, path(20'000)}) {
        for (const auto& view : both_ways(sparse)) {
            CHECK(modularity(sparse, lpa(view).partition) >
                  (sparse.node_count() < 20'000 ? 0.7 : 0.9));
        }
    }
    for (const node_id size : {5U, 6U, 7U, 8U}) {
        CAPTURE(size);
        const csr_graph ring = ring_of_cliques(400, size);
        for (const auto& view : both_ways(ring)) {
            CHECK(lpa(view).partition.community_count() >= 396);
        }
    }
}

TEST_CASE("lpa: a flood is left early, and a large community is not taken for one") {
    const auto sweeps = [](const detail::graph_view& g, flood_guard guard, std::string_view stage) {
        int count = 0;
        lpa(g, {.guard = guard, .progress = [&](const progress_report& step) {
                    count += static_cast<int>(step.stage == stage);
                }});
        return count;
    };
    const csr_graph noise = random_graph(1, {.nodes = 3000, .edges = 30'000, .groups = 1});
    for (const auto& view : both_ways(noise)) {
        CHECK(sweeps(view, flood_guard::automatic, "sweep") <= 2);
        CHECK(sweeps(view, flood_guard::off, "sweep") > 2);
        CHECK(std::ranges::max(lpa(view).partition.sizes()) < 1000);
    }
    const csr_graph halves = ring_of_cliques(2, 60);
    CHECK(sweeps(halves, flood_guard::automatic, "guarded sweep") == 0);
    CHECK(lpa(halves).partition.community_count() == 2);
}

TEST_CASE("lpa: a large label is charged for its size") {
    // Node 45 has three links into a clique of 40, and two into one of 5.
    graph_builder builder;
    for (int v = 0; v < 45; ++v) {
        for (int u = v < 40 ? 0 : 40; u < v; ++u) {
            builder.add_edge(v, u);
        }
    }
    std::ranges::for_each(std::array{0, 1, 2, 40, 41}, [&](int u) { builder.add_edge(45, u); });
    const csr_graph g = builder.build();
    for (const auto& view : both_ways(g)) {
        const auto held = lpa(view);
        CHECK((held.guarded && held.partition[45] == held.partition[44]));
        CHECK(lpa(view, {.guard = flood_guard::off}).partition[45] == 0);
    }
}

TEST_CASE("lpa: where no label grows large, the guard changes nothing") {
    for (const csr_graph& g :
         {generate_lfr({.nodes = 5000, .mu = 0.2, .seed = 1}).graph, ring_of_cliques(300, 6)}) {
        for (const auto& view : both_ways(g)) {
            const auto found = lpa(view);
            CHECK(!found.guarded);
            CHECK(found.partition == lpa(view, {.guard = flood_guard::off}).partition);
        }
    }
}

TEST_CASE("lpa: the fast effort stops early, with connected communities") {
    const auto made = generate_lfr({.nodes = 3000, .mu = 0.4, .seed = 3});
    for (const auto& view : both_ways(made.graph)) {
        const auto found = lpa(view, {.effort = effort::fast});
        CHECK((found.converged() && found.iterations < lpa(view).iterations));
        CHECK(all_connected(made.graph, cover(found.partition)));
        CHECK(nmi(found.partition, made.truth.strongest()) > 0.95);
    }
}

TEST_CASE("lpa: hubs, whose leads are long, end with a best label too") {
    graph_builder builder(3000);
    detail::for_each_edge(random_graph(2, {.nodes = 3000, .edges = 9000, .groups = 100}),
                          [&](node_id v, node_id u, double) { builder.add_edge(v, u); });
    for (node_id v = 0; v < 3000; ++v) {
        builder.add_edge(v, v % 8);
    }
    const csr_graph g = builder.build();
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const auto plain = lpa(as_if_large(g), {.guard = flood_guard::off, .seed = seed});
        CHECK(outvoted_count(g, plain.partition) == 0);
        const auto guarded = lpa(as_if_large(g), {.guard = flood_guard::on, .seed = seed});
        CHECK(tempted_count(g, guarded.partition) == 0);
    }
}

TEST_CASE("lpa: a first label is the first of a node and its heavier neighbours") {
    detail::thread_team alone;
    for (node_id seed = 0; seed < 6; ++seed) {
        const csr_graph g = random_graph(
            seed, {.nodes = 80, .edges = 40U << seed, .weighted = seed % 2 == 1, .loops = true});
        const auto labels = detail::first_labels(g, seed, alone);
        for (node_id v = 0; v < g.node_count(); ++v) {
            double heaviest = 0;
            detail::for_each_link(g, v,
                                  [&](node_id, double w) { heaviest = std::max(heaviest, w); });
            std::vector<node_id> choices{v};
            detail::for_each_link(
                g, v, [&](node_id u, double w) { choices.push_back(2 * w > heaviest ? u : v); });
            REQUIRE(labels[v] == std::ranges::max(choices, {}, [&](node_id u) {
                        return detail::tie_rank(u, seed);
                    }));
        }
    }
}

} // namespace kith::test
