// The flood guard, in every method that has it.
#include "support/catch.hpp"
#include "support/methods.hpp"
#include "support/slow.hpp"

#include <kith/generate/lfr.hpp>
#include <kith/metrics/ami.hpp>

namespace kith::test {

TEST_CASE(
    "the guard rescues the papers' methods from a flood, unless they are told their paper's rule") {
    const auto noisy = generate_lfr({.mu = 0.6, .seed = 4});
    const auto score = [&](const char* method, const method_settings& settings) {
        return ami(detect(noisy.graph, method, settings).partition, noisy.truth.strongest());
    };
    const method_settings off{{{"guard", "off"}}};
    for (const char* method : {"stable-lpa", "cdabslp", "copra", "ocdabslp"}) {
        INFO(method);
        CHECK(score(method, off) < 0.1);
        CHECK(score(method, {}) > 0.8);
        if (!full_size && method == std::string_view("copra")) {
            break;
        }
    }
    CHECK_FALSE(cdabslp(noisy.graph, {.alpha = 1}).guarded);
    CHECK_FALSE(copra(noisy.graph, {.max_memberships = 8}).guarded);
    CHECK_FALSE(lpa_classic(bundled("adjnoun").graph).guarded);
    CHECK(lpa_classic(bundled("adjnoun").graph, {.guard = flood_guard::automatic}).guarded);
}

TEST_CASE("a guarded run in place ends with no node tempted away") {
    for (node_id seed = 0; seed < 6; ++seed) {
        const csr_graph g = random_graph(
            seed, {.nodes = 50, .edges = 400, .weighted = seed % 2 == 0, .loops = true});
        const propagation_options on{.seed = seed, .guard = flood_guard::on};
        CHECK(tempted_count(g, lpa_classic(g, on).partition) == 0);
        CHECK(tempted_count(g, stable_lpa(g, on).partition) == 0);
        CHECK(tempted_count(g, cdabslp(g, {.guard = flood_guard::on}).partition) == 0);
    }
}

TEST_CASE("a guarded run in place does not depend on the unit of weight") {
    const csr_graph g = random_graph(3, {.nodes = 400, .edges = 4000, .groups = 1});
    const cdabslp_options on{.alpha = 1, .guard = flood_guard::on};
    for (const double unit : {1.0, 0.1, 1e-12, 1e12}) {
        graph_builder builder;
        detail::for_each_edge(g,
                              [&](node_id v, node_id u, double) { builder.add_edge(v, u, unit); });
        CHECK(cdabslp(builder.build(), on).partition == cdabslp(g, on).partition);
    }
}

TEST_CASE("guarded lpa ends where a hub joins many sparse groups") {
    const node_id n = 16400; // so that a block holds several nodes
    for (node_id seed = 0; seed < (full_size ? 6 : 1); ++seed) {
        graph_builder builder;
        detail::random_source random(seed);
        for (node_id v = 0; v < n; ++v) {
            builder.add_edge(n / 2, v);
            for (int link = 0; link < 2; ++link) {
                builder.add_edge(v, (v / 20 * 20) + static_cast<node_id>(random.next() % 20));
            }
        }
        CHECK(lpa(builder.build(), {.guard = flood_guard::on, .max_iterations = 200}).converged());
    }
}

TEST_CASE("a run that floods is given up within a few sweeps") {
    const csr_graph g = generate_lfr({.nodes = 1000, .mu = 0.7, .seed = 2}).graph;
    int plain_sweeps = 0;
    const auto found = stable_lpa(g, {.progress = [&](const progress_report& step) {
                                      plain_sweeps += step.stage == "sweep" ? 1 : 0;
                                  }});
    const auto flooded = stable_lpa(g, {.guard = flood_guard::off});
    CHECK(flooded.partition.community_count() == 1);
    CHECK((found.guarded && std::cmp_less(plain_sweeps + 2, flooded.iterations)));
    CHECK(modularity(g, found.partition) > 0.2);

    const auto guarded_at = [&](double alpha) {
        return cdabslp(g, {.alpha = alpha, .guard = flood_guard::automatic}).partition;
    };
    const cdabslp_result searched = cdabslp(g);
    CHECK((searched.alpha == 0 || searched.alpha == 1));
    CHECK(searched.partition == guarded_at(searched.alpha));
}

TEST_CASE("isolated nodes do not hide a flood") {
    csr_graph g = bundled("adjnoun").graph;
    g.add_isolated_nodes(1000);
    CHECK(stable_lpa(g).guarded);
}

} // namespace kith::test
