// girvan-newman and fast-greedy. Values from igraph: see support/reference_values.py.
#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/detect/fast_greedy.hpp>
#include <kith/detect/girvan_newman.hpp>
#include <kith/graph/builder.hpp>

namespace kith::test {

namespace {

dendrogram slow_fast_greedy(const csr_graph& g) {
    matrix a = adjacency(g);
    const auto volume = [&](node_id v) { return std::accumulate(a[v].begin(), a[v].end(), 0.0); };
    double total = 0;
    for (node_id v = 0; v < a.size(); ++v) {
        total += volume(v);
    }
    for (std::vector<dendrogram::merge> merges;;) {
        dendrogram::merge best{none, none};
        double top = -1e300;
        for (node_id u = 0; u < a.size(); ++u) {
            for (node_id v = u + 1; v < a.size(); ++v) {
                if (a[u][v] > 0 && a[u][v] - (volume(u) * volume(v) / total) > top + 1e-9) {
                    top = a[u][v] - (volume(u) * volume(v) / total);
                    best = {u, v};
                }
            }
        }
        if (best.first == none) {
            return {a.size(), merges};
        }
        merges.push_back(best);
        for (std::size_t v = 0; v < a.size(); ++v) {
            a[best.first][v] += std::exchange(a[best.second][v], 0);
        }
        for (auto& row : a) {
            row[best.first] += std::exchange(row[best.second], 0);
        }
    }
}

dendrogram slow_girvan_newman(const csr_graph& g) {
    matrix a = adjacency(g);
    std::vector<dendrogram::merge> splits;
    for (arc_index left = g.edge_count(); left > 0; --left) {
        const all_paths paths(a);
        dendrogram::merge busiest{};
        double top = 0;
        detail::for_each_edge(g, [&](node_id u, node_id v, double) {
            if (const double load = a[u][v] > 0 ? paths.through(u, v) : 0; load > top + 1e-7) {
                top = load;
                busiest = {u, v};
            }
        });
        a[busiest.first][busiest.second] = a[busiest.second][busiest.first] = 0;
        if (all_paths(a).length[busiest.first][busiest.second] < 0) {
            splits.push_back(busiest);
        }
    }
    return {a.size(), {splits.rbegin(), splits.rend()}};
}

} // namespace

TEST_CASE("fast-greedy equals a scan of all pairs at each merge") {
    auto graphs = random_and_tied_graphs();
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        graphs.push_back(random_graph(seed, {.weighted = true, .loops = true}));
    }
    for (const csr_graph& g : graphs) {
        INFO(g.node_count() << " nodes, " << g.edge_count() << " edges");
        CHECK(fast_greedy(g).dendrogram == slow_fast_greedy(g));
    }
}

TEST_CASE("girvan-newman equals a count of all paths at each removal") {
    std::vector<csr_graph> graphs{grid(4), ring_of_cliques(4, 4), binary_tree(20)};
    for (node_id seed = 0; seed < 6; ++seed) {
        graphs.push_back(random_graph(seed, {.nodes = 22, .edges = 25 + (6 * seed)}));
    }
    for (const csr_graph& g : graphs) {
        CHECK(girvan_newman(g).dendrogram == slow_girvan_newman(g));
    }
}

TEST_CASE("girvan-newman agrees with igraph") {
    for (const auto& [name, score, count] : {std::tuple("karate", 0.40129848783694944, 5U),
                                             std::tuple("dolphins", 0.5193821446936434, 5U),
                                             std::tuple("polbooks", 0.5168011271023905, 5U)}) {
        const partition found = girvan_newman(bundled(name).graph).partition;
        CHECK(modularity(bundled(name).graph, found) == close_to(score));
        CHECK(found.community_count() == count);
    }
}

TEST_CASE("fast-greedy agrees with igraph where nothing ties") {
    graph_builder builder;
    detail::for_each_edge(bundled("football").graph, [&](node_id u, node_id v, double) {
        const node_id x = (7 * u) + (13 * v);
        builder.add_edge(u, v, 1 + (x * x % 1009 / 1009.0));
    });
    const csr_graph g = builder.build();
    CHECK(modularity(g, fast_greedy(g).partition) == close_to(0.5780450977465152));
    const csr_graph& karate = bundled("karate").graph;
    CHECK(modularity(karate, fast_greedy(karate).partition) == close_to(0.38067061143984215));
}

} // namespace kith::test
