// Take the neighbouring label that raises an objective most (Blondel and others).
// For what an objective is, see docs/architecture.md.
#pragma once

#include <kith/engine/sweeping/parallel_mover.hpp>

#include <span>
#include <utility>

namespace kith::detail {

template <class Objective>
class objective_rule final : public scoring_rule {
public:
    using community_state = typename Objective::community_state;

    /// With `may_leave`, a node may also start a community of its own.
    objective_rule(const graph_view& g, const Objective& nodes, community_state labels,
                   bool may_leave)
        : graph_(g), nodes_(&nodes), labels_(std::move(labels)), may_leave_(may_leave) {}

    sweep_report visit(sequential_mover& nodes) override { return nodes.visit(*this); }

    void visit(parallel_mover& nodes, sweep_task& task, unsigned worker) const override {
        nodes.visit(task, worker, *this);
    }

    struct gains {
        static constexpr bool counts_votes = false;
        static constexpr bool is_costly = Objective::has_costly_scores;
        const objective_rule* rule;
        node_id node;
        node_id own;
        typename community_state::node_gains terms;
        double stay;
        double bonus;
        double worth;

        [[nodiscard]] KITH_DETAIL_INLINE double score(node_id label, double votes) const {
            return rule->labels_.join(terms, label, votes);
        }

        [[nodiscard]] node_id spare_label() const {
            if (!rule->may_leave_) {
                return none;
            }
            const node_id spare =
                rule->labels_.is_empty(node) ? node : rule->graph_.nodes - 1 - node;
            return rule->labels_.is_empty(spare) && spare != own ? spare : none;
        }
    };

    [[nodiscard]] KITH_DETAIL_INLINE gains gains_of(node_id v, node_id label,
                                                    const vote_totals& votes) const {
        const auto terms = labels_.gains_of(*nodes_, v, votes.own, votes.units_a_weight);
        return {this,          v,          label, terms, labels_.stay(terms, label, votes.own),
                terms.bonus(), terms.worth};
    }

    void commit(const node_move& m) {
        labels_.move(*nodes_, m.node, m.from, m.to.label, m.to.link_from, m.to.link_to);
    }

    void before_sweep([[maybe_unused]] thread_team& team) override {
        if constexpr (requires { labels_.before_sweep(*nodes_, team); }) {
            labels_.before_sweep(*nodes_, team);
        }
    }

    [[nodiscard]] bool recounts() const override { return Objective::keeps_inner_weight; }

    void apply(std::span<node_move> moves, [[maybe_unused]] const node_id* before,
               [[maybe_unused]] const standing* after) override {
        for (const node_move& m : moves) {
            labels_.prefetch_labels(m.from, m.to.label);
        }
        for (node_move& m : moves) {
            inner_change change{m.to.link_from, m.to.link_to};
            if constexpr (Objective::keeps_inner_weight) {
                change = recount(m, before, [after](node_id u) { return after[u].label; });
            }
            labels_.move(*nodes_, m.node, m.from, m.to.label, change.lost, change.gained);
        }
    }

    void weigh(std::span<const node_move> moves, double* worth) const override {
        for (const node_move& m : moves) {
            *worth++ = gain_of(m);
        }
    }

    bool undo_if_regretted(node_move m, bool barred,
                           [[maybe_unused]] const node_id* labels) override {
        if constexpr (Objective::keeps_inner_weight) {
            recount(m, labels, [labels](node_id u) { return labels[u]; });
        }
        const bool regretted = barred || gain_of(m) <= 0;
        if (regretted) {
            labels_.move(*nodes_, m.node, m.to.label, m.from, m.to.link_to, m.to.link_from);
        }
        return regretted;
    }

private:
    struct inner_change {
        double lost;   // by the old label
        double gained; // by the new
    };

    /// For a move that has been applied, as a weight.
    [[nodiscard]] double gain_of(const node_move& m) const {
        const auto terms = labels_.gains_of(*nodes_, m.node, m.to.link_to, 1);
        return terms.worth * (labels_.stay(terms, m.to.label, m.to.link_to) -
                              labels_.join(terms, m.from, m.to.link_from));
    }

    /// The weights that a node saw are out of date once its neighbours have moved too. An edge
    /// whose ends both moved counts half at each.
    template <class After>
    inner_change recount(node_move& m, const node_id* before, const After& after) const {
        inner_change change{0, 0};
        double link_to = 0;
        double link_from = 0;
        for_each_link(graph_, m.node, [&](node_id u, double weight) {
            const double share = before[u] == after(u) ? weight : weight / 2;
            change.lost += share * static_cast<int>(before[u] == m.from);
            change.gained += share * static_cast<int>(after(u) == m.to.label);
            link_to += weight * static_cast<int>(after(u) == m.to.label);
            link_from += weight * static_cast<int>(after(u) == m.from);
        });
        m.to.link_to = link_to;
        m.to.link_from = link_from;
        return change;
    }

    graph_view graph_;
    const Objective* nodes_;
    community_state labels_;
    bool may_leave_;
};

} // namespace kith::detail
