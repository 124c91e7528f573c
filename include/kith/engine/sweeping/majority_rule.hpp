// Plain label propagation: take the label with the most weight among the neighbours. Self-loops
// cast no vote.
//
// Where nodes have few neighbours, as on roads and meshes, most borders run through ties, and
// labels would freeze into tiny patches. So a tie between labels that have a fair share of the
// votes goes to the one with more pull: the number of times that a node has joined it, up to a
// limit. Otherwise a node keeps its own, or else goes by tie_rank.
#pragma once

#include <kith/engine/sweeping/parallel_mover.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

namespace kith::detail {

/// For choose_move. `Pulls` has pull(label).
template <class Pulls>
struct majority_gains {
    static constexpr bool counts_votes = true;
    static constexpr bool is_costly = false;
    static constexpr double bonus = 0;
    static constexpr double worth = 1;
    Pulls* pulls;
    double stay;

    static double score(node_id /*label*/, double votes) { return votes; }
    static node_id spare_label() { return none; }
    void before_count(node_id v, std::uint64_t salt) { pulls->open(v, salt); }
    [[nodiscard]] std::uint32_t pull(node_id label) const { return pulls->pull(label); }
};

KITH_DETAIL_IF_USED
class majority_rule final : public move_rule {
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

    sweep_report visit(sequential_mover& nodes) override { return nodes.visit(*this); }

    [[nodiscard]] majority_gains<const majority_rule> gains_of(node_id /*v*/, node_id /*label*/,
                                                               const vote_totals& votes) const {
        return {this, votes.own};
    }

    [[nodiscard]] std::uint32_t pull(node_id label) const {
        return std::min<std::uint32_t>(joins_[label], most_pull_);
    }

    void commit(const node_move& m) {
        joins_[m.to.label] =
            static_cast<std::uint16_t>(std::min(joins_[m.to.label] + 1U, full_pull));
    }

    void visit(parallel_mover& nodes, sweep_task& task, unsigned worker) const override {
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

        majority_gains<block_rule> gains_of(node_id /*v*/, node_id /*label*/,
                                            const vote_totals& votes) {
            return {this, votes.own};
        }

        /// Before a node's votes are counted.
        void open(node_id v, std::uint64_t salt) {
            if ((v ^ block_) >= block_size_) {
                block_ = v;
                salt_ = salt;
                growth_.fill(0);
            }
        }

        void note_move(node_id label) { ++growth(label); }

        std::uint32_t pull(node_id label) {
            return std::min(rule_->pull(label) + growth(label), rule_->most_pull_);
        }

    private:
        std::uint16_t& growth(node_id label) { return growth_[tie_rank(label, salt_) >> 24U]; }

        const majority_rule* rule_;
        node_id block_size_;
        node_id block_ = none; // a node of the block in hand
        std::uint64_t salt_ = 0;
        std::array<std::uint16_t, 256> growth_{};
    };

    buffer<std::uint16_t> joins_; // by label; tasks may overshoot full_pull, which does not show
    std::uint32_t most_pull_;
};

} // namespace kith::detail
