// A table of numbers whose rows suit vector instructions.
#pragma once

#include <kith/detail/memory.hpp>

#include <cstddef>
#include <span>

namespace kith::detail {

/// A row of doubles for each node or group, padded with zeros to a multiple of four.
class padded_table {
public:
    padded_table() = default;
    padded_table(std::size_t rows, std::size_t columns)
        : columns_(columns), width_((columns + 3) / 4 * 4), values_(rows * width_, 0.0) {}

    [[nodiscard]] std::size_t rows() const { return width_ == 0 ? 0 : values_.size() / width_; }
    [[nodiscard]] std::size_t columns() const { return columns_; }
    [[nodiscard]] std::size_t width() const { return width_; }
    [[nodiscard]] std::span<const double> values() const { return values_; }
    std::span<double> values() { return values_; }
    std::span<const double> operator[](std::size_t row) const {
        return {values_.data() + (row * width_), columns_};
    }
    std::span<double> operator[](std::size_t row) {
        return {values_.data() + (row * width_), columns_};
    }

    [[nodiscard]] padded_table transposed() const {
        padded_table turned(columns_, rows());
        for (std::size_t r = 0; r < rows(); ++r) {
            for (std::size_t c = 0; c < columns_; ++c) {
                turned[c][r] = (*this)[r][c];
            }
        }
        return turned;
    }

private:
    std::size_t columns_ = 0;
    std::size_t width_ = 0;
    buffer<double> values_;
};

} // namespace kith::detail
