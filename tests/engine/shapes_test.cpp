// Plain graphs on which a step could take far longer than usual. These count work, and not time.
#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/detect/cdabslp.hpp>
#include <kith/detect/leiden.hpp>
#include <kith/detect/lpa.hpp>
#include <kith/detect/multiplex.hpp>
#include <kith/detect/stable_lpa.hpp>
#include <kith/engine/local/group.hpp>
#include <kith/engine/multilevel/local_moving.hpp>
#include <kith/graph/builder.hpp>

namespace kith::test {

namespace {

template <class G>
int steps_of_leiden(const G& g, std::string_view stage, leiden_options options = {}) {
    int steps = 0;
    options.restarts = 1;
    options.progress = [&](const progress_report& step) { steps += step.stage == stage ? 1 : 0; };
    leiden(g, options);
    return steps;
}

weighted_lists ramp(int length) {
    std::vector<edge> edges;
    edges.reserve(static_cast<std::size_t>(length));
    for (int v = 0; v < length; ++v) {
        edges.push_back({v, v + 1, v + 1.0});
    }
    return lists_of(edges.size() + 1, edges);
}

/// The looks that a group takes to grow from this node, and the nodes that it meets.
std::pair<int, std::size_t> work_of_growing(const csr_graph& g, node_id seed) {
    detail::thread_team alone;
    detail::growing_group<detail::if_used> group(g, 1);
    group.toggle(group.slot_of(seed));
    const int looks = group.climb(none, detail::run_context(alone));
    return {looks, group.entries().size()};
}

} // namespace

TEST_CASE("shapes: a path of rising weights takes leiden few levels") {
    CHECK(steps_of_leiden(ramp(20'000), "level") < 100);
}

TEST_CASE("shapes: labels that crawl along such a path are stopped, unless the caller chooses") {
    const weighted_lists g = ramp(5000);
    for (const run_report& found : std::vector<run_report>{lpa(g), stable_lpa(g), cdabslp(g)}) {
        CHECK((found.stopped == stop_reason::iteration_cap && found.iterations < 100));
    }
    CHECK(cdabslp(g, {.max_iterations = 120}).iterations == 120);
    CHECK(lpa(ramp(1500), {.guard = flood_guard::off}).iterations > 100);
}

TEST_CASE("shapes: many layers over few nodes get no free runs") {
    const auto levels_with = [](std::size_t layers) {
        int levels = 0;
        multiplex(std::vector(layers, path(300)), {.progress = [&](const progress_report& step) {
                      levels += step.stage == "level" ? 1 : 0;
                  }});
        return levels;
    };
    CHECK(3 * levels_with(200) < levels_with(2));
}

TEST_CASE("shapes: the nodes of a path do not follow each other for ever") {
    struct counted_rows {
        csr_graph graph;
        mutable std::size_t reads = 0;
    };
    const counted_rows rows{path(1U << 16U)};
    detail::graph_view g = as_if_large(rows.graph);
    g.offsets = nullptr;
    g.sorted = nullptr;
    g.source = &rows;
    g.find_row = [](const void* source, node_id v, detail::row_buffer* room) {
        const auto& own = *static_cast<const counted_rows*>(source);
        ++own.reads;
        return detail::graph_view(own.graph).row(v, room);
    };
    detail::thread_team alone;
    const detail::run_context run(alone);
    const partition moved = detail::local_moving(1, 0, run).move_nodes(
        detail::modularity_level(g, alone), detail::single_nodes(g.nodes));
    CHECK(moved.community_count() < g.nodes * 3 / 4);
    CHECK(rows.reads < std::size_t{40} * g.nodes);
}

TEST_CASE("shapes: the leaves of a star merge in few rounds") {
    CHECK(steps_of_leiden(star(2000), "merge", {.k = 5}) < 500);
    CHECK(steps_of_leiden(complete_bipartite(2, 1000), "merge", {.k = 5}) < 500);
}

TEST_CASE("shapes: a group grows along a path, or round a wheel, in few looks at its members") {
    constexpr node_id n = 10'000;
    const auto [looks, met] = work_of_growing(path(n), n / 2);
    CHECK((looks < 200 && met == n));
    graph_builder wheel;
    for (node_id v = 0; v < n; ++v) {
        wheel.add_edge(v, (v + 1) % n);
        wheel.add_edge(v, n);
    }
    CHECK(work_of_growing(wheel.build(), n).first < 400);
}

TEST_CASE("shapes: a group in a tree does not first take all nodes near the root") {
    CHECK(work_of_growing(binary_tree(1U << 16U), 1000).second < 2000);
}

} // namespace kith::test
