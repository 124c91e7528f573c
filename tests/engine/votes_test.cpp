#include "support/catch.hpp"

#include <kith/detail/random.hpp>
#include <kith/engine/voting/rating_map.hpp>
#include <kith/graph/access/source.hpp>

#include <map>

namespace kith::test {

namespace {

struct poll {
    std::vector<node_id> cast; // padded
    std::size_t length = 0;
    std::map<node_id, std::size_t> votes;
    std::vector<node_id> labels; // in order of first appearance
    std::size_t most = 0;

    [[nodiscard]] detail::neighbour_labels listed() const { return {cast.data(), length}; }
    [[nodiscard]] std::size_t count(node_id label) const {
        return static_cast<std::size_t>(std::ranges::count(listed(), label));
    }
};

/// Lists of every length up to past where hashing takes over, from unanimous to all different.
std::vector<poll> random_polls() {
    detail::random_source random(1);
    std::vector<poll> polls;
    for (node_id length = 0; length < 300; ++length) {
        for (const node_id choices : {1U, 2 + (length / 3), 1'000'000U}) {
            poll& p = polls.emplace_back();
            p.cast.assign(detail::padded(length), none);
            p.length = length;
            for (node_id& vote : std::span(p.cast).first(length)) {
                vote = choices > 1 && random.below(10U) == 0 ? none - random.below(2U)
                                                             : random.below(choices);
                if (vote < detail::mixed_labels) {
                    p.most = std::max(p.most, ++p.votes[vote]);
                    p.labels.insert(p.labels.end(), p.votes[vote] == 1 ? 1 : 0, vote);
                }
            }
        }
    }
    return polls;
}

} // namespace

TEST_CASE("votes: the rating map's totals and winner equal those from a map") {
    detail::rating_map ratings;
    detail::random_source random(2);
    for (poll p : random_polls()) {
        std::ranges::replace(p.cast, detail::mixed_labels, none);
        std::vector<std::vector<std::pair<int, double>>> weighted(1);
        std::map<node_id, double> weights;
        for (const node_id label : p.listed()) {
            weighted[0].emplace_back(0, 0.1 + random.unit());
            weights[label] += weighted[0].back().second;
        }
        weights.erase(none);
        const auto check = [&](const auto& g, const auto& expected) {
            detail::thread_team alone;
            const detail::checked_graph checked(detail::source_of(g), alone);
            const std::uint64_t salt = detail::scramble(p.length);
            const detail::vote_totals totals = ratings.weigh(*checked, {0, 1, p.listed(), salt});
            const auto near = [&](double votes, double weight) {
                return std::abs(votes - (weight * totals.units_a_weight)) < totals.margin;
            };
            REQUIRE(
                near(totals.own, expected.contains(1) ? static_cast<double>(expected.at(1)) : 0));
            const double most = ratings.count();
            std::map<node_id, double> found;
            ratings.for_each_above(
                0, [&](node_id label, double votes) { found.emplace(label, votes); });
            REQUIRE(std::ranges::equal(found, expected, [&](const auto& a, const auto& b) {
                return a.first == b.first && near(a.second, static_cast<double>(b.second));
            }));
            REQUIRE(ratings.first_above(most - (totals.margin / 2), salt) ==
                    std::ranges::max(p.labels, {}, [&](node_id label) {
                        return std::pair(expected.at(label), detail::tie_rank(label, salt));
                    }));
            // Every third label scores nothing, and only one with few votes may be overrated.
            const auto score = [](node_id label, double votes) {
                return label % 3 == 0 ? 0 : votes;
            };
            double second = 0;
            for (const auto& [label, votes] : found) {
                second = std::max(second, label == 1 || label == 2 ? 0 : score(label, votes));
            }
            const double bound = ratings.highest_without(1, 2, 0, totals.all, 0, score);
            const double few = totals.all * std::max(1.5 / static_cast<double>(p.length), 1.0 / 32);
            REQUIRE((bound == second || (bound > second && bound <= few * (1 + 1e-9))));
        };
        if (!p.labels.empty()) {
            check(std::vector<std::vector<int>>(1), p.votes);
            check(weighted, weights);
        }
    }
}

TEST_CASE("votes: the leaders equal those from a map") {
    detail::rating_map counter;
    for (const poll& p : random_polls()) {
        for (const auto& [enough, margin] :
             {std::pair(1000U, 0U), {3U, 0U}, {1000U, 2U}, {4U, 1U}}) {
            std::vector<std::pair<node_id, std::size_t>> expected;
            for (const node_id label : p.labels) {
                if (p.votes.at(label) + margin >= std::min<std::size_t>(p.most, enough)) {
                    expected.emplace_back(label, p.votes.at(label));
                }
            }
            std::vector<std::pair<node_id, std::size_t>> found;
            for (const auto [label, votes] : counter.leaders(p.listed(), enough, margin)) {
                found.emplace_back(label, votes);
            }
            REQUIRE(found == expected);
        }
    }
}

TEST_CASE("votes: a survey counts exactly, and bounds every rival") {
    for (const poll& p : random_polls()) {
        for (const node_id own : {0U, 1U, detail::mixed_labels}) {
            const detail::vote_survey seen = detail::survey_votes(p.listed(), own);
            REQUIRE(seen.own == (own == detail::mixed_labels ? 0 : p.count(own)));
            REQUIRE((seen.loops == p.count(none) && seen.mixed == p.count(detail::mixed_labels)));
            REQUIRE(seen.rival_bound <= p.length - seen.own - seen.loops - seen.mixed);
            REQUIRE(std::ranges::all_of(p.votes, [&](const auto& x) {
                return x.first == own || x.second <= seen.rival_bound;
            }));
        }
    }
}

} // namespace kith::test
