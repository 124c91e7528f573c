// Take the neighbouring label that raises the objective most: the weight to it, less the weight
// that node_volumes expects. For modularity that is resolution * d(v) * volume(label without v) /
// 2m (Barber and Clark; Blondel and others). Ties are as in rules.hpp.
#pragma once

#include <kith/engine/volumes.hpp>
#include <kith/engine/voting/label_scale.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace kith::detail {

class modularity_rule {
public:
    /// With `may_leave`, a node may also start a community of its own.
    modularity_rule(const node_volumes& nodes, label_volumes labels, double resolution,
                    bool may_leave)
        : nodes_(&nodes), labels_(std::move(labels)), resolution_(resolution),
          may_leave_(may_leave), plain_(nodes.second.empty() && nodes.sizes.empty() &&
                                        nodes.pinned.empty() && !nodes.is_signed) {}

    template <class G>
    KITH_DETAIL_INLINE proposal propose(const G& g, const neighbourhood& here,
                                        label_scale& scale) const {
        return plain_ ? choose<true>(g, here, scale) : choose_in_general(g, here, scale);
    }

    void prepare(const node_move& m) const { labels_.prefetch_volumes(m.from, m.to.label); }

    void apply(const node_move& m) {
        labels_.transfer(*nodes_, m.node, m.from, m.to.label);
        grow(m.to.label, m.node, 1);
    }

    void undo(const node_move& m) {
        labels_.transfer(*nodes_, m.node, m.to.label, m.from);
        grow(m.to.label, m.node, -1);
    }

    /// A node keeps its place in the label that it left until its move stands, so that there is
    /// room to take the move back.
    [[nodiscard]] bool holds_places() const { return !nodes_->sizes.empty(); }
    void confirm(const node_move& m) { grow(m.from, m.node, -1); }

    /// What a move that has been applied gains, given all the others, as a weight.
    [[nodiscard]] double gain_of(const node_move& m) const {
        if (holds_places() && labels_.size(m.to.label) > nodes_->max_size) {
            return 0;
        }
        return m.to.link_gain - (plain_ ? cost_of<true>(m) : cost_of<false>(m));
    }

    [[nodiscard]] double as_modularity(double gain) const {
        return gain > 0 ? 2 * (gain / nodes_->total_weight) : 0;
    }

private:
    struct choice {
        node_id label;
        double votes; // less those against
        double score;
    };

    struct prices {
        double first;
        double second;
    };

    struct bidder {
        node_id node;
        node_id label;
        prices price;
        double units_a_weight;
        const label_scale* scale;
    };

    /// `Plain` leaves out what plain modularity has no use for.
    template <bool Plain, class G>
    KITH_DETAIL_INLINE proposal choose(const G& g, const neighbourhood& here,
                                       label_scale& scale) const {
        if (!Plain && !nodes_->pinned.empty() && nodes_->pinned[here.node] != 0) {
            return {here.label, true};
        }
        const vote_totals votes = scale.weigh(g, here, !Plain && nodes_->is_signed);
        const bidder node{here.node, here.label, prices_for<Plain>(here.node, votes.units_a_weight),
                          votes.units_a_weight, &scale};
        const double margin = kith::is_weighted(g) ? votes.margin : tolerance * votes.all;
        // No label scores more than its votes, except by this.
        const double bonus = !Plain && nodes_->is_signed ? node.price.second : 0;
        const choice own = rate<Plain>(node, here.label, votes.own, true);
        if (own.score + margin >= votes.all - votes.own + bonus) {
            return {here.label, true}; // even all the other votes together would not do
        }
        choice best = own;
        if (const double most = scale.count(); most > std::max(own.score + margin - bonus, 0.0)) {
            const choice rival = best_rival<Plain>(node, here.salt, most, margin, bonus, own.score);
            best = rival.score > own.score + margin ? rival : best;
        }
        if (may_leave_ && best.score < -margin) {
            const auto last = static_cast<node_id>(nodes_->of.size() - 1);
            const node_id spare = labels_.is_free(here.node) ? here.node : last - here.node;
            best = labels_.is_free(spare) && spare != here.label ? choice{spare, 0, 0} : best;
        }
        return {best.label, best.score >= votes.all - best.votes + bonus,
                (best.votes - own.votes) / votes.units_a_weight};
    }

