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
    std::vector<std::uint32_t> labels(34, none);
    labels[0] = 10;
    labels[33] = 20;
    const auto found = lpa(bundled("karate").graph, {.labels = labels, .fixed = {0, 33}});
    CHECK(found.labels == std::vector<std::uint32_t>{10, 20});
    CHECK(nmi(found.partition, bundled("karate").truth) > 0.7);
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

TEST_CASE("vote counting equals a map at every list length") {
    detail::random_source random(1);
    detail::vote_counter counter;
    for (std::size_t length = 0; length < 300; ++length) {
        std::vector<node_id> cast(detail::padded(length), none);
        std::map<node_id, std::size_t> votes;
        for (std::size_t i = 0; i < length; ++i) {
            if (random.below(10U) != 0) {
                ++votes[cast[i] = random.below(static_cast<node_id>(2 + (length / 3)))];
            }
        }
        const std::uint64_t salt = random.next();
        std::pair<std::size_t, std::uint32_t> top;
        node_id leader = 0;
        for (const auto& [label, count] : votes) {
            if (const std::pair key(count, detail::tie_rank(label, salt)); key > top) {
                top = key;
                leader = label;
            }
        }
        const detail::ballots listed(cast.data(), length);
        std::map<node_id, std::size_t> tallied;
        counter.tally(listed, [&](const auto& for_each) {
            for_each([&](node_id label, auto count) {
                tallied[label] = std::max(tallied[label], static_cast<std::size_t>(count));
            });
            return 0;
        });
        CHECK(tallied == votes);
        CHECK(counter.elect(listed, 1, salt) == (votes[1] == top.first ? 1 : leader));
    }
}

} // namespace kith::test
