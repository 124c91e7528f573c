// Moves nodes between labels in parallel, with the same outcome at any thread count.
//
// A sweep shuffles blocks of consecutive nodes and deals them into sub-rounds. The blocks of a
// sub-round are worked at once, each seeing its own moves and otherwise only labels frozen at the
// sub-round's start; then the moves are published. Two neighbours can therefore swap labels only
// if their blocks fall in the same sub-round, which the next shuffle undoes.
//
// Only nodes whose lead is spent are visited: see frontier.hpp. On a distributed graph, a rank
// visits its own blocks and publishes the moves of all: see graph/access/distributed_rows.hpp.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/engine/sweeping/batch_ballot.hpp>
#include <kith/engine/sweeping/frontier.hpp>
#include <kith/engine/sweeping/mover.hpp>
#include <kith/engine/sweeping/node_limits.hpp>
#include <kith/engine/sweeping/sequential_mover.hpp>
#include <kith/graph/access/distributed_rows.hpp>

#include <algorithm>
#include <bit>
#include <memory>
#include <span>
#include <utility>

namespace kith::detail {

/// Large blocks read the graph in order. Many blocks keep neighbours in different sub-rounds.
/// Smaller ones would share hubs better among many cores, but cost a tenth in speed on two.
constexpr node_id sweep_block_size(node_id node_count) {
    constexpr node_id fewest_blocks = 1024;
    constexpr node_id largest_block = 512;
    return std::clamp<node_id>(std::bit_floor(node_count / fewest_blocks), 1, largest_block);
}

/// Some of the blocks of a sub-round.
struct alignas(2 * cache_line) sweep_task {
    buffer<node_id> visits;
    buffer<node_move> moves;
    buffer<double> gains; // beside the moves
    std::size_t work = 0; // in arcs
    std::size_t doubtful_moves = 0;
    double gain = 0;
};

class parallel_mover final : public mover {
public:
    /// Labels must be below the node count. All nodes start active.
    KITH_DETAIL_DRIVER parallel_mover(const graph_view& g, const node_limits& limits,
                                      buffer<node_id> labels, const run_context& run)
        : mover(std::move(labels)), graph_(g), limits_(&limits), run_(&run),
          block_size_(sweep_block_size(g.nodes)),
          blocks_(identity(divide_up(g.nodes, block_size_))),
          blocks_a_round_(divide_up(blocks_.size(), sub_rounds)), node_cost_(node_cost(g)),
          blocks_a_task_(divide_up(default_grain / 2, block_size_ * node_cost_)),
          sizes_(limits.bounds_sizes() ? label_sizes(limits, labels_) : label_sizes()),
          frontier_(g, labels_, block_size_, run.team()),
          tasks_(divide_up(blocks_a_round_, blocks_a_task_)), scratch_(run.team()) {}

    void activate_only(std::span<const std::uint8_t> marks) override {
        frontier_.activate_only([&](node_id v) { return marks[v] != 0; }, run_->team());
        dense_ = false;
        work_ = default_grain;
    }

    [[nodiscard]] buffer<std::uint8_t> close_calls() const override {
        return tabulate_rows(graph_, run_->team(), [&](node_id v) {
            return static_cast<std::uint8_t>(
                !frontier_.leads_by(v, close_lead * volume_of(graph_, v)));
        });
    }

    KITH_DETAIL_DRIVER sweep_report sweep(move_rule& rule, std::uint64_t seed) override {
        scoring_rule* const score = rule.scoring();
        const distributed_rows* const ranks = graph_.distributed;
        seed_ = seed;
        random_source(seed).shuffle(blocks_);
        sweep_report report;
        std::size_t stale_blocks = 0; // the first ones, which may have missed a neighbour's move
        for (std::size_t first = 0; first < blocks_.size() && !rule.gives_up();
             first += blocks_a_round_) {
            const std::span<const node_id> round(&blocks_[first],
                                                 std::min(blocks_a_round_, blocks_.size() - first));
            if (ranks != nullptr && stale_blocks == 0) {
                ranks->pool_spends(frontier_, round);
            }
            for_each_task(work_, [&](sweep_task& t, unsigned worker) {
                list_visits(t, round, stale_blocks != 0);
                if (!t.visits.empty()) {
                    rule.visit(*this, t, worker);
                }
            });
            stale_blocks = dense_ ? first + round.size() : stale_blocks;
            if (ranks != nullptr) {
                ranks->pool_moves({tasks_.begin(), tasks_.end()}, round, blocks_a_task_, frontier_);
            }
            std::size_t moves = 0;
            work_ = 0;
            for (const sweep_task& t : tasks_) {
                work_ += t.work;
                moves += t.moves.size();
            }
            if (moves != 0) {
                publish(rule, moves);
                report.gain += score != nullptr ? undo_regrets(*score, moves) : 0;
                after_moves(moves, rule);
            }
            report.moves += moves;
            // While many nodes are on the move, visiting everyone is cheaper than finding out whom.
            dense_ = tracking_cost * moves > round.size() * block_size_;
        }
        for (std::size_t b = 0; b < stale_blocks; ++b) {
            frontier_.activate_block(blocks_[b]);
        }
        return report;
    }

