// Take the neighbouring label that raises an objective most (Blondel and others). Ties are as in
// rules.hpp. For what an objective is, see docs/architecture.md.
#pragma once

#include <kith/engine/sweeping/sweeper.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

namespace kith::detail {

template <class Objective>
class objective_rule final : public scoring_rule {
public:
    using ledger = typename Objective::ledger;

    /// With `may_leave`, a node may also start a community of its own.
    objective_rule(const graph_view& g, const Objective& nodes, ledger labels, bool may_leave)
        : graph_(g), nodes_(&nodes), labels_(std::move(labels)), may_leave_(may_leave) {}

    sweep_report visit(node_queue& nodes) override { return nodes.visit(*this); }

    struct bidder_in_turn {
        static constexpr bool contests_ties = false;
        static constexpr bool is_costly = Objective::has_costly_scores;
        const ledger* labels;
        typename ledger::node_bid bid;
        double stay;
        double bonus;
        double worth;

        [[nodiscard]] double score(node_id label, double votes) const {
            return labels->join(bid, label, votes);
        }
        static std::uint32_t pull(node_id /*label*/) { return 0; }
    };

    [[nodiscard]] bidder_in_turn bidder_for(node_id v, node_id label, double votes) const {
        const auto bid = labels_.bid(*nodes_, v, votes, 1);
        return {&labels_, bid, labels_.stay(bid, label, votes), bid.bonus(), bid.worth};
    }

    /// An empty label, in which v would be alone, or kith::none.
    [[nodiscard]] node_id spare_label(node_id v, node_id own) const {
        if (!may_leave_) {
            return none;
        }
        const node_id spare = labels_.is_empty(v) ? v : graph_.nodes - 1 - v;
        return labels_.is_empty(spare) && spare != own ? spare : none;
    }

    void commit(const node_move& m) {
        labels_.move(*nodes_, m.node, m.from, m.to.label, m.to.link_from, m.to.link_to);
    }

    void visit(sweeper& nodes, sweep_task& task, unsigned worker) const override {
        nodes.visit(task, worker, *this);
    }

    KITH_DETAIL_INLINE proposal propose(const graph_view& g, const neighbourhood& here,
                                        label_scale& scale, const label_sizes& sizes) const {
        if (!sizes.may_leave(here.node, here.label)) {
            return {here.label};
        }
        const vote_totals votes = scale.weigh(g, here);
        const bidder node{labels_.bid(*nodes_, here.node, votes.own, votes.units_a_weight), here,
                          g.is_weighted() ? votes.margin : tolerance * votes.all, scale, sizes};
        const choice own{here.label, votes.own, labels_.stay(node.bid, here.label, votes.own)};
        const double bonus = node.bid.bonus();
        if (own.score + node.margin >= votes.all - std::abs(votes.own) + bonus) {
            return {here.label, true}; // even all the other votes together would not do
        }
        choice best = own;
        bool close = false;
        if (const double most = scale.count();
            most > std::max(own.score + node.margin - bonus, 0.0)) {
            const choice rival = best_rival(node, most, own.score);
            close = std::abs(rival.score - own.score) < close_lead * votes.all;
            best = rival.score > own.score + node.margin ? rival : best;
        }
        if (best.score < -node.margin && sizes.may_be_alone(here.node)) {
            const node_id spare = spare_label(here.node, here.label);
            best = spare != none ? choice{spare, 0, 0} : best;
        }
        return {best.label, best.score >= votes.all - std::abs(best.votes) + bonus, close,
                best.votes / votes.units_a_weight, own.votes / votes.units_a_weight};
    }

    void before_sweep([[maybe_unused]] thread_team& team) override {
        if constexpr (requires { labels_.before_sweep(*nodes_, team); }) {
            labels_.before_sweep(*nodes_, team);
        }
    }

    [[nodiscard]] bool recounts() const override { return Objective::keeps_inner_weight; }

    void apply(std::span<node_move> moves, [[maybe_unused]] const node_id* before,
               [[maybe_unused]] const node_id* after) override {
        for (const node_move& m : moves) {
            labels_.prefetch_labels(m.from, m.to.label);
        }
        for (node_move& m : moves) {
            inner_change change{m.to.link_from, m.to.link_to};
            if constexpr (Objective::keeps_inner_weight) {
                change = recount(m, before, after);
            }
            labels_.move(*nodes_, m.node, m.from, m.to.label, change.lost, change.gained);
        }
    }

