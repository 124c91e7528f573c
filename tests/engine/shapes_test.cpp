// Plain graphs on which a step could take far longer than usual. These count work, and not time.
#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/detect/leiden.hpp>
#include <kith/engine/local/group.hpp>
#include <kith/engine/multilevel/local_moving.hpp>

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

} // namespace

TEST_CASE("shapes: a path of rising weights takes leiden few levels") {
    std::vector<edge> edges(20'000);
    for (std::size_t i = 0; i < edges.size(); ++i) {
        const auto v = static_cast<int>(i);
        edges[i] = {v, v + 1, v + 1.0};
    }
    CHECK(steps_of_leiden(lists_of(edges.size() + 1, edges), "level") < 100);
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

TEST_CASE("shapes: a group grows along a path in few looks at its members") {
    const csr_graph g = path(10'000);
    detail::thread_team alone;
    detail::growing_group<detail::if_used> group(g, 1);
    group.toggle(group.slot_of(5000));
    CHECK(group.climb(none, detail::run_context(alone)) < 200);
    CHECK(group.size() == 10'000);
}

} // namespace kith::test
