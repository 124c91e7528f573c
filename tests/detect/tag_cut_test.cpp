#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/plain_tag_quality.hpp"
#include "support/plain_tag_relations.hpp"

#include <kith/detect/tag_cut.hpp>
#include <kith/generate/tagged.hpp>
#include <kith/metrics/f1.hpp>

namespace kith::test {

namespace {

/// The printed rule, with the quality worked out afresh for each tag at each step.
std::vector<tag_cut_step> plain_printed_cut(const tagged_result& net, std::size_t k, double gamma) {
    const plain_tag_quality quality(net.graph, net.tags);
    const auto holders = detail::holders_of(net.tags);
    std::vector<tag_cut_step> steps;
    for (user_groups groups; groups.size() < k && steps.size() < holders.size();) {
        tag_cut_step step{.tag = none, .quality = {.quality = 1e300}};
        for (tag_id tag = 0; tag < holders.size(); ++tag) {
            user_groups tried = groups;
            tried.emplace_back(holders[tag].begin(), holders[tag].end());
            if (const auto q = quality(tried);
                std::ranges::count(steps, tag, &tag_cut_step::tag) == 0 &&
                q.quality < step.quality.quality * (1 - 1e-9)) {
                step = {.tag = tag, .quality = q};
            }
        }
        const auto members = holders[step.tag];
        const auto likeness = [&](const auto& group) { return jaccard_index(group, members); };
        const auto closest = std::ranges::max_element(groups, {}, likeness);
        step.merged = closest != groups.end() && likeness(*closest) > gamma;
        auto& group = step.merged ? *closest : groups.emplace_back();
        std::vector<node_id> both;
        std::ranges::set_union(group, members, std::back_inserter(both));
        group = both;
        step.quality = quality(groups);
        steps.push_back(step);
    }
    return steps;
}

double value_for(const std::vector<tag_relations::related>& row, tag_id tag) {
    const auto found = std::ranges::find(row, tag, &tag_relations::related::tag);
    return found == row.end() ? 0 : found->value;
}

} // namespace

TEST_CASE("tag expansion: equations 1 to 10 by hand") {
    // a has 2 holders, b 3 and c 1, of 4 users. a and b meet twice, b and c once.
    const tag_sets tags{{"a", "b"}, {"a", "b"}, {"b", "c"}, {}};
    const tag_relations relations(tags);

    // Equations 1 to 3: co-occurrence is P(x|y) P(y|x).
    const double ab = (2.0 / 2) * (2.0 / 3);
    const double bc = (1.0 / 3) * (1.0 / 1);
    // Equations 4 and 5: its mean over the user's tags, times log2(users / holders + 1).
    const double a0 = (1 + ab) / 2 * std::log2((4.0 / 2) + 1);
    const double b0 = (1 + ab) / 2 * std::log2((4.0 / 3) + 1);
    const double b2 = (1 + bc) / 2 * std::log2((4.0 / 3) + 1);
    const double c2 = (1 + bc) / 2 * std::log2((4.0 / 1) + 1); // 1.548, the largest
    CHECK(relations.weights(0)[0] == close_to(a0));
    CHECK(relations.weights(0)[1] == close_to(b0));
    CHECK(relations.weights(2)[0] == close_to(b2));
    CHECK(relations.weights(2)[1] == close_to(c2));

    // Equations 6 and 7: xy / (x + y - xy) on the scaled weights, as a share of the target's sum.
    const auto raw = [&](double x, double y) {
        return (x / c2) * (y / c2) / ((x / c2) + (y / c2) - ((x / c2) * (y / c2)));
    };
    const double a_to_b = raw(a0, b0) / (raw(a0, b0) + raw(b2, c2)); // 0.52
    CHECK(value_for(relations.inner(0), 1) == close_to(a_to_b));
    CHECK(value_for(relations.inner(1), 0) == close_to(1));
    CHECK(value_for(relations.inner(0), 2) == 0);

    // Equations 8 and 9: only b links a and c. Both a and b link a and b.
    CHECK(value_for(relations.outer(0), 2) == close_to(std::min(a_to_b, 1 - a_to_b)));
    CHECK(value_for(relations.outer(0), 1) == close_to((1 + a_to_b) / 2));

    // Equation 10: b brings a and c, which are held only beside it. a and c are too far apart.
    CHECK(expand_tags(tags) == tag_sets{{"a", "b", "c"}, {"a", "b", "c"}, {"a", "b", "c"}, {}});
    CHECK(expand_tags(tags, {.theta = 0.99}) == tags);
    CHECK_THROWS_WITH(expand_tags(tags, {.theta = 2}), mentions("theta is 2"));
}

TEST_CASE("tag expansion equals equations 1 to 10 as they are printed") {
    std::size_t gained = 0;
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const tag_sets tags = generate_tagged({.users = 25,
                                               .groups = 2,
                                               .group_tags = 3,
                                               .noise_tags = 500,
                                               .noise = 2,
                                               .seed = seed})
                                  .tags;
        const plain_tag_relations plain(tags);
        const tag_relations relations(tags);
        for (tag_id a = 0; a < tags.tag_count(); ++a) {
            const auto inner = relations.inner(a);
            const auto outer = relations.outer(a);
            double error = 0;
            for (tag_id b = 0; b < tags.tag_count(); ++b) {
                error += a == b ? 0 : std::abs(value_for(inner, b) - plain.inner[a][b]);
                error += std::abs(value_for(outer, b) - plain.outer[a][b]);
            }
            CHECK(error == close_to(0));
        }
        for (const expansion_options o : {expansion_options{0.6, 0.5}, {0.2, 0}, {0.35, 1}}) {
            const tag_sets expanded = expand_tags(tags, o);
            CHECK(expanded == plain.expanded(tags, o.theta, o.alpha));
            gained += o.theta == 0.6 ? expanded.holding_count() - tags.holding_count() : 0;
        }
    }
    CHECK(gained > 0);
}

