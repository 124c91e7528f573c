// How a node chooses its label, under any rule and in either mover.
//
// The rule says what labels are worth to the node. Its `Gains` have
//
//   stay, score(label, votes)  the score of the node's own label, and of any other
//   bonus                      by how much a score may exceed its votes
//   worth                      what a score of one vote adds to the objective
//   spare_label()              an empty label in which the node may be alone, or kith::none
//   pull(label)                if `counts_votes`: it decides ties, and a label's score is its votes
//   is_charged(label)          unless this holds
//   is_costly                  whether it pays to skip the labels that cannot win
//
// The mover counts the votes. Its `Ballot` has the `node`, its `label` and their `totals`, and
//
//   top_rival(gains)           the highest score of another label
//   first_rival(gains)         after that, the label that wins among those with that score
//   measures_leads             whether it wants a full count even where none could beat `stay`
#pragma once

#include <kith/engine/sweeping/node_limits.hpp>
#include <kith/engine/voting/tie_break.hpp>

#include <cmath>

namespace kith::detail {

struct move_choice {
    node_id label; // the node's own, if it stays
    double score;
    bool counted; // if not, its own votes alone showed that it stays
};

/// By how much a label with this score would lead, if all the other votes were for one rival.
KITH_DETAIL_INLINE double least_lead(double score, double votes, double all, double bonus) {
    return score - (all - std::abs(votes)) - bonus;
}

template <class Gains, class Ballot>
KITH_DETAIL_INLINE move_choice choose_move(Gains& gains, Ballot& ballot, const label_sizes& sizes) {
    const vote_totals& votes = ballot.totals;
    const double margin = votes.margin;
    const bool ties_matter = Gains::counts_votes || Ballot::measures_leads;
    if (least_lead(gains.stay, votes.own, votes.all, gains.bonus) >
            (ties_matter ? margin : -margin) ||
        !sizes.may_leave(ballot.node, ballot.label)) {
        return {ballot.label, gains.stay, false};
    }
    move_choice best{ballot.label, gains.stay, true};
    if (const double top = ballot.top_rival(gains); top > gains.stay + margin) {
        best = {ballot.first_rival(gains), top, true};
    } else if constexpr (Gains::counts_votes) {
        if (top >= gains.stay - margin && is_fair_share(gains.stay, votes.all)) {
            const node_id rival = ballot.first_rival(gains);
            best.label = gains.pull(rival) > gains.pull(ballot.label) ? rival : ballot.label;
        }
    }
    if (best.score < -margin && sizes.may_be_alone(ballot.node)) {
        if (const node_id spare = gains.spare_label(); spare != none) {
            best = {spare, 0, true};
        }
    }
    return best;
}

} // namespace kith::detail
