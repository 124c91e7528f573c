// Reads memberships off a fitted block model.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/detail/matching.hpp>
#include <kith/engine/blocks/description_length.hpp>
#include <kith/engine/blocks/em.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <vector>

namespace kith::detail {

/// Result is kith::fgsb_result.
template <class Result>
class block_summary {
    using soft_memberships = decltype(Result::memberships);

public:
    block_summary(const block_data& data, block_fit fit, bool diagonal)
        : data_(&data), model_(std::move(fit.model)), k_(model_.groups()) {
        static_cast<run_report&>(result_) = fit;
        result_.log_likelihood = fit.log_likelihood * data.mean_weight();
        to_counts();
        if (data.sides() == 2 && !diagonal) {
            reorder(1, match_sides());
        }
        const std::vector<community_id> order = order_by_first_member();
        for (std::size_t side = 0; side < data.sides(); ++side) {
            reorder(side, order);
        }
    }

    Result take() {
        padded_table both(data_->node_count(), k_);
        std::vector<community_id> group(data_->node_count());
        for (node_id v = 0; v < data_->node_count(); ++v) {
            group[v] = strongest(v);
        }
        std::vector<membership> memberships;
        constexpr double least_second_share = 0.25;
        for (node_id v = 0; v < data_->node_count(); ++v) {
            std::ranges::transform(model_.picks[0][v], model_.picks.back()[v], both[v].begin(),
                                   std::plus());
            to_shares(both[v]);
            for (community_id r = 0; r <= k_; ++r) {
                if (r == group[v] || (r < k_ && both[v][r] >= least_second_share)) {
                    memberships.push_back({v, r, r < k_ ? both[v][r] : 1});
                }
            }
            for (padded_table& counts : model_.picks) {
                to_shares(counts[v]);
            }
        }
        result_.partition = partition(group);
        result_.group_of.resize(result_.partition.community_count());
        for (node_id v = 0; v < data_->node_count(); ++v) {
            result_.group_of[result_.partition[v]] = group[v] == k_ ? none : group[v];
            result_.unlinked += static_cast<node_id>(group[v] == k_);
        }
        result_.cover = cover(data_->node_count(), std::move(memberships));
        result_.cover.normalise();
        result_.description_length =
            block_description_length(*data_, block_counts(*data_, group, k_));
        result_.receiving = soft_memberships(data_->sides() == 2 ? std::move(model_.picks[1])
                                                                 : padded_table(model_.picks[0]));
        result_.sending = soft_memberships(std::move(model_.picks[0]));
        result_.memberships = soft_memberships(std::move(both));
        for (std::size_t r = 0; r < k_; ++r) {
            result_.block_matrix.emplace_back(model_.w[r].begin(), model_.w[r].end());
            std::ranges::replace_if(
                result_.block_matrix.back(), [](double share) { return share < 1e-90; }, 0.0);
        }
        return std::move(result_);
    }

private:
    static void to_shares(std::span<double> counts) {
        const double sum = std::accumulate(counts.begin(), counts.end(), 0.0);
        for (double& x : counts) {
            x = sum > 0 ? x / sum : 0;
        }
    }

    void to_counts() {
        for (std::size_t side = 0; side < data_->sides(); ++side) {
            const padded_table w = side == 0 ? model_.w : model_.w.transposed();
            for (std::size_t r = 0; r < k_; ++r) {
                const double arcs =
                    data_->arc_count() * std::accumulate(w[r].begin(), w[r].end(), 0.0);
                for (node_id v = 0; v < data_->node_count(); ++v) {
                    model_.picks[side][v][r] *= arcs;
                }
            }
        }
    }

