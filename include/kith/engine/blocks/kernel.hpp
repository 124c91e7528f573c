// The inner loop of the block model's EM step, for the arcs at one side of each node.
//
// The paper pays K*K an arc. Here w is applied to a node's own vector once, so that an arc's
// probability is a dot product of length K, and once more to what the arcs add up to.
//
// Vectors are padded to fours. Each lane is summed in the same order with and without AVX2.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/simd.hpp>
#include <kith/engine/blocks/model.hpp>
#include <kith/engine/numeric/table_products.hpp>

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
    double mean_weight;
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
    alignas(32) std::array<double, 8 * std::max<std::size_t>(Quads, 1)> fixed{};
    std::vector<double> dynamic(Quads == 0 ? 2 * width : 0);
    std::vector<double> batch(rows_a_batch * width); // what the last nodes gathered
    double* const room = Quads != 0 ? fixed.data() : dynamic.data();
    quad* const mixed = reinterpret_cast<quad*>(room);
    quad* const gathered = mixed + quads;
    const auto targets = pass.arcs->targets();
    const bool weighted = pass.arcs->is_weighted();
    log_product product;
    double log_sum = 0;
    for (node_id v = begin; v < end; ++v) {
        const double* own = pass.own + (v * width);
        const std::size_t first = pass.arcs->offsets()[v];
        const std::size_t last = pass.arcs->offsets()[std::size_t{v} + 1];
        std::fill_n(room, 2 * width, 0.0);
        add_product(room, own, pass.w, width, first == last ? 0 : pass.groups);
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
                count = (weighted ? count_of(weights[arc - first], pass.mean_weight) : 1) *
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
        const std::size_t place = (v - begin) % rows_a_batch;
        double* const sums = &batch[place * width];
        std::copy_n(room + width, width, sums);
        std::fill_n(room, width, 0.0);
        add_product(room, sums, pass.w_transposed, width, first == last ? 0 : pass.groups);
        for (std::size_t q = 0; q < quads; ++q) {
            reinterpret_cast<quad*>(pass.counts + (v * width))[q] =
                mixed[q] * reinterpret_cast<const quad*>(own)[q];
        }
        if (pass.with_totals && (place + 1 == rows_a_batch || v + 1 == end)) {
            add_outer_products(flow, own - (place * width), batch.data(), width, pass.groups,
                               place + 1);
        }
    }
    return log_sum + product.value();
}

inline double run_pass(const side_pass& pass, node_id begin, node_id end, double* flow) {
    double log_likelihood = 0;
    with_best_instructions([&] {
        switch (pass.width / 4) {
        case 1: log_likelihood = pass_nodes<1>(pass, begin, end, flow); break;
        case 2: log_likelihood = pass_nodes<2>(pass, begin, end, flow); break;
        case 3: log_likelihood = pass_nodes<3>(pass, begin, end, flow); break;
        case 4: log_likelihood = pass_nodes<4>(pass, begin, end, flow); break;
        case 8: log_likelihood = pass_nodes<8>(pass, begin, end, flow); break;
        default: log_likelihood = pass_nodes<0>(pass, begin, end, flow);
        }
    });
    return log_likelihood;
}

} // namespace kith::detail
