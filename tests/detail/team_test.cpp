#include "support/catch.hpp"

#include <kith/detail/disjoint_sets.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/random.hpp>

#include <thread>

namespace kith::test {

namespace {

template <class Body>
auto on_threads(unsigned threads, const Body& body) {
    return detail::with_team(threads, 1'000'000'000, body);
}

} // namespace

TEST_CASE("a team runs each task once in step after step") {
    for (const unsigned threads : {1U, 2U, 7U}) {
        std::vector<std::size_t> runs(50);
        on_threads(threads, [&](detail::thread_team& team) {
            for (std::size_t step = 0; step < 20 * runs.size(); ++step) {
                team.run(1 + (step % runs.size()), [&](std::size_t i, unsigned) { ++runs[i]; });
            }
        });
        for (std::size_t i = 0; i < runs.size(); ++i) {
            REQUIRE(runs[i] == 20 * (runs.size() - i));
        }
    }
}

TEST_CASE("a team has real threads in any build") {
    std::atomic<unsigned> present = 0;
    std::atomic<unsigned> met = 0;
    on_threads(3, [&](detail::thread_team& team) {
        team.run(3, [&](std::size_t, unsigned) {
            ++present;
            for (int wait = 0; wait < 60'000 && present != 3; ++wait) {
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
            }
            met += static_cast<unsigned>(present == 3);
        });
    });
    CHECK(met == 3);
}

TEST_CASE("the exception of the first failing task reaches the caller") {
    const auto fail_from_40 = [](detail::thread_team& team) {
        team.run(100, [](std::size_t i, unsigned) {
            if (i >= 40) {
                throw std::runtime_error("task " + std::to_string(i));
            }
        });
    };
    CHECK_THROWS_WITH(on_threads(1, fail_from_40), "task 40");
    CHECK_THROWS_WITH(on_threads(7, fail_from_40), "task 40");
}

TEST_CASE("sums and sorts and joins do not depend on the thread count") {
    const auto work = [](detail::thread_team& team) {
        constexpr std::uint32_t n = 30'000;
        const auto random = [](std::uint32_t i) { return detail::random_source(i).below(n); };
        std::vector<std::uint32_t> sorted(n);
        detail::disjoint_sets sets(n);
        detail::parallel_for(team, n, [&](std::uint32_t i) {
            sorted[i] = random(i);
            sets.join(i / 3, random(i / 2));
        });
        detail::parallel_sort(team, std::span(sorted), std::less());
        return std::tuple(
            detail::parallel_sum(team, n, [&](std::uint32_t i) { return 1.0 / (1 + random(i)); }),
            sorted, sets.flatten());
    };
    const auto alone = on_threads(1, work);
    CHECK(std::ranges::is_sorted(std::get<1>(alone)));
    CHECK((on_threads(2, work) == alone && on_threads(7, work) == alone));
}

} // namespace kith::test
