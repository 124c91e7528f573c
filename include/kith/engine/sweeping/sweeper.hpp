// Moves nodes between labels in parallel, with the same outcome at any thread count.
//
// A sweep shuffles blocks of consecutive nodes and deals them into sub-rounds. The blocks of a
// sub-round are worked at once, each seeing its own moves and otherwise only labels frozen at the
// sub-round's start; then the moves are published. Two neighbours can therefore swap labels only
// if their blocks fall in the same sub-round, which the next shuffle undoes.
//
// Only nodes that are active are visited: see frontier.hpp. On a split graph, a rank visits its own
// blocks and publishes the moves of all: see distributed/sub_rounds.hpp.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/engine/sweeping/frontier.hpp>
#include <kith/engine/voting/label_scale.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

constexpr node_id sweep_block_size(node_id node_count) {
    return std::clamp<node_id>(std::bit_floor(node_count / 2048), 1, 512);
}

struct sweep_report {
    std::size_t moves = 0; // that nodes wanted to make
    double gain = 0;       // of those that stood, if the rule keeps score
};

/// A Rule has propose(graph, neighbourhood, label_scale), the label that a node should hold. If its
/// scores depend on distant nodes, it also has these for a node_move:
///   prepare, apply  bring its own state up to date; called in parallel
///   gain_of         what the move gains once all of the sub-round's are applied
///   undo            for a move that gains nothing
///   confirm         for each other, if the rule holds_places()
template <class G>
class sweeper {
public:
    /// Labels must be below the node count. All nodes start active.
    sweeper(const G& g, buffer<node_id> labels, const run_context& run)
        : graph_(&g), run_(&run), n_(kith::node_count(g)), block_size_(sweep_block_size(n_)),
          blocks_(identity(divide_up(n_, block_size_))),
          blocks_a_round_(divide_up(blocks_.size(), sub_rounds)), node_cost_(node_cost(g)),
          blocks_a_task_(divide_up(default_grain / 4, block_size_ * node_cost_)),
          labels_(std::move(labels)),
          fresh_(tabulate(run.team(), n_, [&](node_id v) { return labels_[v]; })),
          frontier_(n_, run.team()), tasks_(divide_up(blocks_a_round_, blocks_a_task_)),
          scratch_(run.team()) {}

    [[nodiscard]] std::span<const node_id> labels() const { return labels_; }

    buffer<node_id> take_labels() && { return std::move(labels_); }

    /// Leaves active just the nodes for which wanted(node, has_majority) holds.
    template <class Wanted>
    void activate_only(const Wanted& wanted) {
        frontier_.activate_only(
            [&](node_id v, bool has_majority) {
                return holds_row(*graph_, v) && wanted(v, has_majority);
            },
            run_->team());
        dense_ = false;
    }

    /// Visits the nodes that are active.
    template <class Rule>
    sweep_report sweep(Rule& rule, std::uint64_t seed) {
        random_source(seed).shuffle(blocks_);
        sweep_report report;
        std::size_t stale_blocks = 0; // the first ones, which may have missed a neighbour's move
        const auto round_at = [&](std::size_t first) {
            const auto rest = std::span(blocks_).subspan(std::min(first, blocks_.size()));
            return rest.first(std::min(blocks_a_round_, rest.size()));
        };
        if constexpr (is_split<G>) {
            pool_marks(*graph_, frontier_, round_at(0));
        }
        for_each_task(last_work_, [&](task& t, unsigned) { list_visits(t, round_at(0), false); });
        for (std::size_t first = 0; first < blocks_.size(); first += blocks_a_round_) {
            frontier_.next_round();
            last_work_ = node_cost_ * sum_of([](const task& t) { return t.visits.size(); });
            for_each_task(last_work_, [&](task& t, unsigned worker) {
                visit(t, scratch_[worker], rule, seed);
            });
            stale_blocks = dense_ ? first + round_at(first).size() : stale_blocks;
            if constexpr (is_split<G>) {
                pool_moves(*graph_, tasks_, round_at(first), blocks_a_task_,
                           dense_ ? nullptr : &frontier_);
                if (stale_blocks == 0) {
                    pool_marks(*graph_, frontier_, round_at(first + blocks_a_round_));
                }
            }
            const std::size_t moves = sum_of([](const task& t) { return t.moves.size(); });
            for_each_task(last_work_, [&](task& t, unsigned) {
                publish(t, rule);
                list_visits(t, round_at(first + blocks_a_round_), stale_blocks != 0);
            });
            if constexpr (requires { &Rule::undo; }) {
                report.gain += undo_regrets(rule, moves);
            }
            report.moves += moves;
            dense_ = is_dense(round_at(first).size() * block_size_);
        }
        run_->team().run(divide_up(stale_blocks, 16), [&](std::size_t part, unsigned) {
            for (std::size_t b = 16 * part; b < std::min(stale_blocks, 16 * (part + 1)); ++b) {
                frontier_.activate({blocks_[b] * block_size_, block_size_});
            }
        });
        return report;
    }

private:
    static constexpr std::size_t sub_rounds = 32;

    struct alignas(128) task {
        buffer<node_id> visits;
        std::vector<node_move> moves;
        std::vector<node_move> doubtful;
        std::size_t majority_moves = 0;
        double gain = 0;
    };

