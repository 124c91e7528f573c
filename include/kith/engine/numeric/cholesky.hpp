// Makes the columns of a table orthonormal, by Cholesky's factor of their Gram matrix.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

class cholesky_factor {
public:
    /// Reads the lower half of the matrix, which has `size` rows and columns.
    cholesky_factor(std::vector<double> gram, std::size_t size)
        : size_(size), lower_(std::move(gram)) {
        constexpr double negligible = 1e-10;
        for (std::size_t r = 0; r < size; ++r) {
            const std::span<double> row = std::span(lower_).subspan(r * size, r);
            solve(row);
            double& diagonal = lower_[(r * size) + r];
            const double rest = diagonal - dot(r, row);
            diagonal = rest > negligible * std::max(diagonal, negligible) ? 1 / std::sqrt(rest) : 0;
        }
    }

    /// Turns a row of the table into that of the orthonormal one. A column that depends on those
    /// before it becomes zero.
    void solve(std::span<double> row) const {
        for (std::size_t s = 0; s < row.size(); ++s) {
            row[s] = (row[s] - dot(s, row)) * lower_[(s * size_) + s];
        }
    }

    /// The length that the last column has apart from the others.
    [[nodiscard]] double last_length() const { return lower_.back() > 0 ? 1 / lower_.back() : 0; }

private:
    /// With what lies left of the diagonal in row r.
    [[nodiscard]] double dot(std::size_t r, std::span<const double> values) const {
        const double* row = lower_.data() + (r * size_);
        return std::inner_product(row, row + r, values.begin(), 0.0);
    }

    std::size_t size_;
    std::vector<double> lower_; // the diagonal holds reciprocals
};

} // namespace kith::detail
