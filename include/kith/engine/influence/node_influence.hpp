// Node influence, which stands in for chance in CDABSLP and OCDABSLP:
// core(v) + alpha * the sum over neighbours u of core(u) / degree(u).
#pragma once

#include <kith/analysis/core_numbers.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/detail/tolerance.hpp>

#include <algorithm>
#include <cstddef>
#include <span>

namespace kith::detail {

class influence_model {
public:
    template <class G>
    influence_model(const G& g, thread_team& team)
        : degree_(link_counts(g, team)), core_(peel(g, degree_)), nearby_(degree_.size()) {
        buffer<double> share(degree_.size());
        parallel_for(team, kith::node_count(g), [&](node_id v) {
            share[v] = static_cast<double>(core_[v]) / std::max(degree_[v], 1U);
        });
        parallel_for(team, kith::node_count(g), [&](node_id v) {
            double sum = 0;
            for_each_link(g, v, [&](node_id u, double) { sum += share[u]; });
            nearby_[v] = sum;
        });
    }

    [[nodiscard]] double influence(node_id v, double alpha) const {
        return core_[v] + (alpha * nearby_[v]);
    }

    /// What each node lends to its label in a neighbour's tie: its influence over its degree.
    [[nodiscard]] buffer<double> pulls(double alpha) const {
        buffer<double> pull(degree_.size());
        for (node_id v = 0; v < pull.size(); ++v) {
            pull[v] = influence(v, alpha) / std::max(degree_[v], 1U);
        }
        return pull;
    }

    /// The nodes by falling influence, and equals by rising number.
    [[nodiscard]] buffer<node_id> ranking(double alpha, thread_team& team) const {
        const auto scores =
            tabulate(team, degree_.size(), [&](node_id v) { return influence(v, alpha); });
        buffer<node_id> order = order_by_falling(scores, team);
        settle_ties(
            order.begin(), order.end(), [&](node_id v) { return scores[v]; },
            [](auto first, auto last) {
                if (!std::is_sorted(first, last)) {
                    std::sort(first, last);
                }
            });
        return order;
    }

private:
    buffer<node_id> degree_;
    buffer<node_id> core_;
    buffer<double> nearby_;
};

} // namespace kith::detail
