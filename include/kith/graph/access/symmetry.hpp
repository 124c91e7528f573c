// Quick tests of whether a graph's lists are symmetric. For the culprit, see validate.hpp.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace kith::detail {

/// One row's term of a checksum in which each arc cancels its reverse, whatever their order.
///
/// With two hashes f and g of an id, the arc from v to u adds f(u) g(v) - g(u) f(v). So a row needs
/// only the sums of its neighbours' hashes, which take one multiplication an arc.
class row_checksum {
public:
    /// `mark` stands for the arc's weight.
    KITH_DETAIL_INLINE void add(std::uint64_t neighbour, std::uint64_t mark = 1) {
        const std::uint64_t spread = (neighbour + 1) * golden_ratio;
        f_ += (spread ^ (spread >> 32U)) * mark;
        g_ += (spread >> 32U) * mark;
    }

    [[nodiscard]] KITH_DETAIL_INLINE std::uint64_t of_node(std::uint64_t v) const {
        row_checksum own;
        own.add(v);
        return (f_ * own.g_) - (g_ * own.f_);
    }

    /// Weights that differ only by rounding, as the two halves of a computed matrix may, nearly
    /// always get the same mark. Weight 0 gets none.
    static KITH_DETAIL_INLINE std::uint64_t mark_of(double weight) {
        constexpr unsigned dropped_bits = 28; // which leaves those of a float
        const std::uint64_t kept =
            (std::bit_cast<std::uint64_t>(weight) + (std::uint64_t{1} << (dropped_bits - 1))) >>
            dropped_bits;
        return weight == 0 ? 0 : (kept * golden_ratio) ^ (kept >> 3U);
    }

private:
    std::uint64_t f_ = 0;
    std::uint64_t g_ = 0;
};

/// Whether every arc has its reverse, of the same weight but for what 32-bit floats lose.
inline bool is_symmetric(const csr_graph& g) {
    // A small entry of a correlation matrix is a difference of large terms, and has their error.
    constexpr double float_error = 1e-6;
    double largest = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        for (const double weight : g.weights(v)) {
            largest = std::max(largest, std::abs(weight));
        }
    }
    const auto alike = [&](double a, double b) {
        const double size = std::max(std::abs(a), std::abs(b));
        return std::abs(a - b) <= float_error * std::min(largest, 1e4 * size) &&
               (a == b || a != std::floor(a) || b != std::floor(b) || size > 0x1p24);
    };
    for (node_id v = 0; v < g.node_count(); ++v) {
        for (std::size_t i = 0; i < g.neighbours(v).size(); ++i) {
            const node_id u = g.neighbours(v)[i];
            const auto back = g.neighbours(u);
            const auto at =
                static_cast<std::size_t>(std::ranges::lower_bound(back, v) - back.begin());
            if (at == back.size() || back[at] != v ||
                (g.is_weighted() && !alike(g.weights(v)[i], g.weights(u)[at]))) {
                return false;
            }
        }
    }
    return true;
}

} // namespace kith::detail
