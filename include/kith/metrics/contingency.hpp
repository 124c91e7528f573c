// The sparse table of overlaps between two sets of communities, from which they are compared.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/community/partition.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/detail/tally.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace kith {

/// How many nodes each community of one set, a row, shares with each of another, a column.
struct contingency {
    /// The overlap of two communities.
    struct cell {
        community_id row;    ///< a community of the first set
        community_id column; ///< and one of the second
        node_id count;       ///< the nodes that are in both
    };

    node_id nodes = 0;                 ///< of the graph, whether they are in a community or not
    std::vector<node_id> row_sizes;    ///< the members of each community of the first set
    std::vector<node_id> column_sizes; ///< and of the second
    std::vector<cell> cells;           ///< only those above zero, row by row
};

namespace detail {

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

} // namespace detail

/// The table of two partitions, in O(n). Throws argument_error if their node counts differ.
inline contingency cross_tabulate(const partition& a, const partition& b) {
    detail::check_same_nodes(a.node_count(), b.node_count(), "the two partitions");
    contingency table{a.node_count(), a.sizes(), b.sizes(), {}};
    detail::thread_team alone;
    detail::fill_cells(table, detail::group_by_label(a.labels(), a.community_count(), alone),
                       [&](node_id v, const auto& visit) { visit(b[v]); });
    return table;
}

/// The same for covers, where a node counts in every pair of its communities, whatever its
/// strengths.
inline contingency cross_tabulate(const cover& a, const cover& b) {
    detail::check_same_nodes(a.node_count(), b.node_count(), "the two covers");
    contingency table{a.node_count(), a.sizes(), b.sizes(), {}};
    detail::fill_cells(table, detail::members_of(a), [&](node_id v, const auto& visit) {
        for (const membership& m : b[v]) {
            visit(m.community);
        }
    });
    return table;
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
