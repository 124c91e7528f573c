// One group of nodes that grows and shrinks by LFM's fitness. Its time and memory follow the group
// and its neighbours, whatever the size of the graph.
#pragma once

#include <kith/detail/node_slots.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/voting/tie_break.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

struct node_weight {
    double volume;
    double loop; // the weight of its self-loops
};

inline node_weight weight_of(const graph_view& g, node_id v) {
    node_weight own{0, 0};
    kith::for_each_arc(g, v, [&](node_id u, double weight) {
        own = {own.volume + (u == v ? 2 * weight : weight), own.loop + (u == v ? weight : 0)};
    });
    return own;
}

/// Its fitness is inner / volume^alpha, where `inner` counts each edge inside it twice.
KITH_DETAIL_IF_USED
class growing_group {
public:
    /// A member, or a node that has been linked to one.
    struct entry {
        node_id node;
        node_id ties; // its arcs from members
        double link;  // their weight, and that of its own loops
        double volume;
        bool member;
        bool held; // it may neither join nor leave
        bool read; // whether its row has been
    };

    /// Without the nodes' `weights`, an unweighted graph's rows are read only for members.
    growing_group(const graph_view& g, double alpha, std::span<const node_weight> weights = {})
        : graph_(g), alpha_(alpha), weights_(weights) {}

    void clear() {
        slots_.clear();
        entries_.clear();
        size_ = 0;
        inner_ = volume_ = 0;
    }

    [[nodiscard]] node_id size() const { return size_; }
    [[nodiscard]] double inner() const { return inner_; }
    [[nodiscard]] double volume() const { return volume_; }
    [[nodiscard]] std::span<const entry> entries() const { return entries_; }

    /// The node's place among the entries.
    KITH_DETAIL_INLINE node_id slot_of(node_id v) {
        const node_id slot = slots_.intern(v);
        if (slot == entries_.size()) {
            entries_.push_back({v, 0, 0, -1, false, false, false});
        }
        return slot;
    }

    void hold(node_id slot) { entries_[slot].held = true; }

    /// Adds the node, or drops it if it is a member. Returns its neighbours' slots.
    KITH_DETAIL_KERNEL std::span<const node_id> toggle(node_id slot) {
        weigh(entries_[slot], true);
        const entry own = entries_[slot];
        const int sign = own.member ? -1 : 1;
        entries_[slot].member = !own.member;
        size_ += static_cast<node_id>(sign);
        inner_ += sign * 2 * own.link;
        volume_ += sign * own.volume;
        touched_.clear();
        for_each_link(graph_, own.node, [&](node_id u, double weight) {
            touched_.push_back(slot_of(u));
            entry& other = entries_[touched_.back()];
            other.ties += static_cast<node_id>(sign);
            other.link += sign * weight;
        });
        for (const node_id other : touched_) { // apart, so that the cache misses overlap
            weigh(entries_[other], false);
        }
        return touched_;
    }

    /// Adds the neighbour that raises the fitness most and drops the members that lower it, until
    /// no step raises it. A large group takes several neighbours from one look at them all.
    /// Returns the number of looks.
    int climb(node_id most_members, const run_context& run) {
        constexpr node_id members_a_step = 16;
        constexpr int most_rounds = 10'000; // which only rounding or one-way arcs could reach
        int rounds = 0;
        while (rounds++ < most_rounds && !run.cancelled()) {
            list_steps(entries_.size(), [](std::size_t slot) { return slot; });
            if (take(drops_, drops_.size()) != 0) {
                continue;
            }
            std::size_t room = std::min(1 + (size_ / members_a_step),
                                        most_members - std::min(size_, most_members));
            std::size_t taken = take(joins_, room);
            if (taken == 0) {
                break;
            }
            // Along a path only its ends can join, and a look at all for each would be too much.
            for (room -= taken; room != 0 && taken != 0; room -= taken) {
                list_steps(beside_.size(), [&](std::size_t i) { return beside_[i]; });
                taken = take(joins_, room);
            }
        }
        return rounds;
    }

