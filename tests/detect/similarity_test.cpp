#include "support/catch.hpp"
#include "support/fraction.hpp"
#include "support/graphs.hpp"

#include <kith/analysis/components.hpp>
#include <kith/detect/similarity.hpp>
#include <kith/engine/hierarchy/layer_scores.hpp>
#include <kith/graph/builder.hpp>
#include <kith/metrics/misplaced.hpp>

#include <map>
#include <set>

namespace kith::test {

namespace {

struct exact_edge {
    node_id from;
    node_id to;
    fraction score;
    fraction ratio;
};

exact_edge exact_score(const csr_graph& g, node_id i, node_id j, unsigned layers) {
    const auto rings_of = [&](node_id centre) {
        std::vector<std::set<node_id>> rings{{centre}};
        while (rings.size() <= layers) {
            std::set<node_id> next;
            for (const node_id v : rings.back()) {
                next.insert(g.neighbours(v).begin(), g.neighbours(v).end());
            }
            next.erase(centre);
            rings.push_back(next);
        }
        return rings;
    };
    const auto a = rings_of(i);
    const auto b = rings_of(j);
    const std::uint64_t n = g.node_count();
    exact_edge e{i, j, fraction(), fraction()};
    fraction factor(1);
    for (unsigned layer = 1; layer <= layers; ++layer) {
        for (const auto& [x, y] :
             {std::pair(layer, layer), std::pair(layer, layer - 1), std::pair(layer - 1, layer)}) {
            const auto shared = static_cast<std::size_t>(std::ranges::count_if(
                a[x], [&ring = b[y]](node_id v) { return ring.contains(v); }));
            if (x != 0 && y != 0 && shared != 0) {
                e.score = e.score + (factor * fraction(shared));
                e.ratio = e.ratio + (factor * fraction(shared, a[x].size() + b[y].size() - shared));
            }
        }
        factor = factor * fraction(g.targets().size(), std::uint64_t{n * (n - 1)});
    }
    e.ratio = layers == 1 ? fraction() : e.ratio;
    return e;
}

/// The paper's two steps in exact arithmetic, with a scan of all pairs at each merge.
dendrogram exact_similarity(const csr_graph& g, unsigned layers, unsigned threshold) {
    std::vector<exact_edge> edges;
    detail::for_each_edge(
        g, [&](node_id v, node_id u, double) { edges.push_back(exact_score(g, v, u, layers)); });
    std::sort(edges.begin(), edges.end(), [](const exact_edge& a, const exact_edge& b) {
        return std::tie(b.score, b.ratio, a.from, a.to) < std::tie(a.score, a.ratio, b.from, b.to);
    });
    std::vector<node_id> group(g.node_count());
    std::iota(group.begin(), group.end(), 0U);
    std::vector<std::size_t> sizes(group.size(), 1);
    const auto size = [&](node_id v) { return sizes[group[v]]; };
    std::vector<dendrogram::merge> merges;
    const auto join = [&](node_id a, node_id b) {
        merges.push_back({a, b});
        const node_id kept = std::min(group[a], group[b]);
        const node_id gone = std::max(group[a], group[b]);
        sizes[kept] += sizes[gone];
        std::ranges::replace(group, gone, kept);
    };
    for (const exact_edge& e : edges) {
        if (fraction(threshold) < e.score && (size(e.from) == 1 || size(e.to) == 1)) {
            join(e.from, e.to);
        }
    }
    for (;;) {
        std::map<std::pair<node_id, node_id>, std::pair<unsigned, fraction>> between;
        for (const exact_edge& e : edges) {
            if (group[e.from] != group[e.to]) {
                auto& [count, sum] = between[std::minmax(group[e.from], group[e.to])];
                ++count;
                sum = sum + e.score;
            }
        }
        if (between.empty()) {
            return {g.node_count(), merges};
        }
        const auto best = std::ranges::max_element(between, std::less(), [&](const auto& link) {
            const auto& [count, sum] = link.second;
            return std::pair(
                fraction(count, std::size_t{size(link.first.first) * size(link.first.second)}),
                sum * fraction(1, count));
        });
        join(best->first.first, best->first.second);
    }
}

/// Sparse groups, and three hubs that each reach most nodes of their own range. Some are leaves.
csr_graph with_hubs(node_id seed, node_id n) {
    const csr_graph sparse = random_graph(seed, {.nodes = n, .edges = n / 2, .loops = true});
    graph_builder builder;
    detail::for_each_edge(sparse, [&](node_id v, node_id u, double) { builder.add_edge(v, u); });
    detail::random_source random(seed);
    for (node_id hub = 0; hub < 3; ++hub) {
        for (node_id v = hub * n / 4; v < (hub + 2) * n / 4; ++v) {
            if (random.unit() < 0.9) {
                builder.add_edge(hub, v);
            }
        }
    }
    return builder.build();
}

/// Calls visit(edge) with each edge's scores.
void for_each_score(const detail::edge_scores& scores, auto visit) {
    for (node_id v = 0; v < scores.edges().size(); ++v) {
        for (std::size_t at = scores.edges().start(v); at < scores.edges().start(v + 1); ++at) {
            visit(scores.at(v, at));
        }
    }
}

} // namespace

TEST_CASE("rows of bits score each edge as a walk from its ends does") {
    detail::thread_team alone;
    const csr_graph g = with_hubs(1, 600); // two blocks of targets
    for (unsigned layers = 1; layers <= 3; ++layers) {
        arc_index edges = 0;
        for_each_score(detail::edge_scores(g, layers, none, detail::run_context(alone)),
                       [&](const detail::scored_edge& e) {
                           if (++edges % (full_size ? 1 : 8) == 0) {
                               REQUIRE(e.score ==
                                       close_to(pair_similarity(g, e.from, e.to, layers)));
                           }
                       });
        CHECK(edges == g.edge_count());
    }
}

TEST_CASE("a sample of the nodes estimates the outer layers, and the result says so") {
    detail::thread_team alone;
    const detail::run_context run(alone);
    const csr_graph g = with_hubs(2, 4400);
    std::vector<double> exact;
    for_each_score(detail::edge_scores(g, 2, none, run),
                   [&](const auto& e) { exact.push_back(e.score); });
    double worst = 0;
    for_each_score(detail::edge_scores(g, 2, 512, run),
                   [&, next = exact.begin()](const auto& e) mutable {
                       worst = std::max(worst, std::abs(e.score - *next++));
                   });
    CHECK((worst > 0 && worst < 0.3));
    CHECK(detail::edge_scores(g, 2, 512, run).estimated());
    CHECK_FALSE(similarity(g, {.threshold = 1}).estimated);
}

TEST_CASE("similarity equals the exact version where hubs take in their neighbours one by one") {
    for (node_id seed = 0; seed < (full_size ? 3 : 1); ++seed) {
        csr_graph g = with_hubs(seed, 400);
        graph_builder simple;
        detail::for_each_edge(g, [&](node_id v, node_id u, double) {
            if (u != v) {
                simple.add_edge(v, u);
            }
        });
        g = simple.build();
        CHECK(similarity(g, {.threshold = 2 + seed, .layers = 1}).dendrogram ==
              exact_similarity(g, 1, 2 + seed));
    }
}

TEST_CASE("similarity equals an exact-arithmetic version") {
    unsigned turn = 0;
    for (const csr_graph& g : random_and_tied_graphs()) {
        for (unsigned layers = 1; layers <= 3; ++layers) {
            const unsigned threshold = ++turn % 4;
            INFO(g.node_count() << " nodes, " << layers << " layers, threshold " << threshold);
            CHECK(similarity(g, {.threshold = threshold, .layers = layers}).dendrogram ==
                  exact_similarity(g, layers, threshold));
        }
    }
}

TEST_CASE("pair_similarity scores any two nodes") {
    const csr_graph g = random_graph(4, {.nodes = 25, .edges = 50});
    for (node_id v = 1; v < 25; ++v) {
        const unsigned layers = 1 + (v % 3);
        CHECK(pair_similarity(g, 0, v, layers) ==
              close_to(exact_score(g, 0, v, layers).score.value()));
    }
    const weighted_lists thrice = lists_of(3, {{0, 2}, {0, 2}, {0, 2}, {1, 2}, {2, 2}});
    CHECK(pair_similarity(thrice, 0, 1, 1) == 1);
    CHECK_THROWS_WITH(pair_similarity(g, 0, 25), mentions("node is 25"));
    CHECK_THROWS_WITH(similarity(g, {.layers = 4}), mentions("layers is 4"));
}

TEST_CASE("similarity misplaces the expected nodes") {
    const auto wrong = [](const char* name, double threshold, community_id k, unsigned layers) {
        const known_network& net = bundled(name);
        const auto found =
            similarity(net.graph, {.k = k, .threshold = threshold, .layers = layers});
        std::vector<std::string> names;
        for (const node_id v : misplaced(found.partition, net.truth)) {
            names.emplace_back(net.names[v]);
        }
        return names;
    };
    using names = std::vector<std::string>;
    CHECK(wrong("karate", 5, 2, 1) == names{"9"});
    CHECK(wrong("karate", 5, 2, 2) == names{"9"});
    CHECK(wrong("karate", 5, 2, 3).empty());
    CHECK(wrong("dolphins", 2, 2, 1) == names{"PL"});
    CHECK(wrong("dolphins", 2, 2, 2) == names{"SN89"});
    CHECK(wrong("dolphins", 2, 2, 3) == names{"SN89"});
    CHECK(wrong("football", 5, 11, 1).size() == 12);
    CHECK(wrong("football", 5, 11, 2).size() == 11);
    CHECK(wrong("football", 5, 11, 3).size() == 11);
}

TEST_CASE("similarity says what it picked") {
    const csr_graph& g = bundled("football").graph;
    const auto found = similarity(g);
    CHECK(modularity(g, found.partition) > 0.59);
    CHECK(similarity(g, {.k = found.partition.community_count(), .threshold = found.threshold})
              .partition == found.partition);
}

TEST_CASE("similarity ends at the 396 components of netscience") {
    const csr_graph& g = bundled("netscience").graph;
    const auto found = similarity(g, {.k = 1, .threshold = 2});
    CHECK(found.partition == components(g));
    CHECK(found.partition.community_count() == 396);
    CHECK(std::ranges::max(found.partition.sizes()) == 379);
}

} // namespace kith::test
