#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/detect/leiden.hpp>
#include <kith/graph/builder.hpp>
#include <kith/metrics/overlapping_modularity.hpp>
#include <kith/metrics/profile.hpp>

namespace kith::test {

namespace {

double summed_modularity(const std::vector<community_profile>& profiles) {
    double sum = 0;
    for (const community_profile& community : profiles) {
        sum += community.modularity;
    }
    return sum;
}

} // namespace

TEST_CASE("a profile has each community's weights, with a self-loop once") {
    const auto first =
        profile(lists_of(3, {{0, 0, 1}, {0, 1, 2}, {1, 2, 5}}), partition{0, 0, 1})[0];
    CHECK((first.inner_weight == 3 && first.cut_weight == 5 && first.volume == 11));
    CHECK(first.modularity == (3.0 / 8) - (11.0 / 16 * 11 / 16));
}

TEST_CASE("the profiles' terms add up to the modularity") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const csr_graph g = random_graph(seed, {.weighted = seed < 2, .loops = true});
        const partition p = random_partition(seed, 60, 5);
        CHECK(std::abs(summed_modularity(profile(g, p)) - modularity(g, p)) < 1e-12);
        const cover c = random_cover(seed, 60, 5);
        CHECK(std::abs(summed_modularity(profile(g, c)) - overlapping_modularity(g, c)) < 1e-12);
    }
}

TEST_CASE("a signed graph can be made from edges, and profiled") {
    const csr_graph g =
        make_graph(4, std::vector<std::tuple<int, int, double>>{{0, 1, 2}, {2, 3, 3}, {1, 2, -1}});
    const leiden_result found = leiden(g, {.signed_weights = true});
    REQUIRE(found.partition == partition{0, 0, 1, 1});
    const auto camps = profile(g, found.partition);
    CHECK((camps[0].inner_weight == 2 && camps[0].cut_weight == -1 && camps[0].volume == 3));
    CHECK(camps[0].conductance == 1.0 / 5);
    CHECK(std::abs(summed_modularity(camps) - found.modularity) < 1e-12);
}

} // namespace kith::test
