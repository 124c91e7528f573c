// The parallel mover's count of one node's votes, with vector instructions. See move_choice.hpp.
#pragma once

#include <kith/engine/objectives/assignment.hpp>
#include <kith/engine/sweeping/move_choice.hpp>
#include <kith/engine/voting/rating_map.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace kith::detail {

class batch_ballot {
public:
    static constexpr bool measures_leads = false;
    node_id node;
    node_id label;
    vote_totals totals;

    KITH_DETAIL_INLINE batch_ballot(const graph_view& g, const neighbourhood& here,
                                    rating_map& ratings, const label_sizes& sizes)
        : node(here.node), label(here.label), totals(ratings.weigh(g, here)), salt_(here.salt),
          ratings_(&ratings), sizes_(&sizes) {
        totals.margin = g.is_weighted() ? totals.margin : tolerance * totals.all;
    }

    /// Where the scores are mostly the votes, the node's own label may count among the rivals.
    template <class Gains>
    KITH_DETAIL_INLINE double top_rival(Gains& gains) {
        const double most = ratings_->count();
        if constexpr (Gains::counts_votes) {
            gains.before_count(node, salt_);
            const bool stays =
                most <= gains.stay + totals.margin && !is_fair_share(gains.stay, totals.all);
            rival_ = {stays ? label : first_by_pull(gains, most), most, most};
            if (stays || !gains.is_charged(rival_.label)) {
                return most;
            }
        }
        const bool may_lose = most > std::max(gains.stay + totals.margin - gains.bonus, 0.0);
        rival_ = may_lose ? best_rival(gains, most) : rating{none, 0, no_score};
        return rival_.score;
    }

    template <class Gains>
    [[nodiscard]] node_id first_rival(const Gains& /*gains*/) const {
        return rival_.label;
    }

    template <class Gains>
    [[nodiscard]] KITH_DETAIL_INLINE proposal proposed(const Gains& /*gains*/, node_id to) const {
        if constexpr (Gains::counts_votes) {
            return {to};
        } else {
            return {to, (to == rival_.label ? rival_.votes : 0) / totals.units_a_weight,
                    totals.own / totals.units_a_weight};
        }
    }

    /// A weight by which the choice beats every other label. It uses up the count.
    template <class Gains>
    [[nodiscard]] KITH_DETAIL_INLINE double lead(const Gains& gains, const move_choice& to) {
        if (gains.bonus >= unbounded) {
            return 0;
        }
        const double lead =
            !to.counted ? least_lead(to.score, totals.own, totals.all, gains.bonus)
                        : to.score - ratings_->highest_without(
                                         label, to.label, to.label == label ? no_score : gains.stay,
                                         totals.all, gains.bonus, [&](node_id other, double votes) {
                                             return gains.score(other, votes);
                                         });
        return (lead - totals.margin) / totals.units_a_weight;
    }

private:
    static constexpr double no_score = std::numeric_limits<double>::lowest();

    struct rating {
        node_id label;
        double votes;
        double score;
    };

    template <class Gains>
    [[nodiscard]] KITH_DETAIL_INLINE rating rate(const Gains& gains, node_id other,
                                                 double votes) const {
        const bool open = other != label && sizes_->may_join(node, other);
        return {other, votes, open ? gains.score(other, votes) : no_score};
    }

    /// Of the labels with the most votes.
    template <class Gains>
    KITH_DETAIL_INLINE node_id first_by_pull(Gains& gains, double most) const {
        const double few = most - (totals.margin / 2);
        const bool alone = (2 * most) - totals.margin > totals.all;
        if (alone || !is_fair_share(most, totals.all)) {
            return ratings_->first_above(few, salt_);
        }
        std::uint64_t best = 0;
        ratings_->for_each_above(few, [&](node_id tied, double) {
            best = std::max(best, (std::uint64_t{gains.pull(tied)} << 32U) | tie_rank(tied, salt_));
        });
        return label_of_rank(static_cast<std::uint32_t>(best), salt_);
    }

    /// No label scores more than its votes and the bonus. So the leader's score leaves few labels
    /// to look up, and none if the leader is not charged.
    template <class Gains>
    [[nodiscard]] KITH_DETAIL_INLINE rating best_rival(const Gains& gains, double most) const {
        const double margin = totals.margin;
        const auto too_few = [&](double to_beat) {
            return std::max(to_beat - margin - gains.bonus, 0.0);
        };
        rating best = rate(gains, ratings_->first_above(most - (margin / 2), salt_), most);
        if (best.score >= most + gains.bonus) {
            return best;
        }
        bool tie = false;
        ratings_->for_each_above(
            too_few(std::max(best.score, gains.stay)), [&](node_id other, double votes) {
                if (other != best.label) {
                    const rating next = rate(gains, other, votes);
                    tie = tie ||
                          (std::abs(next.score - best.score) <= margin && next.score > gains.stay);
                    best = next.score > best.score ? next : best;
                }
            });
        if (tie) {
            const double least = best.score - margin;
            ratings_->for_each_above(too_few(best.score), [&](node_id other, double votes) {
                if (tie_rank(other, salt_) > tie_rank(best.label, salt_)) {
                    const rating next = rate(gains, other, votes);
                    best = next.score >= least ? next : best;
                }
            });
        }
        return best;
    }

    std::uint64_t salt_;
    rating_map* ratings_;
    const label_sizes* sizes_;
    rating rival_{none, 0, no_score};
};

} // namespace kith::detail
