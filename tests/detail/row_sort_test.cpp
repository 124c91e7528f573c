#include "support/catch.hpp"

#include <kith/community/labels/numbering.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/row_sort.hpp>

namespace kith::test {

TEST_CASE("labels grouped and numbered by a team equal those from a stable sort and a map") {
    for (const auto& [n, count] :
         {std::pair(0U, 0U), {1U, 1U}, {9000U, 3U}, {9000U, 700U}, {9000U, 9000U}}) {
        std::vector<node_id> labels(n);
        std::ranges::generate(labels, [random = detail::random_source(count),
                                       most = count]() mutable { return random.below(most); });
        auto expected = detail::identity(n);
        std::ranges::stable_sort(expected, {}, [&](node_id v) { return labels[v]; });
        detail::with_team(3, std::uint64_t{1} << 30U, [&, rows = count](detail::thread_team& team) {
            const auto members = detail::group_by_label(labels, rows, team);
            CHECK(std::ranges::equal(members.items(), expected));
            std::size_t in_own_row = 0;
            for (node_id row = 0; row < rows; ++row) {
                in_own_row += static_cast<std::size_t>(
                    std::ranges::count(members[row], row, [&](node_id v) { return labels[v]; }));
            }
            CHECK(in_own_row == labels.size());
            CHECK(detail::numbered(labels, rows, team) == partition(labels));
        });
    }
}

TEST_CASE(
    "the radix order equals a stable sort, also where scores differ only in their last bits") {
    for (const std::size_t count : {0U, 300U, 40'000U}) {
        detail::random_source random(count);
        std::vector<double> scores(count);
        std::ranges::generate(scores,
                              [&] { return random.below(50U) + (1e-12 * random.below(3U)); });
        auto expected = detail::identity(count);
        std::ranges::sort(expected, {}, [&](auto i) { return std::pair(-scores[i], i); });
        detail::with_team(2, 1U << 20U, [&](detail::thread_team& team) {
            CHECK(detail::order_by_falling(scores, team) == expected);
        });
    }
}

} // namespace kith::test
