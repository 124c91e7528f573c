#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/detect/lpa.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/graph/builder.hpp>
#include <kith/metrics/nmi.hpp>

namespace kith::test {

namespace {

/// The nodes that the guarded rule would move.
node_id tempted_count(const csr_graph& g, const partition& p) {
    std::vector<double> volume(p.community_count());
    double total = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        volume[p[v]] += detail::volume_of(g, v);
        total += detail::volume_of(g, v);
    }
    node_id count = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        const double degree = detail::volume_of(g, v);
        auto votes = votes_around(g, p, v);
        const double own = votes[p[v]] - (degree * (volume[p[v]] - degree) / total);
        count += static_cast<node_id>(std::ranges::any_of(votes, [&](const auto& vote) {
            return vote.second - (degree * volume[vote.first] / total) > own + 1e-7;
        }));
    }
    return count;
}

} // namespace

TEST_CASE("lpa: converged means that every node holds a best label") {
    for (node_id seed = 0; seed < 16; ++seed) {
        const node_id n = seed < 12 ? 100 : 3000; // the larger ones are swept in blocks
        const csr_graph g = random_graph(seed, {.nodes = n,
                                                .edges = n * (1 + (seed % 4)),
                                                .groups = n / 15,
                                                .weighted = seed % 2 == 1,
                                                .loops = seed % 3 == 0});
        const auto plain = lpa(g, {.guard = flood_guard::off, .seed = seed});
        const auto guarded = lpa(g, {.guard = flood_guard::on, .seed = seed});
        INFO("seed " << seed);
        CHECK((plain.converged() && !plain.guarded && guarded.converged() && guarded.guarded));
        CHECK(outvoted_count(g, plain.partition) == 0);
        CHECK(tempted_count(g, guarded.partition) == 0);
        CHECK(all_connected(g, cover(plain.partition)));
        CHECK(all_connected(g, cover(guarded.partition)));
    }
}

TEST_CASE("lpa: converges where neighbours share a block") {
    for (const csr_graph& g : {path(5000), grid(70), ring_of_cliques(800, 4)}) {
        const auto found = lpa(g);
        CHECK((found.converged() && outvoted_count(g, found.partition) == 0));
    }
}

TEST_CASE("lpa: the flood guard steps in only when one label floods") {
    const auto noisy = generate_lfr({.nodes = 2000, .mu = 0.6, .seed = 1});
    CHECK(lpa(noisy.graph, {.guard = flood_guard::off}).partition.community_count() == 1);
    const auto rescued = lpa(noisy.graph);
    CHECK(rescued.guarded);
    CHECK(nmi(rescued.partition, noisy.truth.strongest()) > 0.85);

    const auto clear = generate_lfr({.nodes = 2000, .mu = 0.2, .seed = 1});
    const auto found = lpa(clear.graph);
    CHECK_FALSE(found.guarded);
    CHECK(nmi(found.partition, clear.truth.strongest()) > 0.99);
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

TEST_CASE("lpa: no sleeping node is outvoted, though many move at once") {
    // Few neighbours make for swaps within a sub-round, and for labels that only just hold.
    for (node_id seed = 0; seed < (full_size ? 40U : 4U); ++seed) {
        const csr_graph g = random_graph(seed, {.nodes = 4000,
                                                .edges = 2000 * (2 + (seed % 8)),
                                                .groups = 400,
                                                .loops = seed % 2 == 0});
        // Without the final split, which could hide a node that was left behind.
        detail::thread_team alone;
        const detail::run_context run(alone);
        detail::sweeper nodes(g, detail::identity(g.node_count()), run);
        detail::majority_rule rule(g);
        for (std::uint64_t sweep = 0; nodes.sweep(rule, detail::subseed(seed, sweep)) != 0;
             ++sweep) {
            REQUIRE(sweep < 1000);
        }
        INFO("seed " << seed);
        CHECK(outvoted_count(g, partition(nodes.labels())) == 0);
    }
}

TEST_CASE("lpa: a plain run gives one result at any thread count") {
    const csr_graph g = random_graph(3, {.nodes = 40'000, .edges = 200'000, .groups = 2000});
    const auto with = [&](unsigned threads) {
        // lpa itself would keep a graph of this size on one thread.
        return detail::with_team(threads, std::uint64_t{1} << 30U, [&](detail::thread_team& team) {
            return detail::propagate(g, {.guard = flood_guard::off}, detail::run_context(team))
                .partition;
        });
    };
    const partition found = lpa(g, {.guard = flood_guard::off}).partition;
    CHECK((with(2) == found && with(7) == found));
}

TEST_CASE("lpa: the head start is the first of a node and its heaviest neighbours") {
    detail::thread_team alone;
    for (node_id seed = 0; seed < 6; ++seed) {
        const csr_graph g = random_graph(
            seed, {.nodes = 80, .edges = 40U << seed, .weighted = seed % 2 == 1, .loops = true});
        const auto labels = detail::head_start(g, seed, alone);
        for (node_id v = 0; v < g.node_count(); ++v) {
            std::map<double, std::vector<node_id>> by_weight{{0, {}}};
            detail::for_each_link(g, v, [&](node_id u, double w) { by_weight[w].push_back(u); });
            std::vector<node_id> choices = by_weight.rbegin()->second;
            choices.push_back(v);
            REQUIRE(labels[v] == std::ranges::max(choices, {}, [&](node_id u) {
                        return detail::tie_rank(u, seed);
                    }));
        }
    }
}

} // namespace kith::test
