#include "support/catch.hpp"

#include <kith/community/cover.hpp>
#include <kith/community/dendrogram.hpp>

namespace kith::test {

using member_lists = std::vector<std::vector<node_id>>;

TEST_CASE("a partition numbers communities by first member whatever the labels") {
    const partition expected{0, 1, 0, 2};
    CHECK(partition{9'000'000'000, -3, 9'000'000'000, 0} == expected);
    CHECK(partition(std::vector<std::string>{"z", "a", "z", "m"}) == expected);
    CHECK(std::ranges::equal(partition{3, 2, 3, 1}.labels(), std::vector<node_id>{0, 1, 0, 2}));
    CHECK(expected.communities() == member_lists{{0, 2}, {1}, {3}});
    CHECK(expected.sizes() == std::vector<node_id>{2, 1, 1});
    CHECK(partition().community_count() == 0);
}

TEST_CASE("a cover orders its communities and keeps strengths") {
    std::vector<community_id> sources;
    const cover c(4, {{2, 5, 0.25}, {1, 5}, {2, 900, 0.5}, {0, 900}, {2, 900, 0.75}}, &sources);
    CHECK(c.communities() == member_lists{{0, 2}, {1, 2}});
    CHECK(sources == std::vector<community_id>{900, 5});
    CHECK((c[2][0].strength == 0.75 && c[2][1].strength == 0.25));
    CHECK((c.overlapping_count() == 1 && c.uncovered_count() == 1));
    CHECK(c.strongest() == partition{0, 1, 0, 2});
    CHECK(c.restricted_to(std::vector<node_id>{2, 1}).communities() == member_lists{{0}, {0, 1}});
    CHECK(cover::from_members(3, {{0, 1}, {1, 2}})[1][0].strength == 0.5);
    CHECK_THROWS_WITH(cover(2, {{2, 0}}), mentions("holds node 2"));
    CHECK_THROWS_WITH(cover(2, {{1, 0, 0}}), mentions("strength 0"));
}

TEST_CASE("a dendrogram is cut at any k") {
    const dendrogram tree(5, {{3, 1}, {0, 2}, {2, 3}});
    CHECK(tree.merges()[2] == dendrogram::merge{0, 1});
    CHECK(tree.cut(5) == partition{0, 1, 2, 3, 4});
    CHECK(tree.cut(3) == partition{0, 1, 0, 1, 2});
    CHECK((tree.least_communities() == 2 && tree.cut(1) == partition{0, 0, 0, 0, 1}));
    CHECK_THROWS_WITH(tree.cut(6), mentions("k is 6"));
    CHECK_THROWS_AS(dendrogram(3, {{0, 1}, {1, 0}}), argument_error);
}

} // namespace kith::test
