// Counts each node's lead, so that a sweep visits only the nodes whose lead is spent.
//
// A visit notes by how much the node's label beats every other. A neighbour that moves takes its
// edge's weight off that lead: twice if it left the node's label, and not at all if it joined it.
// Leads are whole numbers, so that tasks may spend them in any order.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/voting/neighbourhood.hpp>
#include <kith/engine/voting/slack.hpp>
#include <kith/graph/access/distributed_rows.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace kith::detail {

/// Nodes lie in blocks. While a block is visited only its own task touches it, and what its moves
/// take from other blocks is spent once the sub-round is over.
class frontier {
public:
    using units = slack_scale::units;

    struct spend {
        node_id node;
        units cost;
    };

    struct pending {
        node_id node;
        units cost;
        node_id move; // its place in the batch
    };

    /// Every node is due. The lead of another rank's node only counts what is spent of it.
    frontier(const graph_view& g, std::span<const node_id> labels, node_id block_size,
             thread_team& team)
        : graph_(g), block_size_(block_size),
          shift_(static_cast<unsigned>(std::countr_zero(block_size))),
          nodes_(tabulate(
              team, g.nodes,
              [&](node_id v) { return standing{labels[v], g.holds(v) ? 0 : slack_scale::most}; })),
          waking_(divide_up(g.nodes, block_size), some), scale_(scale_for(g, team)) {}

    [[nodiscard]] const standing* standings() const { return nodes_.data(); }

    [[nodiscard]] bool leads_by(node_id v, double weight) const {
        return nodes_[v].lead > scale_.granted(weight);
    }

    template <class Wanted>
    void activate_only(const Wanted& wanted, thread_team& team) {
        parallel_for(team, graph_.nodes, [&](node_id v) {
            nodes_[v].lead = !graph_.holds(v) ? slack_scale::most
                             : wanted(v)      ? 0
                                              : std::max(nodes_[v].lead, 1);
        });
        std::ranges::fill(waking_, some);
    }

    void activate(node_id v) {
        if (graph_.holds(v)) {
            nodes_[v].lead = 0;
            waking_[v >> shift_] |= some;
        }
    }

    void activate_block(node_id block) { waking_[block] = all; }

    /// Lists the block's nodes that are due in `out`, which has room for all, and returns how many.
    /// The caller must grant each a lead, or activate the block again.
    std::size_t take(node_id block, node_id* out) {
        const std::uint8_t waking = std::exchange(waking_[block], 0);
        const auto [first, last] = nodes_of(block);
        if (!graph_.holds(first)) {
            for (node_id v = first; waking != 0 && v < last; ++v) {
                nodes_[v].lead = slack_scale::most;
            }
            return 0;
        }
        std::size_t count = 0;
        for (node_id v = first; waking != 0 && v < last; ++v) {
            out[count] = v;
            count += static_cast<std::size_t>(waking >= all) |
                     static_cast<std::size_t>(nodes_[v].lead <= 0);
        }
        return count;
    }

    KITH_DETAIL_INLINE void grant(node_id v, double lead) { nodes_[v].lead = scale_.granted(lead); }

    void relabel(node_id v, node_id label) { nodes_[v].label = label; }

    /// At once, so that a node later in the block pays nothing for a move that it has seen. Returns
    /// whether the mover has neighbours elsewhere.
    KITH_DETAIL_KERNEL bool spend_in_block(const node_move& m) {
        bool wakes = false;
        bool reaches_out = false;
        kith::for_each_arc(
            graph_, m.node,
            [&, nodes = nodes_.data(), size = block_size_](node_id u, double weight) {
                if ((u ^ m.node) < size) {
                    nodes[u].lead = std::max(nodes[u].lead - (scale_.cost_of(std::abs(weight)) *
                                                              times(m, nodes[u].label)),
                                             0);
                    wakes |= nodes[u].lead == 0;
                } else {
                    reaches_out = true;
                }
            });
        waking_[m.node >> shift_] |= wakes ? some : 0;
        return reaches_out;
    }

