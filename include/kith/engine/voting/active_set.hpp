// The nodes that a sweep has to visit. A visit to any other would change nothing.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/engine/voting/neighbourhood.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace kith::detail {

class active_set {
public:
    using state = std::uint8_t;
    static constexpr state inactive = 0;
    static constexpr state active = 1;

    active_set(node_id n, state initial, thread_team& team) : states_(filled(team, n, initial)) {}

    /// Any task may call this at any time, except while the node's block is being taken.
    void activate(node_id v) { store_relaxed(states_[v], active); }

    void activate_neighbours(const graph_view& g, node_id v) {
        kith::for_each_arc(g, v, [states = states_.data()](node_id u, double) {
            store_relaxed(states[u], active);
        });
    }

    /// Moves the block's active nodes to `out`, which has room for all, and returns how many.
    /// The last block may be short.
    std::size_t take(node_block block, node_id* out) {
        const std::span<state> states = std::span(states_).subspan(
            block.start, std::min<std::size_t>(block.size, states_.size() - block.start));
        if (std::memchr(states.data(), active, states.size()) == nullptr) {
            return 0;
        }
        std::size_t count = 0;
        for (node_id i = 0; i < states.size(); ++i) {
            out[count] = block.start + i;
            count += states[i];
        }
        std::memset(states.data(), inactive, states.size());
        return count;
    }

private:
    buffer<state> states_;
};

} // namespace kith::detail
