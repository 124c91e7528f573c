// The eigenvalues and eigenvectors of a small symmetric matrix, by Jacobi's rotations.
#pragma once

#include <kith/detail/compiler.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

namespace kith::detail {

struct eigen_pair {
    double value;
    std::vector<double> vector;
};

inline void rotate_pair(double& a, double& b, double cosine, double sine) {
    const double old = a;
    a = (cosine * old) - (sine * b);
    b = (sine * old) + (cosine * b);
}

/// The matrix has `size` rows, end to end. The largest value comes first, and the vectors have
/// length 1. It takes O(size^3) time.
KITH_DETAIL_IF_USED
KITH_DETAIL_OUT_OF_LINE std::vector<eigen_pair> symmetric_eigen(std::vector<double> matrix,
                                                                std::size_t size) {
    constexpr int most_sweeps = 30;
    const auto at = [&](std::size_t r, std::size_t c) -> double& { return matrix[(r * size) + c]; };
    const double negligible =
        1e-13 * std::sqrt(std::inner_product(matrix.begin(), matrix.end(), matrix.begin(), 0.0));
    std::vector<eigen_pair> pairs(size, {0, std::vector<double>(size)});
    for (std::size_t p = 0; p < size; ++p) {
        pairs[p].vector[p] = 1;
    }
    bool turned = true;
    for (int sweep = 0; sweep < most_sweeps && std::exchange(turned, false); ++sweep) {
        for (std::size_t p = 0; p < size; ++p) {
            for (std::size_t q = p + 1; q < size; ++q) {
                if (std::abs(at(p, q)) <= negligible) {
                    continue;
                }
                turned = true;
                const double gap = (at(q, q) - at(p, p)) / (2 * at(p, q));
                const double tangent = 1 / (gap + std::copysign(std::sqrt((gap * gap) + 1), gap));
                const double cosine = 1 / std::sqrt((tangent * tangent) + 1);
                for (std::size_t i = 0; i < size; ++i) {
                    rotate_pair(at(p, i), at(q, i), cosine, tangent * cosine);
                    rotate_pair(pairs[p].vector[i], pairs[q].vector[i], cosine, tangent * cosine);
                }
                for (std::size_t i = 0; i < size; ++i) {
                    rotate_pair(at(i, p), at(i, q), cosine, tangent * cosine);
                }
            }
        }
    }
    std::vector<eigen_pair> sorted; // equal values keep their order, with any standard library
    for (std::size_t p = 0; p < size; ++p) {
        pairs[p].value = at(p, p);
        sorted.insert(
            std::ranges::upper_bound(sorted, at(p, p), std::greater(), &eigen_pair::value),
            std::move(pairs[p]));
    }
    return sorted;
}

} // namespace kith::detail
