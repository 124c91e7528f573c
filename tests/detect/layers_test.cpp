#include "support/catch.hpp"
#include "support/layers.hpp"
#include "support/methods.hpp"

#include <kith/detect/multiplex.hpp>
#include <kith/detect/slices.hpp>
#include <kith/graph/builder.hpp>

namespace kith::test {

namespace {

/// Cliques on these runs of nodes.
weighted_lists cliques_on(std::size_t n, std::initializer_list<std::pair<int, int>> runs) {
    std::vector<edge> edges;
    for (const auto& [first, end] : runs) {
        for (int v = first; v < end; ++v) {
            for (int u = first; u < v; ++u) {
                edges.push_back({u, v});
            }
        }
    }
    return lists_of(n, edges);
}

} // namespace

TEST_CASE("layers and slices: each objective's quality is the slow one") {
    for (quality_options o : all_objectives) {
        const std::vector<csr_graph> graphs = layers_to_suit(o, 3, 14);
        leiden_options asked = options_for(o);
        asked.restarts = 1;
        const auto check = [&](const auto& found, const auto& slow) {
            const double best = slow(graphs, found.partition, o);
            const partition other = random_partition(1, found.partition.node_count(), 3);
            const double quality = o.coupling ? slices_quality(graphs, other, o).quality
                                              : multiplex_quality(graphs, other, o).quality;
            CHECK(found.quality * slow(graphs, other, o) == close_to(quality * best));
            CHECK(found.quality > quality);
            CHECK((o.objective != objective::cpm || found.quality == close_to(best)));
        };
        asked.layer_weights = o.layer_weights = {2, -0.5, 1};
        check(multiplex(graphs, asked), slow_multiplex);
        asked.layer_weights = o.layer_weights = {};
        asked.coupling = o.coupling = 0.4;
        check(slices(graphs, asked), slow_slices);
    }
}

TEST_CASE("layers and slices: one of them gives leiden's answer") {
    const csr_graph& g = bundled("dolphins").graph;
    const leiden_result plain = leiden(g, {.restarts = 1, .seed = 4});
    const multiplex_result one = multiplex({g}, {.restarts = 1, .seed = 4});
    CHECK((one.partition == plain.partition && one.quality == close_to(plain.modularity)));
    CHECK(slices({g}, {.restarts = 1, .seed = 4}).partition == plain.partition);
    const multiplex_result beside_empty =
        multiplex({g, graph_builder(62).build()}, {.restarts = 1});
    CHECK((beside_empty.layer_modularity[1] == 0 && beside_empty.quality > 0.51));
    CHECK(slices({g, g, g}, {.restarts = 1, .coupling = 0}).modularity > 0.52);
    CHECK(slices(std::vector<csr_graph>()).slices.empty());
}

TEST_CASE("multiplex: a layer's weight decides, and a negative one pulls apart") {
    const std::vector layers{cliques_on(12, {{0, 6}, {6, 12}}),
                             cliques_on(12, {{0, 3}, {3, 9}, {9, 12}})};
    CHECK(multiplex(layers, {.layer_weights = {5, 1}}).partition.sizes() ==
          std::vector<node_id>{6, 6});
    CHECK(multiplex(layers, {.layer_weights = {1, 5}}).partition.sizes() ==
          std::vector<node_id>{3, 6, 3});
    const partition apart = multiplex(layers, {.layer_weights = {1, -5}}).partition;
    CHECK((apart[0] != apart[1] && apart[3] != apart[4]));
    CHECK(multiplex(layers, {.k = 3}).partition.community_count() == 3);
}

TEST_CASE("slices: events say what happened, and an absence is none") {
    using enum event_kind;
    using events = std::vector<community_event>;
    const slices_result found = slices(
        std::vector{cliques_on(24, {{0, 6}, {6, 10}, {10, 18}}), cliques_on(24, {{0, 6}, {6, 10}}),
                    cliques_on(24, {{0, 10}, {10, 18}}), cliques_on(24, {{0, 10}, {18, 24}})},
        {.coupling = 0.5});
    CHECK(found.slices[1].events.empty());
    CHECK(found.slices[2].events == events{{merged, {0, 1}, {0}}});
    CHECK(found.slices[3].events == events{{born, {}, {3}}, {died, {2}, {}}});
    CHECK((found.slices[1].community_of(10) == none && found.slices[2].community_of(10) == 2));
}

TEST_CASE("layers and slices: one answer at any scale of the weights and any thread count") {
    const node_id n = full_size ? 9'000 : 100;
    std::vector<csr_graph> graphs;
    std::vector<weighted_lists> scaled;
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        graphs.push_back(random_graph(seed, {.nodes = n, .edges = 3 * n, .groups = n / 20}));
        scaled.push_back(lists_of(graphs.back(), 1024));
    }
    CHECK(slices(graphs, {.restarts = 1, .threads = 1}).partition ==
          slices(scaled, {.restarts = 1, .threads = 3}).partition);
    CHECK(multiplex(graphs, {.restarts = 1, .threads = 1}).partition ==
          multiplex(scaled, {.restarts = 1, .threads = 3}).partition);
}

