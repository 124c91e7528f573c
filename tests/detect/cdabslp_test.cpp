#include "support/catch.hpp"
#include "support/fraction.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/detect/cdabslp.hpp>
#include <kith/engine/influence/node_influence.hpp>
#include <kith/graph/builder.hpp>

namespace kith::test {

namespace {

/// The thesis's algorithm in exact arithmetic. Returns the labels.
std::vector<node_id> exact_cdabslp(const csr_graph& g, fraction alpha) {
    const auto core = slow_core_numbers(g);
    const auto degree = [&](node_id v) { return g.neighbours(v).size(); };
    std::vector<fraction> influence;
    std::vector<node_id> labels;
    for (node_id v = 0; v < g.node_count(); ++v) {
        fraction nearby;
        for (const node_id u : g.neighbours(v)) {
            nearby = nearby + fraction(core[u], degree(u));
        }
        influence.push_back(fraction(core[v]) + (alpha * nearby));
        labels.push_back(v);
    }
    std::vector<node_id> order = labels;
    std::sort(order.begin(), order.end(), [&](node_id a, node_id b) {
        return influence[a] == influence[b] ? a < b : influence[b] < influence[a];
    });
    for (bool moved = true; std::exchange(moved, false);) {
        for (const node_id v : order) {
            std::map<node_id, std::pair<int, fraction>> scores{{labels[v], {0, fraction()}}};
            for (const node_id u : g.neighbours(v)) {
                auto& [votes, pull] = scores[labels[u]];
                ++votes;
                pull = pull + (influence[u] * fraction(1, degree(u)));
            }
            for (const auto& [label, score] : scores) {
                if (scores[labels[v]] < score) {
                    labels[v] = label;
                    moved = true;
                }
            }
        }
    }
    return labels;
}

} // namespace

TEST_CASE("cdabslp equals an exact-arithmetic version") {
    for (const csr_graph& g : random_and_tied_graphs()) {
        for (const unsigned tenths : {0U, 3U, 10U}) {
            CHECK(cdabslp(g, {.alpha = tenths / 10.0}).partition ==
                  partition(split_labels(g, exact_cdabslp(g, fraction(tenths, 10)))));
        }
    }
}

TEST_CASE("cdabslp: the thesis's worked example") {
    // Triangles 1-2-3 and 4-5-6 with 1-4 and 3-6, here counted from 0.
    const csr_graph g =
        make_graph(6, {{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}, {0, 3}, {2, 5}});
    detail::thread_team alone;
    const auto pull = detail::influence_model(g, alone).pulls(1);
    CHECK(pull[1] == close_to((2 + (2.0 / 3) + (2.0 / 3)) / 2));     // 1.667
    CHECK(pull[2] == close_to((2 + (2.0 / 3) + 1 + (2.0 / 3)) / 3)); // 1.444
    CHECK(exact_cdabslp(g, fraction(1)) == std::vector<node_id>{1, 1, 1, 4, 4, 4});
    CHECK(cdabslp(g, {.alpha = 1}).partition == partition{0, 0, 0, 1, 1, 1});
}

TEST_CASE("cdabslp: the modularity of a direct prototype to four digits") {
    for (const auto& [name, at_one, best, alpha] :
         {std::tuple("karate", .1121, .4156, 0.0), std::tuple("dolphins", .5042, .5042, 0.5),
          std::tuple("polbooks", .5148, .5148, 0.1), std::tuple("football", .5008, .5699, 0.0)}) {
        const csr_graph& g = bundled(name).graph;
        CHECK(modularity(g, cdabslp(g, {.alpha = 1}).partition) == close_to(at_one, 5e-5));
        const auto found = cdabslp(g, {.guard = flood_guard::off});
        CHECK(modularity(g, found.partition) == close_to(best, 5e-5));
        CHECK(found.alpha == close_to(alpha));
    }
    CHECK_THROWS_WITH(cdabslp(path(3), {.alpha = 1.5}), mentions("alpha is 1.5"));
}

} // namespace kith::test