    /// The arcs of many moves are listed first, so that many cache misses are in flight at once.
    KITH_DETAIL_KERNEL void spend_elsewhere(std::span<const node_move> moves,
                                            buffer<pending>& room) {
        constexpr std::size_t batch = 256;
        constexpr std::size_t lookahead = 6;
        for (std::size_t i = 0; i < moves.size();) {
            const std::size_t first = i;
            std::size_t count = 0;
            with_known_layout(graph_, [&, nodes = nodes_.data(),
                                       size = block_size_](const graph_view& rows) {
                for (; i < moves.size() && count < batch; ++i) {
                    const node_id v = moves[i].node;
                    const node_id later = moves[std::min(i + lookahead, moves.size() - 1)].node;
                    prefetch_arcs(rows, later);
                    prefetch_weights(rows, later);
                    row_buffer decoded;
                    const arc_row listed = moves[i].reaches_out ? rows.row(v, &decoded) : arc_row();
                    room.grow_to(count + listed.size);
                    pending* next = room.data() + count;
                    rows.read(listed, [&, move = static_cast<node_id>(i - first)](node_id u,
                                                                                  double weight) {
                        prefetch(nodes + u);
                        *next++ = {u, (u ^ v) >= size ? scale_.cost_of(std::abs(weight)) : 0, move};
                    });
                    count += listed.size;
                }
            });
            pending* kept = room.data();
            for (const auto [u, cost, move] : std::span(room.data(), count)) {
                *kept = {u, cost * times(moves[first + move], nodes_[u].label), move};
                kept += static_cast<int>(kept->cost != 0) &
                        static_cast<int>(load_relaxed(nodes_[u].lead) > 0);
            }
            for (const pending& p : std::span(room.data(), kept)) {
                spend_shared({p.node, p.cost});
            }
        }
    }

    /// Many tasks may call it at once.
    KITH_DETAIL_INLINE void spend_shared(spend s) {
        units& lead = nodes_[s.node].lead;
        const bool gone = load_relaxed(lead) <= s.cost;
        if (gone) {
            store_relaxed(lead, 0);
        }
        std::uint8_t& waking = waking_[s.node >> shift_];
        if ((gone || add_relaxed(lead, -s.cost) <= s.cost || !graph_.holds(s.node)) &&
            load_relaxed(waking) == 0) {
            store_relaxed(waking, some);
        }
    }

    /// Calls visit(spend) for what has been spent in another rank's block since it was last taken.
    template <class Visit>
    void for_each_spent(node_id block, const Visit& visit) const {
        const auto [first, last] = nodes_of(block);
        for (node_id v = first; waking_[block] != 0 && v < last; ++v) {
            if (nodes_[v].lead < slack_scale::most) {
                visit(spend{v, slack_scale::most - std::max(nodes_[v].lead, 0)});
            }
        }
    }

private:
    // Of a block's nodes, how many may be due.
    static constexpr std::uint8_t some = 1;
    static constexpr std::uint8_t all = 2;

    /// Any scale would be right, and a rough one does as well as an exact one.
    KITH_DETAIL_DRIVER static slack_scale scale_for(const graph_view& g, thread_team& team) {
        constexpr double units_a_node = 1 << 14;
        constexpr node_id stride = 31;
        const auto weight_at = [&](node_id v) {
            double sum = 0;
            for_each_link(g, v, [&](node_id, double weight) { sum += std::abs(weight); });
            return sum;
        };
        double total =
            stride *
            (g.distributed != nullptr
                 ? sum_rows(g, team, [&](node_id v) { return v % stride == 0 ? weight_at(v) : 0; })
                 : parallel_sum(team, divide_up(g.nodes, stride), [&](std::size_t i) {
                       return weight_at(static_cast<node_id>(i * stride));
                   }));
        total = total > 0 ? total : sum_rows(g, team, weight_at);
        return {units_a_node, static_cast<double>(g.nodes), snapped(total)};
    }

    [[nodiscard]] std::pair<node_id, node_id> nodes_of(node_id block) const {
        const node_id first = block << shift_;
        return {first, first + std::min(block_size_, graph_.nodes - first)};
    }

    /// Which case a neighbour is in is a coin toss to the processor, so all take one path.
    KITH_DETAIL_INLINE static units times(const node_move& m, node_id label) {
        return static_cast<int>(label != m.to.label) + static_cast<int>(label == m.from);
    }

    graph_view graph_;
    node_id block_size_;
    unsigned shift_;
    buffer<standing> nodes_;
    buffer<std::uint8_t> waking_; // by block
    slack_scale scale_;
};

} // namespace kith::detail
