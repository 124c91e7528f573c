#include "stress/task_order.hpp"

#include "support/catch.hpp"
#include "support/methods.hpp"
#include "support/objectives.hpp"

#include <kith/detect/maximise.hpp>
#include <kith/detect/propagate.hpp>
#include <kith/detect/update.hpp>

namespace kith::test {

namespace {

template <class Run>
void check_any_order(const Run& run) {
    const auto usual = run();
    CHECK(in_order(task_order::reversed, run) == usual);
    CHECK(in_order(task_order::shuffled, run) == usual);
}

} // namespace

TEST_CASE("the test team does change the order of the tasks") {
    const auto order = [] {
        std::vector<std::size_t> seen;
        detail::thread_team().run(20, [&](std::size_t task, unsigned) { seen.push_back(task); });
        return seen;
    };
    CHECK(std::ranges::is_sorted(in_order(task_order::reversed, order), std::greater()));
    CHECK(in_order(task_order::shuffled, order) != order());
}

TEST_CASE("every method: one result in any order of the tasks") {
    for (const method_info& m : methods()) {
        const node_id n = !std::isinf(m.slow_above_edges) ? 60 : full_size ? 1500 : 200;
        for (const bool weighted : {false, true}) {
            const csr_graph g = random_graph(
                7, {.nodes = n, .edges = 4 * n, .groups = n / 15, .weighted = weighted});
            INFO(m.name);
            check_any_order([&] {
                return run(m, g, {.k = 3, .search = false, .max_iterations = 8, .threads = 3})
                    .cover;
            });
        }
    }
}

TEST_CASE("a caller's rule and score, and new weights: one result however tasks are run") {
    const csr_graph g = random_graph(7, {.nodes = 300, .edges = 1200, .groups = 20});
    const auto rule = [](const node_visit& visit) {
        const node_id far = visit.label_of(static_cast<node_id>(visit.random % 300));
        return visit.votes.back().label == far ? far : visit.votes[0].label;
    };
    const auto score = [](const community_sums& c) { return c.inner_weight / c.size; };
    check_any_order(
        [&] { return propagate(g, rule, {.max_iterations = 8, .threads = 3}).partition; });
    check_any_order([&] { return maximise(g, score, {.restarts = 1, .threads = 3}).partition; });
    check_any_order([&] { return reweighted(g, reweighting::shared, 3); });
}

TEST_CASE("every objective: one result in any order of the tasks") {
    // Large enough that labels start below the share that is counted, and cross it both ways.
    const node_id n = full_size ? 8000 : 300;
    for (const quality_options& o : all_objectives) {
        const csr_graph g = graph_to_suit(o, 2, n, 5 * n);
        INFO("objective " << &o - all_objectives.data());
        leiden_options options = options_for(o);
        options.effort = effort::fast;
        options.threads = 3;
        check_any_order([&] { return leiden(g, options).partition; });
        options.max_size = 40;
        options.min_size = 5;
        const csr_graph small = graph_to_suit(o, 3, n / 4, n);
        check_any_order([&] { return leiden(small, options).partition; });
        check_any_order([&] {
            return update(small, random_partition(1, n / 4, 20),
                          {.resolution = o.resolution,
                           .objective = o.objective,
                           .signed_weights = o.signed_weights,
                           .bipartite = o.bipartite,
                           .use_direction = o.use_direction,
                           .threads = 3})
                .membership;
        });
    }
    const csr_graph arcs = graph_to_suit({.use_direction = true}, 2, n, 3 * n);
    check_any_order([&] {
        return map_equation(arcs, {.effort = effort::fast, .use_direction = true, .threads = 3})
            .partition;
    });
}

} // namespace kith::test
