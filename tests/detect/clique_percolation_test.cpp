#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/detail/disjoint_sets.hpp>
#include <kith/detect/clique_percolation.hpp>
#include <kith/graph/builder.hpp>

#include <map>
#include <set>

namespace kith::test {

namespace {

/// Lists every clique of k nodes, and joins those that are the same but for one.
cover slow_percolation(const csr_graph& g, node_id k) {
    std::vector<std::vector<node_id>> cliques{{}};
    for (node_id size = 0; size < k; ++size) {
        for (const std::vector<node_id>& smaller : std::exchange(cliques, {})) {
            for (node_id v = smaller.empty() ? 0 : smaller.back() + 1; v < g.node_count(); ++v) {
                if (std::ranges::includes(g.neighbours(v), smaller)) {
                    cliques.emplace_back(smaller).push_back(v);
                }
            }
        }
    }
    detail::disjoint_sets sets(cliques.size());
    std::map<std::vector<node_id>, node_id> holder;
    for (node_id c = 0; c < cliques.size(); ++c) {
        for (const node_id without : cliques[c]) {
            std::vector<node_id> face = cliques[c];
            std::erase(face, without);
            sets.join(c, holder.try_emplace(face, c).first->second);
        }
    }
    std::vector<std::set<node_id>> communities(cliques.size());
    std::set<node_id> covered;
    for (node_id c = 0; c < cliques.size(); ++c) {
        communities[sets.root(c)].insert(cliques[c].begin(), cliques[c].end());
        covered.insert(cliques[c].begin(), cliques[c].end());
    }
    for (node_id v = 0; v < g.node_count(); ++v) {
        communities.insert(communities.end(), covered.contains(v) ? 0 : 1, {v});
    }
    return cover::from_members(g.node_count(), communities);
}

} // namespace

TEST_CASE("clique percolation: equals the joining of all k-cliques") {
    for (std::uint64_t seed = 0; seed < (full_size ? 12 : 2); ++seed) {
        const csr_graph g = random_graph(
            seed, {.nodes = 36, .edges = 300 - (20 * static_cast<node_id>(seed)), .loops = true});
        for (node_id k = 2; k <= 6; ++k) {
            INFO("seed " << seed << ", k " << k);
            CHECK(clique_percolation(g, {.clique_size = k}).cover == slow_percolation(g, k));
        }
    }
}

TEST_CASE("clique percolation: large cliques cost no more than small ones") {
    const auto found = clique_percolation(ring_of_cliques(3, 150), {.clique_size = 70});
    CHECK((found.cover.sizes() == std::vector<node_id>{150, 150, 150} && found.alone == 0));
    CHECK(clique_percolation(star(5)).alone == 6);
}

TEST_CASE("clique percolation: refuses too many cliques, with advice") {
    // Sixty nodes that are linked to all but a partner have a billion maximal cliques.
    graph_builder builder;
    for (int v = 0; v < 60; ++v) {
        for (int u = 0; u < v - (v % 2); ++u) {
            builder.add_edge(u, v);
        }
    }
    const csr_graph g = builder.build();
    CHECK(clique_percolation(g).cover.community_count() == 1);
    if (full_size) {
        CHECK_THROWS_WITH(clique_percolation(g, {.clique_size = 4}), mentions("Try cliques of 3"));
    }
}

} // namespace kith::test
