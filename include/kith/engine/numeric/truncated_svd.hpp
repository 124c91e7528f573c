// The rows of a sparse matrix within its leading singular directions, by subspace iteration from a
// random start (Halko, Martinsson and Tropp).
#pragma once

#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/engine/numeric/tall_table.hpp>

#include <cstddef>
#include <cstdint>

namespace kith::detail {

/// Returns a V, where the `size` columns of V are orthonormal, and about span the leading right
/// singular vectors. A round takes O(entries) time.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER tall_table truncated_svd(const sparse_matrix& a, std::size_t columns,
                                            std::size_t size, std::uint64_t seed,
                                            const run_context& run) {
    constexpr int rounds = 5;
    thread_team& team = run.team();
    const auto turned = sparse_matrix::collect(columns, [&](const auto& put) {
        for (std::uint32_t r = 0; r < a.size(); ++r) {
            for (const auto [column, value] : a[r]) {
                put(column, {r, value});
            }
        }
    });
    tall_table right = tabulate(team, columns, [&](std::uint32_t column) {
        random_source random(subseed(seed, column));
        row_sum row;
        std::generate_n(row.values.begin(), size, [&] { return random.unit() - 0.5; });
        return row.rounded();
    });
    tall_table left;
    multiply(a, right, left, team);
    for (int round = 0; round < rounds && !run.cancelled(); ++round) {
        multiply(turned, left, right, team);
        mix_columns(right, whitening(column_products(right, {}, right, size, team), size), team);
        multiply(a, right, left, team);
    }
    return left;
}

} // namespace kith::detail
