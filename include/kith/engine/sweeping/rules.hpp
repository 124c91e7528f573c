// Plain label propagation: take the label with the most weight among the neighbours. A node keeps
// its own label on a tie, and breaks other ties by tie_rank. Self-loops cast no vote.
#pragma once

#include <kith/engine/sweeping/sweeper.hpp>

#include <cstdint>
#include <optional>

namespace kith::detail {

KITH_DETAIL_INLINE proposal by_majority(const neighbourhood& here, const vote_totals& votes,
                                        double most, const label_scale& scale) {
    if (most - votes.own <= votes.margin) {
        return {here.label};
    }
    return {scale.first_above(most - (votes.margin / 2), here.salt),
            (2 * most) + (votes.margin / 2) >= votes.all};
}

template <class...>
class majority_rule final : public sweep_rule {
public:
    majority_rule() = default;

    /// For one sweep after the head start. Where labels are few and close, as in a mesh, nodes that
    /// keep theirs on a tie freeze into small patches. So if the leader has over a quarter of the
    /// votes, any label within one vote of it competes, in an order that all nodes share.
    explicit majority_rule(std::uint64_t opening_salt) : opening_(opening_salt) {}

    void visit(sweeper& nodes, sweep_task& task, unsigned worker) const override {
        nodes.visit(task, worker, *this);
    }

    KITH_DETAIL_INLINE proposal propose(const graph_view& g, const neighbourhood& here,
                                        label_scale& scale, const label_sizes& /*sizes*/) const {
        const vote_totals votes = scale.weigh(g, here);
        if (opening_ ? (2 * votes.own) - votes.margin > votes.all
                     : (2 * votes.own) + votes.margin >= votes.all) {
            return {here.label, true};
        }
        const double most = scale.count();
        if (opening_ && here.around.size() > few_neighbours && most > 0 &&
            4 * (most + (votes.margin / 4)) > votes.all) {
            const double one_vote = votes.all / static_cast<double>(here.around.size());
            return {scale.first_above(most - one_vote - votes.margin, *opening_)};
        }
        proposal to = by_majority(here, votes, most, scale);
        to.has_majority = to.has_majority && !opening_;
        return to;
    }

private:
    /// Among so few, one vote is too much to waive: it would join small cliques.
    static constexpr std::size_t few_neighbours = 4;

    std::optional<std::uint64_t> opening_;
};

} // namespace kith::detail
