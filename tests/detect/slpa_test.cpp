#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/detect/slpa.hpp>
#include <kith/engine/overlap/label_store.hpp>
#include <kith/engine/overlap/speaking.hpp>
#include <kith/engine/voting/tie_break.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/metrics/overlapping_nmi.hpp>

#include <map>
#include <set>

namespace kith::test {

namespace {

/// Each node's memory, with a map for each listener. Only the draws are the library's.
std::vector<std::vector<node_id>> slow_memories(const csr_graph& g, std::size_t rounds) {
    std::vector<std::vector<node_id>> memories(g.node_count());
    for (node_id v = 0; v < memories.size(); ++v) {
        memories[v] = {v};
    }
    for (std::size_t round = 1; round <= rounds; ++round) {
        for (node_id v = 0; v < memories.size(); ++v) {
            const std::uint64_t salt = detail::subseed(round, v);
            std::map<node_id, double> heard;
            detail::for_each_link(g, v, [&](node_id u, double weight) {
                heard[memories[u][((detail::subseed(salt, u) >> 32U) * round) >> 32U]] += weight;
            });
            std::map<double, std::vector<node_id>> by_weight{{0, {memories[v].back()}}};
            std::ranges::for_each(heard, [&](auto x) { by_weight[x.second].push_back(x.first); });
            memories[v].push_back(detail::random_label(by_weight.rbegin()->second, salt));
        }
    }
    return memories;
}

} // namespace

TEST_CASE("slpa keeps the labels of a version with a list for each node") {
    detail::thread_team alone;
    for (node_id seed = 0; seed < 6; ++seed) {
        const csr_graph g = random_graph(
            seed, {.edges = 60 + (50 * seed), .weighted = seed % 2 == 0, .loops = true});
        const std::size_t rounds = seed < 4 ? 19 : 119; // the latter outlast a memory's summary
        detail::speaking_rounds speaking(g, false, alone);
        for (std::uint64_t round = 1; round <= rounds; ++round) {
            speaking.listen(round);
        }
        const detail::label_store store = speaking.memories().kept(0.1, alone);
        const auto slow = slow_memories(g, rounds);
        for (node_id v = 0; v < g.node_count(); ++v) {
            std::set<node_id> expected(slow[v].begin(), slow[v].end());
            std::erase_if(expected, [&](node_id label) {
                return 10 * std::ranges::count(slow[v], label) < std::ssize(slow[v]);
            });
            std::set<node_id> kept;
            store.for_each(v, [&](node_id label, double) { kept.insert(label); });
            REQUIRE(kept == expected);
        }
    }
}

TEST_CASE("slpa gives a flooded run up for the guarded one") {
    const auto noisy = generate_lfr({.nodes = 400, .mu = 0.55, .seed = 4});
    std::uint64_t plain_rounds = 0;
    const auto found = slpa(noisy.graph, {.progress = [&](const progress_report& report) {
                                plain_rounds += report.stage == "round" ? 1U : 0U;
                            }});
    CHECK(found.cover == slpa(noisy.graph, {.guard = flood_guard::on}).cover);
    CHECK((found.guarded && plain_rounds < 100));
}

TEST_CASE("slpa finds planted overlaps, and none above a threshold of a half") {
    const auto planted = generate_lfr(
        {.nodes = 500, .degree = 25, .mu = 0.1, .max_size = 50, .overlapping_nodes = 50});
    const cover found = slpa(planted.graph).cover;
    CHECK((overlapping_nmi(found, planted.truth) > 0.9 && found.overlapping_count() > 20));
    CHECK(slpa(planted.graph, {.threshold = 0.51}).cover.overlapping_count() == 0);
}

} // namespace kith::test
