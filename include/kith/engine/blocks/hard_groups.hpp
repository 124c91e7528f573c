// Improves a partition for the block model with each node in just one group. That costs a small
// part of a fit, so many numbers of groups can be tried.
#pragma once

#include <kith/detail/label_sums.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/blocks/description_length.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// No group is empty. A node without arcs is in group 0, and is not counted.
struct hard_groups {
    std::vector<community_id> of;
    block_counts counts;
    double length;

    /// Numbers the groups that have members from 0.
    hard_groups(const block_data& data, std::vector<community_id> group)
        : of(std::move(group)), counts(data, of, renumber(data, of)),
          length(block_description_length(data, counts)) {}

    [[nodiscard]] std::size_t count() const { return counts.groups(); }

    /// A lone hub is a large degree, not a group.
    [[nodiscard]] bool has_lone_member() const {
        return count() > 1 && std::ranges::min(counts.sizes) < 2;
    }

private:
    static std::size_t renumber(const block_data& data, std::span<community_id> group) {
        std::vector<community_id> number(std::size_t{std::ranges::max(group)} + 1, none);
        community_id count = 0;
        for (node_id v = 0; v < group.size(); ++v) {
            if (data.is_linked(v) && number[group[v]] == none) {
                number[group[v]] = count++;
            }
            group[v] = data.is_linked(v) ? number[group[v]] : 0;
        }
        return std::max(count, 1U);
    }
};

/// Moves each node in turn to the group under which its arcs and its degree are likeliest. A group
/// of one is left.
class likelihood_mover {
public:
    /// With `diagonal`, all arcs between groups are equally likely.
    likelihood_mover(const block_data& data, const block_counts& counts, bool diagonal)
        : data_(&data), k_(counts.groups()), for_node_(k_), scores_(k_) {
        const auto& [directed, between, ends, sizes] = counts;
        double outside = data.arc_count();
        for (std::size_t r = 0; r < k_; ++r) {
            outside -= between[r][r];
        }
        padded_table odds(k_, k_); // against chance, with a prior of half an arc
        for (std::size_t r = 0; r < k_; ++r) {
            for (std::size_t s = 0; s < k_; ++s) {
                const double chance = ends[0][r] / data.arc_count() * ends[1][s];
                const double ratio = diagonal && r != s
                                         ? (std::max(outside, 0.0) + 0.5) / (data.arc_count() + 0.5)
                                         : (between[r][s] + 0.5) / (chance + 0.5);
                odds[r][s] = std::log(ratio);
            }
        }
        for_arc_ = {odds.transposed(), odds};
        for (std::size_t r = 0; r < k_; ++r) { // degrees are taken to be geometric
            for_node_[r] =
                sizes[r] > 1 ? std::log(sizes[r]) : -std::numeric_limits<double>::infinity();
            for (std::size_t side = 0; side < data.sides(); ++side) {
                const double mean = (ends[side][r] + 0.5) / sizes[r];
                for_node_[r] -= std::log1p(mean);
                const double for_degree = std::log1p(1 / mean);
                for (std::size_t other = 0; other < k_; ++other) {
                    for_arc_[side][other][r] -= for_degree;
                }
            }
        }
    }

    void sweep(std::span<community_id> group) {
        for (node_id v = 0; v < group.size(); ++v) {
            if (data_->is_linked(v)) {
                group[v] = likeliest(v, group);
            }
        }
    }

private:
    KITH_DETAIL_KERNEL community_id likeliest(node_id v, std::span<const community_id> group) {
        std::ranges::copy(for_node_, scores_.begin());
        for (std::size_t side = 0; side < data_->sides(); ++side) {
            const csr_graph& arcs = data_->arcs(side);
            label_sums::adder add = sums_.start(arcs.neighbours(v).size(), k_);
            data_->for_each_count(arcs, v, [&](node_id u, double count) { add(group[u], count); });
            for (const weighed_label& total : add.finish()) {
                std::ranges::transform(scores_, for_arc_[side][total.label], scores_.begin(),
                                       [count = total.votes](double score, double odds) {
                                           return score + (count * odds);
                                       });
            }
        }
        constexpr double least_gain = 1e-6;
        community_id best = group[v];
        double to_beat = scores_[best] + least_gain;
        for (community_id r = 0; r < k_; ++r) {
            if (scores_[r] > to_beat) {
                best = r;
                to_beat = scores_[r] + least_gain;
            }
        }
        return best;
    }

    const block_data* data_;
    std::size_t k_;
    std::vector<padded_table> for_arc_; // by side, the group of the other end, and the node's own
    std::vector<double> for_node_;
    std::vector<double> scores_;
    label_sums sums_;
};

/// Moves nodes for as long as that shortens the description by much.
inline hard_groups settled(const block_data& data, hard_groups groups, bool diagonal,
                           const run_context& run) {
    constexpr int most_sweeps = 20;
    constexpr double least_gain = 2e-4; // as a part of the length
    for (int sweep = 0; sweep < most_sweeps && groups.count() > 1 && !run.cancelled(); ++sweep) {
        std::vector<community_id> moved = groups.of;
        likelihood_mover(data, groups.counts, diagonal).sweep(moved);
        hard_groups next(data, std::move(moved));
        const double gain = groups.has_lone_member() ? groups.length : groups.length - next.length;
        if (gain > tolerance * groups.length) {
            groups = std::move(next);
        }
        if (gain < least_gain * groups.length) {
            break;
        }
    }
    return groups;
}

} // namespace kith::detail
