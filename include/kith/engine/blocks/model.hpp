// The general stochastic block model: an arc i -> j has the probability
// sum over r, s of w[r][s] * theta[i][r] * phi[j][s]. An undirected edge is two arcs, and phi is
// theta.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/padded_table.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/engine/numeric/vector_sums.hpp>
#include <kith/graph/convert.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

namespace kith::detail {

/// The number of arcs that a weight stands for. It is 1 at the mean, so that the unit of weight
/// changes nothing, and has a floor, so that the lightest arc still counts beside the heaviest.
inline double count_of(double weight, double mean_weight) {
    return std::max(weight / mean_weight, 1e-30);
}

/// The graph as the model sees it. Side 0 is where arcs leave, and side 1 where they arrive.
class block_data {
public:
    block_data(const csr_graph& g, thread_team& team) : graph_(&g) {
        if (g.is_directed()) {
            reversed_ = copy_arcs(g, arc_copy::backward, g.is_weighted(), team);
        }
        const auto listed = static_cast<double>(g.targets().size());
        const double total = parallel_sum(team, g.node_count(), [&](node_id v) {
            double sum = 0;
            kith::for_each_arc(g, v, [&](node_id, double weight) { sum += weight; });
            return sum;
        });
        mean_weight_ = total > 0 ? total / listed : 1;
        arc_count_ = parallel_sum(team, g.node_count(), [&](node_id v) { return strength(0, v); });
    }

    [[nodiscard]] node_id node_count() const { return graph_->node_count(); }
    [[nodiscard]] std::size_t sides() const { return graph_->is_directed() ? 2 : 1; }
    [[nodiscard]] const csr_graph& arcs(std::size_t side) const {
        return side == 1 && sides() == 2 ? reversed_ : *graph_;
    }
    [[nodiscard]] double loop_factor() const { return graph_->is_directed() ? 1 : 2; }

    [[nodiscard]] double mean_weight() const { return mean_weight_; }
    [[nodiscard]] double arc_count() const { return arc_count_; }
    [[nodiscard]] double strength(std::size_t side, node_id v) const {
        double sum = 0;
        for_each_count(arcs(side), v, [&](node_id, double count) { sum += count; });
        return sum;
    }
    [[nodiscard]] bool is_linked(node_id v) const {
        return !arcs(0).neighbours(v).empty() || !arcs(1).neighbours(v).empty();
    }

    /// Calls visit(target, count) for v's arcs in `rows`, which are this graph's or some of them.
    template <class Visit>
    KITH_DETAIL_INLINE void for_each_count(const csr_graph& rows, node_id v,
                                           const Visit& visit) const {
        kith::for_each_arc(rows, v, [&](node_id u, double w) {
            visit(u, (rows.is_weighted() ? count_of(w, mean_weight_) : 1) *
                         (u == v ? loop_factor() : 1));
        });
    }

private:
    const csr_graph* graph_;
    csr_graph reversed_;
    double mean_weight_ = 1;
    double arc_count_ = 0;
};

struct block_parameters {
    std::vector<padded_table> picks; // theta, and phi if directed; each column sums to 1
    padded_table w;                  // sums to 1

    block_parameters() = default;
    block_parameters(const block_data& data, std::size_t groups) : w(groups, groups) {
        for (std::size_t side = 0; side < data.sides(); ++side) {
            picks.emplace_back(data.node_count(), groups);
        }
    }

    [[nodiscard]] std::size_t groups() const { return w.columns(); }

    /// Scales counts to probabilities. Floors far below anything that matters keep every arc
    /// possible and the arithmetic clear of subnormal numbers. Only a pruned entry stays 0.
    void normalise(thread_team& team) {
        constexpr double least_pick = 1e-60;
        constexpr double least_w = 1e-100;
        for (padded_table& table : picks) {
            const auto n = static_cast<node_id>(table.rows());
            std::vector<double> scale = sum_over_nodes(
                team, n, groups(), [&](node_id begin, node_id end, std::span<double> sums) {
                    for (node_id v = begin; v < end; ++v) {
                        std::ranges::transform(sums, table[v], sums.begin(), std::plus());
                    }
                });
            std::ranges::for_each(scale, [](double& sum) { sum = sum > 0 ? 1 / sum : 0; });
            parallel_for(team, n, [&](node_id v) {
                std::ranges::transform(table[v], scale, table[v].begin(), [&](double x, double s) {
                    return std::max(x * s, x > 0 ? least_pick : 0);
                });
            });
        }
        const double total = std::accumulate(w.values().begin(), w.values().end(), 0.0);
        for (std::size_t r = 0; r < groups(); ++r) {
            for (double& x : w[r]) {
                x = std::max(total > 0 ? x / total : 0, least_w);
            }
        }
    }
};

} // namespace kith::detail
