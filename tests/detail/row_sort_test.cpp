#include "support/catch.hpp"

#include <kith/community/numbering.hpp>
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

} // namespace kith::test
