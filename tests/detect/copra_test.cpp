// copra and ocdabslp.
#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/detail/run_context.hpp>
#include <kith/detect/copra.hpp>
#include <kith/detect/ocdabslp.hpp>
#include <kith/engine/influence/node_influence.hpp>
#include <kith/engine/overlap/cover_score.hpp>
#include <kith/engine/overlap/label_store.hpp>
#include <kith/engine/overlap/synchronous.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/graph/builder.hpp>
#include <kith/metrics/contingency.hpp>
#include <kith/metrics/overlapping_modularity.hpp>
#include <kith/metrics/overlapping_nmi.hpp>

namespace kith::test {

namespace {

using strengths = std::map<node_id, double>;

strengths slow_election(const csr_graph& g, const std::vector<strengths>& held, node_id v,
                        node_id most, bool self_vote, std::span<const double> pull,
                        const strengths& charges) {
    std::map<node_id, double> voters;
    double total = 0;
    for_each_arc(g, v, [&](node_id u, double w) { total += voters[u] = w; });
    if (voters.empty()) {
        return held[v];
    }
    const double degree = total;
    if (const double mean = total / static_cast<double>(voters.size()); self_vote) {
        total += voters[v] = mean;
    }
    strengths mean;
    strengths pulled;
    for (const auto& [u, weight] : voters) {
        for (const auto& [label, strength] : held[u]) {
            mean[label] += weight * strength / total;
            pulled[label] += weight * strength * pull[u];
        }
    }
    for (auto& [label, share] : mean) {
        share -= charges.empty() ? 0 : degree / total * charges.at(label);
    }
    strengths kept = mean;
    std::erase_if(kept, [&](const auto& x) { return x.second < (1 - 1e-9) / most; });
    if (kept.empty()) {
        kept = mean;
        for (strengths* score : {&mean, &pulled}) {
            double top = -1;
            std::ranges::for_each(kept, [&](auto x) { top = std::max(top, (*score)[x.first]); });
            std::erase_if(kept,
                          [&](auto x) { return (*score)[x.first] < top - (std::abs(top) * 1e-9); });
        }
        while (kept.size() > most) {
            kept.erase(std::prev(kept.end()));
        }
    }
    double sum = 0;
    std::ranges::for_each(kept, [&](auto x) { sum += x.second; });
    std::ranges::for_each(kept, [&](auto& x) { x.second /= sum; });
    return kept;
}

/// Each label's share of the graph's volume.
strengths volume_shares(const csr_graph& g, const std::vector<strengths>& held) {
    strengths shares;
    double total = 0;
    for (node_id v = 0; v < held.size(); ++v) {
        total += detail::volume_of(g, v);
        std::ranges::for_each(
            held[v], [&](auto x) { shares[x.first] += x.second * detail::volume_of(g, v); });
    }
    std::ranges::for_each(shares, [&](auto& x) { x.second /= total; });
    return shares;
}

/// The largest difference in any strength after some sweeps.
double gap_to_slow(const csr_graph& g, node_id most, bool self_vote, bool guarded = false) {
    detail::thread_team alone;
    const auto pull = detail::influence_model(g, alone).pulls(1);
    detail::label_store store(detail::identity(g.node_count()), most);
    const detail::run_context run(alone);
    const auto report =
        detail::synchronous_propagation(
            g, store, {(1 - detail::tolerance) / most, self_vote, pull, guarded}, run)
            .run(0, 12);
    std::vector<strengths> held(g.node_count());
    for (node_id v = 0; v < held.size(); ++v) {
        held[v][v] = 1;
    }
    for (std::uint64_t sweep = 0; sweep < report.iterations; ++sweep) {
        const std::vector<strengths> before = held;
        const strengths charges = guarded ? volume_shares(g, before) : strengths();
        for (node_id v = 0; v < held.size(); ++v) {
            held[v] = slow_election(g, before, v, most, self_vote, pull, charges);
        }
    }
    double gap = 0;
    for (node_id v = 0; v < held.size(); ++v) {
        store.for_each(v, [&](node_id label, double strength) { held[v][label] -= strength; });
        std::ranges::for_each(held[v], [&](auto x) { gap = std::max(gap, std::abs(x.second)); });
    }
    return gap;
}

void check_tidy(const csr_graph& g, const copra_result& found) {
    CHECK((found.cover.uncovered_count() == 0 && all_connected(g, found.cover)));
    double worst = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        double sum = 0;
        std::ranges::for_each(found.cover[v], [&](const membership& m) { sum += m.strength; });
        worst = std::max(worst, std::abs(sum - 1));
        REQUIRE(found.cover[v].size() <= found.max_memberships);
    }
    CHECK(worst < 1e-9);
    const auto table = cross_tabulate(found.cover, found.cover);
    CHECK(std::ranges::none_of(table.cells, [&](const auto& cell) {
        const node_id a = table.row_sizes[cell.row];
        const node_id b = table.column_sizes[cell.column];
        return cell.row != cell.column && (cell.count == a || 3 * cell.count >= a + b);
    }));
}

} // namespace

