// fgsb and link-communities.
#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/plain_gsb.hpp"

#include <kith/detail/combinatorics.hpp>
#include <kith/detect/link_communities.hpp>
#include <kith/engine/blocks/em.hpp>
#include <kith/engine/blocks/group_merger.hpp>
#include <kith/generate/block_model.hpp>
#include <kith/metrics/nmi.hpp>

namespace kith::test {

namespace {

double largest_gap(const detail::block_parameters& a, const detail::block_parameters& b) {
    double gap = 0;
    const auto compare = [&](const detail::padded_table& x, const detail::padded_table& y) {
        for (std::size_t i = 0; i < x.values().size(); ++i) {
            gap = std::max(gap, std::abs(x.values()[i] - y.values()[i]));
        }
    };
    compare(a.w, b.w);
    compare(a.picks[0], b.picks[0]);
    compare(a.picks.back(), b.picks.back());
    return gap;
}

csr_graph graph_of_kind(node_id kind) {
    return random_graph(kind, {.nodes = 40,
                               .edges = 150,
                               .weighted = kind % 2 == 1,
                               .loops = true,
                               .kind = kind % 4 < 2 ? direction::undirected : direction::directed});
}

double linked_nmi(const known_network& net, const fgsb_result& found) {
    std::vector<node_id> linked;
    for (node_id v = 0; v < net.graph.node_count(); ++v) {
        if (found.group_of[found.partition[v]] != none) {
            linked.push_back(v);
        }
    }
    return nmi(cover(found.partition).restricted_to(linked).strongest(),
               cover(net.truth).restricted_to(linked).strongest());
}

} // namespace

TEST_CASE("fgsb equals the plain K*K step at every step and the likelihood never falls") {
    detail::thread_team alone;
    const detail::run_context run(alone);
    node_id kind = 0;
    for (const std::size_t k : {2U, 3U, 5U, 4U, 9U, 16U, 18U, 1U}) {
        const csr_graph g = graph_of_kind(kind++);
        const detail::block_data data(g, alone);
        const detail::block_em em(data, {}, run);
        detail::block_parameters fast = random_parameters(data, k, kind);
        detail::block_parameters slow = fast;
        double previous = -1e300;
        for (int step = 0; step < 6; ++step) {
            detail::block_parameters next(data, k);
            const double likelihood = em.step(fast, next);
            fast = next;
            INFO("k " << k << ", step " << step);
            CHECK(likelihood == close_to(plain_gsb_step(data, slow), 1e-8));
            CHECK(largest_gap(fast, slow) < 1e-11);
            CHECK(likelihood >= previous - 1e-9);
            previous = likelihood;
        }
    }
}

TEST_CASE("fgsb: extrapolation never lowers the likelihood") {
    for (node_id kind = 0; kind < 4; ++kind) {
        double previous = -1e300;
        for (std::uint64_t steps = 1; steps < 16; ++steps) {
            const double likelihood =
                fgsb(graph_of_kind(kind), {.k = 3, .restarts = 1, .max_iterations = steps})
                    .log_likelihood;
            CHECK(likelihood >= previous - 1e-9);
            previous = likelihood;
        }
    }
}

TEST_CASE("fgsb: retired arcs still count in the step and the likelihood") {
    detail::thread_team alone;
    const detail::run_context run(alone);
    for (node_id kind = 0; kind < 4; ++kind) {
        const csr_graph g = graph_of_kind(kind);
        const detail::block_data data(g, alone);
        detail::block_em retiring(data, {.threshold = 0.2}, run);
        const detail::block_em keeping(data, {.threshold = 0.2}, run);
        detail::block_parameters now = random_parameters(data, 3, kind);
        detail::block_parameters next = now;
        for (int step = 0; step < 60; ++step) {
            detail::block_parameters expected = now;
            retiring.retire_arcs(now);
            REQUIRE(retiring.step(now, next) == close_to(keeping.step(now, expected), 1e-8));
            REQUIRE(largest_gap(next, expected) < 1e-11);
            now = next;
        }
        detail::retired_arcs retired(data);
        retired.update(now);
        CHECK(retired.active(0).targets().size() < g.targets().size());
    }
}

TEST_CASE("fgsb recovers planted bipartite and core-periphery and cyclic blocks") {
    using enum block_structure;
    for (const block_preset_options& preset :
         {block_preset_options{.structure = bipartite, .nodes = 200},
          block_preset_options{.structure = core_periphery, .nodes = 300},
          block_preset_options{
              .structure = cycle, .nodes = 210, .blocks = 3, .direction = direction::directed}}) {
        const auto planted = generate_blocks(block_preset(preset), 1);
        for (const double threshold : {0.0, 0.001}) {
            const auto found =
                fgsb(planted.graph, {.k = preset.blocks, .restarts = 6, .threshold = threshold});
            INFO(preset.nodes << " nodes, threshold " << threshold);
            CHECK(nmi(found.partition, planted.truth) > 0.95);
            CHECK((preset.structure == core_periphery || found.block_matrix[0][0] < 0.06));
        }
    }
}

TEST_CASE("the description length of two joined cliques") {
    for (const double x : {0.0, 0.5, 3.0, 15.5, 16.0, 1e6}) {
        CHECK(detail::log_factorial(x) == close_to(std::lgamma(x + 1), 1e-8));
    }
    // Groups: 9 sizes, 252 ways to fill them. Counts: 253 ways. Degrees: 12650 ways a group.
    const double wiring = 2 * (std::lgamma(22) - std::lgamma(11) - (10 * std::log(2)));
    CHECK(fgsb(ring_of_cliques(2, 5)).description_length ==
          close_to(std::log(9.0 * 252 * 253 * 12650 * 12650) + wiring));
}

TEST_CASE("fgsb finds the planted k") {
    for (const community_id k : {2U, 3U, 5U, 8U}) {
        if (!full_size && k > 3) {
            break;
        }
        const auto planted =
            generate_blocks(block_preset({.nodes = 24 * k, .blocks = k, .degree = 12}), k);
        CHECK(fgsb(planted.graph, {.restarts = 3}).partition == planted.truth);
    }
}

TEST_CASE("the block models say when more groups than max_k would fit better") {
    const csr_graph g =
        generate_blocks(block_preset({.nodes = 200, .blocks = 5, .degree = 12}), 1).graph;
    const auto capped = link_communities(g, {.max_k = 4, .restarts = 1});
    CHECK((capped.wants_more_groups && capped.block_matrix.size() == 4));
    CHECK_FALSE(link_communities(g, {.max_k = 5, .restarts = 1}).wants_more_groups);
    CHECK_FALSE(link_communities(g, {.k = 2, .restarts = 1}).wants_more_groups);
}

TEST_CASE("without k, fgsb finds groups that do not link inward") {
    for (const block_preset_options& preset :
         {block_preset_options{.structure = block_structure::bipartite, .nodes = 200},
          block_preset_options{.structure = block_structure::cycle,
                               .nodes = 210,
                               .blocks = 3,
                               .direction = direction::directed}}) {
        const auto planted = generate_blocks(block_preset(preset), 1);
        CHECK(nmi(fgsb(planted.graph, {.restarts = 1}).partition, planted.truth) > 0.95);
    }
}

TEST_CASE("merges and moves bring split and stray nodes back to their planted groups") {
    detail::thread_team alone;
    for (const direction kind : {direction::undirected, direction::directed}) {
        const auto planted = generate_blocks(
            block_preset({.nodes = 240, .blocks = 4, .degree = 20, .direction = kind}), 2);
        const detail::block_data data(planted.graph, alone);
        std::vector<community_id> split(240);
        std::vector<community_id> strayed(240);
        for (node_id v = 0; v < 240; ++v) {
            split[v] = (3 * planted.truth[v]) + (v % 3);
            strayed[v] = v == 7 ? 4 : (planted.truth[v] + (v % 5 == 0 ? 1 : 0)) % 4;
        }
        CHECK(partition(detail::merged(data, {data, split}, 4).of) == planted.truth);
        CHECK(partition(
                  detail::settled(data, {data, strayed}, false, detail::run_context(alone)).of) ==
              planted.truth);
    }
}

TEST_CASE("without k, the block models split small real networks and no random ones") {
    CHECK(link_communities(bundled("karate").graph, {.restarts = 4}).partition ==
          bundled("karate").truth);
    if (full_size) {
        CHECK(fgsb(bundled("karate").graph).block_matrix.size() == 2);
        CHECK(fgsb(bundled("adjnoun").graph).block_matrix.size() == 2);
        CHECK(fgsb(ring_of_cliques(16, 5)).block_matrix.size() == 16);
    }
    for (node_id seed = 0; seed < (full_size ? 6 : 1); ++seed) {
        const node_id n = 34 + (20 * seed);
        CHECK(fgsb(random_graph(seed, {.nodes = n, .edges = 3 * n, .groups = 1}))
                  .block_matrix.size() == 1);
    }
}

TEST_CASE("fgsb finds the known groups with only k given") {
    for (const auto& [name, k, least] :
         {std::tuple("karate", 2U, 1.0), std::tuple("dolphins", 2U, 0.888),
          std::tuple("football", 12U, 0.90), std::tuple("adjnoun", 2U, 0.508),
          std::tuple("polblogs", 2U, 0.68)}) {
        const known_network& net = bundled(name);
        const std::uint64_t seeds_if_slow = net.graph.node_count() < 100 ? 1 : 0;
        for (std::uint64_t seed = 0; seed < (full_size ? 10 : seeds_if_slow); ++seed) {
            INFO(name << ", seed " << seed);
            CHECK(linked_nmi(net, fgsb(net.graph, {.k = k, .seed = seed})) >= least);
        }
    }
}

TEST_CASE("link-communities finds the karate factions but not adjectives and nouns") {
    CHECK(link_communities(bundled("karate").graph, {.k = 2}).partition == bundled("karate").truth);
    const auto found = link_communities(bundled("adjnoun").graph, {.k = 2});
    CHECK(nmi(found.partition, bundled("adjnoun").truth) < 0.05);
    CHECK(found.block_matrix[0][1] == 0);
}

TEST_CASE("fgsb: the parts of the result agree") {
    csr_graph g = bundled("karate").graph;
    g.add_isolated_nodes(2);
    const auto found = fgsb(g, {.k = 2});
    CHECK(found.log_likelihood == close_to(-945.99, 0.05));
    CHECK(found.unlinked == 2);
    CHECK(found.group_of == std::vector<community_id>{0, 1, none});
    CHECK(found.memberships[0][0] + found.memberships[0][1] == close_to(1));
    CHECK(found.sending[2][0] == close_to(found.receiving[2][0]));
    CHECK(found.memberships[35][0] == 0);
    CHECK(found.cover.overlapping_count() > 0);
    CHECK(found.block_matrix[0][0] + (2 * found.block_matrix[0][1]) + found.block_matrix[1][1] ==
          close_to(1));
}

} // namespace kith::test
