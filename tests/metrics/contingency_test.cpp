#include "support/catch.hpp"

#include <kith/metrics/contingency.hpp>

#include <array>

namespace kith::test {

TEST_CASE("the contingency table lists the overlaps that there are") {
    using listed = std::vector<std::array<node_id, 3>>;
    const auto cells_of = [](const contingency& table) {
        listed cells;
        for (const auto& [row, column, count] : table.cells) {
            cells.push_back({row, column, count});
        }
        return cells;
    };
    const contingency table = cross_tabulate(partition{0, 0, 0, 1, 1}, partition{0, 0, 1, 1, 2});
    CHECK(cells_of(table) == listed{{0, 0, 2}, {0, 1, 1}, {1, 1, 1}, {1, 2, 1}});
    CHECK((table.nodes == 5 && table.row_sizes == std::vector<node_id>{3, 2} &&
           table.column_sizes == std::vector<node_id>{2, 2, 1}));
    CHECK(cells_of(cross_tabulate(cover::from_members(4, {{0, 1}, {1, 2}}),
                                  cover::from_members(4, {{1, 2, 3}}))) ==
          listed{{0, 0, 1}, {1, 0, 2}});
    CHECK_THROWS_WITH(cross_tabulate(partition{0}, partition{0, 1}), mentions("the same nodes"));
}

} // namespace kith::test