    template <class G>
    KITH_DETAIL_OUT_OF_LINE proposal choose_in_general(const G& g, const neighbourhood& here,
                                                       label_scale& scale) const {
        return choose<false>(g, here, scale);
    }

    /// `holder` is kith::none, or a node of the label that does not count.
    template <bool Plain>
    [[nodiscard]] KITH_DETAIL_INLINE double charge(prices price, node_id label,
                                                   node_id holder) const {
        const double first =
            price.first * labels_.share(label, holder == none ? 0 : nodes_->of[holder]);
        if (Plain) {
            return first;
        }
        const double both =
            first - (price.second *
                     labels_.second_share(label, holder == none ? 0 : nodes_->second_of(holder)));
        return nodes_->is_signed ? both : std::max(both, 0.0);
    }

    template <bool Plain>
    [[nodiscard]] KITH_DETAIL_INLINE choice rate(const bidder& b, node_id label, double votes,
                                                 bool own = false) const {
        if (!Plain) {
            if (!own && (label == b.label ||
                         (holds_places() &&
                          labels_.size(label) + nodes_->sizes[b.node] > nodes_->max_size))) {
                return {label, votes, std::numeric_limits<double>::lowest()};
            }
            votes -= nodes_->is_signed ? b.scale->against(label) * b.units_a_weight : 0;
        }
        return {label, votes, votes - charge<Plain>(b.price, label, own ? b.node : none)};
    }

    /// The leader's score leaves few volumes to look up, and none if the leader is not charged. The
    /// node's own label is charged for the node too, and so never wins.
    template <bool Plain>
    [[nodiscard]] KITH_DETAIL_INLINE choice best_rival(const bidder& b, std::uint64_t salt,
                                                       double most, double margin, double bonus,
                                                       double to_beat) const {
        choice best = rate<Plain>(b, b.scale->first_above(most - (margin / 2), salt), most);
        if (best.score >= most + bonus) {
            return best;
        }
        const auto few = [&] {
            return std::max(std::max(best.score, to_beat) - margin - bonus, 0.0);
        };
        bool tie = false;
        b.scale->for_each_above(few(), [&](node_id label, double votes) {
            const choice next = rate<Plain>(b, label, votes);
            tie = tie || (label != best.label && std::abs(next.score - best.score) <= margin);
            best = next.score > best.score ? next : best;
        });
        if (tie) {
            b.scale->for_each_above(
                few(), [&, least = best.score - margin](node_id label, double votes) {
                    const choice next = rate<Plain>(b, label, votes);
                    best = next.score >= least && tie_rank(label, salt) > tie_rank(best.label, salt)
                               ? next
                               : best;
                });
        }
        return best;
    }

    template <bool Plain>
    [[nodiscard]] double cost_of(const node_move& m) const {
        const prices price = prices_for<Plain>(m.node, 1);
        return charge<Plain>(price, m.to.label, m.node) - charge<Plain>(price, m.from, none);
    }

    void grow(node_id label, node_id v, volume_units sign) {
        if (holds_places()) {
            labels_.grow(label, sign * nodes_->sizes[v]);
        }
    }

    template <bool Plain>
    [[nodiscard]] KITH_DETAIL_INLINE prices prices_for(node_id v, double units_a_weight) const {
        const auto price = [&](volume_units mass, double factor) {
            constexpr double most = std::numeric_limits<double>::max() / 4;
            return std::clamp(resolution_ * (as_share(mass) * nodes_->total_weight * factor) *
                                  units_a_weight,
                              -most, most);
        };
        return {price(nodes_->of[v], nodes_->factor),
                Plain ? 0 : price(nodes_->second_of(v), nodes_->second_factor)};
    }

    const node_volumes* nodes_;
    label_volumes labels_;
    double resolution_;
    bool may_leave_;
    bool plain_;
};

} // namespace kith::detail
