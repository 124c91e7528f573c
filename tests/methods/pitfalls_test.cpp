// Inputs of the kinds that break other libraries, through every method.
#include "support/catch.hpp"
#include "support/methods.hpp"

#include <limits>

namespace kith::test {

namespace {

template <class Check>
void for_every_method(const Check& check) {
    for (const method_info& m : methods()) {
        INFO(m.name);
        check(m);
    }
}

} // namespace

TEST_CASE("every method: no nodes and no edges") {
    for_every_method([](const method_info& m) {
        const detection nothing = run(m, csr_graph());
        CHECK((nothing.converged() && nothing.cover.node_count() == 0));

        const detection loners = run(m, graph_builder(4).build());
        CHECK(loners.converged());
        // Block models put the nodes without arcs in one extra group.
        CHECK(
            loners.cover.strongest() ==
            (nothing.as<fgsb_result>() != nullptr ? partition{0, 0, 0, 0} : partition{0, 1, 2, 3}));
    });
}

TEST_CASE("every method: an isolated node is kept") {
    for_every_method([](const method_info& m) {
        const partition found =
            run(m, make_graph(3, {{0, 1}}), {.edges_percolate = true}).cover.strongest();
        CHECK(found == partition{0, 0, 1});
    });
}

TEST_CASE("every method: an edge or a triangle or a star is one community") {
    for_every_method([](const method_info& m) {
        for (const csr_graph& g :
             {path(2), make_graph(3, {{0, 1}, {1, 2}, {0, 2}}), star(6), star(40)}) {
            const cover found = run(m, g, {.edges_percolate = true}).cover;
            INFO(g.node_count() << " nodes");
            CHECK((found.community_count() == 1 && found.uncovered_count() == 0));
        }
    });
}

TEST_CASE("every method: stops by itself where everything ties") {
    const csr_graph square = make_graph(4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}});
    for_every_method([&](const method_info& m) {
        const bool slow = m.option("restarts") != nullptr && !m.connected;
        for (const csr_graph& g : {square, complete_bipartite(5, 5),
                                   path(slow        ? 20
                                        : full_size ? 300
                                                    : 60),
                                   grid(slow ? 4 : 9)}) {
            const detection found = run(m, g);
            INFO(g.node_count() << " nodes");
            CHECK(found.converged());
            CHECK((!m.connected || all_connected(g, found.cover)));
        }
    });
}

TEST_CASE("every method: two joined cliques are two communities") {
    const partition cliques{0, 0, 0, 0, 0, 1, 1, 1, 1, 1};
    for_every_method([&](const method_info& m) {
        int right = 0;
        const int seeds = full_size ? 10 : 3;
        for (int seed = 0; seed < seeds; ++seed) {
            right += run(m, ring_of_cliques(2, 5), {.seed = static_cast<unsigned>(seed)})
                         .cover.strongest() == cliques;
        }
        const bool random_ties = m.name == "lpa-classic" || m.name == "lpa-entropy";
        CHECK(right >= (random_ties ? 6 * seeds / 10 : seeds));
    });
}

TEST_CASE("every method: a directed weighted cycle with a repeated arc stops") {
    const weighted_lists arcs{{{1, 2.0}, {1, 0.5}}, {{2, 1.0}}, {{0, 3.0}}};
    for_every_method(
        [&](const method_info& m) { CHECK(run(m, to_csr(directed_view(arcs))).converged()); });
}

TEST_CASE("every method: weights that differ only by rounding are a tie") {
    const auto ring = [](double odd) {
        std::vector<edge> edges(12);
        for (int v = 0; v < 12; ++v) {
            edges[static_cast<std::size_t>(v)] = {v, (v + 1) % 12, v % 2 == 0 ? 0.3 : odd};
        }
        return lists_of(12, edges);
    };
    for_every_method([&](const method_info& m) {
        const detection found = run(m, ring(0.1 + 0.2));
        CHECK(found.converged());
        CHECK(found.cover.communities() == run(m, ring(0.3)).cover.communities());
    });
}

TEST_CASE("every method: the unit of weight changes nothing") {
    for (const csr_graph& g :
         {random_graph(1, {.nodes = 30, .edges = 90, .weighted = true}), ring_of_cliques(4, 4)}) {
        for_every_method([&](const method_info& m) {
            const auto expected = run(m, lists_of(g), {.k = 4}).cover.communities();
            CHECK(run(m, lists_of(g, 1e-12), {.k = 4}).cover.communities() == expected);
            CHECK(run(m, lists_of(g, 1e12), {.k = 4}).cover.communities() == expected);
        });
    }
}

TEST_CASE("every method: weights at the ends of the range") {
    for_every_method([](const method_info& m) {
        for (const double weight : {5e-324, 1e-309, 1e290}) {
            INFO(weight);
            CHECK(run(m, lists_of(2, {{0, 1, weight}}), {.edges_percolate = true})
                      .cover.community_count() == 1);
        }
        for (const double unit : {5e-324, 1e-309, 1e290}) {
            INFO(unit);
            CHECK(run(m, lists_of(ring_of_cliques(4, 4), unit), {.k = 4}).partition ==
                  run(m, lists_of(ring_of_cliques(4, 4)), {.k = 4}).partition);
        }
        const weighted_lists wide = lists_of(
            7,
            {{0, 1, 1e290}, {1, 2, 1e290}, {0, 2, 1e290}, {2, 3, 1e-300}, {3, 4}, {5, 6, 1e-300}});
        const detection found = run(m, wide);
        CHECK((found.converged() && found.cover.node_count() == 7 &&
               std::isfinite(overlapping_modularity(wide, found.cover))));
    });
}

