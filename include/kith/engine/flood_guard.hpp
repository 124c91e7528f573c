// Keeps one label from swallowing the graph, in every form of label propagation.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/engine/guard_option.hpp>
#include <kith/engine/volumes.hpp>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <span>
#include <utility>

namespace kith::detail {

/// What the guard takes off a label's votes at node v: d(v) * volume(label without v) / 2m.
class flood_charge {
public:
    /// No node holds a label yet.
    flood_charge(const graph_view& g, thread_team& team)
        : nodes_(volumes_of(g, team)), labels_(filled(team, nodes_.of.size(), volume_units{0})) {}

    /// Node v gains this much strength in the label. Many tasks may call it, while none reads.
    void add(node_id v, node_id label, double strength) {
        add_relaxed(labels_[label], part_of(v, strength));
    }

    /// The same for one task alone.
    void add_alone(node_id v, node_id label, double strength) {
        labels_[label] += part_of(v, strength);
    }

    /// The most that any label's share has changed since the last call.
    double take_drift() {
        noted_.resize(labels_.size(), 0);
        volume_units most = 0;
        for (std::size_t label = 0; label < labels_.size(); ++label) {
            most = std::max(most, std::abs(labels_[label] - noted_[label]));
            noted_[label] = labels_[label];
        }
        return as_share(most);
    }

    /// For one task alone. Returns the share of the graph's volume that has moved.
    double move(node_id v, node_id from, node_id to) {
        labels_[from] -= part_of(v, 1);
        labels_[to] += part_of(v, 1);
        return as_share(nodes_.of[v]);
    }

    [[nodiscard]] double degree(node_id v) const {
        return as_share(nodes_.of[v]) * nodes_.total_weight;
    }

    void prefetch_node(node_id v) const { prefetch(&nodes_.of[v]); }

    /// The charge for each unit of degree.
    [[nodiscard]] double share(node_id label) const { return as_share(labels_[label]); }
    [[nodiscard]] double share_without(node_id v, node_id label) const {
        return as_share(labels_[label] - part_of(v, 1));
    }

private:
    [[nodiscard]] volume_units part_of(node_id v, double strength) const {
        return static_cast<volume_units>(static_cast<double>(nodes_.of[v]) * strength);
    }

    node_volumes nodes_;
    buffer<volume_units> labels_;
    buffer<volume_units> noted_;
};

/// A method whose paper's parameters are all given follows its paper, unless told otherwise.
inline flood_guard guard_for(std::optional<flood_guard> given, bool as_in_paper) {
    return given.value_or(as_in_paper ? flood_guard::off : flood_guard::automatic);
}

/// Nodes that are alone do not count, so that any number of isolated ones cannot hide a flood.
inline bool is_flooded(std::span<const node_id> sizes, node_id node_count) {
    node_id alone = 0;
    node_id largest = 0;
    for (const node_id size : sizes) {
        alone += static_cast<node_id>(size == 1);
        largest = std::max(largest, size);
    }
    const node_id quarter = (node_count - std::min(alone, node_count)) / 4;
    return largest > std::max(quarter, 1U);
}

template <class Result>
bool is_flooded(const Result& found) {
    if constexpr (requires { found.partition; }) {
        return is_flooded(found.partition.sizes(), found.partition.node_count());
    } else {
        return is_flooded(found.cover.sizes(), found.cover.node_count());
    }
}

/// attempt(guarded) makes one run. Under flood_guard::automatic a plain one may give up at a flood:
/// see voting/flood_watch.hpp. The guarded run then takes its place. It competes by score(result)
/// with one that ends in a very large community.
template <class Attempt, class Score>
auto with_guard(flood_guard guard, const Attempt& attempt, const Score& score) {
    auto first = attempt(guard == flood_guard::on);
    if (first && (guard != flood_guard::automatic || first->stopped == stop_reason::cancelled ||
                  !is_flooded(*first))) {
        first->guarded = guard == flood_guard::on;
        return *std::move(first);
    }
    auto second = *attempt(true);
    second.guarded = true;
    if (!first) {
        return second;
    }
    best_of<decltype(second)> best;
    for (auto* found : {&*first, &second}) {
        const double value = score(*found);
        best.offer(std::move(*found), value);
    }
    return best.take();
}

} // namespace kith::detail
