// FGSB's pruning. Small expected counts become 0, and stay 0. A node with one group left has
// settled, and an arc between two such nodes is retired: its counts can never change again, so
// they are added in as constants.
#pragma once

#include <kith/engine/blocks/model.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// A node's largest count always stays.
inline void prune_counts(std::span<double> counts, double threshold) {
    const double least = std::min(threshold, std::ranges::max(counts));
    for (double& count : counts) {
        count = count < least ? 0 : count;
    }
}

class retired_arcs {
public:
    explicit retired_arcs(const block_data& data) : data_(&data) {}

    /// The arcs that still need work.
    [[nodiscard]] const csr_graph& active(std::size_t side) const {
        return sides_.empty() ? data_->arcs(side) : sides_[side].active;
    }

    /// Retires what it can, if enough nodes have settled since last time to pay for the pass.
    void update(const block_parameters& model) {
        std::vector<std::vector<community_id>> settled;
        std::size_t count = 0;
        for (const padded_table& picks : model.picks) {
            settled.push_back(settled_groups(picks));
            count += settled.back().size() -
                     static_cast<std::size_t>(std::ranges::count(settled.back(), none));
        }
        constexpr std::size_t nodes_a_newly_settled = 16; // with fewer, pruning can wait
        if (nodes_a_newly_settled * (count - std::min(count, settled_count_)) <
            model.picks.size() * data_->node_count()) {
            return;
        }
        settled_count_ = count;
        if (sides_.empty()) {
            flow_ = padded_table(model.groups(), model.groups());
        }
        std::vector<side_state> next(model.picks.size());
        for (std::size_t side = 0; side < next.size(); ++side) {
            next[side].retired = sides_.empty() ? std::vector<double>(data_->node_count())
                                                : std::move(sides_[side].retired);
            next[side].group = settled[side];
            next[side].active = retire(side, next[side], settled[next.size() - 1 - side]);
        }
        sides_ = std::move(next);
    }

    /// Adds the retired arcs of some nodes to their counts, and returns their picks'
    /// log-likelihood.
    double add_counts(std::size_t side, node_id begin, node_id end, const padded_table& picks,
                      padded_table& counts) const {
        double log_likelihood = 0;
        for (node_id v = sides_.empty() ? end : begin; v < end; ++v) {
            if (const double count = sides_[side].retired[v]; count > 0) {
                counts[v][sides_[side].group[v]] += count;
                log_likelihood += count * std::log(picks[v][sides_[side].group[v]]);
            }
        }
        return sides_.size() == 1 ? 2 * log_likelihood : log_likelihood;
    }

    /// The same for the counts between groups.
    double add_flow(const padded_table& w, padded_table& counts) const {
        double log_likelihood = 0;
        for (std::size_t r = 0; r < flow_.rows(); ++r) {
            for (std::size_t s = 0; s < flow_.rows(); ++s) {
                counts[r][s] += flow_[r][s];
                log_likelihood += flow_[r][s] * std::log(w[r][s]);
            }
        }
        return log_likelihood;
    }

private:
    struct side_state {
        csr_graph active;
        std::vector<double> retired;     // each node's count of retired arcs
        std::vector<community_id> group; // each settled node's, else kith::none
    };

    static std::vector<community_id> settled_groups(const padded_table& picks) {
        std::vector<community_id> groups(picks.rows(), none);
        for (std::size_t v = 0; v < picks.rows(); ++v) {
            if (std::ranges::count(picks[v], 0.0) + 1 == std::ssize(picks[v])) {
                groups[v] = static_cast<community_id>(std::ranges::max_element(picks[v]) -
                                                      picks[v].begin());
            }
        }
        return groups;
    }

    csr_graph retire(std::size_t side, side_state& own, std::span<const community_id> other_group) {
        const csr_graph& rows = active(side);
        csr_arrays kept;
        kept.weighted = rows.is_weighted();
        kept.directed = true;
        kept.offsets.push_back(0);
        for (node_id v = 0; v < rows.node_count(); ++v) {
            std::size_t i = 0;
            data_->for_each_count(rows, v, [&](node_id u, double count) {
                if (own.group[v] != none && other_group[u] != none) {
                    own.retired[v] += count;
                    flow_[own.group[v]][other_group[u]] += side == 0 ? count : 0;
                } else {
                    kept.targets.push_back(u);
                    if (kept.weighted) {
                        kept.weights.push_back(rows.weights(v)[i]);
                    }
                }
                ++i;
            });
            kept.offsets.push_back(kept.targets.size());
        }
        return csr_graph(std::move(kept));
    }

    const block_data* data_;
    std::vector<side_state> sides_; // empty until the first arcs retire
    padded_table flow_;
    std::size_t settled_count_ = 0;
};

} // namespace kith::detail
