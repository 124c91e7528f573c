// Measures of communities on a graph. Values from NetworkX: see support/reference_values.py.
#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/graph/builder.hpp>
#include <kith/metrics/best_cut.hpp>
#include <kith/metrics/overlapping_modularity.hpp>
#include <kith/metrics/profile.hpp>
#include <kith/metrics/stability.hpp>

namespace kith::test {

namespace {

double slow_overlapping_modularity(const csr_graph& g, const cover& c) {
    const matrix a = adjacency(g);
    std::vector<double> out(a.size());
    std::vector<double> in(a.size());
    double total = 0;
    for (std::size_t cell = 0; cell < a.size() * a.size(); ++cell) {
        const double weight = a[cell / a.size()][cell % a.size()];
        out[cell / a.size()] += weight;
        in[cell % a.size()] += weight;
        total += weight;
    }
    double sum = 0;
    for (const auto& members : c.communities()) {
        for (const node_id u : members) {
            for (const node_id v : members) {
                sum += (a[u][v] - (out[u] * in[v] / total)) /
                       static_cast<double>(c[u].size() * c[v].size());
            }
        }
    }
    return sum / total;
}

csr_graph graph_with_loops(node_id kind) {
    return random_graph(kind, {.weighted = kind % 2 == 0,
                               .loops = true,
                               .kind = kind % 4 < 2 ? direction::undirected : direction::directed});
}

} // namespace

TEST_CASE("modularity agrees with NetworkX: plain and weighted and directed") {
    for (const auto& [name, plain, finer] :
         {std::tuple("karate", 0.08555226824457593, -0.3438116370808678),
          std::tuple("football", 0.043651818005210646, -0.08418203736870261),
          std::tuple("netscience", 0.5405042461704235, 0.5277911617177564),
          std::tuple("polblogs", 0.004847255064140309, -0.006804332773289178)}) {
        const csr_graph& g = bundled(name).graph;
        std::vector<node_id> tens;
        while (tens.size() < g.node_count()) {
            tens.push_back(static_cast<node_id>(tens.size() / 10));
        }
        CHECK(modularity(g, partition(tens)) == close_to(plain));
        CHECK(modularity(g, partition(tens), {.resolution = 2.5}) == close_to(finer));
    }
    CHECK(modularity(graph_builder(2).build(), partition{0, 1}) == 0);
    CHECK_THROWS_WITH(modularity(path(3), partition{0, 1}), mentions("same nodes"));
}

TEST_CASE("overlapping modularity equals a sum over all pairs") {
    for (node_id kind = 0; kind < 4; ++kind) {
        const csr_graph g = graph_with_loops(kind);
        const cover c = random_cover(kind, 60, 6);
        CHECK(overlapping_modularity(g, c) == close_to(slow_overlapping_modularity(g, c)));
        const partition p = random_partition(kind, 60, 6);
        CHECK(overlapping_modularity(g, cover(p)) == close_to(modularity(g, p)));
    }
}

TEST_CASE("the best cut of a dendrogram equals a try of every cut") {
    for (node_id kind = 0; kind < 8; ++kind) {
        const csr_graph g = graph_with_loops(kind);
        std::vector<dendrogram::merge> merges;
        detail::random_source random(kind);
        for (node_id v = 59; v >= 4; --v) {
            merges.push_back({v, v - (4 * (1 + random.below(v / 4)))});
        }
        random.shuffle(merges);
        merges.insert(merges.end(), {{0, 1}, {2, 3}, {0, 3}});
        const dendrogram tree(60, merges);
        const partition truth = tree.cut(9 + kind);
        double best_modularity = -1;
        double best_nmi = 0;
        const partition noise = random_partition(kind, 60, 3);
        for (std::size_t k = 1; k <= 60; ++k) {
            best_modularity = std::max(best_modularity, modularity(g, tree.cut(k)));
            best_nmi = std::max(best_nmi, nmi(tree.cut(k), noise));
        }
        CHECK(modularity(g, cut_by_modularity(tree, g)) == close_to(best_modularity));
        CHECK(nmi(cut_by_nmi(tree, noise), noise) == close_to(best_nmi));
        CHECK(cut_by_nmi(tree, truth) == truth);
    }
}

TEST_CASE("a community's profile") {
    const auto cliques =
        profile(ring_of_cliques(2, 5), cover::from_members(10, {{0, 1, 2, 3, 4, 5}}), 2);
    CHECK((cliques[0].size == 6 && cliques[0].inner_edges == 11));
    CHECK(cliques[0].conductance == close_to(4.0 / 16));
    CHECK(cliques[0].best_connected == std::vector<node_id>{4, 0});
    const cover first = cover::from_members(34, std::array{detail::identity(15)});
    CHECK(profile(bundled("karate").graph, first)[0].conductance == close_to(0.2631578947368421));
}

TEST_CASE("stability is the mean over pairs of runs") {
    const std::array runs{partition{0, 0, 1, 1}, partition{0, 0, 1, 1}, partition{0, 0, 0, 1}};
    const auto found = stability(path(4), [&](std::uint64_t seed) { return runs.at(seed - 5); },
                                 {.runs = 3, .seed = 5});
    CHECK(found.jaccard == close_to((1 + 0.25 + 0.25) / 3));
    CHECK(found.f_same == close_to((100 + 75 + 75) / 3.0));
    CHECK(found.modularity == close_to(((1.0 / 6) + (1.0 / 6) - (1.0 / 18)) / 3));
}

} // namespace kith::test
