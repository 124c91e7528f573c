#include "support/catch.hpp"

#include <kith/detail/label_sums.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/tally.hpp>

#include <map>

namespace kith::test {

TEST_CASE("a tally and label sums equal a map as they grow and shrink") {
    detail::random_source random(1);
    detail::tally<double> tally;
    detail::label_sums sums;
    for (const std::uint32_t size : {0U, 5U, 3000U, 1U, 700U, 20'000U, 64U}) {
        const std::uint32_t bound = 64 * size;
        tally.reset(bound);
        std::vector<detail::weighed_label> list;
        std::map<std::uint32_t, double> expected;
        for (std::uint32_t i = 1; i <= size; ++i) {
            const std::uint32_t label = 64 * random.below(size);
            tally.add(label + 1, 0);
            tally.add(label, i);
            list.push_back({label, static_cast<double>(i)});
            expected[label] += i;
        }
        const auto merged = sums.merge(list, bound);
        REQUIRE((tally.touched().size() == expected.size() && merged.size() == expected.size()));
        CHECK(std::ranges::equal(
            tally.touched(), merged, [&](std::uint32_t label, const auto& total) {
                return total.label == label && total.votes == expected[label] &&
                       tally[label] == expected[label];
            }));
    }
}

} // namespace kith::test