TEST_CASE("layers and slices: options that clash are named") {
    const std::vector graphs{path(4), path(4)};
    CHECK_THROWS_WITH(multiplex({path(4), path(5)}), mentions("graph 0 has 4 and graph 1 has 5"));
    CHECK_THROWS_WITH(multiplex(graphs, {.layer_weights = {1}}), mentions("1 values for 2 layers"));
    CHECK_THROWS_WITH(multiplex(graphs, {.layer_weights = {0, 0}}), mentions("every layer 0"));
    CHECK_THROWS_WITH(multiplex(graphs, {.split_above = 2}), mentions("with split_above"));
    CHECK_THROWS_WITH(slices(graphs, {.k = 2}), mentions("slices cannot be combined with k"));
    CHECK_THROWS_WITH(slices(graphs, {.coupling = -1}), mentions("coupling is -1"));
    CHECK_THROWS_WITH(leiden(graphs[0], {.coupling = 1}), mentions("only to slices"));
    CHECK_THROWS_WITH(leiden(graphs[0], {.k = 2, .split_above = 2}), mentions("with k"));
}

TEST_CASE("leiden: split_above gives the tree of runs on each large community's own graph") {
    const csr_graph g =
        random_graph(2, {.nodes = 150, .edges = 500, .weighted = true, .loops = true});
    const leiden_result found = leiden(g, {.restarts = 1, .max_iterations = 3, .split_above = 8});
    REQUIRE(found.levels.size() > 2);
    CHECK(found.levels.back() == leiden(g, {.restarts = 1, .max_iterations = 3}).partition);
    CHECK((found.partition == found.levels[0] &&
           found.modularity == close_to(modularity(g, found.partition))));
    for (std::size_t depth = 0; depth < found.levels.size(); ++depth) {
        for (const std::vector<node_id>& members : found.levels[depth].communities()) {
            weighted_lists inside(members.size());
            std::vector<community_id> parts;
            for (const node_id v : members) {
                for_each_arc(g, v, [&](node_id u, double weight) {
                    if (const auto at = std::ranges::find(members, u); at != members.end()) {
                        inside[parts.size()].emplace_back(static_cast<int>(at - members.begin()),
                                                          weight);
                    }
                });
                parts.push_back(found.levels[depth == 0 ? 0 : depth - 1][v]);
            }
            CHECK(partition(parts) ==
                  (members.size() > 8
                       ? leiden(inside, {.restarts = 1, .max_iterations = 3}).partition
                       : partition(std::vector<int>(members.size()))));
        }
    }
}

TEST_CASE("leiden: node sizes count under CPM and in the limits") {
    const csr_graph triangles = ring_of_cliques(2, 3);
    const leiden_result heavy =
        leiden(triangles,
               {.resolution = 0.5, .objective = objective::cpm, .node_sizes = {9, 1, 1, 1, 1, 1}});
    CHECK(heavy.partition.sizes()[0] == 1);
    CHECK(heavy.quality == close_to(4 - (0.5 * (36 + 1 + 3))));
    const csr_graph g = random_graph(3, {.nodes = 80, .edges = 400});
    std::vector<double> sizes;
    std::generate_n(std::back_inserter(sizes), 80, [v = 0]() mutable { return v++ % 5; });
    for (const auto k : {std::optional<community_id>(), std::optional(8U)}) {
        const partition p =
            leiden(g, {.restarts = 1, .max_size = 26, .min_size = 8, .k = k, .node_sizes = sizes})
                .partition;
        std::vector<double> sums(p.community_count());
        for (node_id v = 0; v < p.node_count(); ++v) {
            sums[p[v]] += sizes[v];
        }
        const auto [least, most] = std::ranges::minmax(sums);
        CHECK((least >= 8 && most <= 26 && p.community_count() == k.value_or(p.community_count())));
    }
    CHECK_THROWS_WITH(leiden(g, {.max_size = 3, .node_sizes = sizes}), mentions("has size 4"));
    CHECK_THROWS_WITH(leiden(path(2), {.max_size = 3, .node_sizes = {1, 0.5}}),
                      mentions("whole numbers"));
    CHECK_THROWS_WITH(leiden(g, {.node_sizes = {1}}), mentions("1 values for 80 nodes"));
}

} // namespace kith::test
