// What ranks tell each other between the sub-rounds of a sweep. A `round` lists a sub-round's
// blocks.
#pragma once

#include <kith/distributed/ranks/graph_share.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace kith::detail {

/// Gives each task the moves of all its blocks, in the order in which one machine would have made
/// them. `tracking` is null while moves are not tracked.
inline void pool_moves(const graph_share& g, std::span<sweep_task> tasks,
                       std::span<const node_id> round, std::size_t blocks_a_task,
                       frontier* tracking) {
    std::vector<node_move> own;
    for (sweep_task& t : tasks) {
        own.insert(own.end(), t.moves.begin(), t.moves.end());
        t.moves.clear();
        t.majority_moves = 0;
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
            t.majority_moves += static_cast<std::size_t>(m.to.has_majority);
            if (tracking != nullptr) {
                tracking->record_departure(m.from);
            }
        }
    }
}

/// A move marks the mover's neighbours, whoever holds them. Just before their blocks are taken, the
/// marks go to those ranks, as two bits a node.
inline void pool_marks(const graph_share& g, frontier& marked, std::span<const node_id> round) {
    const node_id size = sweep_block_size(g.node_count());
    const std::size_t words_a_list = divide_up(size, 32);
    std::vector<std::uint32_t> bits(2 * words_a_list * round.size());
    const auto for_each_list = [&](bool own, const auto& visit) {
        for (std::size_t b = 0; b < round.size(); ++b) {
            if (g.holds(round[b] * size) == own) {
                const auto lists = marked.marks({round[b] * size, size});
                visit(lists[0], &bits[2 * b * words_a_list]);
                visit(lists[1], &bits[((2 * b) + 1) * words_a_list]);
            }
        }
    };
    for_each_list(false, [](std::span<active_set::state> list, std::uint32_t* words) {
        const std::size_t count = active_set::holds(list, active_set::active) ? list.size() : 0;
        for (std::size_t i = 0; i < count; ++i) {
            words[i / 32] |= std::uint32_t{list[i]} << (i % 32);
        }
    });
    g.ranks()->reduce(std::span(bits), MPI_BOR);
    for_each_list(true, [&](std::span<active_set::state> list, const std::uint32_t* words) {
        for (std::size_t w = 0; w < words_a_list; ++w) {
            for (std::uint32_t left = words[w]; left != 0; left &= left - 1) {
                list[(32 * w) + static_cast<unsigned>(std::countr_zero(left))] = active_set::active;
            }
        }
    });
}

} // namespace kith::detail
