#include "support/catch.hpp"

#include <kith/detail/label_counter.hpp>
#include <kith/detail/random.hpp>

#include <map>

namespace kith::test {

TEST_CASE("the label counter equals a map as it grows and shrinks") {
    detail::random_source random(1);
    detail::label_counter counter;
    for (const std::uint32_t size : {0U, 5U, 3000U, 1U, 700U, 20'000U, 64U}) {
        counter.reset(size);
        std::map<std::uint32_t, double> expected;
        for (std::uint32_t i = 0; i < size; ++i) {
            const std::uint32_t label = random.below(size) << 12U;
            counter.add(label, i);
            expected[label] += i;
        }
        std::map<std::uint32_t, double> found;
        for (const auto& total : counter.totals()) {
            found[total.label] = counter[total.label];
        }
        CHECK((found == expected && counter.totals().size() == expected.size() && counter[1] == 0));
    }
}

} // namespace kith::test
