// Plain label propagation: take the label with the most weight among the neighbours. Self-loops
// cast no vote.
//
// Where nodes have few neighbours, as on roads and meshes, most borders run through ties, and
// labels would freeze into tiny patches. So a tie between labels that have a fair share of the
// votes goes to the one with more pull: the number of times that a node has joined it, up to a
// limit. Otherwise a node keeps its own, or else goes by tie_rank.
#pragma once

#include <kith/engine/sweeping/sweeper.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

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
    /// Without `pulls`, a node keeps its label on every tie.
    majority_rule(node_id n, bool pulls, thread_team& team)
        : joins_(filled(team, n, std::uint16_t{0})), most_pull_(pulls ? first_pull : 0) {}

    /// After each sweep. A strong pull from the start would let the labels of hubs flood, and so
    /// would any once a label holds a large share of the nodes.
    void adjust_pull(double largest_share) {
        constexpr double large_share = 0.125;
        most_pull_ = largest_share > large_share ? 0 : std::min(2 * most_pull_, full_pull);
    }

    sweep_report visit(node_queue& nodes) override { return nodes.visit(*this); }

    struct bidder_in_turn {
        static constexpr bool contests_ties = true;
        static constexpr bool is_costly = false;
        static constexpr double bonus = 0;
        static constexpr double worth = 1;
        const majority_rule* rule;
        double stay;

        static double score(node_id /*label*/, double votes) { return votes; }
        [[nodiscard]] std::uint32_t pull(node_id label) const { return rule->pull(label); }
    };

    [[nodiscard]] bidder_in_turn bidder_for(node_id /*v*/, node_id /*label*/, double votes) const {
        return {this, votes};
    }

    static node_id spare_label(node_id /*v*/, node_id /*own*/) { return none; }

    void commit(const node_move& m) {
        joins_[m.to.label] =
            static_cast<std::uint16_t>(std::min(joins_[m.to.label] + 1U, full_pull));
    }

    void visit(sweeper& nodes, sweep_task& task, unsigned worker) const override {
        block_rule local(*this);
        nodes.visit(task, worker, local);
    }

    void apply(std::span<node_move> moves, const node_id* /*before*/,
               const node_id* /*after*/) override {
        for (const node_move& m : moves) {
            if (load_relaxed(joins_[m.to.label]) < full_pull) {
                add_relaxed(joins_[m.to.label], 1);
            }
        }
    }

private:
    static constexpr std::uint32_t first_pull = 32;
    static constexpr std::uint32_t full_pull = 128;

    /// A block sees its own moves in the pulls too. They are counted by a hash of the label, which
    /// differs from block to block and from sweep to sweep.
    class block_rule {
    public:
        explicit block_rule(const majority_rule& rule)
            : rule_(&rule),
              block_size_(sweep_block_size(static_cast<node_id>(rule.joins_.size()))) {}

        KITH_DETAIL_INLINE proposal propose(const graph_view& g, const neighbourhood& here,
                                            label_scale& scale, const label_sizes& /*sizes*/) {
            const vote_totals votes = scale.weigh(g, here);
            if ((2 * votes.own) - votes.margin > votes.all) {
                return {here.label, true};
            }
            if ((here.node ^ block_) >= block_size_) {
                block_ = here.node;
                salt_ = here.salt;
                growth_.fill(0);
            }
            const double most = scale.count();
            const proposal to =
                (2 * most) - votes.margin > votes.all || !is_fair_share(most, votes.all)
                    ? by_majority(here, votes, most, scale)
                    : by_pull(here, votes, most, scale);
            std::uint16_t& joins = growth(to.label);
            joins = static_cast<std::uint16_t>(joins + (to.label != here.label ? 1 : 0));
            return to;
        }

    private:
        KITH_DETAIL_INLINE proposal by_pull(const neighbourhood& here, const vote_totals& votes,
                                            double most, const label_scale& scale) {
            std::uint64_t best = 0;
            scale.for_each_above(most - (votes.margin / 2), [&](node_id label, double) {
                best = std::max(best, (pull(label) << 32U) | tie_rank(label, here.salt));
            });
            const bool stays = most - votes.own <= votes.margin && best >> 32U <= pull(here.label);
            return {stays ? here.label : label_of_rank(static_cast<std::uint32_t>(best), here.salt),
                    (2 * most) + (votes.margin / 2) >= votes.all};
        }

        std::uint16_t& growth(node_id label) { return growth_[tie_rank(label, salt_) >> 24U]; }

        std::uint64_t pull(node_id label) {
            return std::min(rule_->pull(label) + growth(label), rule_->most_pull_);
        }

        const majority_rule* rule_;
        node_id block_size_;
        node_id block_ = none; // a node of the block in hand
        std::uint64_t salt_ = 0;
        std::array<std::uint16_t, 256> growth_{};
    };

    [[nodiscard]] std::uint32_t pull(node_id label) const {
        return std::min<std::uint32_t>(joins_[label], most_pull_);
    }

    buffer<std::uint16_t> joins_; // by label; tasks may overshoot full_pull, which does not show
    std::uint32_t most_pull_;
};

} // namespace kith::detail
