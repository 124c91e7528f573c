// Weighted sums of the rows of a padded_table, of which every product with such a table is made.
// Each column is summed in the same order with and without vector instructions.
#pragma once

#include <kith/detail/compiler.hpp>
#include <kith/detail/padded_table.hpp>

#include <algorithm>
#include <array>
#include <cstddef>

namespace kith::detail {

#ifdef __GNUC__
// NOLINTNEXTLINE(modernize-use-using): clang would drop the alignment from an alias
typedef double quad __attribute__((vector_size(32), aligned(8), may_alias));
#else
struct quad {
    std::array<double, 4> lanes;

    double operator[](std::size_t i) const { return lanes[i]; }
    quad operator*(double x) const {
        return {lanes[0] * x, lanes[1] * x, lanes[2] * x, lanes[3] * x};
    }
    quad operator*(const quad& q) const {
        return {lanes[0] * q[0], lanes[1] * q[1], lanes[2] * q[2], lanes[3] * q[3]};
    }
    quad& operator+=(const quad& q) {
        return *this = {lanes[0] + q[0], lanes[1] + q[1], lanes[2] + q[2], lanes[3] + q[3]};
    }
};
#endif

struct scaled_row {
    const double* row;
    double factor;
};

/// For the columns from `first` on, in strips that are so narrow that their sums stay in registers.
template <std::size_t Quads, class Term>
KITH_DETAIL_INLINE void add_strips(double* out, std::size_t first, std::size_t width,
                                   std::size_t count, const Term& term) {
    for (; first + (4 * Quads) <= width; first += 4 * Quads) {
        quad* const strip = reinterpret_cast<quad*>(out + first);
        quad sums[Quads]; // NOLINT(modernize-avoid-c-arrays): a template would drop the alignment
        KITH_DETAIL_UNROLL(8)
        for (std::size_t q = 0; q < Quads; ++q) {
            sums[q] = strip[q];
        }
        for (std::size_t i = 0; i < count; ++i) {
            const scaled_row next = term(i);
            KITH_DETAIL_UNROLL(8)
            for (std::size_t q = 0; q < Quads; ++q) {
                sums[q] += reinterpret_cast<const quad*>(next.row + first)[q] * next.factor;
            }
        }
        KITH_DETAIL_UNROLL(8)
        for (std::size_t q = 0; q < Quads; ++q) {
            strip[q] = sums[q];
        }
    }
    if constexpr (Quads > 1) {
        add_strips<Quads / 2>(out, first, width, count, term);
    }
}

/// Adds the scaled_row term(i) to `out`, for each i below `count`. The width is a multiple of four.
template <class Term>
KITH_DETAIL_INLINE void add_rows(double* out, std::size_t width, std::size_t count,
                                 const Term& term) {
    add_strips<8>(out, 0, width, count, term);
}

/// Adds to `out` the product of `count` factors with a matrix of as many rows.
KITH_DETAIL_INLINE void add_product(double* out, const double* factors, const double* matrix,
                                    std::size_t width, std::size_t count) {
    add_rows(out, width, count,
             [=](std::size_t i) { return scaled_row{matrix + (i * width), factors[i]}; });
}

/// Adds a[i][r] * b[i][s] to out[r][s], for `count` rows of a and b, and each r below `columns`.
KITH_DETAIL_INLINE void add_outer_products(double* out, const double* a, const double* b,
                                           std::size_t width, std::size_t columns,
                                           std::size_t count) {
    for (std::size_t r = 0; r < columns; ++r) {
        add_rows(out + (r * width), width, count,
                 [=](std::size_t i) { return scaled_row{b + (i * width), a[(i * width) + r]}; });
    }
}

/// So many rows of a and b stay in the nearest cache meanwhile.
inline constexpr std::size_t rows_a_batch = 32;

} // namespace kith::detail
