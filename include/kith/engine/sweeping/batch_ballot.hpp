// The parallel mover's count of one node's votes, with vector instructions. See move_choice.hpp.
#pragma once

#include <kith/engine/sweeping/move_choice.hpp>
#include <kith/engine/sweeping/mover.hpp>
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

    /// Where the scores are the votes, the node's own label counts among the rivals.
    template <class Gains>
    KITH_DETAIL_INLINE double top_rival(Gains& gains) {
        const double most = ratings_->count();
        if constexpr (Gains::counts_votes) {
            gains.before_count(node, salt_);
            rival_ = {none, most, most};
        } else if (most > std::max(gains.stay + totals.margin - gains.bonus, 0.0)) {
            rival_ = best_rival(gains, most);
        }
        return rival_.score;
    }

    template <class Gains>
    KITH_DETAIL_INLINE node_id first_rival(Gains& gains) {
        if constexpr (Gains::counts_votes) {
            const double few = rival_.votes - (totals.margin / 2);
            const bool alone = (2 * rival_.votes) - totals.margin > totals.all;
            if (alone || !is_fair_share(rival_.votes, totals.all)) {
                return ratings_->first_above(few, salt_);
            }
            std::uint64_t best = 0;
            ratings_->for_each_above(few, [&](node_id tied, double) {
                best = std::max(best,
                                (std::uint64_t{gains.pull(tied)} << 32U) | tie_rank(tied, salt_));
            });
            return label_of_rank(static_cast<std::uint32_t>(best), salt_);
        } else {
            return rival_.label;
        }
    }

    template <class Gains>
    [[nodiscard]] KITH_DETAIL_INLINE proposal proposed(const Gains& gains,
                                                       const move_choice& to) const {
        if (!to.counted) {
            return {label, sizes_->may_leave(node, label)};
        }
        if constexpr (Gains::counts_votes) {
            return {to.label, (2 * rival_.votes) + (totals.margin / 2) >= totals.all};
        } else {
            const double votes = to.label == label          ? totals.own
                                 : to.label == rival_.label ? rival_.votes
                                                            : 0;
            return {to.label, to.score >= totals.all - std::abs(votes) + gains.bonus,
                    std::abs(rival_.score - gains.stay) < close_lead * totals.all,
                    votes / totals.units_a_weight, totals.own / totals.units_a_weight};
        }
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
