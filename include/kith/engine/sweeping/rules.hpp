// The rules by which a node picks its label. Under each it keeps its own label on a tie, and
// breaks other ties by tie_rank. Self-loops cast no vote.
#pragma once

#include <kith/engine/voting/label_scale.hpp>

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
