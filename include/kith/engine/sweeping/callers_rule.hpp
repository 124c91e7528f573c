// Moves nodes by a rule of the caller's, which is handed each node's votes.
//
// Nothing is known of that rule. Where it takes the label with the most votes, the node is left
// alone until that lead is spent. That is only a guess, so it does not show that a run has ended.
#pragma once

#include <kith/engine/sweeping/node_visit.hpp>
#include <kith/engine/sweeping/parallel_mover.hpp>

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

namespace kith::detail {

KITH_DETAIL_IF_USED
class callers_rule final : public move_rule {
public:
    callers_rule(const graph_view& g, label_chooser rule, std::span<const node_id> labels,
                 thread_team& team)
        : graph_(g), rule_(rule), holders_(filled(team, g.nodes, node_id{0})), scratch_(team) {
        for (const node_id label : labels) {
            ++holders_[label];
        }
    }

    sweep_report visit(sequential_mover& nodes) override { return nodes.visit_freely(*this); }

    void visit(parallel_mover& nodes, sweep_task& task, unsigned worker) const override {
        nodes.visit_freely(task, worker, *this);
    }

    KITH_DETAIL_INLINE free_choice choose(const neighbourhood& here, const label_sight& sight,
                                          unsigned worker) const {
        const auto [votes, outvoted] = count_votes(here, scratch_[worker]);
        if (votes.empty()) {
            return {here.label, 0};
        }
        const double lead = put_leader_first(votes, outvoted, here);
        std::int64_t label = 0;
        rule_({here.node, here.label, votes, scramble(here.salt), sight}, label);
        if (label == votes[0].label) {
            return {votes[0].label, lead};
        }
        if (label < 0 || label >= graph_.nodes || holders_[static_cast<node_id>(label)] == 0) {
            refuse(label, here.node);
        }
        return {static_cast<node_id>(label), 0};
    }

    void commit(const node_move& m) {
        add_relaxed(holders_[m.from], none); // which is -1
        add_relaxed(holders_[m.to.label], 1);
    }

    void apply(std::span<node_move> moves, const node_id* /*before*/,
               const standing* /*after*/) override {
        for (const node_move& m : moves) {
            prefetch(&holders_[m.from]);
            prefetch(&holders_[m.to.label]);
        }
        for (const node_move& m : moves) {
            commit(m);
        }
    }

private:
    struct workspace {
        rating_map ratings;
        buffer<vote> votes;
    };

    [[noreturn]] KITH_DETAIL_COLD static void refuse(std::int64_t label, node_id v) {
        throw argument_error(
            message("the rule gave node ", v, " the label ", label, ", which no node holds"));
    }

    /// Also returns how many of the first votes are single ones that cannot lead.
    KITH_DETAIL_INLINE std::pair<std::span<vote>, std::size_t>
    count_votes(const neighbourhood& here, workspace& space) const {
        space.votes.grow_to(here.around.size() + 1);
        vote* end = space.votes.data();
        std::size_t outvoted = 0;
        if (graph_.is_weighted()) {
            label_sums::adder add = space.ratings.sums().start(here.around.size(), graph_.nodes);
            const node_id* label = here.around.data();
            kith::for_each_arc(graph_, here.node, [&](node_id, double weight) {
                if (const node_id own = *label++; own != none) {
                    add(own, weight);
                }
            });
            for (const auto [own, weight] : add.finish()) {
                *end++ = {own, weight};
            }
        } else if (!here.around.empty()) {
            const auto [singles, others] = space.ratings.singles_and_others(here.around, end);
            end += singles;
            outvoted = others.empty() ? 0 : singles;
            for (const auto [own, count] : others) {
                *end++ = {own, static_cast<double>(count)};
            }
        }
        return {{space.votes.data(), end}, outvoted};
    }

    /// Returns its lead over the next. Positive weights are in the order of their bits, which are
    /// quicker to compare.
    KITH_DETAIL_INLINE static double put_leader_first(std::span<vote> votes, std::size_t outvoted,
                                                      const neighbourhood& here) {
        const auto bits = [](double weight) { return std::bit_cast<std::uint64_t>(weight); };
        std::uint64_t most = 0;
        std::uint64_t second = bits(outvoted == 0 ? 0 : 1);
        for (const vote& v : votes.subspan(outvoted)) {
            second = std::max(second, std::min(most, bits(v.weight)));
            most = std::max(most, bits(v.weight));
        }
        std::uint64_t first = 0; // a rank, and below it a place
        for (std::size_t i = outvoted; i < votes.size(); ++i) {
            const std::uint64_t rank =
                votes[i].label == here.label ? none : tie_rank(votes[i].label, here.salt) >> 1U;
            const auto leads = static_cast<std::uint64_t>(bits(votes[i].weight) == most);
            first = std::max(first, ((rank << 32U) | i) & (0 - leads));
        }
        std::swap(votes[0], votes[static_cast<std::uint32_t>(first)]);
        return std::bit_cast<double>(most) - std::bit_cast<double>(second);
    }

    graph_view graph_;
    label_chooser rule_;
    buffer<node_id> holders_; // of each label
    mutable per_worker<workspace> scratch_;
};

} // namespace kith::detail
