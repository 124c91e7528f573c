// Breaks a tie by label influence, as CDABSLP and OCDABSLP do: the sum of the holders' pulls, each
// of which is a node's influence over its degree.
#pragma once

#include <kith/detail/tally.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

/// for_each_vote(visit) calls visit(node, label, weight).
class label_influence {
public:
    /// Cuts `labels` down to those with the most pull, in rising order.
    template <class Votes>
    void narrow(std::vector<node_id>& labels, const Votes& for_each_vote,
                std::span<const double> pull) {
        pulled_.reset(pull.size());
        for_each_vote(
            [&](node_id u, node_id label, double weight) { pulled_.add(label, weight * pull[u]); });
        keep_best(labels, [&](std::size_t i) { return pulled_[labels[i]]; });
    }

    /// The same where every label is tied with one vote of weight 1, and nothing needs adding up.
    template <class Votes>
    void narrow_single_votes(std::vector<node_id>& labels, const Votes& for_each_vote,
                             std::span<const double> pull) {
        pulls_.resize(std::max(pulls_.size(), labels.size()));
        std::size_t count = 0;
        for_each_vote(
            [&, pulls = pulls_.data(), out = labels.data()](node_id u, node_id label, double) {
                pulls[count] = pull[u];
                out[count++] = label;
            });
        keep_best(labels, [&](std::size_t i) { return pulls_[i]; });
    }

private:
    template <class Score>
    static void keep_best(std::vector<node_id>& labels, const Score& score) {
        double top = 0;
        for (std::size_t i = 0; i < labels.size(); ++i) {
            top = std::max(top, score(i));
        }
        std::size_t kept = 0;
        for (std::size_t i = 0; i < labels.size(); ++i) {
            const bool best = top - score(i) <= tolerance * top;
            labels[kept] = labels[i];
            kept += static_cast<std::size_t>(best);
        }
        labels.resize(kept);
        if (kept > 1) {
            std::sort(labels.begin(), labels.end());
        }
    }

    std::vector<double> pulls_;
    tally<double> pulled_;
};

} // namespace kith::detail