    template <class Rule>
    void visit(sweep_task& t, unsigned worker, Rule& rule) {
        workspace& space = scratch_[worker];
        for_each_visit(t, space.batch, [&](const neighbourhood& here, std::size_t i) {
            batch_ballot ballot(graph_, here, space.ratings, sizes_);
            auto gains = rule.gains_of(here.node, here.label, ballot.totals);
            const move_choice to = choose_move(gains, ballot, sizes_);
            if (!dense_) {
                frontier_.grant(here.node, ballot.lead(gains, to));
            }
            if (to.label != here.label) {
                record_move(t, {here.node, here.label, ballot.proposed(gains, to.label)},
                            space.batch.links_within_block(i));
                if constexpr (requires { rule.note_move(to.label); }) {
                    rule.note_move(to.label);
                }
            }
        });
    }

    template <class Rule>
    void visit_freely(sweep_task& t, unsigned worker, Rule& rule) {
        label_batch& batch = scratch_[worker].batch;
        for_each_visit(t, batch, [&](const neighbourhood& here, std::size_t i) {
            const node_block block{here.node & ~(block_size_ - 1), block_size_};
            const free_choice to =
                rule.choose(here, {labels_, block, frontier_.standings()}, worker);
            if (!dense_) {
                frontier_.grant(here.node, to.lead);
            }
            if (to.label != here.label) {
                record_move(t, {here.node, here.label, {to.label}}, batch.links_within_block(i));
            }
        });
    }

private:
    static constexpr std::size_t sub_rounds = 16;
    /// In visits: the time that it takes to spend the leads around a move.
    static constexpr std::size_t tracking_cost = 2;
    /// In arcs: the work of a visit beside its arcs, and of a second look at a move.
    static constexpr std::size_t visit_cost = 24;
    static constexpr std::size_t review_cost = 8;

    struct workspace {
        label_batch batch;
        rating_map ratings;
        buffer<frontier::pending> spends;
    };

    /// Calls decide(neighbourhood, its place in the batch).
    template <class Decide>
    KITH_DETAIL_INLINE void for_each_visit(sweep_task& t, label_batch& batch,
                                           const Decide& decide) {
        with_best_instructions([&] {
            for (std::size_t i = 0; i < t.visits.size();) {
                for (const std::size_t end =
                         batch.gather(graph_, t.visits, i, labels_, block_size_);
                     i < end; ++i) {
                    const node_id v = t.visits[i];
                    prefetch_weights(graph_, t.visits[std::min(i + 4, t.visits.size() - 1)]);
                    const neighbourhood here{v, labels_[v],
                                             batch.refreshed(graph_, i, v, frontier_.standings()),
                                             subseed(seed_, v)};
                    t.work += here.around.size();
                    decide(here, i);
                }
            }
        });
    }

    /// A step with little work is not worth sharing.
    KITH_DETAIL_OUT_OF_LINE void for_each_task(std::size_t work,
                                               callback<sweep_task&, unsigned> body) {
        if (work < default_grain / 2) {
            for (sweep_task& t : tasks_) {
                body(t, 0);
            }
            return;
        }
        run_->team().run(tasks_.size(),
                         [&](std::size_t t, unsigned worker) { body(tasks_[t], worker); });
    }

    KITH_DETAIL_OUT_OF_LINE void list_visits(sweep_task& t, std::span<const node_id> round,
                                             bool everyone) {
        const std::size_t first = static_cast<std::size_t>(&t - tasks_.begin()) * blocks_a_task_;
        std::size_t count = 0;
        t.moves.clear();
        t.visits.resize(blocks_a_task_ * block_size_);
        for (std::size_t b = first; b < std::min(round.size(), first + blocks_a_task_); ++b) {
            if (everyone) {
                frontier_.activate_block(round[b]);
            }
            const std::size_t taken = frontier_.take(round[b], &t.visits[count]);
            turn_by_chance({&t.visits[count], taken}, round[b], seed_);
            count += taken;
        }
        t.work = visit_cost * count;
        t.visits.resize(run_->cancelled() ? 0 : count);
        if (!limits_->fixed.empty()) {
            t.visits.keep_if([&](node_id v) { return limits_->fixed[v] == 0; });
        }
    }

