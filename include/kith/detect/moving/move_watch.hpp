// Works out whom a move could unsettle, and lets everyone else sleep.
//
// A neighbour that holds the mover's new label only gains. One that holds its old label loses a
// vote, and wakes. Any other is only nudged, and sleeps on if it is secure: while its own label
// keeps half of its ballots, no rival can pass it.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detect/moving/ballots.hpp>
#include <kith/detect/moving/wake_list.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace kith::detail {

class move_watch {
public:
    explicit move_watch(node_id n)
        : awake_(n, wake_list::awake), nudged_(n, wake_list::asleep), secure_(n, 0),
          deserted_(n, 0) {}

    void wake_all() { awake_.wake_all(); }
    void wake(node_block block) { std::ranges::fill(awake_[block], wake_list::awake); }

    /// As wake_list::take.
    std::size_t take(node_block block, node_id* out) {
        if (const std::span<state> nudged = nudged_[block];
            wake_list::holds(nudged, wake_list::awake)) {
            state* awake = awake_[block].data();
            const std::uint8_t* secure = &secure_[block.start];
            for (std::size_t i = 0; i < nudged.size(); ++i) {
                awake[i] = static_cast<state>(awake[i] | (nudged[i] & ~secure[i]));
            }
            std::ranges::fill(nudged, wake_list::asleep);
        }
        return awake_.take(block, out);
    }

    void next_round() { ++round_; }

    void record_visit(node_id v, const proposal& to) {
        secure_[v] = static_cast<std::uint8_t>(to.secure);
    }

    template <class G>
    void record_move(const G& g, const voter& who, node_id label) {
        store_relaxed(deserted_[who.label], round_);
        // Which case a neighbour is in is a coin toss to the processor, so all take one path.
        const std::array<state*, 2> lists{nudged_.data(), awake_.data()};
        const node_id* ballot = who.around.data();
        kith::for_each_arc(
            g, who.node, [&, v = who.node, old = who.label, label](node_id u, double) {
                const node_id seen = *ballot++;
                store_relaxed(lists[static_cast<std::size_t>(seen == old)][seen == label ? v : u],
                              wake_list::awake);
            });
    }

    /// Once the sub-round is over. Neighbours that moved in it saw v's old label, so v has to look
    /// again, unless it is secure and none of them can have left its new label.
    void review_move(node_id v, const proposal& to) {
        if (!to.secure || deserted_[to.label] == round_) {
            awake_.wake(v);
        }
    }

private:
    using state = wake_list::state;

    wake_list awake_;
    wake_list nudged_;
    buffer<std::uint8_t> secure_;
    buffer<std::uint8_t> deserted_; // by label: the last sub-round in which a node left it
    std::uint8_t round_ = 0;        // it wraps, which costs only a needless visit
};

} // namespace kith::detail
