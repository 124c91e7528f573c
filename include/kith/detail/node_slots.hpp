// Numbers a few nodes of a large graph, without an array over all nodes.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/random.hpp>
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
        table_.assign(first_size, {none, none});
        count_ = 0;
    }

    [[nodiscard]] node_id size() const { return count_; }

    /// From 0, in the order in which nodes are first asked for.
    KITH_DETAIL_INLINE node_id intern(node_id v) {
        cell& found = table_[place_of(v)];
        if (found.node == v) {
            return found.slot;
        }
        found = {v, count_++};
        if (3 * std::size_t{count_} > table_.size()) {
            grow();
        }
        return count_ - 1;
    }

    /// The node's number, or kith::none.
    [[nodiscard]] node_id find(node_id v) const { return table_[place_of(v)].slot; }

private:
    struct cell {
        node_id node;
        node_id slot;
    };

    [[nodiscard]] KITH_DETAIL_INLINE std::size_t place_of(node_id v) const {
        const std::size_t mask = table_.size() - 1;
        std::size_t place = ((v * golden_ratio) >> 32U) & mask;
        while (table_[place].node != v && table_[place].node != none) {
            place = (place + 1) & mask;
        }
        return place;
    }

    KITH_DETAIL_OUT_OF_LINE void grow() {
        const buffer<cell> old =
            std::exchange(table_, buffer<cell>(4 * table_.size(), {none, none}));
        for (const cell& kept : old) {
            if (kept.node != none) {
                table_[place_of(kept.node)] = kept;
            }
        }
    }

    buffer<cell> table_;
    node_id count_ = 0;
};

} // namespace kith::detail
