// What ranks tell each other between the sub-rounds of a sweep. A `round` lists a sub-round's
// blocks.
#pragma once

#include <kith/distributed/ranks/graph_share.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace kith::detail {

/// Gives each task the moves of all its blocks, in the order in which one machine would have made
/// them.
inline void pool_moves(const graph_share& g, std::span<sweep_task> tasks,
                       std::span<const node_id> round, std::size_t blocks_a_task, frontier& leads) {
    std::vector<node_move> own;
    for (sweep_task& t : tasks) {
        own.insert(own.end(), t.moves.begin(), t.moves.end());
        t.moves.clear();
    }
    const received<node_move> all = g.ranks()->gather(own);
    std::vector<std::size_t> next = all.starts;
    const node_id size = sweep_block_size(g.node_count());
    for (std::size_t b = 0; b < round.size(); ++b) {
        sweep_task& t = tasks[b / blocks_a_task];
        const node_id start = round[b] * size;
        const std::size_t owner = g.owner(start);
        for (std::size_t& i = next[owner];
             i < all.starts[owner + 1] && all.items[i].node - start < size; ++i) {
            const node_move& m = all.items[i];
            t.moves.push_back(m);
            leads.relabel(m.node, m.to.label);
        }
    }
}

/// Just before their blocks are taken, what was spent of other ranks' leads goes to those ranks.
inline void pool_spends(const graph_share& g, frontier& leads, std::span<const node_id> round) {
    std::vector<std::vector<frontier::spend>> outgoing(g.ranks()->size());
    for (const node_id block : round) {
        if (const node_id start = block * sweep_block_size(g.node_count()); !g.holds(start)) {
            leads.for_each_spent(block, [&, &list = outgoing[g.owner(start)]](frontier::spend s) {
                list.push_back(s);
            });
        }
    }
    const auto incoming = g.ranks()->exchange(outgoing);
    for (const frontier::spend s : incoming.items) {
        leads.spend_shared(s);
    }
}

} // namespace kith::detail
