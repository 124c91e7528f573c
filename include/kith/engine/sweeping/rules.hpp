// The rules by which a node picks its label. Under each it keeps its own label on a tie, and
// breaks other ties by tie_rank. Self-loops cast no vote.
#pragma once

#include <kith/engine/volumes.hpp>
#include <kith/engine/voting/label_scale.hpp>

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

namespace kith::detail {

/// Take the label with the most weight among the neighbours.
struct majority_rule {
    template <class G>
    KITH_DETAIL_INLINE proposal propose(const G& g, const neighbourhood& here,
                                        label_scale& scale) const {
        const vote_totals votes = scale.weigh(g, here);
        if ((2 * votes.own) + votes.margin >= votes.all) {
            return {here.label, true};
        }
        const double most = scale.count();
        if (most - votes.own <= votes.margin) {
            return {here.label};
        }
        return {scale.first_above(most - (votes.margin / 2), here.salt),
                (2 * most) + (votes.margin / 2) >= votes.all};
    }
};

/// For one sweep after the head start. Where labels are few and close, as in a mesh, nodes that
/// keep theirs on a tie freeze into small patches. So if the leader has over a quarter of the
/// votes, any label within one vote of it competes, in an order that all nodes share. Among four
/// neighbours or fewer one vote is too much to waive: it would join small cliques.
struct opening_rule {
    std::uint64_t salt;

    template <class G>
    KITH_DETAIL_INLINE proposal propose(const G& g, const neighbourhood& here,
                                        label_scale& scale) const {
        const vote_totals votes = scale.weigh(g, here);
        if ((2 * votes.own) - votes.margin > votes.all) {
            return {here.label, true};
        }
        const double most = scale.count();
        if (here.around.size() > 4 && most > 0 && 4 * (most + (votes.margin / 4)) > votes.all) {
            const double one_vote = votes.all / static_cast<double>(here.around.size());
            return {scale.first_above(most - one_vote - votes.margin, salt)};
        }
        return {most - votes.own <= votes.margin
                    ? here.label
                    : scale.first_above(most - (votes.margin / 2), here.salt)};
    }
};

/// Take the neighbouring label that raises modularity most: the weight to it, less
/// resolution * d(v) * volume(label without v) / 2m (Barber and Clark; Blondel and others).
class modularity_rule {
public:
    /// With `may_leave`, a node may also start a community of its own, if its number is a free
    /// label.
    modularity_rule(const node_volumes& nodes, label_volumes labels, double resolution,
                    bool may_leave)
        : nodes_(&nodes), labels_(std::move(labels)), resolution_(resolution),
          may_leave_(may_leave) {}

    template <class G>
    KITH_DETAIL_INLINE proposal propose(const G& g, const neighbourhood& here,
                                        label_scale& scale) const {
        const vote_totals votes = scale.weigh(g, here);
        const double price = price_for(here.node, votes.units_a_weight);
        const double margin = kith::is_weighted(g) ? votes.margin : tolerance * votes.all;
        const double own_score =
            votes.own - (price * labels_.share(here.label, nodes_->of[here.node]));
        if (own_score + margin >= votes.all - votes.own) {
            return {here.label, true}; // even all the other votes together would not do
        }
        choice best{here.label, votes.own, own_score};
        if (const double most = scale.count(); most > std::max(own_score + margin, 0.0)) {
            const choice rival = best_rival(here, scale, most, price, margin);
            best = rival.score > own_score + margin ? rival : best;
        }
        if (may_leave_ && best.score < -margin && labels_.is_free(here.node)) {
            best = {here.node, 0, 0};
        }
        return {best.label, best.score >= votes.all - best.votes,
                (best.votes - votes.own) / votes.units_a_weight};
    }

    void prepare(const node_move& m) const { labels_.prefetch_volumes(m.from, m.to.label); }
    void apply(const node_move& m) { labels_.transfer(nodes_->of[m.node], m.from, m.to.label); }
    void undo(const node_move& m) { labels_.transfer(nodes_->of[m.node], m.to.label, m.from); }

    /// What a move that has been applied gains, given all the others, as a weight.
    [[nodiscard]] double gain_of(const node_move& m) const {
        const double cost = price_for(m.node, 1) *
                            (labels_.share(m.to.label, nodes_->of[m.node]) - labels_.share(m.from));
        return m.to.link_gain - cost;
    }

    [[nodiscard]] double as_modularity(double gain) const {
        return gain > 0 ? 2 * (gain / nodes_->total_weight) : 0;
    }

private:
    struct choice {
        node_id label;
        double votes;
        double score;
    };

    /// No label scores more than its votes. So the leader's score leaves few volumes to look up,
    /// and none if the leader is not charged. The node's own label is charged for the node too, and
    /// so never wins.
    [[nodiscard]] KITH_DETAIL_INLINE choice best_rival(const neighbourhood& here,
                                                       const label_scale& scale, double most,
                                                       double price, double margin) const {
        const auto rate = [&](node_id label, double votes) {
            return choice{label, votes, votes - (price * labels_.share(label))};
        };
        choice best = rate(scale.first_above(most - (margin / 2), here.salt), most);
        if (best.score == most) {
            return best;
        }
        bool tie = false;
        scale.for_each_above(best.score - margin, [&](node_id label, double votes) {
            const choice next = rate(label, votes);
            tie = tie || (label != best.label && std::abs(next.score - best.score) <= margin);
            best = next.score > best.score ? next : best;
        });
        if (tie) {
            scale.for_each_above(
                best.score - margin, [&, least = best.score - margin](node_id label, double votes) {
                    const choice next = rate(label, votes);
                    best = next.score >= least &&
                                   tie_rank(label, here.salt) > tie_rank(best.label, here.salt)
                               ? next
                               : best;
                });
        }
        return best;
    }

    [[nodiscard]] double price_for(node_id v, double units_a_weight) const {
        const double degree = as_share(nodes_->of[v]) * nodes_->total_weight;
        return std::min(resolution_ * degree * units_a_weight, std::numeric_limits<double>::max());
    }

    const node_volumes* nodes_;
    label_volumes labels_;
    double resolution_;
    bool may_leave_;
};

/// Another rule, except that some nodes never move.
template <class Rule>
class pinned_rule : public Rule {
public:
    /// `pinned` is empty, or has a flag a node.
    pinned_rule(Rule rule, const std::vector<bool>& pinned)
        : Rule(std::move(rule)), pinned_(pinned.empty() ? nullptr : &pinned) {}

    template <class G>
    KITH_DETAIL_INLINE proposal propose(const G& g, const neighbourhood& here,
                                        label_scale& scale) const {
        return pinned_ != nullptr && (*pinned_)[here.node] ? proposal{here.label}
                                                           : Rule::propose(g, here, scale);
    }

private:
    const std::vector<bool>* pinned_;
};

} // namespace kith::detail
