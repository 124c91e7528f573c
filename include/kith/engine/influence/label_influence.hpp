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

/// for_each_vote(visit) calls visit(node, label, weight), at most `most_votes` times.
class label_influence {
public:
    /// Cuts `labels` down to those with the most pull, in rising order.
    template <class Votes>
    void narrow(std::vector<node_id>& labels, const Votes& for_each_vote, std::size_t most_votes,
                std::span<const double> pull) {
        // Each pull is a cache miss, so most votes for other labels are sieved out first.
        std::uint64_t sieve = 0;
        for (const node_id label : labels) {
            sieve |= std::uint64_t{1} << hole_for(label);
        }
        votes_.resize(std::max(votes_.size(), most_votes));
        vote* end = votes_.data();
        for_each_vote([&](node_id u, node_id label, double weight) {
            *end = {u, label, weight};
            end += (sieve >> hole_for(label)) & 1U;
        });
        const std::span<vote> sieved(votes_.data(), end);
        for (vote& v : sieved) {
            v.weight *= pull[v.node];
        }
        pulled_.reset(pull.size());
        for (const vote& v : sieved) {
            pulled_.add(v.label, v.weight);
        }
        keep_best(labels, [&](std::size_t i) { return pulled_[labels[i]]; });
    }

    /// The same where every label is tied with one vote of weight 1, and nothing needs adding up.
    template <class Votes>
    void narrow_single_votes(std::vector<node_id>& labels, const Votes& for_each_vote,
                             std::span<const double> pull) {
        votes_.resize(std::max(votes_.size(), labels.size()));
        std::size_t count = 0;
        for_each_vote(
            [&, votes = votes_.data(), out = labels.data()](node_id u, node_id label, double) {
                votes[count].weight = pull[u];
                out[count++] = label;
            });
        keep_best(labels, [&](std::size_t i) { return votes_[i].weight; });
    }

private:
    struct vote {
        node_id node;
        node_id label;
        double weight;
    };

    static unsigned hole_for(node_id label) { return label % 64; }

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

    std::vector<vote> votes_;
    tally<double> pulled_;
};

} // namespace kith::detail
