#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/detect/leiden.hpp>
#include <kith/detect/maximise.hpp>
#include <kith/graph/builder.hpp>
#include <kith/metrics/profile.hpp>

#include <atomic>
#include <cmath>
#include <limits>

namespace kith::test {

namespace {

double density_of(const community_sums& c) {
    return ((2 * c.inner_weight) - c.cut_weight) / c.size;
}

auto modularity_term(const csr_graph& g) {
    double total = 0;
    detail::for_each_edge(g, [&](node_id, node_id, double weight) { total += weight; });
    return [total](const community_sums& c) {
        return (c.inner_weight / total) - (c.volume * c.volume / (4 * total * total));
    };
}

} // namespace

TEST_CASE("maximise: modularity and CPM come out as from leiden") {
    const csr_graph planted = random_graph(
        1, {.nodes = 1500, .edges = 9000, .groups = 30, .weighted = true, .loops = true});
    const auto cpm = [](const auto& c) {
        return c.inner_weight - (0.05 * c.size * (c.size - 1) / 2);
    };
    for (const csr_graph* g : {&bundled("karate").graph, &bundled("football").graph, &planted}) {
        for (const auto& view : both_ways(*g)) {
            const auto found = maximise(view, modularity_term(*g));
            CHECK(found.quality == close_to(modularity(*g, found.partition)));
            CHECK(found.quality >= modularity(*g, leiden(view).partition) - 0.002);
            CHECK(all_connected(*g, found.partition));

            const partition rival =
                leiden(view, {.resolution = 0.05, .objective = objective::cpm}).partition;
            const double theirs =
                maximise(
                    view, cpm,
                    {.labels = {rival.labels().begin(), rival.labels().end()}, .max_iterations = 0})
                    .quality;
            CHECK(maximise(view, cpm).quality >= 0.995 * theirs);
        }
    }
}

TEST_CASE("maximise: the quality is the sum of the scores of the communities' profiles") {
    for (const csr_graph& g : random_and_tied_graphs()) {
        for (const auto& view : both_ways(g)) {
            const auto found = maximise(view, density_of);
            double sum = 0;
            for (const community_profile& c : profile(g, found.partition)) {
                sum += density_of(
                    {static_cast<double>(c.size), c.volume, c.inner_weight, c.cut_weight});
            }
            CHECK(found.quality == close_to(sum, 1e-7));
        }
    }
    CHECK(maximise(csr_graph(), density_of).quality == 0);
    CHECK(maximise(graph_builder(3).build(), [](const auto&) { return 2; }).quality == 6);
}

TEST_CASE("maximise: modularity density has its known optimum, and no resolution limit") {
    CHECK(maximise(bundled("karate").graph, density_of, {.effort = effort::best}).quality ==
          close_to(7.8451, 1e-4));
    CHECK(maximise(ring_of_cliques(40, 5), density_of).partition.community_count() == 40);
}

TEST_CASE("maximise: the score sees only sums that a set of nodes can have") {
    const csr_graph g = random_graph(2, {.nodes = 300, .edges = 900, .weighted = true});
    std::atomic<int> wrong = 0;
    const auto score = [&](const community_sums& c) {
        wrong += static_cast<int>(c.size < 1 || c.size != std::floor(c.size) ||
                                  c.inner_weight < 0 || c.cut_weight < 0 ||
                                  std::abs(c.volume - (2 * c.inner_weight) - c.cut_weight) > 1e-9);
        return std::sqrt(c.inner_weight) - std::sqrt(c.cut_weight);
    };
    for (const auto& view : both_ways(g)) {
        CHECK(maximise(view, score).converged());
    }
    CHECK(wrong == 0);
}

TEST_CASE("maximise: one result at any thread count, and in any unit of the score") {
    const csr_graph g = random_graph(5, {.nodes = 4000, .edges = 16'000, .groups = 200});
    const auto on = [&](unsigned threads, double unit) {
        const auto score = [&](const community_sums& c) { return unit * density_of(c); };
        return maximise(as_if_large(g), score, {.threads = threads}).partition;
    };
    const partition found = on(1, 1);
    CHECK((on(3, 1) == found && on(2, 0x1p-70) == found && on(2, 0x1p70) == found));
}

TEST_CASE("maximise: a fault in the score reaches the caller") {
    const csr_graph g = random_graph(5, {.nodes = 6000, .edges = 24'000});
    for (const auto& view : both_ways(g)) {
        const auto with = [&](const auto& score) { return maximise(view, score, {.threads = 2}); };
        CHECK_THROWS_WITH(with([](const auto& c) { return std::sqrt(1.5 - c.size); }),
                          mentions("the score is NaN for a community of size 2, volume "));
        CHECK_THROWS_WITH(with([](const auto&) { return std::numeric_limits<double>::infinity(); }),
                          mentions("the score is infinite"));
        CHECK_THROWS_AS(
            with([](const auto& c) { return c.size == 2 ? throw std::logic_error("mine") : 0.0; }),
            std::logic_error);
    }
    CHECK_THROWS_WITH(maximise(g, density_of, {.restarts = 0}), mentions("restarts is 0"));
}

} // namespace kith::test
