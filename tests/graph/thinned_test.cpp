#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/graph/builder.hpp>
#include <kith/graph/thinned.hpp>
#include <kith/graph/validate.hpp>

#include <set>

namespace kith::test {

TEST_CASE("thinned keeps the edges that are heavy enough, and among an end's strongest") {
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        const bool directed = seed % 3 == 0;
        const csr_graph g =
            random_graph(seed, {.nodes = 40,
                                .edges = 300,
                                .weighted = seed % 4 != 0,
                                .loops = true,
                                .kind = directed ? direction::directed : direction::undirected});
        const double least = seed % 2 == 0 ? 0 : 1;
        const auto stronger_than = [&](node_id v, node_id u, double weight) {
            node_id count = 0;
            detail::for_each_link(g, v, [&](node_id x, double w) {
                count += static_cast<node_id>(w > weight || (w == weight && x < u));
            });
            return count;
        };
        std::set<std::tuple<node_id, node_id, double>> expected;
        detail::for_each_edge(g, [&](node_id v, node_id u, double w) {
            if (w >= least && (u == v || stronger_than(v, u, w) < 3 ||
                               (!directed && stronger_than(u, v, w) < 3))) {
                expected.emplace(v, u, w);
            }
        });
        const csr_graph kept = thinned(g, {.min_weight = least, .strongest = 3});
        std::set<std::tuple<node_id, node_id, double>> found;
        detail::for_each_edge(kept,
                              [&](node_id v, node_id u, double w) { found.emplace(v, u, w); });
        validate(kept);
        CHECK(found == expected);
        CHECK(kept.is_weighted() == g.is_weighted());
        CHECK(thinned(g, {}) == g);
    }
    CHECK_THROWS_AS(thinned(path(3), {.strongest = 0}), argument_error);
}

} // namespace kith::test
