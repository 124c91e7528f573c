// Moves nodes between labels in parallel, with the same outcome at any thread count.
//
// A sweep shuffles blocks of consecutive nodes and deals them into sub-rounds. The blocks of a
// sub-round are worked at once, each seeing its own moves and otherwise only labels frozen at the
// sub-round's start; then the moves are published. Two neighbours can therefore swap labels only
// if their blocks fall in the same sub-round, which the next shuffle undoes.
//
// Only nodes that are active are visited: see frontier.hpp. On a distributed graph, a rank visits
// its own blocks and publishes the moves of all: see graph/access/distributed_rows.hpp.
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
    std::size_t majority_moves = 0;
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
          fresh_(copied<node_id>(run.team(), labels_)),
          sizes_(limits.bounds_sizes() ? label_sizes(limits, labels_) : label_sizes()),
          frontier_(g.nodes, run.team()), tasks_(divide_up(blocks_a_round_, blocks_a_task_)),
          scratch_(run.team()) {}

    void activate_only(std::span<const std::uint8_t> marks) override {
        frontier_.activate_only([&](node_id v) { return graph_.holds(v) && marks[v] != 0; },
                                run_->team());
        dense_ = false;
    }

    [[nodiscard]] buffer<std::uint8_t> close_calls() const override {
        return tabulate(run_->team(), graph_.nodes, [&](node_id v) {
            return static_cast<std::uint8_t>(frontier_.was_close(v));
        });
    }

    /// Some neighbour of a hub moves in almost every sweep, and that seldom changes its label. So
    /// after the first sweeps hubs wait, for a few at a time or until no other node moves.
    sweep_report sweep(move_rule& rule, std::uint64_t seed) override {
        hubs_wait_ = sweeps_made_ >= 2 && sweeps_made_ % hubs_turn != 0;
        ++sweeps_made_;
        const sweep_report report = sweep_once(rule, seed);
        return report.moves == 0 && std::exchange(hubs_wait_, false) ? sweep_once(rule, seed)
                                                                     : report;
    }

    template <class Rule>
    void visit(sweep_task& t, unsigned worker, Rule& rule) {
        t.moves.clear();
        t.majority_moves = 0;
        with_best_instructions([&, &space = scratch_[worker]] {
            for (std::size_t i = 0; i < t.visits.size();) {
                for (const std::size_t end =
                         space.batch.gather(graph_, t.visits, i, labels_, block_size_);
                     i < end; ++i) {
                    const node_id v = t.visits[i];
                    prefetch_weights(graph_, t.visits[std::min(i + 4, t.visits.size() - 1)]);
                    const neighbourhood here{v, labels_[v],
                                             space.batch.refreshed(graph_, i, v, fresh_.data()),
                                             subseed(seed_, v)};
                    batch_ballot ballot(graph_, here, space.ratings, sizes_);
                    auto gains = rule.gains_of(v, here.label, ballot.totals);
                    const move_choice choice = choose_move(gains, ballot, sizes_);
                    const proposal to = ballot.proposed(gains, choice);
                    frontier_.record_visit(v, to);
                    if (to.label != here.label) {
                        record_move(t, here, to);
                        if constexpr (requires { rule.note_move(to.label); }) {
                            rule.note_move(to.label);
                        }
                    }
                }
            }
        });
    }

