#include "support/catch.hpp"
#include "support/drifting.hpp"
#include "support/objectives.hpp"

#include <kith/detect/leiden.hpp>
#include <kith/detect/update.hpp>
#include <kith/engine/multilevel/regroup.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/derived/signs.hpp>
#include <kith/tracking/update_detection.hpp>

namespace kith::test {

namespace {

using label_list = std::vector<std::uint32_t>;
using event_list = std::vector<community_event>;

} // namespace

TEST_CASE("update: with nothing changed, nothing moves") {
    const csr_graph& g = bundled("dolphins").graph;
    const partition arbitrary = random_partition(1, 62, 5);
    const auto found = update(g, arbitrary, {.changed = std::vector<node_id>()});
    CHECK((found.partition == arbitrary && found.moved == 0 && found.events.empty()));
    CHECK(std::ranges::equal(found.membership, arbitrary.labels()));
    CHECK(update(g, leiden(g).partition).moved == 0);
}

TEST_CASE("update: tells what a search left over from a change, without being told") {
    const node_id n = full_size ? 20'000 : 2'000;
    const csr_graph noisy = random_graph(1, {.nodes = n, .edges = 3 * n, .groups = n / 20});
    CHECK(update(noisy, leiden(noisy).partition).moved == 0);

    // One node of a thousand gains edges to another clique.
    weighted_lists g = lists_of(ring_of_cliques(10, 4));
    g.resize(1000);
    for (int v = 40; v < 1000; ++v) {
        for (int u = v / 40 * 40; u < (v / 40 * 40) + 40; ++u) {
            g[static_cast<std::size_t>(v)].emplace_back(u, u == v ? 0 : 1);
        }
    }
    std::vector<std::uint32_t> labels(1000);
    std::ranges::generate(labels, [v = 0U]() mutable { return v++ / 40; });
    for (int u = 40; u < 80; ++u) {
        g[1].emplace_back(u, 1);
        g[static_cast<std::size_t>(u)].emplace_back(1, 1);
    }
    CHECK(update(g, labels).membership[1] == 1);
}

TEST_CASE("update: labels go to the largest overlap, and events say what happened") {
    using enum event_kind;
    const auto events = [](const label_list& earlier, const partition& later,
                           const label_list& gone = {}) {
        return detail::succession(earlier, gone, later).events();
    };
    CHECK(events({7, 7, 7, 3, 3}, {0, 0, 0, 0, 0}) == event_list{{merged, {3, 7}, {7}}});
    CHECK(events({7, 7, 7, 7, 7}, {0, 0, 1, 1, 1}) == event_list{{split, {7}, {7, 8}}});
    CHECK(events({7, 7, none, none}, {0, 0, 1, 1}, {9}) ==
          event_list{{born, {}, {10}}, {died, {9}, {}}});
    CHECK(events({1, 1, 5, 2, 2, 5}, {0, 0, 0, 1, 1, 1}) == event_list{{died, {5}, {}}});
    CHECK(events({none - 1, none}, {0, 1}) == event_list{{born, {}, {0}}});
}

TEST_CASE("update: a community that lost its connection is split, and new nodes join") {
    const weighted_lists g =
        lists_of(8, {{0, 1}, {1, 2}, {0, 2}, {2, 3}, {4, 5}, {5, 6}, {6, 7}, {5, 7}});
    const auto found =
        update(g, label_list(7, 4), {.changed = std::vector<node_id>{3, 4}, .resolution = 0.5});
    CHECK(found.membership == label_list{4, 4, 4, 4, 5, 5, 5, 5});
    CHECK(found.moved == 3);
    CHECK_THROWS_WITH(update(g, label_list(9)), mentions("9 earlier labels for 8 nodes"));
    CHECK_THROWS_WITH(update(g, label_list(8), {.changed = std::vector<node_id>{8}}),
                      mentions("changed node 8"));
}

TEST_CASE("update: friends that became foes are split") {
    const auto found =
        update(lists_of(2, {{0, 1, -1}}), label_list{4, 4},
               {.changed = std::vector<node_id>{0, 1}, .resolution = 3, .signed_weights = true});
    CHECK(found.membership == label_list{4, 5});
}

TEST_CASE("update: takes each objective and the size limits") {
    for (const quality_options& o : all_objectives) {
        const csr_graph g = graph_to_suit(o, 2, 100, 300);
        const partition before = random_partition(2, 100, 4);
        const auto found = update(g, before,
                                  {.changed = std::vector<node_id>{1, 2, 3},
                                   .resolution = o.resolution,
                                   .objective = o.objective,
                                   .signed_weights = o.signed_weights,
                                   .bipartite = o.bipartite,
                                   .use_direction = o.use_direction,
                                   .max_size = 15,
                                   .min_size = 2});
        CHECK(quality(g, found.partition, o) > quality(g, before, o));
        CHECK((std::ranges::max(found.partition.sizes()) <= 15 &&
               all_connected(detail::magnitudes(g), found.partition)));
    }
}

TEST_CASE("update: regroups where changes gather, and elsewhere in line with the edges changed") {
    label_list labels(100'000);
    std::vector<node_id> touched;
    for (node_id v = 0; v < labels.size(); ++v) {
        labels[v] = v / 100;
        if (v < 70 || v % 5 == 0) {
            touched.push_back(v);
        }
    }
    // A fifth of the nodes, of degree 40, have a two-hundredth of the edges changed.
    const std::vector<bool> open = detail::disturbed(partition(labels), touched, 40, 1);
    const auto count = std::count(open.begin(), open.end(), true);
    CHECK((open[0] && count > 25 && count < 75));
}

TEST_CASE("update: does not drift, and reports the planted events") {
    drifting_network net(20, 1);
    const partition first = leiden(net.graph(), {.restarts = 1}).partition;
    label_list labels(first.labels().begin(), first.labels().end());
    net.take_changed();
    for (unsigned batch = 0; batch < (full_size ? 200 : 16); ++batch) {
        const auto kind = static_cast<event_kind>(batch / 4 % 4);
        net.churn();
        if (batch % 4 == 0) {
            net.make(kind);
        }
        const auto found = update(net.graph(), labels, {.changed = net.take_changed()});
        INFO("batch " << batch);
        REQUIRE(found.events.size() == (batch % 4 == 0 ? 1 : 0));
        REQUIRE((found.events.empty() || found.events[0].kind == kind));
        labels = found.membership;
    }
    CHECK(modularity(net.graph(), partition(labels)) >
          leiden(net.graph(), {.restarts = 1}).modularity - 0.005);
}

TEST_CASE("update goes on with the way in which a result was found") {
    const csr_graph before = random_graph(1, {.nodes = 2000, .edges = 12'000, .groups = 20});
    graph_builder builder(before.node_count() + 1);
    detail::for_each_edge(before, [&](node_id v, node_id u, double) { builder.add_edge(v, u); });
    std::vector<node_id> changed;
    for (node_id v = 0; v <= 2000; v += 40) {
        changed.insert(changed.end(), {v, (7 * v + 3) % 2000});
        builder.add_edge(v, changed.back());
    }
    const csr_graph after = builder.build();
    const auto check_kept = [&](const partition& earlier, const update_result& found,
                                double moving) {
        CHECK(std::abs(1 - (1.0 * found.partition.community_count() / earlier.community_count())) <
              0.15);
        CHECK(found.moved < moving * before.node_count());
        CHECK(all_connected(after, found.partition));
        CHECK(found.notes.empty());
    };

    const leiden_result split = leiden(before, {.split_above = 10});
    const update_result tree = update(after, split, {.changed = changed});
    check_kept(split.partition, tree, 0.25);
    CHECK(tree.levels.front() == tree.partition);
    CHECK(tree.levels.back().community_count() == split.levels.back().community_count());
    CHECK(update(after, tree, {.changed = std::vector<node_id>()}).moved == 0);
    CHECK(update(before, split).moved == 0);
    CHECK_THAT(update(after, split.partition).notes.at(0), mentions("split_above"));
    CHECK_THROWS_WITH(update(after, split.partition, {.split_above = 10}),
                      mentions("needs the earlier"));

    const leiden_result fine = leiden(before, {.resolution = 30});
    check_kept(fine.partition, update(after, update(after, fine, {.changed = changed})), 0.25);
    CHECK(update(after, fine, {.resolution = 2}).goal.resolution == 2);
    const find_communities_result chosen = find_communities(before);
    CHECK(update(after, chosen).goal.resolution == chosen.scales[chosen.chosen].resolution);
    CHECK_THROWS_WITH(update(after, leiden(before, {.k = 3})), mentions("cannot keep to"));

    for (const auto& [method, settings] : {std::pair("map-equation", method_settings()),
                                           {"lpa", {}},
                                           {"auto", {}},
                                           {"leiden", {.options = {{"k", 3}}}},
                                           {"leiden", {.options = {{"split_above", 10}}}}}) {
        INFO(method);
        const detection first = detect(before, method, settings);
        const detection second = update(after, first, changed);
        check_kept(first.partition, *second.as<update_result>(),
                   settings.options.contains("k") ? 0.5 : 0.25);
        CHECK(update(after, second, std::vector<node_id>()).partition == second.partition);
    }
    const method_settings sized{
        .options = {{"node_sizes", std::vector<double>(2000, 2)}, {"max_size", 100}}};
    CHECK_THROWS_WITH(update(after, detect(before, "leiden", sized)), mentions("cannot repeat"));
}

TEST_CASE("update does not give out a dead community's label again") {
    const csr_graph one = make_graph(2, {{0, 1}});
    const csr_graph two = make_graph(4, {{0, 1}, {2, 3}});
    const update_result died =
        update(one, std::vector<std::uint32_t>{0, 0}, {.removed_labels = {1, 1}});
    CHECK(update(two, died).membership == std::vector<std::uint32_t>{0, 0, 2, 2});
    CHECK(update(two, died.membership, {.next_label = 9}).membership.back() == 9);
}

} // namespace kith::test
