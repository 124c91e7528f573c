// Label propagation: take the label with the most weight among the neighbours. Self-loops cast no
// vote. Against a flood, a label may be charged for the part of its volume above a free share.
//
// Where nodes have few neighbours, as on roads and meshes, most borders run through ties, and
// labels would freeze into tiny patches. So a tie between labels that have a fair share of the
// votes goes to the one with more pull: the number of times that a node has joined it, up to a
// limit. Otherwise a node keeps its own, or else goes by tie_rank.
#pragma once

#include <kith/engine/objectives/modularity.hpp>
#include <kith/engine/sweeping/parallel_mover.hpp>
#include <kith/engine/voting/flood_watch.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

namespace kith::detail {

KITH_DETAIL_IF_USED
class majority_rule final : public move_rule {
public:
    using label_volumes = null_model<1>::community_state;

    /// For choose_move. `Pulls` has pull(label).
    template <class Pulls>
    struct gains {
        static constexpr bool counts_votes = true;
        static constexpr bool is_costly = false;
        static constexpr double bonus = 0;
        static constexpr double worth = 1;
        Pulls* pulls;
        const majority_rule* rule;
        node_id node;
        double units_a_weight;
        double stay;

        [[nodiscard]] KITH_DETAIL_INLINE bool is_charged(node_id label) const {
            return rule->volumes_ && rule->volumes_->labels.is_charged(label);
        }

        [[nodiscard]] KITH_DETAIL_INLINE double score(node_id label, double votes) const {
            return is_charged(label) ? rule->volumes_->labels.join(terms(), label, votes) : votes;
        }

        [[nodiscard]] KITH_DETAIL_INLINE label_volumes::node_gains terms() const {
            return rule->volumes_->labels.gains_of(rule->volumes_->nodes, node, 0, units_a_weight);
        }

        static node_id spare_label() { return none; }
        void before_count(node_id v, std::uint64_t salt) { pulls->open(v, salt); }
        [[nodiscard]] std::uint32_t pull(node_id label) const { return pulls->pull(label); }
    };

    /// Without `pulls`, a node keeps its label on every tie. If it `guards`, it charges large
    /// labels, and gives up at a flood.
    majority_rule(const graph_view& g, bool pulls, bool guards, thread_team& team)
        : graph_(g), team_(&team), guards_(guards), joins_(filled(team, g.nodes, std::uint16_t{0})),
          most_pull_(pulls ? first_pull : 0) {}

    /// Most graphs never have a large label, so volumes are kept only once one is in sight.
    KITH_DETAIL_DRIVER void look_at(std::span<const node_id> labels) override {
        const largest_label largest(labels);
        largest_share_ = largest.share();
        flooded_ = flooded_ || (guards_ && largest.is_flood(graph_));
        if (guards_ && !volumes_ && !flooded_ && largest_share_ > share_in_sight) {
            null_model<1> nodes = plain_modularity(graph_, *team_);
            label_volumes held(
                nodes, {&graph_, labels, graph_.nodes, graph_.nodes, 1, false, free_share}, *team_);
            volumes_.emplace(kept_volumes{std::move(nodes), std::move(held)});
        }
    }

    [[nodiscard]] bool gives_up() const override { return flooded_; }

    /// Whether any label is charged.
    [[nodiscard]] bool holds_back() const { return volumes_ && volumes_->labels.charges_any(); }

    /// A strong pull from the start would let the labels of hubs flood, and so
    /// would any once a label holds a large share of the nodes.
    void after_sweep() override {
        constexpr double large_share = 0.125;
        most_pull_ = largest_share_ > large_share ? 0 : std::min(2 * most_pull_, full_pull);
    }

    sweep_report visit(sequential_mover& nodes) override { return nodes.visit(*this); }

    [[nodiscard]] KITH_DETAIL_INLINE gains<const majority_rule>
    gains_of(node_id v, node_id label, const vote_totals& votes) const {
        return gains_with(this, v, label, votes);
    }

    [[nodiscard]] std::uint32_t pull(node_id label) const {
        return std::min<std::uint32_t>(joins_[label], most_pull_);
    }

    void commit(const node_move& m) {
        move_volume(m);
        joins_[m.to.label] =
            static_cast<std::uint16_t>(std::min(joins_[m.to.label] + 1U, full_pull));
    }

    void visit(parallel_mover& nodes, sweep_task& task, unsigned worker) const override {
        block_rule local(*this);
        nodes.visit(task, worker, local);
    }

    void apply(std::span<node_move> moves, const node_id* /*before*/,
               const standing* /*after*/) override {
        for (const node_move& m : moves.first(volumes_ ? moves.size() : 0)) {
            volumes_->labels.prefetch_labels(m.from, m.to.label);
        }
        for (const node_move& m : moves) {
            move_volume(m);
            if (load_relaxed(joins_[m.to.label]) < full_pull) {
                add_relaxed(joins_[m.to.label], 1);
            }
        }
    }

private:
    /// Of the volume. At 0.01, networks of nearest neighbours lost up to 0.09 in modularity, and at
    /// 0.12 social networks agreed less with their known groups.
    static constexpr double free_share = 0.05;
    /// Of the nodes: five of a full sample, which the labels of a road map do not reach by chance.
    static constexpr double share_in_sight = 0.009;
    static constexpr std::uint32_t first_pull = 32;
    static constexpr std::uint32_t full_pull = 128;

    template <class Pulls>
    KITH_DETAIL_INLINE gains<Pulls> gains_with(Pulls* pulls, node_id v, node_id label,
                                               const vote_totals& votes) const {
        gains<Pulls> made{pulls, this, v, votes.units_a_weight, votes.own};
        if (made.is_charged(label)) {
            made.stay = volumes_->labels.stay(made.terms(), label, votes.own);
        }
        return made;
    }

    void move_volume(const node_move& m) {
        if (volumes_) {
            volumes_->labels.move(volumes_->nodes, m.node, m.from, m.to.label, 0, 0);
        }
    }

    /// A block sees its own moves in the pulls too. They are counted by a hash of the label, which
    /// differs from block to block and from sweep to sweep.
    class block_rule {
    public:
        explicit block_rule(const majority_rule& rule)
            : rule_(&rule),
              block_size_(sweep_block_size(static_cast<node_id>(rule.joins_.size()))) {}

        KITH_DETAIL_INLINE gains<block_rule> gains_of(node_id v, node_id label,
                                                      const vote_totals& votes) {
            return rule_->gains_with(this, v, label, votes);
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

    struct kept_volumes {
        null_model<1> nodes;
        label_volumes labels;
    };

    graph_view graph_;
    thread_team* team_;
    bool guards_;
    bool flooded_ = false;
    std::optional<kept_volumes> volumes_;
    double largest_share_ = 0;    // of the nodes, at the last look
    buffer<std::uint16_t> joins_; // by label; tasks may overshoot full_pull, which does not show
    std::uint32_t most_pull_;
};

} // namespace kith::detail
