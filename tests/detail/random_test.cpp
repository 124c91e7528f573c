#include "support/catch.hpp"

#include <kith/detail/random.hpp>

#include <array>
#include <map>

namespace kith::test {

TEST_CASE("the generator is SplitMix64") {
    detail::random_source random(0);
    CHECK(random.next() == 0xe220a8397b1dcdaf);
    CHECK(random.next() == 0x6e789e6aa1b965f4);
}

TEST_CASE("a shuffle gives every order about as often") {
    detail::random_source random(1);
    std::map<std::array<int, 4>, int> seen;
    for (int i = 0; i < 24'000; ++i) {
        std::array items{0, 1, 2, 3};
        random.shuffle(items);
        ++seen[items];
    }
    CHECK(seen.size() == 24);
    for (const auto& [order, count] : seen) {
        CHECK(count == close_to(1000, 130));
    }
}

} // namespace kith::test