private:
    static constexpr std::size_t sub_rounds = 16;
    static constexpr unsigned hubs_turn = 4; // in sweeps
    /// In visits: the time that it takes to track a move, and one that gives its node a majority.
    static constexpr std::size_t tracking_cost = 2;
    static constexpr std::size_t majority_tracking_cost = 1;
    /// In arcs: the work of a second look at a move.
    static constexpr std::size_t review_cost = 8;

    struct workspace {
        label_batch batch;
        rating_map ratings;
    };

    KITH_DETAIL_DRIVER sweep_report sweep_once(move_rule& rule, std::uint64_t seed) {
        scoring_rule* const score = rule.scoring();
        seed_ = seed;
        random_source(seed).shuffle(blocks_);
        const distributed_rows* const ranks = graph_.distributed;
        sweep_report report;
        std::size_t stale_blocks = 0; // the first ones, which may have missed a neighbour's move
        if (ranks != nullptr) {
            ranks->pool_marks(frontier_, round_at(0));
        }
        for_each_task(work_, [&](sweep_task& t, unsigned) { list_visits(t, round_at(0), false); });
        for (std::size_t first = 0; first < blocks_.size(); first += blocks_a_round_) {
            const std::span<const node_id> round = round_at(first);
            const std::span<const node_id> next = round_at(first + blocks_a_round_);
            frontier_.next_round();
            work_ = node_cost_ * totals().visits;
            for_each_task(work_,
                          [&](sweep_task& t, unsigned worker) { rule.visit(*this, t, worker); });
            stale_blocks = dense_ ? first + round.size() : stale_blocks;
            if (ranks != nullptr) {
                pool(round, stale_blocks == 0 ? &next : nullptr);
            }
            const task_totals made = totals();
            publish(rule, next, stale_blocks != 0);
            report.gain += score != nullptr ? undo_regrets(*score, made.moves) : 0;
            report.moves += made.moves;
            // While many nodes are on the move, visiting everyone is cheaper than finding out whom.
            dense_ = made.tracking > round.size() * block_size_;
        }
        parallel_ranges(run_->team(), stale_blocks, 16,
                        [&](std::size_t b, std::size_t end, unsigned) {
                            for (; b < end; ++b) {
                                frontier_.activate({blocks_[b] * block_size_, block_size_});
                            }
                        });
        return report;
    }

    [[nodiscard]] std::span<const node_id> round_at(std::size_t first) const {
        first = std::min(first, blocks_.size());
        return {blocks_.data() + first, std::min(blocks_a_round_, blocks_.size() - first)};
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

    struct task_totals {
        std::size_t visits = 0;
        std::size_t moves = 0;
        std::size_t tracking = 0;
    };

    [[nodiscard]] KITH_DETAIL_OUT_OF_LINE task_totals totals() const {
        task_totals all;
        for (const sweep_task& t : tasks_) {
            all.visits += t.visits.size();
            all.moves += t.moves.size();
            all.tracking += (tracking_cost * (t.moves.size() - t.majority_moves)) +
                            (majority_tracking_cost * t.majority_moves);
        }
        return all;
    }

    KITH_DETAIL_OUT_OF_LINE void list_visits(sweep_task& t, std::span<const node_id> round,
                                             bool everyone) {
        const std::size_t first = static_cast<std::size_t>(&t - tasks_.begin()) * blocks_a_task_;
        std::size_t count = 0;
        t.visits.resize(blocks_a_task_ * block_size_);
        for (std::size_t b = first; b < std::min(round.size(), first + blocks_a_task_); ++b) {
            const node_block block{round[b] * block_size_, block_size_};
            if (everyone) {
                frontier_.activate(block);
            }
            const std::size_t taken = frontier_.take(block, &t.visits[count]);
            count += graph_.holds(block.start) ? taken : 0;
        }
        t.visits.resize(run_->cancelled() ? 0 : count);
        if (hubs_wait_) {
            t.visits.keep_if([&](node_id v) {
                const bool waits = is_hub(graph_, v);
                if (waits) {
                    frontier_.activate({v, 1});
                }
                return !waits;
            });
        }
        if (!limits_->fixed.empty()) {
            t.visits.keep_if([&](node_id v) { return limits_->fixed[v] == 0; });
        }
    }

    KITH_DETAIL_OUT_OF_LINE void record_move(sweep_task& t, const neighbourhood& here,
                                             const proposal& to) {
        fresh_[here.node] = to.label;
        t.moves.push_back({here.node, here.label, to});
        t.majority_moves += static_cast<std::size_t>(to.has_majority);
        if (!dense_) {
            frontier_.record_move(graph_, here, to.label);
        }
    }

    void pool(std::span<const node_id> round, const std::span<const node_id>* marked) {
        graph_.distributed->pool_moves({tasks_.begin(), tasks_.end()}, round, blocks_a_task_,
                                       dense_ ? nullptr : &frontier_);
        if (marked != nullptr) {
            graph_.distributed->pool_marks(frontier_, *marked);
        }
    }

    /// Makes the sub-round's moves, and lists the visits of the next.
    void publish(move_rule& rule, std::span<const node_id> next, bool everyone) {
        const bool recounts = rule.scoring() != nullptr && rule.scoring()->recounts();
        if (recounts) {
            for_each_task(work_, [&](sweep_task& t, unsigned) {
                rule.apply(t.moves, labels_.data(), fresh_.data());
            });
        }
        for_each_task(work_, [&](sweep_task& t, unsigned) {
            for (const node_move& m : t.moves) {
                labels_[m.node] = m.to.label;
                if (!dense_) {
                    frontier_.review_move(m.node, m.to);
                }
                if (sizes_.are_bounded()) {
                    sizes_.apply(m);
                }
            }
            if (!recounts && !t.moves.empty()) {
                rule.apply(t.moves, nullptr, nullptr);
            }
            list_visits(t, next, everyone);
        });
    }

    /// Each node chose without knowing of the others. Without this second look, a crowd could rush
    /// to the smaller of two labels, overshoot, and rush back for ever. Few moves are in doubt, and
    /// those are settled in a fixed order. Returns the gain of the rest.
    KITH_DETAIL_OUT_OF_LINE double undo_regrets(scoring_rule& score, std::size_t moves) {
        if (moves == 0) {
            return 0;
        }
        for_each_task(review_cost * moves, [&](sweep_task& t, unsigned) { review(t, score); });
        double gain = 0;
        for (const sweep_task& t : tasks_) {
            gain += t.gain;
            for (std::size_t i = 0; t.doubtful_moves != 0 && i < t.moves.size(); ++i) {
                const node_move& m = t.moves[i];
                if (t.gains[i] <= 0 &&
                    score.undo_if_regretted(m, !sizes_.allow(m), labels_.data())) {
                    labels_[m.node] = fresh_[m.node] = m.from;
                    frontier_.activate({m.node, 1});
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
    buffer<node_id> fresh_; // labels_ with the moves of this sub-round; read only within a block
    label_sizes sizes_;
    frontier frontier_;
    fixed_array<sweep_task> tasks_;
    per_worker<workspace> scratch_;
    std::uint64_t seed_ = 0;
    std::size_t work_ = default_grain; // of the last sub-round
    unsigned sweeps_made_ = 0;
    bool hubs_wait_ = false;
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