    void weigh(std::span<const node_move> moves, double* gains) const override {
        for (const node_move& m : moves) {
            *gains++ = gain_of(m);
        }
    }

    bool undo_if_regretted(node_move m, bool barred,
                           [[maybe_unused]] const node_id* labels) override {
        if constexpr (Objective::keeps_inner_weight) {
            recount(m, labels, labels);
        }
        const bool regretted = barred || gain_of(m) <= 0;
        if (regretted) {
            labels_.move(*nodes_, m.node, m.to.label, m.from, m.to.link_to, m.to.link_from);
        }
        return regretted;
    }

private:
    struct choice {
        node_id label;
        double votes;
        double score;
    };

    struct bidder {
        typename ledger::node_bid bid;
        const neighbourhood& here;
        double margin;
        const label_scale& scale;
        const label_sizes& sizes;
    };

    struct inner_change {
        double lost;   // by the old label
        double gained; // by the new
    };

    [[nodiscard]] KITH_DETAIL_INLINE choice rate(const bidder& b, node_id label,
                                                 double votes) const {
        const bool open = label != b.here.label && b.sizes.may_join(b.here.node, label);
        return {label, votes,
                open ? labels_.join(b.bid, label, votes) : std::numeric_limits<double>::lowest()};
    }

    /// No label scores more than its votes and the bid's bonus. So the leader's score leaves few
    /// labels to look up, and none if the leader is not charged.
    [[nodiscard]] KITH_DETAIL_INLINE choice best_rival(const bidder& b, double most,
                                                       double to_beat) const {
        choice best = rate(b, b.scale.first_above(most - (b.margin / 2), b.here.salt), most);
        if (best.score >= most + b.bid.bonus()) {
            return best;
        }
        bool tie = false;
        b.scale.for_each_above(
            too_few(b, std::max(best.score, to_beat)), [&](node_id label, double votes) {
                if (label != best.label) {
                    const choice next = rate(b, label, votes);
                    tie = tie ||
                          (std::abs(next.score - best.score) <= b.margin && next.score > to_beat);
                    best = next.score > best.score ? next : best;
                }
            });
        return tie ? first_of_tied(b, best) : best;
    }

    [[nodiscard]] static double too_few(const bidder& b, double to_beat) {
        return std::max(to_beat - b.margin - b.bid.bonus(), 0.0);
    }

    [[nodiscard]] KITH_DETAIL_INLINE choice first_of_tied(const bidder& b, choice best) const {
        const double least = best.score - b.margin;
        b.scale.for_each_above(too_few(b, best.score), [&](node_id label, double votes) {
            if (tie_rank(label, b.here.salt) > tie_rank(best.label, b.here.salt)) {
                const choice next = rate(b, label, votes);
                best = next.score >= least ? next : best;
            }
        });
        return best;
    }

    /// For a move that has been applied, as a weight.
    [[nodiscard]] double gain_of(const node_move& m) const {
        const auto bid = labels_.bid(*nodes_, m.node, m.to.link_to, 1);
        return bid.worth * (labels_.stay(bid, m.to.label, m.to.link_to) -
                            labels_.join(bid, m.from, m.to.link_from));
    }

    /// The weights that a node saw are out of date once its neighbours have moved too. An edge
    /// whose ends both moved counts half at each.
    inner_change recount(node_move& m, const node_id* before, const node_id* after) const {
        inner_change change{0, 0};
        double link_to = 0;
        double link_from = 0;
        for_each_link(graph_, m.node, [&](node_id u, double weight) {
            const double share = before[u] == after[u] ? weight : weight / 2;
            change.lost += share * static_cast<int>(before[u] == m.from);
            change.gained += share * static_cast<int>(after[u] == m.to.label);
            link_to += weight * static_cast<int>(after[u] == m.to.label);
            link_from += weight * static_cast<int>(after[u] == m.from);
        });
        m.to.link_to = link_to;
        m.to.link_from = link_from;
        return change;
    }

    graph_view graph_;
    const Objective* nodes_;
    ledger labels_;
    bool may_leave_;
};

} // namespace kith::detail