    struct workspace {
        label_batch batch;
        label_scale scale;
    };

    /// A step with little work is not worth sharing.
    template <class Body>
    void for_each_task(std::size_t work, const Body& body) {
        thread_team alone;
        (work < default_grain / 2 ? alone : run_->team())
            .run(tasks_.size(), [&](std::size_t t, unsigned worker) { body(tasks_[t], worker); });
    }

    template <class Term>
    [[nodiscard]] auto sum_of(const Term& term) const {
        decltype(term(tasks_[0])) sum = 0;
        std::ranges::for_each(tasks_, [&](const task& t) { sum += term(t); });
        return sum;
    }

    void list_visits(task& t, std::span<const node_id> round, bool everyone) {
        const std::size_t first = static_cast<std::size_t>(&t - tasks_.data()) * blocks_a_task_;
        std::size_t count = 0;
        t.visits.resize(blocks_a_task_ * block_size_);
        for (std::size_t b = first; b < std::min(round.size(), first + blocks_a_task_); ++b) {
            const node_block block{round[b] * block_size_, block_size_};
            if (everyone) {
                frontier_.activate(block);
            }
            const std::size_t taken = frontier_.take(block, &t.visits[count]);
            count += holds_row(*graph_, block.start) ? taken : 0;
        }
        t.visits.resize(run_->cancelled() ? 0 : count);
    }

    template <class Rule>
    void visit(task& t, workspace& space, const Rule& rule, std::uint64_t seed) {
        t.moves.clear();
        t.majority_moves = 0;
        with_best_instructions([&] {
            const G& g = *graph_;
            for (std::size_t i = 0; i < t.visits.size();) {
                for (const std::size_t end =
                         space.batch.gather(g, t.visits, i, labels_, block_size_);
                     i < end; ++i) {
                    const node_id v = t.visits[i];
                    prefetch_weights(g, t.visits[std::min(i + 4, t.visits.size() - 1)]);
                    const neighbourhood here{v, labels_[v],
                                             space.batch.refreshed(g, i, v, fresh_.data()),
                                             subseed(seed, v)};
                    const proposal to = rule.propose(g, here, space.scale);
                    frontier_.record_visit(v, to);
                    if (to.label != here.label) {
                        fresh_[v] = to.label;
                        t.moves.push_back({v, here.label, to});
                        t.majority_moves += static_cast<std::size_t>(to.has_majority);
                        if (!dense_) {
                            frontier_.record_move(g, here, to.label);
                        }
                    }
                }
            }
        });
    }

    template <class Rule>
    void publish(task& t, [[maybe_unused]] Rule& rule) {
        for (const node_move& m : t.moves) {
            labels_[m.node] = m.to.label;
            if (!dense_) {
                frontier_.review_move(m.node, m.to);
            }
            if constexpr (requires { &Rule::apply; }) {
                rule.prepare(m);
            }
        }
        if constexpr (requires { &Rule::apply; }) {
            std::ranges::for_each(t.moves, [&](const node_move& m) { rule.apply(m); });
        }
    }

    /// Each node chose without knowing of the others. Without this second look, a crowd could rush
    /// to the smaller of two labels, overshoot, and rush back for ever. Few moves are in doubt, and
    /// those are settled in a fixed order. Returns the gain of the rest.
    template <class Rule>
    double undo_regrets(Rule& rule, std::size_t moves) {
        for_each_task(8 * moves, [&](task& t, unsigned) {
            t.gain = 0;
            t.doubtful.clear();
            for (const node_move& m : t.moves) {
                const double gain = rule.gain_of(m);
                t.gain += std::max(gain, 0.0);
                if (gain <= 0) {
                    t.doubtful.push_back(m);
                }
            }
        });
        for (const task& t : tasks_) {
            for (const node_move& m : t.doubtful) {
                if (rule.gain_of(m) <= 0) {
                    rule.undo(m);
                    labels_[m.node] = fresh_[m.node] = m.from;
                    frontier_.activate({m.node, 1});
                }
            }
        }
        if (rule.holds_places()) {
            for_each_task(8 * moves, [&](task& t, unsigned) {
                for (const node_move& m : t.moves) {
                    if (labels_[m.node] == m.to.label) {
                        rule.confirm(m);
                    }
                }
            });
        }
        return sum_of([](const task& t) { return t.gain; });
    }

    /// While many nodes are on the move, visiting everyone is cheaper than finding out whom. A
    /// tracked move costs the time of about six visits, or two if it gives the node a majority.
    [[nodiscard]] bool is_dense(std::size_t round_nodes) const {
        return sum_of([](const task& t) { return (6 * t.moves.size()) - (4 * t.majority_moves); }) >
               round_nodes;
    }

    const G* graph_;
    const run_context* run_;
    node_id n_;
    node_id block_size_;
    buffer<node_id> blocks_;
    std::size_t blocks_a_round_;
    std::size_t node_cost_;
    std::size_t blocks_a_task_;
    buffer<node_id> labels_;
    buffer<node_id> fresh_; // labels_ with the moves of this sub-round; read only within a block
    frontier frontier_;
    std::vector<task> tasks_;
    per_worker<workspace> scratch_;
    std::size_t last_work_ = default_grain;
    bool dense_ = true; // if so, moves are not tracked, and all nodes will be visited again
};

} // namespace kith::detail
