// The block model and the tagged network.
#include "support/catch.hpp"

#include <kith/generate/block_model.hpp>
#include <kith/generate/tagged.hpp>

namespace kith::test {

TEST_CASE("the block model links each pair of blocks at its rate") {
    for (const direction kind : {direction::undirected, direction::directed}) {
        const double back = kind == direction::directed ? 0.02 : 0.1;
        const block_model model{{100, 200, 10}, {{0.3, 0.1, 0}, {back, 0, 1}, {0, 1, 1}}, kind};
        const auto made = generate_blocks(model, 1);
        std::array<std::array<double, 3>, 3> arcs{};
        for (node_id v = 0; v < made.graph.node_count(); ++v) {
            for (const node_id u : made.graph.neighbours(v)) {
                ++arcs[made.block[v]][made.block[u]];
            }
        }
        for (std::size_t r = 0; r < 3; ++r) {
            for (std::size_t s = 0; s < 3; ++s) {
                const double pairs = model.sizes[r] * (model.sizes[s] - (r == s ? 1.0 : 0));
                const double p = model.probabilities[r][s];
                CHECK(arcs[r][s] == close_to(pairs * p, 4 * std::sqrt(2 * pairs * p * (1 - p))));
            }
        }
        CHECK((made.truth == partition(made.block) && made.graph.self_loop_count() == 0));
    }
}

TEST_CASE("block presets have the degree and mixing asked for") {
    using enum block_structure;
    for (const block_structure structure : {assortative, bipartite, core_periphery}) {
        const auto made = generate_blocks(block_preset({.structure = structure, .mixing = 0.1}));
        double against = 0;
        detail::for_each_edge(made.graph, [&](node_id u, node_id v, double) {
            const community_id sum = made.block[u] + made.block[v];
            against += (structure == assortative ? sum == 1
                        : structure == bipartite ? sum != 1
                                                 : sum == 2)
                           ? 1
                           : 0;
        });
        const auto edges = static_cast<double>(made.graph.edge_count());
        CHECK(edges == close_to(10'000, 400));
        CHECK(against / edges == close_to(0.1, 0.015));
    }
    CHECK_THROWS_WITH(block_preset({.structure = bipartite, .blocks = 3}), mentions("even"));
    CHECK_THROWS_WITH(generate_blocks({{2, 2}, {{0, 1}, {0.5, 0}}}), mentions("block 0 to 1"));
}

TEST_CASE("a tagged network has overlaps and follows and tags of falling popularity") {
    const auto made = generate_tagged({.users = 2000, .groups = 2});
    CHECK((made.graph.is_directed() && made.truth.community_count() == 2));
    CHECK(made.truth.overlapping_count() == 200);
    CHECK(static_cast<double>(made.graph.edge_count()) == close_to(20'000, 500));
    const auto holders = detail::holders_of(made.tags);
    const auto held = [&](const char* name) {
        return static_cast<double>(holders[made.tags.names().find(name).value()].size());
    };
    CHECK(held("group0-0") / 1100 == close_to(0.8, 0.05));
    CHECK(held("group0-3") / 1100 == close_to(0.2, 0.05));
    CHECK(held("noise-0") > held("noise-9"));
    CHECK_THROWS_WITH(generate_tagged({.groups = 0}), mentions("groups is 0"));
}

} // namespace kith::test
