// The inner loop of the block model's EM step, for the arcs at one side of each node.
//
// The paper pays K*K an arc. Here w is applied to a node's own vector once, so that an arc's
// probability is a dot product of length K, and once more to what the arcs add up to.
//
// Vectors are padded to fours. Each lane is summed in the same order with and without AVX2.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/simd.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>
#include <vector>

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

/// The logarithm of a product, at the price of a multiplication a factor.
class log_product {
public:
    KITH_DETAIL_INLINE void multiply(double factor) {
        constexpr std::uint64_t fraction = (std::uint64_t{1} << 52U) - 1;
        const auto bits = std::bit_cast<std::uint64_t>(mantissa_ * factor);
        exponent_ += static_cast<std::int64_t>(bits >> 52U) - 1023;
        mantissa_ = std::bit_cast<double>((bits & fraction) | std::bit_cast<std::uint64_t>(1.0));
    }

    [[nodiscard]] double value() const {
        return std::log(mantissa_) + (static_cast<double>(exponent_) * std::numbers::ln2);
    }

private:
    double mantissa_ = 1;
    std::int64_t exponent_ = 0;
};

/// Matrices are row-major, with rows of `width` doubles.
struct side_pass {
    const csr_graph* arcs;
    double weight_scale; // turns a weight into a number of arcs
    double loop_factor;
    std::size_t groups;
    std::size_t width;
    const double* own;   // a row a node: the chance that each group picks it, at this side
    const double* other; // the same at the other side
    const double* w;     // from this side's group to the other's
    const double* w_transposed;
    double* counts;   // out, a row a node: its expected arcs in each group
    bool with_totals; // whether to add up `flow` and the likelihood
};

/// `Quads` is the width in fours, or 0 if it is known only at run time. Adds to flow[r][s] what,
/// times w[r][s], is the expected arcs from r to s, and returns the log-likelihood.
template <std::size_t Quads>
KITH_DETAIL_INLINE double pass_nodes(const side_pass& pass, node_id begin, node_id end,
                                     double* flow) {
    constexpr std::size_t lookahead = 16;
    const std::size_t quads = Quads != 0 ? Quads : pass.width / 4;
    const std::size_t width = 4 * quads;
    alignas(32) std::array<double, 12 * std::max<std::size_t>(Quads, 1)> fixed{};
    std::vector<double> dynamic(Quads == 0 ? 3 * width : 0);
    quad* mixed = reinterpret_cast<quad*>(Quads != 0 ? fixed.data() : dynamic.data());
    quad* gathered = mixed + quads;
    quad* back = gathered + quads;
    const auto targets = pass.arcs->targets();
    const bool weighted = pass.arcs->is_weighted();
    log_product product;
    double log_sum = 0;
    for (node_id v = begin; v < end; ++v) {
        const double* own = pass.own + (v * width);
        const std::size_t first = pass.arcs->offsets()[v];
        const std::size_t last = pass.arcs->offsets()[std::size_t{v} + 1];
        if (first == last) {
            std::fill_n(pass.counts + (v * width), width, 0.0);
            continue;
        }
        for (std::size_t q = 0; q < quads; ++q) {
            mixed[q] = gathered[q] = back[q] = quad{};
        }
        for (std::size_t r = 0; r < pass.groups; ++r) {
            for (std::size_t q = 0; q < quads; ++q) {
                mixed[q] += reinterpret_cast<const quad*>(pass.w + (r * width))[q] * own[r];
            }
        }
        const double* weights = pass.arcs->weights(v).data();
        for (std::size_t arc = first; arc < last; ++arc) {
            const double* ahead =
                pass.other + (targets[std::min(arc + lookahead, targets.size() - 1)] * width);
            for (std::size_t at = 0; at < width; at += 8) {
                prefetch(ahead + at);
            }
            const quad* other = reinterpret_cast<const quad*>(pass.other + (targets[arc] * width));
            quad terms = mixed[0] * other[0];
            for (std::size_t q = 1; q < quads; ++q) {
                terms += mixed[q] * other[q];
            }
            const double p = (terms[0] + terms[2]) + (terms[1] + terms[3]);
            double count = 1;
            if (weighted || targets[arc] == v) {
                count = (weighted ? weights[arc - first] * pass.weight_scale : 1) *
                        (targets[arc] == v ? pass.loop_factor : 1);
                log_sum += pass.with_totals ? count * std::log(p) : 0;
            } else {
                product.multiply(p);
            }
            const double share = count / p;
            for (std::size_t q = 0; q < quads; ++q) {
                gathered[q] += other[q] * share;
            }
        }
        for (std::size_t s = 0; s < pass.groups; ++s) {
            const double sum = gathered[s / 4][s % 4];
            for (std::size_t q = 0; q < quads; ++q) {
                back[q] += reinterpret_cast<const quad*>(pass.w_transposed + (s * width))[q] * sum;
            }
        }
        for (std::size_t q = 0; q < quads; ++q) {
            reinterpret_cast<quad*>(pass.counts + (v * width))[q] =
                back[q] * reinterpret_cast<const quad*>(own)[q];
        }
        for (std::size_t r = 0; r < (pass.with_totals ? pass.groups : 0); ++r) {
            for (std::size_t q = 0; q < quads; ++q) {
                reinterpret_cast<quad*>(flow + (r * width))[q] += gathered[q] * own[r];
            }
        }
    }
    return log_sum + product.value();
}

KITH_DETAIL_INLINE double pass_any_width(const side_pass& pass, node_id begin, node_id end,
                                         double* flow) {
    switch (pass.width / 4) {
    case 1: return pass_nodes<1>(pass, begin, end, flow);
    case 2: return pass_nodes<2>(pass, begin, end, flow);
    case 3: return pass_nodes<3>(pass, begin, end, flow);
    case 4: return pass_nodes<4>(pass, begin, end, flow);
    default: return pass_nodes<0>(pass, begin, end, flow);
    }
}

#ifdef KITH_DETAIL_AVX2
KITH_DETAIL_AVX2 inline double pass_with_avx2(const side_pass& pass, node_id begin, node_id end,
                                              double* flow) {
    return pass_any_width(pass, begin, end, flow);
}
#endif

inline double run_pass(const side_pass& pass, node_id begin, node_id end, double* flow) {
#ifdef KITH_DETAIL_AVX2
    if (has_avx2()) {
        return pass_with_avx2(pass, begin, end, flow);
    }
#endif
    return pass_any_width(pass, begin, end, flow);
}

} // namespace kith::detail