TEST_CASE("overlapping propagation equals a version with a map for each node") {
    auto graphs = random_and_tied_graphs();
    graphs.push_back(random_graph(1, {.weighted = true}));
    graphs.push_back(random_graph(2, {.nodes = 60, .edges = 1500}));
    graphs.push_back(complete_bipartite(2, 300));
    for (const csr_graph& g : graphs) {
        for (const node_id most : {1U, 2U, 5U}) {
            INFO(g.node_count() << " nodes, " << g.edge_count() << " edges, v " << most);
            CHECK(gap_to_slow(g, most, true) < 1e-7);
            CHECK(gap_to_slow(g, most, false) < 1e-7);
            CHECK(gap_to_slow(g, most, true, true) < 1e-7);
        }
    }
}

TEST_CASE("copra and ocdabslp: communities are connected and none is nearly another") {
    for (const csr_graph& g : random_and_tied_graphs()) {
        check_tidy(g, copra(g, {.max_memberships = 3}));
        check_tidy(g, ocdabslp(g, {.max_memberships = 4, .alpha = 1}));
        check_tidy(g, copra(g));
    }
}

TEST_CASE("a cover's score starts from its overlapping modularity") {
    detail::thread_team alone;
    for (node_id seed = 0; seed < 4; ++seed) {
        const csr_graph g = random_graph(seed, {.weighted = seed % 2 == 0, .loops = true});
        const cover found =
            copra(g, {.max_memberships = 8, .max_iterations = 3, .guard = flood_guard::on}).cover;
        REQUIRE(found.overlapping_count() > 0);
        CHECK(detail::score_cover(g, found, alone).modularity ==
              close_to(overlapping_modularity(g, found)));
    }
}

TEST_CASE("copra: one run through all v finds heavy overlap, and the modularity of any one v") {
    const auto planted =
        generate_lfr({.nodes = 500, .mu = 0.1, .max_size = 50, .overlapping_nodes = 200});
    CHECK(overlapping_nmi(copra(planted.graph).cover, planted.truth) > 0.9);
    for (const char* name : {"karate", "dolphins", "football"}) {
        const csr_graph& g = bundled(name).graph;
        const double found = overlapping_modularity(g, copra(g).cover);
        for (const node_id v : {2U, 3U, 4U, 6U, 8U}) {
            CHECK(found > overlapping_modularity(g, copra(g, {.max_memberships = v}).cover) - 0.01);
        }
    }
}

TEST_CASE("copra: a node shared by two cliques is in both by half") {
    graph_builder builder;
    for (node_id v = 0; v < 11; ++v) {
        for (node_id u = v <= 5 ? 0 : 5; u < v; ++u) {
            builder.add_edge(u, v);
        }
    }
    const cover found = copra(builder.build(), {.max_memberships = 3}).cover;
    REQUIRE(found.communities() ==
            std::vector<std::vector<node_id>>{{0, 1, 2, 3, 4, 5}, {5, 6, 7, 8, 9, 10}});
    CHECK(found[5][0].strength == close_to(0.5, 0.05));
}

TEST_CASE("copra and ocdabslp do not stop while a star's leaves still hold their own labels") {
    for (const node_id most : {2U, 4U, 8U}) {
        CHECK(copra(star(40), {.max_memberships = most}).cover.community_count() == 1);
        CHECK(ocdabslp(star(40), {.max_memberships = most, .alpha = 1}).cover.community_count() ==
              1);
    }
}

TEST_CASE("ocdabslp: the defaults find real and planted overlaps") {
    for (const auto& [name, least] : {std::pair("karate", 0.40), std::pair("dolphins", 0.50)}) {
        const csr_graph& g = bundled(name).graph;
        CHECK(overlapping_modularity(g, ocdabslp(g).cover) >= least);
    }
    const auto planted = generate_lfr({.mu = 0.1, .max_size = 50, .overlapping_nodes = 100});
    const auto found = ocdabslp(planted.graph);
    CHECK(overlapping_nmi(found.cover, planted.truth) >= 0.98);
    CHECK(found.max_memberships > 2);
}

TEST_CASE("copra and ocdabslp: the printed rule never merges a single edge") {
    CHECK(copra(path(2), {.as_printed = true}).cover.community_count() == 2);
    CHECK(ocdabslp(path(2), {.max_memberships = 2, .alpha = 1, .as_printed = true})
              .cover.community_count() == 2);
    CHECK_THROWS_WITH(copra(path(2), {.max_memberships = 0}), mentions("max_memberships is 0"));
}

} // namespace kith::test
