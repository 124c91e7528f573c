// Numbers the few nodes that a local search meets, without an array over all nodes.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/types.hpp>

#include <cstddef>
#include <cstdint>
#include <utility>

namespace kith::detail {

class node_slots {
public:
    node_slots() { clear(); }

    void clear() {
        constexpr std::size_t first_size = 512;
        table_.assign(first_size, {none, 0});
        count_ = 0;
    }

    [[nodiscard]] node_id size() const { return count_; }

    /// From 0, in the order in which nodes are first asked for.
    KITH_DETAIL_INLINE node_id intern(node_id v) {
        cell& found = cell_of(v);
        if (found.node == v) {
            return found.slot;
        }
        found = {v, count_++};
        if (3 * std::size_t{count_} > table_.size()) {
            grow();
        }
        return count_ - 1;
    }

private:
    struct cell {
        node_id node;
        node_id slot;
    };

    KITH_DETAIL_INLINE cell& cell_of(node_id v) {
        constexpr std::uint64_t golden = 0x9e3779b97f4a7c15;
        const std::size_t mask = table_.size() - 1;
        std::size_t place = ((v * golden) >> 32U) & mask;
        while (table_[place].node != v && table_[place].node != none) {
            place = (place + 1) & mask;
        }
        return table_[place];
    }

    KITH_DETAIL_OUT_OF_LINE void grow() {
        const buffer<cell> old = std::exchange(table_, buffer<cell>(4 * table_.size(), {none, 0}));
        for (const cell& kept : old) {
            if (kept.node != none) {
                cell_of(kept.node) = kept;
            }
        }
    }

    buffer<cell> table_;
    node_id count_ = 0;
};

} // namespace kith::detail