TEST_CASE("tag-cut as printed equals a version that scores every tag from scratch") {
    int merged = 0;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const auto net = generate_tagged({.users = 30,
                                          .groups = 3,
                                          .follows = 3,
                                          .group_tags = 3,
                                          .noise_tags = 10,
                                          .seed = seed});
        const double gamma = seed % 2 == 0 ? 0.8 : 0.15;
        const auto found =
            tag_cut(net.graph, net.tags, {.k = 4, .as_printed = true, .gamma = gamma});
        const auto expected = plain_printed_cut(net, 4, gamma);
        REQUIRE(found.steps.size() == expected.size());
        for (std::size_t i = 0; i < expected.size(); ++i) {
            CHECK(found.steps[i].tag == expected[i].tag);
            CHECK(found.steps[i].merged == expected[i].merged);
            CHECK(found.steps[i].quality.quality == close_to(expected[i].quality.quality));
            merged += expected[i].merged ? 1 : 0;
        }
        CHECK(found.cover.uncovered_count() == 0); // the rest are the last group
    }
    CHECK(merged > 0);
}

TEST_CASE("tag-cut as printed and without k stops before the quality gets worse") {
    const auto net = generate_tagged({.users = 60, .groups = 3, .noise_tags = 20});
    const auto found = tag_cut(net.graph, net.tags, {.as_printed = true});
    const auto further = plain_printed_cut(net, found.cover.community_count() + 1, 0.8);
    REQUIRE(further.size() > found.steps.size());
    CHECK(further[found.steps.size()].quality.quality > found.steps.back().quality.quality);
}

TEST_CASE("tag-cut finds planted groups and their tags where the printed rule does not") {
    for (const community_id groups : {3U, 6U}) {
        const auto net = generate_tagged({.groups = groups, .seed = groups});
        const auto found = tag_cut(net.graph, net.tags, {.k = groups});
        CHECK(f1(found.cover, net.truth) >= 0.95);
        for (const auto& core : found.core_tags) {
            CHECK(net.tags.names()[core.at(0)].starts_with("group"));
        }
        CHECK(tag_cut(net.graph, net.tags).cover.community_count() == groups);
        CHECK(f1(tag_cut(net.graph, net.tags, {.k = groups, .as_printed = true}).cover, net.truth) <
              0.5);
    }
}

TEST_CASE("tag-cut joins the parts of a group, and names it only by a typical tag") {
    std::vector<std::vector<std::string>> held(60);
    for (node_id v = 0; v < 30; ++v) {
        held[v] = {v % 2 == 0 ? "even" : "odd"};
    }
    held[31] = held[32] = held[33] = {"rare"};
    const tag_sets tags(held);
    const auto found = tag_cut(ring_of_cliques(2, 30), tags);
    REQUIRE(found.cover.sizes() == std::vector<node_id>{30, 30});
    CHECK(found.core_tag_holders == std::vector<std::vector<node_id>>{{15, 15}, {}});
    CHECK(found.core_tags[1].empty());
}

TEST_CASE("tag-cut says who was adopted and who is left over") {
    csr_graph g = ring_of_cliques(2, 4);
    g.add_isolated_nodes(1);
    const tag_sets tags{{"围棋"}, {"围棋"}, {"围棋"}, {}, {"jazz"}, {}, {"jazz"}, {"jazz"}, {}};
    const auto found = tag_cut(g, tags);
    CHECK(found.cover.communities() == user_groups{{0, 1, 2, 3}, {4, 5, 6, 7}});
    CHECK(tags.names()[found.core_tags[0][0]] == "围棋");
    CHECK(found.adopted ==
          std::vector<bool>{false, false, false, true, false, true, false, false, false});
    CHECK(found.left_over == std::vector<node_id>{8});
    CHECK_THROWS_WITH(tag_cut(path(2), tags), mentions("9 tag sets for 2 nodes"));
}

} // namespace kith::test
