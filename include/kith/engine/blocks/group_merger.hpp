// Lowers the number of a block model's groups, at the least cost to the description length.
#pragma once

#include <kith/detail/tolerance.hpp>
#include <kith/engine/blocks/hard_groups.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// Joins the two groups that are cheapest to join, again and again.
class group_merger {
public:
    explicit group_merger(block_counts counts)
        : counts_(std::move(counts)), into_(identity(counts_.groups())),
          left_(into_.begin(), into_.end()), costs_(counts_.groups(), counts_.groups()) {
        for (community_id b = 0; b < left_.size(); ++b) {
            for (community_id a = 0; a < b; ++a) {
                costs_[b][a] = cost(a, b);
            }
        }
    }

    /// The group that each becomes when `wanted` are left.
    std::span<const community_id> merge_down_to(std::size_t wanted) {
        while (left_.size() > wanted) {
            const auto [a, b] = cheapest();
            // Other merges change a pair's cost a little, so it is checked before it is paid.
            if (const double now = cost(a, b); now > std::exchange(costs_[b][a], now)) {
                continue;
            }
            merge(a, b);
        }
        return into_;
    }

private:
    static double x_log_x(double x) { return x > 0 ? x * std::log(x) : 0; }

    /// The nats that it takes to tell x things from y.
    static double mixing(double x, double y) {
        return x > 0 && y > 0 ? x_log_x(x + y) - x_log_x(x) - x_log_x(y) : 0;
    }

    /// What the description grows by, in Stirling's approximation and less what all pairs share.
    [[nodiscard]] double cost(community_id a, community_id b) const {
        const auto& [directed, between, ends, sizes] = counts_;
        double of_arcs = -mixing(between[a][a], between[b][b]) -
                         mixing(between[a][b], between[b][a]) -
                         mixing(between[a][a] + between[b][b], between[a][b] + between[b][a]);
        of_arcs /= directed ? 1 : 2;
        double of_nodes = -mixing(sizes[a], sizes[b]);
        for (std::size_t side = 0; side < (directed ? 2 : 1); ++side) {
            for (const community_id t : left_) {
                if (t != a && t != b) {
                    of_arcs -= side == 0 ? mixing(between[a][t], between[b][t])
                                         : mixing(between[t][a], between[t][b]);
                }
            }
            of_arcs += mixing(ends[side][a], ends[side][b]);
            of_nodes += mixing(ends[side][a] + ends[side][b], sizes[a] + sizes[b]) -
                        mixing(ends[side][a], sizes[a]) - mixing(ends[side][b], sizes[b]);
        }
        return snapped(of_arcs + of_nodes);
    }

    [[nodiscard]] std::pair<community_id, community_id> cheapest() const {
        std::pair best(left_[0], left_[1]);
        for (std::size_t j = 1; j < left_.size(); ++j) {
            for (std::size_t i = 0; i < j; ++i) {
                if (costs_[left_[j]][left_[i]] < costs_[best.second][best.first]) {
                    best = {left_[i], left_[j]};
                }
            }
        }
        return best;
    }

    void merge(community_id a, community_id b) {
        for (const community_id t : left_) {
            counts_.between[a][t] += counts_.between[b][t];
        }
        for (const community_id t : left_) {
            counts_.between[t][a] += counts_.between[t][b];
        }
        counts_.ends[0][a] += counts_.ends[0][b];
        counts_.ends[1][a] += counts_.ends[1][b];
        counts_.sizes[a] += counts_.sizes[b];
        std::erase(left_, b);
        std::ranges::replace(into_, b, a);
        for (const community_id t : left_) {
            if (t != a) {
                costs_[std::max(a, t)][std::min(a, t)] = cost(std::min(a, t), std::max(a, t));
            }
        }
    }

    block_counts counts_;
    buffer<community_id> into_;
    std::vector<community_id> left_; // in rising order
    padded_table costs_;             // by the larger of a pair, and then the smaller
};

inline hard_groups merged(const block_data& data, const hard_groups& groups, std::size_t wanted) {
    group_merger merger(groups.counts);
    std::vector<community_id> group = groups.of;
    std::ranges::for_each(group,
                          [into = merger.merge_down_to(wanted)](community_id& r) { r = into[r]; });
    return {data, std::move(group)};
}

} // namespace kith::detail
