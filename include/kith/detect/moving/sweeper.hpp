// Moves nodes between labels in parallel, with the same outcome at any thread count.
//
// A sweep shuffles blocks of consecutive nodes and deals them into sub-rounds. The blocks of a
// sub-round are worked at once, each seeing its own moves and otherwise only labels frozen at the
// sub-round's start; then the moves are published. Two neighbours can therefore swap labels only
// if their blocks fall in the same sub-round, which the next shuffle undoes.
//
// A node is visited only while it is awake: at the start, after it moves, and after a neighbour
// moves to a label that is not its own.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detect/moving/ballots.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// What a rule is told about the node that it decides for.
struct voter {
    node_id node;
    node_id label;
    ballots around;
    std::uint64_t salt; // for tie_rank; differs by seed, sweep and node
};

/// A rule's answer for one node. Naming the node's own label means that it stays.
struct proposal {
    node_id label;
    double link_gain = 0; // the weight to the new label less that to the old, for confirm()
};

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
          blocks_a_task_(divide_up(task_nodes / 2, block_size_)), labels_(std::size_t{n_} + 1),
          awake_(n_), tasks_(divide_up(blocks_a_round_, blocks_a_task_)), desks_(run.crew()) {
        labels_[n_] = none;
        assign(labels);
    }

    [[nodiscard]] std::span<const node_id> labels() const { return {labels_.data(), n_}; }

    void assign(std::span<const node_id> labels) {
        std::ranges::copy(labels, labels_.begin());
        wake_all();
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
            crew.run(tasks_.size(), [&](std::size_t t, unsigned worker) {
                work(tasks_[t], desks_[worker], rule, scratch[worker], seed);
            });
            const std::size_t round_moves = confirm(rule);
            moves += round_moves;
            // While many nodes are on the move, waking everyone is cheaper than finding out whom.
            unwarned = crowded_ ? blocks_.size() - left.size() : unwarned;
            crowded_ = round_moves * crowd_share > round.size() * block_size_;
        }
        std::ranges::for_each(tasks_, [&](task& t) { publish(t); });
        worth_sharing_ = moves >= least_shared_moves;
        for (const node_id block : std::span(blocks_).first(unwarned)) {
            const node_id start = block * block_size_;
            std::fill_n(&awake_[start], std::min(block_size_, n_ - start), state::awake);
        }
        return moves;
    }

private:
    static constexpr std::size_t sub_rounds = 32;
    static constexpr node_id largest_block = 512;
    static constexpr std::size_t task_nodes = largest_block;
    static constexpr std::size_t crowd_share = 6;
    static constexpr std::size_t least_shared_moves = 256;

    enum class state : std::uint8_t { asleep, awake };

    struct move {
        node_id node;
        proposal to;
    };

    struct alignas(128) task {
        std::array<node_id, task_nodes + 1> visits{};
        std::size_t visit_count = 0;
        std::vector<move> moves;
    };

    /// One worker's space.
    struct desk {
        ballot_batch batch;
        std::array<node_id, largest_block> fresh{}; // the labels of the block in hand
    };

    void wake_all() {
        std::fill_n(awake_.begin(), n_, state::awake);
        worth_sharing_ = true;
    }

    [[nodiscard]] node_block block_of(node_id v) const {
        return {v & ~(block_size_ - 1), block_size_};
    }

    void publish(task& t) {
        for (const move& m : t.moves) {
            labels_[m.node] = m.to.label;
        }
        t.moves.clear();
    }

    void enlist(task& t, std::span<const node_id> round, std::size_t index, bool everyone) {
        std::size_t count = 0;
        const std::size_t end = std::min(round.size(), (index + 1) * blocks_a_task_);
        for (std::size_t b = index * blocks_a_task_; b < end; ++b) {
            const node_id start = round[b] * block_size_;
            const std::span<state> flags(&awake_[start], std::min(block_size_, n_ - start));
            const auto holds = [&](state s) {
                return std::memchr(flags.data(), static_cast<int>(s), flags.size()) != nullptr;
            };
            if (everyone || !holds(state::asleep)) {
                std::iota(&t.visits[count], &t.visits[count + flags.size()], start);
                count += flags.size();
            } else if (holds(state::awake)) {
                for (node_id i = 0; i < flags.size(); ++i) {
                    t.visits[count] = start + i;
                    count += static_cast<std::size_t>(flags[i]);
                }
            }
            std::ranges::fill(flags, state::asleep);
        }
        t.visit_count = count;
    }

    template <class Rule>
    void work(task& t, desk& d, const Rule& rule, typename Rule::scratch& scratch,
              std::uint64_t seed) {
        const std::span<const node_id> visits(t.visits.data(), t.visit_count);
        node_block block{.start = none, .size = 0};
        for (std::size_t i = 0; i < visits.size();) {
            const std::size_t end = d.batch.gather(*graph_, visits, i, labels_, block_size_);
            for (; i < end; ++i) {
                const node_id v = visits[i];
                if (!block.contains(v)) {
                    block = block_of(v);
                    std::copy_n(&labels_[block.start], std::min(block.size, n_ - block.start),
                                d.fresh.begin());
                }
                if (d.batch.in_block(i)) {
                    refresh(v, block, d, d.batch[i].data());
                }
                const voter who{v, labels_[v], d.batch[i], subseed(seed, v)};
                if (const proposal to = rule.propose(who, scratch); to.label != who.label) {
                    d.fresh[v - block.start] = to.label;
                    t.moves.push_back({v, to});
                    if (!crowded_) {
                        wake_around(who, to.label);
                    }
                }
            }
        }
    }

    void refresh(node_id v, node_block block, const desk& d, node_id* cast) const {
        kith::for_each_arc(*graph_, v, [&](node_id u, double) {
            if (block.contains(u)) {
                *cast = u == v ? none : d.fresh[u - block.start];
            }
            ++cast;
        });
    }

    void wake_around(const voter& who, node_id label) {
        state* awake = awake_.data();
        const node_id* seen = who.around.data();
        kith::for_each_arc(*graph_, who.node, [&](node_id u, double) {
            // A neighbour that holds the label only gains by the move, so it may sleep on.
            store_relaxed(awake[*seen++ == label ? who.node : u], state::awake);
        });
        store_relaxed(awake[who.node], state::awake);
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
    buffer<node_id> labels_; // and one more, which padding looks up
    buffer<state> awake_;
    std::vector<task> tasks_;
    per_worker<desk> desks_;
    bool worth_sharing_ = true;
    bool crowded_ = true;
};

} // namespace kith::detail
