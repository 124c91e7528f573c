// The rules by which a node picks its label. Under each it keeps its own label on a tie, and
// breaks other ties by tie_rank. Self-loops total no vote.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/engine/voting/label_weights.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// The label with the best score, where scores within `margin` of each other are a tie that `own`
/// wins. for_each(visit) lists (label, weight), and score(label, weight) rates one.
template <class ForEach, class Score>
proposal best_label(const ForEach& for_each, const neighbourhood& here, double own_weight,
                    double own_score, double margin, const Score& score) {
    double top = own_score;
    double runner_up = own_score;
    node_id leader = here.label;
    double leader_weight = own_weight;
    for_each([&](node_id label, double weight) {
        const double value = label == here.label ? own_score : score(label, weight);
        runner_up = std::max(runner_up, std::min(value, top));
        leader = value > top ? label : leader;
        leader_weight = value > top ? weight : leader_weight;
        top = std::max(top, value);
    });
    if (top - own_score <= margin) {
        return {here.label};
    }
    if (top - runner_up <= margin) {
        for_each([&](node_id label, double weight) {
            if (top - score(label, weight) <= margin && label != here.label &&
                tie_rank(label, here.salt) > tie_rank(leader, here.salt)) {
                leader = label;
                leader_weight = weight;
            }
        });
    }
    return {.label = leader, .link_gain = leader_weight - own_weight};
}

/// Take the label with the most weight among the neighbours.
template <class G>
class majority_rule {
public:
    using scratch = counters;

    explicit majority_rule(const G& g) : graph_(&g) {}

    proposal propose(const neighbourhood& here, scratch& count) const {
        if (!kith::is_weighted(*graph_)) {
            const auto [label, votes] =
                count.votes.most_frequent(here.around, here.label, here.salt);
            return {.label = label, .has_majority = 2 * std::size_t{votes} >= here.around.size()};
        }
        const double total = weigh_labels(*graph_, here, count.weights);
        const double own_weight = count.weights[here.label];
        return best_label(
            [&](const auto& visit) { vote_counter::for_each_total(count.weights, visit); }, here,
            own_weight, own_weight, tolerance * total,
            [](node_id, double weight) { return weight; });
    }

private:
    const G* graph_;
};

/// Take the neighbouring label that raises modularity most: the weight to it, less
/// resolution * d(v) * volume(label without v) / 2m (Barber and Clark; Blondel and others).
template <class G>
class modularity_rule {
public:
    using scratch = counters;

    /// With `may_leave`, a node may also start a community of its own, if its number is a free
    /// label.
    modularity_rule(const G& g, double resolution, bool may_leave, thread_team& team)
        : graph_(&g), resolution_(resolution), may_leave_(may_leave), degree_(kith::node_count(g)) {
        total_ = parallel_sum(team, kith::node_count(g),
                              [&](node_id v) { return degree_[v] = volume_of(g, v); });
    }

    void assign(std::span<const node_id> labels) {
        volume_.assign(labels.size(), 0);
        for (std::size_t v = 0; v < labels.size(); ++v) {
            volume_[labels[v]] += degree_[v];
        }
    }

    proposal propose(const neighbourhood& here, scratch& count) const {
        if (degree_[here.node] == 0) {
            return {here.label};
        }
        const double degree = degree_[here.node];
        const double price = price_for(here.node);
        const double own_cost = price * (volume_[here.label] - degree);
        const auto choose = [&](const auto& for_each, double own_weight) {
            const auto with_empty = [&](const auto& visit) {
                for_each(visit);
                if (may_leave_ && own_weight < own_cost &&
                    volume_[here.node] <= tolerance * degree) {
                    visit(here.node, 0.0);
                }
            };
            return best_label(
                with_empty, here, own_weight, own_weight - own_cost, tolerance * degree,
                [&](node_id label, double weight) { return weight - (price * volume_[label]); });
        };
        if (kith::is_weighted(*graph_)) {
            double own_weight = 0;
            double total = 0;
            for_each_vote(*graph_, here, [&](node_id, node_id label, double weight) {
                own_weight += weight * static_cast<double>(label == here.label);
                total += weight;
            });
            if (own_weight - own_cost >= total - own_weight) {
                return {here.label};
            }
            weigh_labels(*graph_, here, count.weights);
            return choose(
                [&](const auto& visit) { vote_counter::for_each_total(count.weights, visit); },
                own_weight);
        }
        const auto own_votes =
            static_cast<double>(vote_counter::votes_for(here.around, here.label));
        if (own_votes - own_cost >= static_cast<double>(here.around.size()) - own_votes) {
            return {here.label}; // even all the other votes together would not do
        }
        return count.votes.tally(here.around,
                                 [&](const auto& for_each) { return choose(for_each, own_votes); });
    }

    // Proposals saw frozen volumes. Without this second look, a crowd could rush to the smaller of
    // two labels, overshoot, and rush back for ever.
    bool confirm(node_id v, node_id from, const proposal& to) {
        const double cost = price_for(v) * (volume_[to.label] - volume_[from] + degree_[v]);
        if (to.link_gain <= cost) {
            return false;
        }
        gain_ += 2 * ((to.link_gain - cost) / total_);
        volume_[from] -= degree_[v];
        volume_[to.label] += degree_[v];
        return true;
    }

    [[nodiscard]] std::span<const double> degrees() const { return degree_; }
    [[nodiscard]] double total_volume() const { return total_; }

    /// About how much the confirmed moves have added to modularity.
    [[nodiscard]] double gain() const { return gain_; }

private:
    [[nodiscard]] double price_for(node_id v) const { return resolution_ * (degree_[v] / total_); }

    const G* graph_;
    double resolution_;
    bool may_leave_;
    double total_ = 0;
    double gain_ = 0;
    buffer<double> degree_;
    buffer<double> volume_;
};

/// Another rule, except that some nodes never move.
template <class Rule>
class pinned_rule : public Rule {
public:
    /// `pinned` is empty, or has a flag a node.
    pinned_rule(Rule rule, const std::vector<bool>& pinned)
        : Rule(std::move(rule)), pinned_(&pinned) {}

    proposal propose(const neighbourhood& here, typename Rule::scratch& space) const {
        return !pinned_->empty() && (*pinned_)[here.node] ? proposal{here.label}
                                                          : Rule::propose(here, space);
    }

private:
    const std::vector<bool>* pinned_;
};

} // namespace kith::detail
