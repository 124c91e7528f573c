#include "support/catch.hpp"
#include "support/objectives.hpp"

#include <kith/graph/builder.hpp>
#include <kith/metrics/modularity.hpp>

namespace kith::test {

TEST_CASE("each objective equals its sum over pairs") {
    for (const quality_options& o : all_objectives) {
        for (node_id seed = 0; seed < 6; ++seed) {
            const csr_graph g = graph_to_suit(o, seed, 30, 120);
            const partition p = random_partition(seed, 30, 1 + seed);
            CHECK(quality(g, p, o) == close_to(slow_quality(g, p, o)));
        }
    }
}

TEST_CASE("an objective refuses a graph or an option that does not suit it") {
    const partition one{0, 0, 0};
    CHECK_THROWS_WITH(quality(make_graph(3, {{0, 1}, {1, 2}, {2, 0}}), one, {.bipartite = true}),
                      mentions("not bipartite"));
    CHECK_THROWS_WITH(quality(path(3), one, {.signed_weights = true, .bipartite = true}),
                      mentions("signed_weights cannot be combined with bipartite"));
    const csr_graph foes = graph_to_suit({.signed_weights = true}, 1, 30, 120);
    CHECK_THROWS_WITH(modularity(foes, random_partition(1, 30, 2)),
                      mentions(".signed_weights = true"));
}

} // namespace kith::test
