// Works out which nodes a move could unsettle, so that the next sweep visits only those.
//
// A neighbour that holds the mover's new label only gains. One that holds its old label loses a
// vote, and becomes active. For any other a rival gains a vote, which cannot matter while its own
// label has a majority: half of its votes.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/engine/voting/active_set.hpp>
#include <kith/engine/voting/neighbourhood.hpp>
#include <kith/graph/arcs.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace kith::detail {

class frontier {
public:
    frontier(node_id n, thread_team& team)
        : active_(n, active_set::active, team), rival_gained_(n, active_set::inactive, team),
          standing_(filled(team, n, std::uint8_t{0})),
          last_left_(filled(team, n, std::uint8_t{0})) {}

    template <class Wanted>
    void activate_only(const Wanted& wanted, thread_team& team) {
        parallel_for(team, static_cast<node_id>(standing_.size()),
                     [&, states = active_.data()](node_id v) {
                         states[v] = wanted(v) ? active_set::active : active_set::inactive;
                     });
    }

    void activate(node_block block) {
        const std::span<state> states = active_[block];
        std::memset(states.data(), active_set::active, states.size());
    }

    /// As active_set::take.
    std::size_t take(node_block block, node_id* out) {
        if (const std::span<state> gained = rival_gained_[block];
            active_set::holds(gained, active_set::active)) {
            state* active = active_[block].data();
            const std::uint8_t* standing = &standing_[block.start];
            for (std::size_t i = 0; i < gained.size(); ++i) {
                active[i] = static_cast<state>(active[i] | (gained[i] & ~standing[i]));
            }
            std::memset(gained.data(), active_set::inactive, gained.size());
        }
        return active_.take(block, out);
    }

    /// What moves have said about the block's nodes since it was last taken.
    std::array<std::span<active_set::state>, 2> marks(node_block block) {
        return {active_[block], rival_gained_[block]};
    }

    void next_round() { ++round_; }

    void record_visit(node_id v, const proposal& to) {
        standing_[v] =
            static_cast<std::uint8_t>((to.has_majority ? majority : 0) | (to.is_close ? close : 0));
    }

    [[nodiscard]] bool was_close(node_id v) const { return (standing_[v] & close) != 0; }

    void record_departure(node_id label) { store_relaxed(last_left_[label], round_); }

    void record_move(const graph_view& g, const neighbourhood& here, node_id label) {
        record_departure(here.label);
        // Which case a neighbour is in is a coin toss to the processor, so all take one path.
        const std::array<state*, 2> lists{rival_gained_.data(), active_.data()};
        const node_id* vote = here.around.data();
        kith::for_each_arc(
            g, here.node, [&, v = here.node, old = here.label, label](node_id u, double) {
                const node_id seen = *vote++;
                store_relaxed(lists[static_cast<std::size_t>(seen == old)][seen == label ? v : u],
                              active_set::active);
            });
    }

    /// Once the sub-round is over. Neighbours that moved in it saw v's old label, so v has to look
    /// again, unless it has a majority and none of them can have left its new label.
    void review_move(node_id v, const proposal& to) {
        if (!to.has_majority || last_left_[to.label] == round_) {
            active_.activate(v);
        }
    }

private:
    using state = active_set::state;

    static constexpr state majority = active_set::active; // so that it cancels a rival's gain
    static constexpr state close = 2;

    active_set active_;
    active_set rival_gained_;
    buffer<std::uint8_t> standing_;  // the two bits above, from each node's last visit
    buffer<std::uint8_t> last_left_; // by label: the last sub-round in which a node left it
    std::uint8_t round_ = 0;         // it wraps, which costs only a needless visit
};

} // namespace kith::detail
