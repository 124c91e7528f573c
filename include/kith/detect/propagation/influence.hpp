// Node influence, which stands in for chance in CDABSLP and OCDABSLP:
// core(v) + alpha * the sum over neighbours u of core(u) / degree(u).
#pragma once

#include <kith/analysis/core_numbers.hpp>
#include <kith/detail/label_counter.hpp>
#include <kith/detail/tolerance.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace kith::detail {

class influence_model {
public:
    template <class G>
    influence_model(const G& g, team& crew)
        : degree_(link_counts(g, crew)), core_(peel(g, degree_)), nearby_(degree_.size()) {
        buffer<double> share(degree_.size());
        parallel_for(crew, kith::node_count(g), [&](node_id v) {
            share[v] = static_cast<double>(core_[v]) / std::max(degree_[v], 1U);
        });
        parallel_for(crew, kith::node_count(g), [&](node_id v) {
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
    [[nodiscard]] buffer<node_id> ranking(double alpha, team& crew) const {
        struct scored {
            double influence;
            node_id node;
        };
        buffer<scored> nodes(degree_.size());
        for (node_id v = 0; v < nodes.size(); ++v) {
            nodes[v] = {influence(v, alpha), v};
        }
        const auto score = [](const scored& s) { return s.influence; };
        parallel_sort(crew, std::span(nodes),
                      [](const scored& a, const scored& b) { return a.influence > b.influence; });
        settle_ties(nodes.begin(), nodes.end(), score, [](auto first, auto last) {
            std::sort(first, last,
                      [](const scored& a, const scored& b) { return a.node < b.node; });
        });
        buffer<node_id> order(nodes.size());
        std::ranges::transform(nodes, order.begin(), &scored::node);
        return order;
    }

private:
    buffer<node_id> degree_;
    buffer<node_id> core_;
    buffer<double> nearby_;
};

/// Cuts `labels` down to those with the most pull, in rising order and without repeats.
/// for_each_vote(visit) calls visit(node, label, weight) for at most `most_labels` labels.
template <class Votes>
void keep_most_pulled(std::vector<node_id>& labels, const Votes& for_each_vote,
                      std::size_t most_labels, std::span<const double> pull,
                      label_counter& pulled) {
    constexpr std::size_t few = 16; // then it pays to pass over the votes for other labels
    pulled.reset(most_labels);
    for_each_vote([&](node_id u, node_id label, double weight) {
        if (labels.size() > few || std::count(labels.begin(), labels.end(), label) != 0) {
            pulled.add(label, weight * pull[u]);
        }
    });
    double top = 0;
    for (const node_id label : labels) {
        top = std::max(top, pulled[label]);
    }
    std::erase_if(labels, [&](node_id label) { return clearly_above(top, pulled[label]); });
    std::sort(labels.begin(), labels.end());
    labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
}

/// The same where every label has just one vote of weight 1, and so nothing needs adding up.
template <class Votes>
void keep_most_pulled_vote(std::vector<node_id>& labels, const Votes& for_each_vote,
                           std::span<const double> pull) {
    double top = 0;
    for_each_vote([&](node_id u, node_id, double) { top = std::max(top, pull[u]); });
    labels.clear();
    for_each_vote([&](node_id u, node_id label, double) {
        if (pull[u] >= top * (1 - tolerance)) {
            labels.push_back(label);
        }
    });
    std::sort(labels.begin(), labels.end());
}

} // namespace kith::detail