TEST_CASE("every method: a bad weight or id is named") {
    using limits = std::numeric_limits<double>;
    for_every_method([](const method_info& m) {
        for (const double weight : {-1.0, limits::quiet_NaN(), limits::infinity()}) {
            CHECK_THROWS_WITH(run(m, lists_of(3, {{0, 1}, {1, 2, weight}})),
                              mentions("edge 1 - 2"));
        }
        CHECK_THROWS_WITH(run(m, weighted_lists{{{1, 1.0}}, {{7, 1.0}}}), mentions("neighbour 7"));
        CHECK_THROWS_AS(run(m, weighted_lists{{{-1, 1.0}}}), graph_error);
    });
}

TEST_CASE("every method: weight 0 is no edge") {
    const weighted_lists plain = lists_of(random_graph(2, {.nodes = 30, .edges = 70}));
    weighted_lists padded = plain;
    for (std::size_t v = 0; v < 30; ++v) {
        padded[v].insert(padded[v].begin(), {static_cast<int>((v + 15) % 30), 0.0});
    }
    for_every_method([&](const method_info& m) {
        CHECK(run(m, padded, {.k = 4}).cover == run(m, plain, {.k = 4}).cover);
    });
}

TEST_CASE("every method: an edge given three times and loops") {
    weighted_lists lists = lists_of(ring_of_cliques(2, 5));
    lists[1].insert(lists[1].end(), {{2, 1.0}, {2, 1.0}, {1, 1.0}});
    lists[2].insert(lists[2].end(), {{1, 1.0}, {1, 1.0}});
    for_every_method([&](const method_info& m) {
        const detection found = run(m, lists, {.k = 2});
        const partition p = found.cover.strongest();
        CHECK((found.converged() && p[1] == p[2] && p[7] == p[8]));
    });
}

TEST_CASE("every method: an edge that is listed at one end counts as at both") {
    const csr_graph g =
        random_graph(1, {.nodes = 30, .edges = 70, .weighted = true, .loops = true});
    weighted_lists lopsided(30);
    detail::for_each_edge(g, [&](node_id u, node_id v, double weight) {
        (u + v) % 2 == 0 ? lopsided[u].emplace_back(v, weight)
                         : lopsided[v].emplace_back(u, weight);
    });
    const tag_sets tags = tags_by_neighbours(g);
    for_every_method([&](const method_info& m) {
        const method_settings settings = settings_for(m, tags, {.k = 3, .search = false});
        const detection found = detect(lopsided, m.name, settings);
        const detection whole = detect(g, m.name, settings);
        CHECK((found.cover == whole.cover && found.mirrored && !whole.mirrored));
    });
}

// Anything quadratic in the hub's degree would run into the test's time limit.
TEST_CASE("every method: a hub of 100000 neighbours") {
    const csr_graph hub = star(full_size ? 100'000 : 1000);
    for_every_method([&](const method_info& m) {
        if (m.name != "girvan-newman") { // each removal searches the whole component
            const detection found = run(
                m, hub, {.k = 1, .search = false, .max_iterations = 30, .edges_percolate = true});
            CHECK((found.converged() && found.cover.community_count() == 1));
        }
    });
}

TEST_CASE("every method: k out of range or below the components") {
    const csr_graph pairs = make_graph(6, {{0, 1}, {2, 3}, {4, 5}});
    for_every_method([&](const method_info& m) {
        if (m.option("k") != nullptr) {
            CHECK_THROWS_WITH(run(m, pairs, {.k = 0}), mentions("k is 0"));
            CHECK_THROWS_WITH(run(m, pairs, {.k = 7}), mentions("node count, 6"));
        }
        if (m.option("k") != nullptr && m.connected) {
            const detection found = run(m, pairs, {.k = 2});
            CHECK(found.cover.strongest() == partition{0, 0, 1, 1, 2, 2});
            CHECK(found.stopped == stop_reason::disconnected);
        }
    });
}

TEST_CASE("every method: reports progress and can be cancelled") {
    const csr_graph& g = bundled("dolphins").graph;
    for_every_method([&](const method_info& m) {
        kith::stop_source early;
        early.request_stop();
        const detection unstarted = run(m, g, {.stop = early.get_token()});
        CHECK((unstarted.stopped == stop_reason::cancelled && unstarted.cover.node_count() == 62));
        if (m.connected && m.option("k") != nullptr) { // it has joined nothing, not even to meet k
            CHECK(run(m, g, {.k = 2, .stop = early.get_token()}).partition.community_count() >=
                  (m.name == "auto" ? 2 : 62));
        }

        kith::stop_source midway;
        const detection cut = run(m, g, {.stop = midway.get_token(), .progress = [&](const auto&) {
                                             midway.request_stop();
                                         }});
        CHECK((cut.stopped == stop_reason::cancelled && cut.cover.node_count() == 62));

        kith::stop_source merging;
        CHECK(run(m, g,
                  {.k = 2,
                   .stop = merging.get_token(),
                   .progress = [&](const auto&) { merging.request_stop(); }})
                  .stopped == stop_reason::cancelled);

        CHECK_THROWS_AS(run(m, g, {.progress = [](const auto&) { throw std::logic_error("no"); }}),
                        std::logic_error);
    });
}

TEST_CASE("every method: says when it met the iteration cap") {
    for_every_method([&](const method_info& m) {
        if (m.option("max_iterations") != nullptr) {
            const detection found = run(m, random_graph(1, {.nodes = 200, .edges = 900}),
                                        {.k = 3, .max_iterations = 1});
            CHECK(found.iterations == 1);
            CHECK(found.converged() == (m.name == "slpa")); // whose rule is to run all its rounds
        }
    });
}

} // namespace kith::test
