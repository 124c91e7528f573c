// Normalised mutual information between two covers. Each community is a yes-or-no variable over the
// nodes, and is explained by the one community of the other cover that tells most about it.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/metrics/nmi.hpp>

#include <cstdint>

namespace kith {

/// The two published ways to normalise, whose scores cannot be compared with each other.
enum class overlapping_nmi_form : std::uint8_t {
    mcdaid,        ///< McDaid, Greene and Hurley: over the larger of the two entropies
    lancichinetti, ///< Lancichinetti, Fortunato and Kertész: normalised community by community
};

/// How much each cover tells about the other. From 0 to 1, and 1 for equal covers. Nodes may be in
/// no community, and strengths play no part. Time and memory are in line with the memberships that
/// the two covers share. Throws argument_error if their node counts differ.
KITH_DETAIL_COMPILED double
overlapping_nmi(const cover& a, const cover& b,
                overlapping_nmi_form form = overlapping_nmi_form::mcdaid);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/detail/memory.hpp>
#include <kith/metrics/contingency.hpp>
#include <kith/metrics/terms/entropy.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace kith {

namespace detail {

struct explained_entropy {
    double entropy = 0;
    double unexplained = 0;
    double mean_unexplained_share = 0;
};

/// How far the table's columns explain its rows.
inline explained_entropy explain_rows(const contingency& table) {
    const double n = table.nodes;
    auto by_size = identity(table.column_sizes.size());
    std::sort(by_size.begin(), by_size.end(),
              [&](auto a, auto b) { return table.column_sizes[a] > table.column_sizes[b]; });
    std::vector<community_id> met_by(by_size.size(), none);
    explained_entropy sums;
    auto cell = table.cells.begin();
    for (community_id row = 0; row < table.row_sizes.size(); ++row) {
        const double size = table.row_sizes[row];
        const double entropy = binary_entropy(size, n);
        double least = entropy;
        for (; cell != table.cells.end() && cell->row == row; ++cell) {
            least = std::min(
                least, conditional_entropy(size, table.column_sizes[cell->column], cell->count, n));
            met_by[cell->column] = row;
        }
        // Disjoint communities count as alike only if together they hold half the nodes.
        for (auto column = by_size.begin();
             column != by_size.end() && 2 * (size + table.column_sizes[*column]) >= n; ++column) {
            if (met_by[*column] != row) {
                least =
                    std::min(least, conditional_entropy(size, table.column_sizes[*column], 0, n));
            }
        }
        sums.entropy += entropy;
        sums.unexplained += least;
        sums.mean_unexplained_share +=
            (entropy > 0 ? least / entropy : 1) / static_cast<double>(table.row_sizes.size());
    }
    return sums;
}

inline bool same_members(const cover& a, const cover& b) {
    return std::ranges::equal(a.memberships(), b.memberships(),
                              [](const membership& x, const membership& y) {
                                  return x.node == y.node && x.community == y.community;
                              });
}

} // namespace detail

KITH_DETAIL_COMPILED double overlapping_nmi(const cover& a, const cover& b,
                                            overlapping_nmi_form form) {
    const auto x = detail::explain_rows(cross_tabulate(a, b));
    const auto y = detail::explain_rows(cross_tabulate(b, a));
    if (detail::same_members(a, b)) {
        return 1;
    }
    if (x.entropy == 0 || y.entropy == 0) {
        return 0;
    }
    const double score = form == overlapping_nmi_form::mcdaid
                             ? (x.entropy - x.unexplained + y.entropy - y.unexplained) / 2 /
                                   std::max(x.entropy, y.entropy)
                             : 1 - ((x.mean_unexplained_share + y.mean_unexplained_share) / 2);
    return std::clamp(score, 0.0, 1.0);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
