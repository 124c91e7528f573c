// Tables with many rows and few columns, and their products. Values are stored as floats, because
// memory sets the pace, but are added up as doubles, in a fixed order.
#pragma once

#include <kith/detail/jagged.hpp>
#include <kith/detail/simd.hpp>
#include <kith/engine/numeric/cholesky.hpp>
#include <kith/engine/numeric/vector_sums.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

inline constexpr std::size_t tall_width = 64;

/// Columns that are not in use hold zeros.
using tall_row = std::array<float, tall_width>;
using tall_table = buffer<tall_row>;

struct sparse_entry {
    std::uint32_t column;
    float value;
};

using sparse_matrix = jagged<sparse_entry>;

struct row_sum {
    std::array<double, tall_width> values{};

    template <class Row>
    KITH_DETAIL_INLINE void add(double factor, const Row& row) {
        for (std::size_t i = 0; i < tall_width; ++i) {
            values[i] += factor * static_cast<double>(row[i]);
        }
    }

    [[nodiscard]] KITH_DETAIL_INLINE tall_row rounded() const {
        tall_row row;
        std::ranges::transform(values, row.begin(), [](double x) { return static_cast<float>(x); });
        return row;
    }

    template <class Row>
    [[nodiscard]] double dot(const Row& row) const {
        std::array<double, 4> parts{};
        for (std::size_t i = 0; i < tall_width; i += 4) {
            for (std::size_t j = 0; j < 4; ++j) {
                parts[j] += values[i + j] * static_cast<double>(row[i + j]);
            }
        }
        return (parts[0] + parts[1]) + (parts[2] + parts[3]);
    }
};

/// `out` must not be x.
KITH_DETAIL_IF_USED
KITH_DETAIL_OUT_OF_LINE void multiply(const sparse_matrix& a, const tall_table& x, tall_table& out,
                                      thread_team& team) {
    constexpr std::size_t lookahead = 8;
    constexpr std::size_t floats_a_line = 16;
    out.resize(a.size());
    const std::span<const sparse_entry> entries = a.items();
    parallel_rows(team, a, 1, [&](std::uint32_t begin, std::uint32_t end, unsigned) {
        with_best_instructions([&] {
            for (std::size_t r = begin; r < end; ++r) {
                row_sum sum;
                for (std::size_t e = a.start(r); e < a.start(r + 1); ++e) {
                    const auto& soon =
                        x[entries[std::min(e + lookahead, entries.size() - 1)].column];
                    for (std::size_t i = 0; i < tall_width; i += floats_a_line) {
                        prefetch(&soon[i]);
                    }
                    sum.add(double{entries[e].value}, x[entries[e].column]);
                }
                out[r] = sum.rounded();
            }
        });
    });
}

/// The square matrix a' W b of the first `size` columns, row after row. W has the weights on its
/// diagonal, or ones if there are none.
KITH_DETAIL_IF_USED
KITH_DETAIL_OUT_OF_LINE std::vector<double> column_products(const tall_table& a,
                                                            std::span<const double> weights,
                                                            const tall_table& b, std::size_t size,
                                                            thread_team& team) {
    constexpr node_id rows_in_cache = 32;
    const auto add = [&](node_id begin, node_id end, std::span<double> sums) {
        with_best_instructions([&] {
            for (node_id first = begin; first < end; first += rows_in_cache) {
                for (std::size_t i = 0; i < size; ++i) {
                    row_sum sum;
                    for (node_id v = first; v < std::min(first + rows_in_cache, end); ++v) {
                        sum.add((weights.empty() ? 1 : weights[v]) * double{a[v][i]}, b[v]);
                    }
                    for (std::size_t j = 0; j < size; ++j) {
                        sums[(i * size) + j] += sum.values[j];
                    }
                }
            }
        });
    };
    return sum_over_nodes(team, static_cast<node_id>(a.size()), size * size, add);
}

/// Multiplies x from the right by the matrix with these rows.
KITH_DETAIL_IF_USED
KITH_DETAIL_OUT_OF_LINE void mix_columns(tall_table& x, std::span<const row_sum> by,
                                         thread_team& team) {
    parallel_ranges(team, x.size(), default_grain / 4,
                    [&](std::size_t begin, std::size_t end, unsigned) {
                        with_best_instructions([&] {
                            for (std::size_t v = begin; v < end; ++v) {
                                row_sum sum;
                                for (std::size_t i = 0; i < by.size(); ++i) {
                                    sum.add(double{x[v][i]}, by[i].values);
                                }
                                x[v] = sum.rounded();
                            }
                        });
                    });
}

/// The matrix with which mix_columns makes the first `size` columns orthonormal, given their
/// column_products.
KITH_DETAIL_DRIVER inline std::vector<row_sum> whitening(std::vector<double> products,
                                                         std::size_t size) {
    const cholesky_factor factor(std::move(products), size);
    std::vector<row_sum> rows(size);
    for (std::size_t i = 0; i < size; ++i) {
        rows[i].values[i] = 1;
        factor.solve(std::span(rows[i].values).first(size));
    }
    return rows;
}

} // namespace kith::detail
