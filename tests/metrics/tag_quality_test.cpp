#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/plain_tag_quality.hpp"

#include <kith/generate/tagged.hpp>
#include <kith/metrics/tags/follow_graph.hpp>
#include <kith/metrics/tags/likeness.hpp>
#include <kith/metrics/tags/tracker.hpp>

namespace kith::test {

TEST_CASE("tag quality: equations 11 to 24 by hand") {
    const csr_graph g = make_graph(
        5, {{0, 1}, {0, 2}, {1, 2}, {2, 0}, {2, 3}, {3, 4}, {4, 3}, {4, 0}}, direction::directed);
    const tag_sets tags{{"a"}, {"a", "b"}, {"a", "b"}, {"b", "c"}, {"c"}};
    // Users 3 and 4 are not placed, and so are the second group.
    const auto found = tag_quality(g, tags, cover::from_members(5, {{0, 1, 2}}));

    // Cohesion: the mean Jaccard index of pairs' tags, times the share of follows that stay inside.
    const double tags_within = (((1.0 / 2) + (1.0 / 2) + 1) / 3 + (1.0 / 2)) / 2;
    const double follows_within = ((4.0 / 5) + (2.0 / 3)) / 2;
    CHECK(found.cohesion == close_to(tags_within * follows_within));

    // Coupling: {a, b} against {b, c}; one of three users follows across, and one of two back.
    const double tags_between = 1.0 / 3;
    const double entropy = ((std::log2(3.0) / 3) + (std::log2(2.0) / 2)) / 2;
    CHECK(found.coupling == close_to(tags_between * entropy));

    // Utility: each group's PageRank variance over its squared range, which is 1/4 for two users.
    const auto r = pagerank(g).ranks;
    const double mean = (r[0] + r[1] + r[2]) / 3;
    const double variance = (((r[0] * r[0]) + (r[1] * r[1]) + (r[2] * r[2])) / 3) - (mean * mean);
    const double range = std::max({r[0], r[1], r[2]}) - std::min({r[0], r[1], r[2]});
    CHECK(found.utility == close_to((variance / (range * range)) + 0.25));

    CHECK(found.quality == close_to(found.coupling * found.utility / (found.cohesion + 1)));
}

TEST_CASE("the incremental tag quality equals one from scratch") {
    for (node_id seed = 0; seed < 10; ++seed) {
        const auto net = generate_tagged(
            {.users = 40, .groups = 3, .follows = 1.0 + seed, .noise_tags = 12, .seed = seed});
        const plain_tag_quality plain(net.graph, net.tags);
        detail::thread_team alone;
        const detail::follow_graph follows(net.graph, net.tags, alone);
        const detail::likeness_model model(net.tags, 1e8, 0);
        detail::quality_tracker tracker(follows, net.tags, model);
        const user_groups candidates = random_cover(seed, 40, 8).communities();
        std::vector<detail::quality_tracker::memo> memos(candidates.size());
        detail::quality_tracker::scratch scratch;
        user_groups taken;
        for (const auto& next : candidates) {
            for (std::size_t i = 0; i < candidates.size(); ++i) {
                user_groups tried = taken;
                tried.push_back(candidates[i]);
                const auto expected = plain(tried);
                const auto found = tracker.try_group(candidates[i], memos[i], scratch);
                REQUIRE(found.cohesion == close_to(expected.cohesion));
                REQUIRE(found.coupling == close_to(expected.coupling));
                REQUIRE(found.utility == close_to(expected.utility));
            }
            tracker.add_group(next);
            taken.push_back(next);
        }
        CHECK(tag_quality(net.graph, net.tags, net.truth).quality ==
              close_to(plain(net.truth.communities()).quality));
    }
}

TEST_CASE("sampled tag quality is seeded and close and says so") {
    const auto net = generate_tagged({.users = 600});
    const auto exact = tag_quality(net.graph, net.tags, net.truth);
    const auto sampled = tag_quality(net.graph, net.tags, net.truth, {.max_pairs = 2e4});
    CHECK((sampled.sampled && !exact.sampled));
    CHECK(sampled.cohesion == close_to(exact.cohesion, 0.02));
    CHECK(sampled.quality ==
          tag_quality(net.graph, net.tags, net.truth, {.max_pairs = 2e4}).quality);
}

} // namespace kith::test