    // The likelihood is the same however the receiving groups are numbered, so each is given the
    // number of the sending group that it shares most nodes with.
    [[nodiscard]] std::vector<community_id> match_sides() const {
        padded_table shared(k_, k_);
        for (node_id v = 0; v < data_->node_count(); ++v) {
            const double arcs = data_->strength(0, v) + data_->strength(1, v);
            for (std::size_t r = 0; r < k_ && arcs > 0; ++r) {
                for (std::size_t s = 0; s < k_; ++s) {
                    shared[r][s] += model_.picks[0][v][r] * model_.picks[1][v][s] / arcs;
                }
            }
        }
        jagged<match_option> options;
        for (std::size_t r = 0; r < k_; ++r) {
            for (community_id s = 0; s < k_; ++s) {
                options.push(
                    {s, 1 + std::llround(1e9 * shared[r][s] / std::max(data_->arc_count(), 1.0))});
            }
            options.end_row();
        }
        return matcher(options, k_).solve();
    }

    [[nodiscard]] double count_in(node_id v, std::size_t r) const {
        return model_.picks[0][v][r] + model_.picks.back()[v][r];
    }

    /// Group r's share among the nodes that link to the same nodes as v.
    [[nodiscard]] double evidence(node_id v, std::size_t r) {
        double sum = 0;
        for (std::size_t side = 0; side < data_->sides(); ++side) {
            const std::size_t far_side = data_->sides() - 1 - side;
            data_->for_each_count(data_->arcs(side), v, [&](node_id u, double count) {
                // Remembered, since u may be a hub.
                std::vector<double>& mix = peers_[{far_side, u}];
                if (mix.empty()) {
                    mix.resize(k_);
                    data_->for_each_count(
                        data_->arcs(far_side), u, [&](node_id peer, double weight) {
                            const auto counts = model_.picks[side][peer];
                            const double all = std::accumulate(counts.begin(), counts.end(), 0.0);
                            for (std::size_t s = 0; s < k_ && all > 0; ++s) {
                                mix[s] += weight * counts[s] / all;
                            }
                        });
                    to_shares(mix);
                }
                sum += count * mix[r];
            });
        }
        return sum;
    }

    /// k_ for a node without arcs. A node with one link to each of two groups is in both by exactly
    /// half, and where the fit stopped should not decide that.
    [[nodiscard]] community_id strongest(node_id v) {
        constexpr double unsettled = 0.99;
        if (!data_->is_linked(v)) {
            return static_cast<community_id>(k_);
        }
        double top = 0;
        for (std::size_t r = 0; r < k_; ++r) {
            top = std::max(top, count_in(v, r));
        }
        community_id best = none;
        for (community_id r = 0; r < k_; ++r) {
            if (count_in(v, r) >= unsettled * top &&
                (best == none || clearly_above(evidence(v, r), evidence(v, best)))) {
                best = r;
            }
        }
        return best;
    }

    [[nodiscard]] std::vector<community_id> order_by_first_member() {
        std::vector<community_id> order;
        std::vector<bool> listed(k_ + 1);
        listed[k_] = true;
        for (std::size_t i = 0; i < data_->node_count() + k_; ++i) {
            const auto r = i < data_->node_count()
                               ? strongest(static_cast<node_id>(i))
                               : static_cast<community_id>(i - data_->node_count());
            if (!listed[r]) {
                listed[r] = true;
                order.push_back(r);
            }
        }
        return order;
    }

    /// Makes a side's group order[r] its group r.
    void reorder(std::size_t side, std::span<const community_id> order) {
        peers_.clear();
        std::vector<double> copy(k_);
        const auto reorder_columns = [&](padded_table& table) {
            for (std::size_t row = 0; row < table.rows(); ++row) {
                std::ranges::copy(table[row], copy.begin());
                std::ranges::transform(order, table[row].begin(),
                                       [&](community_id r) { return copy[r]; });
            }
        };
        reorder_columns(model_.picks[side]);
        if (side + 1 == data_->sides()) {
            reorder_columns(model_.w);
        }
        if (side == 0) {
            padded_table turned = model_.w.transposed();
            reorder_columns(turned);
            model_.w = turned.transposed();
        }
    }

    const block_data* data_;
    block_parameters model_; // its picks become expected counts
    std::size_t k_;
    std::map<std::pair<std::size_t, node_id>, std::vector<double>> peers_;
    Result result_;
};

} // namespace kith::detail
