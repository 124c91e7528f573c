// The sparse table of overlaps between two sets of communities, from which they are compared.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/community/partition.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/detail/tally.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace kith::detail {

struct contingency {
    struct cell {
        community_id row;
        community_id column;
        node_id count;
    };

    node_id nodes = 0;
    std::vector<node_id> row_sizes;
    std::vector<node_id> column_sizes;
    std::vector<cell> cells; // only those above zero, row by row
};

/// for_each_column(v, visit) lists the columns that node v is in.
template <class Columns>
void fill_cells(contingency& table, const auto& members, const Columns& for_each_column) {
    tally<> counter;
    for (community_id row = 0; row < members.size(); ++row) {
        counter.reset(table.column_sizes.size());
        for (const node_id v : members[row]) {
            for_each_column(v, [&](community_id column) { counter.add(column); });
        }
        for (const community_id column : counter.touched()) {
            table.cells.push_back({row, column, counter[column]});
        }
    }
}

inline contingency cross_tabulate(const partition& a, const partition& b) {
    check_same_nodes(a.node_count(), b.node_count(), "the two partitions");
    contingency table{a.node_count(), a.sizes(), b.sizes(), {}};
    thread_team alone;
    fill_cells(table, group_by_label(a.labels(), a.community_count(), alone),
               [&](node_id v, const auto& visit) { visit(b[v]); });
    return table;
}

inline contingency cross_tabulate(const cover& a, const cover& b) {
    check_same_nodes(a.node_count(), b.node_count(), "the two covers");
    contingency table{a.node_count(), a.sizes(), b.sizes(), {}};
    fill_cells(table, members_of(a), [&](node_id v, const auto& visit) {
        for (const membership& m : b[v]) {
            visit(m.community);
        }
    });
    return table;
}

constexpr std::uint64_t pairs_among(std::uint64_t count) {
    return count * (count - 1) / 2;
}

/// How many pairs of nodes share a community.
struct pair_counts {
    std::uint64_t in_first = 0;
    std::uint64_t in_second = 0;
    std::uint64_t in_both = 0;
};

inline pair_counts count_pairs(const contingency& table) {
    pair_counts pairs;
    for (const node_id size : table.row_sizes) {
        pairs.in_first += pairs_among(size);
    }
    for (const node_id size : table.column_sizes) {
        pairs.in_second += pairs_among(size);
    }
    for (const auto& cell : table.cells) {
        pairs.in_both += pairs_among(cell.count);
    }
    return pairs;
}

} // namespace kith::detail
