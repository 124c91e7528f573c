// The nodes that a sweep has to visit. The rest sleep, because a visit would change nothing.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detect/moving/ballots.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <span>

namespace kith::detail {

class wake_list {
public:
    using state = std::uint8_t;
    static constexpr state asleep = 0;
    static constexpr state awake = 1;

    wake_list(node_id n, state initial) : states_(n, initial) {}

    void wake_all() { std::ranges::fill(states_, awake); }

    /// Any task may call this at any time, except while the node's block is being taken.
    void wake(node_id v) { store_relaxed(states_[v], awake); }

    /// The last block may be short.
    std::span<state> operator[](node_block block) {
        return {states_.data() + block.start,
                std::min<std::size_t>(block.size, states_.size() - block.start)};
    }

    state* data() { return states_.data(); }

    static bool holds(std::span<const state> states, state s) {
        return std::memchr(states.data(), s, states.size()) != nullptr;
    }

    /// Writes the block's nodes that are awake, puts them to sleep, and returns how many. `out` has
    /// room for the whole block.
    std::size_t take(node_block block, node_id* out) {
        const std::span<state> states = (*this)[block];
        if (!holds(states, awake)) {
            return 0;
        }
        std::size_t count = 0;
        if (holds(states, asleep)) {
            for (node_id i = 0; i < states.size(); ++i) {
                out[count] = block.start + i;
                count += states[i];
            }
        } else {
            count = states.size();
            std::iota(out, out + count, block.start);
        }
        std::ranges::fill(states, asleep);
        return count;
    }

private:
    buffer<state> states_;
};

} // namespace kith::detail