    KITH_DETAIL_OUT_OF_LINE void record_move(sweep_task& t, node_move m, bool links_within_block) {
        frontier_.relabel(m.node, m.to.label);
        m.reaches_out = dense_ || !links_within_block || frontier_.spend_in_block(m);
        t.moves.push_back(m);
    }

    /// Makes the sub-round's moves known to all blocks.
    void publish(move_rule& rule, std::size_t moves) {
        const std::size_t work = moves * (node_cost_ + review_cost);
        const bool recounts = rule.scoring() != nullptr && rule.scoring()->recounts();
        if (recounts) {
            for_each_task(work, [&](sweep_task& t, unsigned) {
                rule.apply(t.moves, labels_.data(), frontier_.standings());
            });
        }
        for_each_task(work, [&](sweep_task& t, unsigned worker) {
            for (const node_move& m : t.moves) {
                labels_[m.node] = m.to.label;
                if (sizes_.are_bounded()) {
                    sizes_.apply(m);
                }
            }
            if (!recounts && !t.moves.empty()) {
                rule.apply(t.moves, nullptr, nullptr);
            }
            if (!dense_ && !t.moves.empty()) {
                frontier_.spend_elsewhere(t.moves, scratch_[worker].spends);
            }
        });
    }

    /// Each node chose without knowing of the others. Without this second look, a crowd could rush
    /// to the smaller of two labels, overshoot, and rush back for ever. Few moves are in doubt, and
    /// those are settled in a fixed order. Returns the gain of the rest.
    KITH_DETAIL_OUT_OF_LINE double undo_regrets(scoring_rule& score, std::size_t moves) {
        for_each_task(review_cost * moves, [&](sweep_task& t, unsigned) { review(t, score); });
        double gain = 0;
        for (const sweep_task& t : tasks_) {
            gain += t.gain;
            for (std::size_t i = 0; t.doubtful_moves != 0 && i < t.moves.size(); ++i) {
                const node_move& m = t.moves[i];
                if (t.gains[i] <= 0 &&
                    score.undo_if_regretted(m, !sizes_.allow(m), labels_.data())) {
                    labels_[m.node] = m.from;
                    frontier_.relabel(m.node, m.from);
                    frontier_.activate(m.node);
                    if (sizes_.are_bounded()) {
                        sizes_.undo(m);
                    }
                }
            }
        }
        if (sizes_.are_bounded()) {
            for_each_task(review_cost * moves, [&](sweep_task& t, unsigned) {
                for (const node_move& m : t.moves) {
                    if (labels_[m.node] == m.to.label) {
                        sizes_.confirm(m);
                    }
                }
            });
        }
        return gain;
    }

    void review(sweep_task& t, const scoring_rule& score) const {
        t.gains.resize(t.moves.size());
        score.weigh(t.moves, t.gains.data());
        t.gain = 0;
        t.doubtful_moves = 0;
        for (std::size_t i = 0; i < t.moves.size(); ++i) {
            t.gains[i] = sizes_.allow(t.moves[i]) ? t.gains[i] : 0;
            t.gain += std::max(t.gains[i], 0.0);
            t.doubtful_moves += static_cast<std::size_t>(t.gains[i] <= 0);
        }
    }

    graph_view graph_;
    const node_limits* limits_;
    const run_context* run_;
    node_id block_size_;
    buffer<node_id> blocks_;
    std::size_t blocks_a_round_;
    std::size_t node_cost_;
    std::size_t blocks_a_task_;
    label_sizes sizes_;
    frontier frontier_;
    fixed_array<sweep_task> tasks_;
    per_worker<workspace> scratch_;
    std::uint64_t seed_ = 0;
    std::size_t work_ = default_grain; // of the last sub-round
    bool dense_ = true; // if so, moves are not tracked, and all nodes will be visited again
};

inline std::unique_ptr<mover> mover_for(const graph_view& g, const node_limits& limits,
                                        buffer<node_id> labels, const run_context& run) {
    return std::unique_ptr<mover>(
        is_sequential(g, run.team())
            ? static_cast<mover*>(new sequential_mover(g, limits, std::move(labels)))
            : new parallel_mover(g, limits, std::move(labels), run));
}

} // namespace kith::detail
