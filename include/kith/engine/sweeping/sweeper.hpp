// Moves nodes between labels in parallel, with the same outcome at any thread count.
//
// A sweep shuffles blocks of consecutive nodes and deals them into sub-rounds. The blocks of a
// sub-round are worked at once, each seeing its own moves and otherwise only labels frozen at the
// sub-round's start; then the moves are published. Two neighbours can therefore swap labels only
// if their blocks fall in the same sub-round, which the next shuffle undoes.
//
// Only nodes that are active are visited: see frontier.hpp.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/engine/sweeping/frontier.hpp>
#include <kith/engine/voting/gather.hpp>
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
///   propose(neighbourhood, scratch)     the label that the node should hold; called in parallel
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
          blocks_a_task_(divide_up(task_nodes / 2, block_size_)), labels_(n_), active_(n_),
          tasks_(divide_up(blocks_a_round_, blocks_a_task_)), scratch_(run.team()) {
        assign(labels);
    }

    [[nodiscard]] std::span<const node_id> labels() const { return labels_; }

    void assign(std::span<const node_id> labels) {
        std::ranges::copy(labels, labels_.begin());
        active_.activate_all();
        worth_sharing_ = true;
    }

    /// Visits the nodes that are active, and returns how many wanted to move.
    template <class Rule>
    std::size_t sweep(Rule& rule, std::uint64_t seed) {
        random_source(seed).shuffle(blocks_);
        per_worker<typename Rule::scratch> scratch(run_->team());
        thread_team alone;
        thread_team& team = worth_sharing_ ? run_->team() : alone;
        std::size_t moves = 0;
        std::size_t stale_blocks = 0; // the first blocks, which may have missed a neighbour's move
        for (std::span<const node_id> left = blocks_; !left.empty() && !run_->cancelled();) {
            const auto round = left.first(std::min(blocks_a_round_, left.size()));
            left = left.subspan(round.size());
            const bool everyone = stale_blocks != 0;
            team.run(tasks_.size(), [&](std::size_t t, unsigned) {
                publish(tasks_[t]);
                list_visits(tasks_[t], round, t, everyone);
            });
            active_.next_round();
            team.run(tasks_.size(), [&](std::size_t t, unsigned worker) {
                work(tasks_[t], scratch_[worker], rule, scratch[worker], seed);
            });
            moves += confirm(rule);
            stale_blocks = dense_ ? blocks_.size() - left.size() : stale_blocks;
            dense_ = is_dense(round.size() * block_size_);
        }
        std::ranges::for_each(tasks_, [&](task& t) { publish(t); });
        worth_sharing_ = moves >= least_shared_moves;
        for (const node_id block : std::span(blocks_).first(stale_blocks)) {
            active_.activate(block_of(block * block_size_));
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
        std::size_t majority_moves = 0;
        bool tracked = false; // if not, all its nodes will be visited anyway
    };

    /// One worker's space.
    struct workspace {
        label_batch batch;
        std::array<node_id, largest_block> fresh{}; // the labels of the block in hand
    };

    [[nodiscard]] node_block block_of(node_id v) const {
        return {v & ~(block_size_ - 1), block_size_};
    }

    void publish(task& t) {
        for (const move& m : t.moves) {
            labels_[m.node] = m.to.label;
            if (t.tracked) {
                active_.review_move(m.node, m.to);
            }
        }
        t.moves.clear();
    }

    void list_visits(task& t, std::span<const node_id> round, std::size_t index, bool everyone) {
        std::size_t count = 0;
        const std::size_t end = std::min(round.size(), (index + 1) * blocks_a_task_);
        for (std::size_t b = index * blocks_a_task_; b < end; ++b) {
            const node_block block = block_of(round[b] * block_size_);
            if (everyone) {
                active_.activate(block);
            }
            count += active_.take(block, &t.visits[count]);
        }
        t.visit_count = count;
    }

    template <class Rule>
    void work(task& t, workspace& space, const Rule& rule, typename Rule::scratch& scratch,
              std::uint64_t seed) {
        const std::span<const node_id> visits(t.visits.data(), t.visit_count);
        node_block block{.start = none, .size = 0};
        t.tracked = !dense_;
        t.majority_moves = 0;
        for (std::size_t i = 0; i < visits.size();) {
            const std::size_t end = space.batch.gather(*graph_, visits, i, labels_);
            for (; i < end; ++i) {
                const node_id v = visits[i];
                if (!block.contains(v)) {
                    block = block_of(v);
                    std::copy_n(&labels_[block.start], std::min(block.size, n_ - block.start),
                                space.fresh.begin());
                }
                const neighbour_labels around =
                    space.batch.take(*graph_, i, v, block, [&](node_id u) {
                        return u == v ? none : space.fresh[u - block.start];
                    });
                const neighbourhood here{v, labels_[v], around, subseed(seed, v)};
                const proposal to = rule.propose(here, scratch);
                active_.record_visit(v, to);
                if (to.label != here.label) {
                    space.fresh[v - block.start] = to.label;
                    t.moves.push_back({v, to});
                    t.majority_moves += static_cast<std::size_t>(to.has_majority);
                    if (t.tracked) {
                        active_.record_move(*graph_, here, to.label);
                    }
                }
            }
        }
    }

    /// While many nodes are on the move, visiting everyone is cheaper than finding out whom. A
    /// tracked move costs the time of about six visits, or two if it gives the node a majority.
    [[nodiscard]] bool is_dense(std::size_t round_nodes) const {
        std::size_t cost = 0;
        for (const task& t : tasks_) {
            cost += (2 * t.majority_moves) + (6 * (t.moves.size() - t.majority_moves));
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
    frontier active_;
    std::vector<task> tasks_;
    per_worker<workspace> scratch_;
    bool worth_sharing_ = true;
    bool dense_ = true;
};

} // namespace kith::detail
