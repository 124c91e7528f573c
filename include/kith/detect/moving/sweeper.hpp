// Moves nodes between labels in parallel, with the same outcome at any thread count.
//
// A sweep shuffles blocks of consecutive nodes and deals them into sub-rounds. The blocks of a
// sub-round are worked at once, each seeing its own moves and otherwise only labels frozen at the
// sub-round's start; then the moves are published. Two neighbours can therefore swap labels only
// if their blocks fall in the same sub-round, which the next shuffle undoes.
//
// Only nodes that are awake are visited: see move_watch.hpp.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detect/moving/gather.hpp>
#include <kith/detect/moving/move_watch.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// A Rule supplies:
///   scratch                     per-thread working space
///   propose(voter, scratch)     the label that the node should hold; called in parallel
///   confirm(v, from, proposal)  optional; called in a fixed order, and may veto the move
template <class G>
class sweeper {
public:
    /// Labels must be below the node count.
    sweeper(const G& g, std::span<const node_id> labels, const run_context& run)
        : graph_(&g), run_(&run), n_(kith::node_count(g)),
          block_size_(std::clamp<node_id>(std::bit_floor(n_ / 1024), 1, largest_block)),
          blocks_(identity(divide_up(n_, block_size_))),
          blocks_a_round_(divide_up(blocks_.size(), sub_rounds)),
          blocks_a_task_(divide_up(task_nodes / 2, block_size_)), labels_(n_), awake_(n_),
          tasks_(divide_up(blocks_a_round_, blocks_a_task_)), desks_(run.crew()) {
        assign(labels);
    }

    [[nodiscard]] std::span<const node_id> labels() const { return labels_; }

    void assign(std::span<const node_id> labels) {
        std::ranges::copy(labels, labels_.begin());
        awake_.wake_all();
        worth_sharing_ = true;
    }

    /// Visits the nodes that are awake, and returns how many wanted to move.
    template <class Rule>
    std::size_t sweep(Rule& rule, std::uint64_t seed) {
        random_source(seed).shuffle(blocks_);
        per_worker<typename Rule::scratch> scratch(run_->crew());
        team alone;
        team& crew = worth_sharing_ ? run_->crew() : alone;
        std::size_t moves = 0;
        std::size_t unwarned = 0; // the first blocks, which may have missed a neighbour's move
        for (std::span<const node_id> left = blocks_; !left.empty() && !run_->cancelled();) {
            const auto round = left.first(std::min(blocks_a_round_, left.size()));
            left = left.subspan(round.size());
            const bool everyone = unwarned != 0;
            crew.run(tasks_.size(), [&](std::size_t t, unsigned) {
                publish(tasks_[t]);
                enlist(tasks_[t], round, t, everyone);
            });
            awake_.next_round();
            crew.run(tasks_.size(), [&](std::size_t t, unsigned worker) {
                work(tasks_[t], desks_[worker], rule, scratch[worker], seed);
            });
            moves += confirm(rule);
            unwarned = crowded_ ? blocks_.size() - left.size() : unwarned;
            crowded_ = is_crowded(round.size() * block_size_);
        }
        std::ranges::for_each(tasks_, [&](task& t) { publish(t); });
        worth_sharing_ = moves >= least_shared_moves;
        for (const node_id block : std::span(blocks_).first(unwarned)) {
            awake_.wake(block_of(block * block_size_));
        }
        return moves;
    }

private:
    static constexpr std::size_t sub_rounds = 32;
    static constexpr node_id largest_block = 512;
    static constexpr std::size_t task_nodes = largest_block;
    static constexpr std::size_t least_shared_moves = 256;

    struct move {
        node_id node;
        proposal to;
    };

    struct alignas(128) task {
        std::array<node_id, task_nodes> visits{};
        std::size_t visit_count = 0;
        std::vector<move> moves;
        std::size_t secure_moves = 0;
        bool watched = false; // if not, all its nodes will be woken anyway
    };

    /// One worker's space.
    struct desk {
        ballot_batch batch;
        std::array<node_id, largest_block> fresh{}; // the labels of the block in hand
    };

    [[nodiscard]] node_block block_of(node_id v) const {
        return {v & ~(block_size_ - 1), block_size_};
    }

    void publish(task& t) {
        for (const move& m : t.moves) {
            labels_[m.node] = m.to.label;
            if (t.watched) {
                awake_.review_move(m.node, m.to);
            }
        }
        t.moves.clear();
    }

    void enlist(task& t, std::span<const node_id> round, std::size_t index, bool everyone) {
        std::size_t count = 0;
        const std::size_t end = std::min(round.size(), (index + 1) * blocks_a_task_);
        for (std::size_t b = index * blocks_a_task_; b < end; ++b) {
            const node_block block = block_of(round[b] * block_size_);
            if (everyone) {
                awake_.wake(block);
            }
            count += awake_.take(block, &t.visits[count]);
        }
        t.visit_count = count;
    }

    template <class Rule>
    void work(task& t, desk& d, const Rule& rule, typename Rule::scratch& scratch,
              std::uint64_t seed) {
        const std::span<const node_id> visits(t.visits.data(), t.visit_count);
        node_block block{.start = none, .size = 0};
        t.watched = !crowded_;
        t.secure_moves = 0;
        for (std::size_t i = 0; i < visits.size();) {
            const std::size_t end = d.batch.gather(*graph_, visits, i, labels_);
            for (; i < end; ++i) {
                const node_id v = visits[i];
                if (!block.contains(v)) {
                    block = block_of(v);
                    std::copy_n(&labels_[block.start], std::min(block.size, n_ - block.start),
                                d.fresh.begin());
                }
                const ballots cast = d.batch.take(*graph_, i, v, block, [&](node_id u) {
                    return u == v ? none : d.fresh[u - block.start];
                });
                const voter who{v, labels_[v], cast, subseed(seed, v)};
                const proposal to = rule.propose(who, scratch);
                awake_.record_visit(v, to);
                if (to.label != who.label) {
                    d.fresh[v - block.start] = to.label;
                    t.moves.push_back({v, to});
                    t.secure_moves += static_cast<std::size_t>(to.secure);
                    if (t.watched) {
                        awake_.record_move(*graph_, who, to.label);
                    }
                }
            }
        }
    }

    /// While many nodes are on the move, waking everyone is cheaper than finding out whom. A
    /// watched move costs the time of about six visits, or two if it leaves the node secure.
    [[nodiscard]] bool is_crowded(std::size_t round_nodes) const {
        std::size_t cost = 0;
        for (const task& t : tasks_) {
            cost += (2 * t.secure_moves) + (6 * (t.moves.size() - t.secure_moves));
        }
        return cost > round_nodes;
    }

    /// Returns the number of moves proposed.
    template <class Rule>
    std::size_t confirm([[maybe_unused]] Rule& rule) {
        std::size_t proposed = 0;
        for (task& t : tasks_) {
            proposed += t.moves.size();
            if constexpr (requires { &Rule::confirm; }) {
                for (move& m : t.moves) {
                    if (!rule.confirm(m.node, labels_[m.node], m.to)) {
                        m.to.label = labels_[m.node];
                    }
                }
            }
        }
        return proposed;
    }

    const G* graph_;
    const run_context* run_;
    node_id n_;
    node_id block_size_;
    buffer<node_id> blocks_;
    std::size_t blocks_a_round_;
    std::size_t blocks_a_task_;
    buffer<node_id> labels_;
    move_watch awake_;
    std::vector<task> tasks_;
    per_worker<desk> desks_;
    bool worth_sharing_ = true;
    bool crowded_ = true;
};

} // namespace kith::detail
