// The rules by which a node picks its label. Under each it keeps its own label on a tie, and
// breaks other ties by tie_rank. Self-loops cast no vote.
#pragma once

#include <kith/detail/label_counter.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/detect/moving/tie_break.hpp>
#include <kith/detect/moving/vote_counter.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// The label with the best score, where scores within `margin` of each other are a tie that `own`
/// wins. for_each(visit) lists (label, weight), and score(label, weight) rates one.
template <class ForEach, class Score>
proposal best_label(const ForEach& for_each, const voter& who, double own_weight, double own_score,
                    double margin, const Score& score) {
    double top = own_score;
    double runner_up = own_score;
    node_id leader = who.label;
    double leader_weight = own_weight;
    for_each([&](node_id label, double weight) {
        const double value = label == who.label ? own_score : score(label, weight);
        runner_up = std::max(runner_up, std::min(value, top));
        leader = value > top ? label : leader;
        leader_weight = value > top ? weight : leader_weight;
        top = std::max(top, value);
    });
    if (top - own_score <= margin) {
        return {who.label};
    }
    if (top - runner_up <= margin) {
        for_each([&](node_id label, double weight) {
            if (top - score(label, weight) <= margin && label != who.label &&
                tie_rank(label, who.salt) > tie_rank(leader, who.salt)) {
                leader = label;
                leader_weight = weight;
            }
        });
    }
    return {.label = leader, .link_gain = leader_weight - own_weight};
}

struct counters {
    vote_counter votes;
    label_counter weights;
};

/// Calls visit(neighbour, label, weight) for each ballot that is not blank.
template <class G, class Visit>
KITH_DETAIL_INLINE void for_each_ballot(const G& g, const voter& who, const Visit& visit) {
    const node_id* ballot = who.around.data();
    kith::for_each_arc(g, who.node, [&](node_id u, double weight) {
        if (const node_id label = *ballot++; label != none) {
            visit(u, label, weight);
        }
    });
}

/// Adds up a node's ballots by the weights of their arcs, and returns the weight that was cast.
template <class G>
double weigh_ballots(const G& g, const voter& who, label_counter& counter) {
    counter.reset(who.around.size());
    double cast = 0;
    for_each_ballot(g, who, [&](node_id, node_id label, double weight) {
        counter.add(label, weight);
        cast += weight;
    });
    return cast;
}

/// Lists the labels with the most weight among a node's ballots.
template <class G>
void find_strongest(const G& g, const voter& who, counters& count,
                    std::vector<node_id>& strongest) {
    strongest.clear();
    if (kith::is_weighted(g)) {
        weigh_ballots(g, who, count.weights);
        double top = 0;
        vote_counter::for_each_total(count.weights,
                                     [&](node_id, double weight) { top = std::max(top, weight); });
        vote_counter::for_each_total(count.weights, [&](node_id label, double weight) {
            if (tied(weight, top)) {
                strongest.push_back(label);
            }
        });
    } else if (2 * vote_counter::votes_for(who.around, who.label) > who.around.size()) {
        strongest.push_back(who.label);
    } else {
        const auto leaders = count.votes.leaders(who.around, who.around.size());
        strongest.resize(leaders.size());
        std::ranges::transform(leaders, strongest.begin(), &label_votes::label);
    }
}

/// Take the label with the most weight among the neighbours.
template <class G>
class majority_rule {
public:
    using scratch = counters;

    explicit majority_rule(const G& g) : graph_(&g) {}

    proposal propose(const voter& who, scratch& count) const {
        if (!kith::is_weighted(*graph_)) {
            const auto [label, votes] = count.votes.elect(who.around, who.label, who.salt);
            return {.label = label, .secure = 2 * std::size_t{votes} >= who.around.size()};
        }
        const double cast = weigh_ballots(*graph_, who, count.weights);
        const double own_weight = count.weights[who.label];
        return best_label(
            [&](const auto& visit) { vote_counter::for_each_total(count.weights, visit); }, who,
            own_weight, own_weight, tolerance * cast,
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
    modularity_rule(const G& g, double resolution, bool may_leave, team& crew)
        : graph_(&g), resolution_(resolution), may_leave_(may_leave), degree_(kith::node_count(g)) {
        total_ = parallel_sum(crew, kith::node_count(g),
                              [&](node_id v) { return degree_[v] = volume_of(g, v); });
    }

    void assign(std::span<const node_id> labels) {
        volume_.assign(labels.size(), 0);
        for (std::size_t v = 0; v < labels.size(); ++v) {
            volume_[labels[v]] += degree_[v];
        }
    }

    proposal propose(const voter& who, scratch& count) const {
        if (degree_[who.node] == 0) {
            return {who.label};
        }
        const double degree = degree_[who.node];
        const double price = price_for(who.node);
        const double own_cost = price * (volume_[who.label] - degree);
        const auto choose = [&](const auto& for_each, double own_weight) {
            const auto with_empty = [&](const auto& visit) {
                for_each(visit);
                if (may_leave_ && own_weight < own_cost &&
                    volume_[who.node] <= tolerance * degree) {
                    visit(who.node, 0.0);
                }
            };
            return best_label(
                with_empty, who, own_weight, own_weight - own_cost, tolerance * degree,
                [&](node_id label, double weight) { return weight - (price * volume_[label]); });
        };
        if (kith::is_weighted(*graph_)) {
            double own_weight = 0;
            double cast = 0;
            for_each_ballot(*graph_, who, [&](node_id, node_id label, double weight) {
                own_weight += weight * static_cast<double>(label == who.label);
                cast += weight;
            });
            if (own_weight - own_cost >= cast - own_weight) {
                return {who.label};
            }
            weigh_ballots(*graph_, who, count.weights);
            return choose(
                [&](const auto& visit) { vote_counter::for_each_total(count.weights, visit); },
                own_weight);
        }
        const auto own_votes = static_cast<double>(vote_counter::votes_for(who.around, who.label));
        if (own_votes - own_cost >= static_cast<double>(who.around.size()) - own_votes) {
            return {who.label}; // even all the other votes together would not do
        }
        return count.votes.tally(who.around,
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

    proposal propose(const voter& who, typename Rule::scratch& space) const {
        return !pinned_->empty() && (*pinned_)[who.node] ? proposal{who.label}
                                                         : Rule::propose(who, space);
    }

private:
    const std::vector<bool>* pinned_;
};

} // namespace kith::detail