    /// In rising order.
    [[nodiscard]] std::vector<node_id> members() const {
        std::vector<node_id> nodes;
        for (const entry& e : entries_) {
            nodes.insert(nodes.end(), e.member ? 1 : 0, e.node);
        }
        std::sort(nodes.begin(), nodes.end());
        return nodes;
    }

    /// The fitness after the node has joined or left, in a unit in which it is now inner / volume.
    [[nodiscard]] KITH_DETAIL_INLINE double fitness_after(const entry& e) const {
        const double sign = e.member ? -1 : 1;
        const double volume = volume_ + (sign * e.volume);
        const double share = (inner_ + (sign * 2 * e.link)) / volume;
        return alpha_ == 1 ? share : share * std::pow(volume_ / volume, alpha_ - 1);
    }

    [[nodiscard]] KITH_DETAIL_INLINE bool gains(const entry& e) const {
        return !e.held && (e.member ? size_ > 2 : e.ties != 0) &&
               fitness_after(e) > inner_ / volume_ * (1 + tolerance);
    }

private:
    struct step {
        double fitness;
        std::uint32_t rank;
        node_id slot;
    };

    KITH_DETAIL_INLINE void weigh(entry& e, bool exactly) {
        if (e.read || (!exactly && e.volume >= 0)) {
            return;
        }
        if (!exactly && weights_.empty() && !graph_.is_weighted()) {
            e.volume = static_cast<double>(listed_count(graph_, e.node));
            return;
        }
        const node_weight own = weights_.empty() ? weight_of(graph_, e.node) : weights_[e.node];
        e.volume = own.volume;
        e.link += own.loop;
        e.read = true;
    }

    /// Of the entries slot_at(0), slot_at(1) and so on.
    template <class Slots>
    KITH_DETAIL_KERNEL void list_steps(std::size_t count, const Slots& slot_at) {
        drops_.clear();
        joins_.clear();
        // A step gains only if it passes a test without a division, which most fail. For alpha
        // below 1, the bound for joining is that of a node as heavy as the group.
        const double share = inner_ / volume_ / 2;
        const double least = share * (alpha_ >= 1 ? alpha_ : std::pow(2, alpha_) - 1);
        for (std::size_t i = 0; i < count; ++i) {
            const auto slot = static_cast<node_id>(slot_at(i));
            const entry& e = entries_[slot];
            if ((e.member || e.link >= least * std::min(e.volume, volume_)) && gains(e)) {
                (e.member ? drops_ : joins_)
                    .push_back({snapped(fitness_after(e)), tie_rank(e.node, 0), slot});
            }
        }
    }

    /// Of the best `most`, those that still gain when their turn comes. Returns how many did.
    /// Ties go by a hash. By number, every group in a tree would first climb to its root.
    std::size_t take(buffer<step>& steps, std::size_t most) {
        step* const end = steps.begin() + std::min(most, steps.size());
        std::partial_sort(steps.begin(), end, steps.end(), [](const step& a, const step& b) {
            return a.fitness != b.fitness ? a.fitness > b.fitness : a.rank < b.rank;
        });
        std::size_t taken = 0;
        beside_.clear();
        for (const step* next = steps.begin(); next != end; ++next) {
            const bool repeats = next != steps.begin() && next->slot == next[-1].slot;
            if (!repeats && gains(entries_[next->slot])) {
                std::ranges::for_each(toggle(next->slot), [&](node_id s) { beside_.push_back(s); });
                ++taken;
            }
        }
        return taken;
    }

    graph_view graph_;
    double alpha_;
    std::span<const node_weight> weights_;
    node_slots slots_;
    buffer<entry> entries_;
    buffer<node_id> touched_;
    buffer<node_id> beside_; // the neighbours of the steps last taken
    buffer<step> drops_;
    buffer<step> joins_;
    node_id size_ = 0;
    double inner_ = 0;
    double volume_ = 0;
};

} // namespace kith::detail
