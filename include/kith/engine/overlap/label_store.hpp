// Each node's (label, strength) pairs, in flat storage with a fixed number of places a node.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/engine/voting/neighbourhood.hpp>

#include <algorithm>
#include <cstddef>
#include <span>

namespace kith::detail {

struct held_label {
    node_id label;
    double strength;
};

/// Most nodes hold one label. That is kept in an array of its own, which fits the cache far better.
class label_store {
public:
    label_store(std::span<const node_id> start, std::size_t places)
        : places_(places), sole_(start.begin(), start.end()), held_(start.size() * places) {}

    [[nodiscard]] node_id node_count() const { return static_cast<node_id>(sole_.size()); }
    [[nodiscard]] std::size_t places() const { return places_; }

    /// mixed_labels for a node that holds more than one.
    [[nodiscard]] std::span<const node_id> sole_labels() const { return sole_; }

    /// Calls visit(label, strength) for each of v's labels, in rising order.
    template <class Visit>
    void for_each(node_id v, const Visit& visit) const {
        for_each(v, sole_[v], visit);
    }

    /// The same, where v's entry in sole_labels() is at hand.
    template <class Visit>
    KITH_DETAIL_INLINE void for_each(node_id v, node_id sole, const Visit& visit) const {
        if (sole != mixed_labels) {
            visit(sole, 1.0);
            return;
        }
        const held_label* held = &held_[v * places_];
        for (const held_label* end = held + places_; held != end && held->label != none; ++held) {
            visit(held->label, held->strength);
        }
    }

    void prefetch_labels(node_id v) const { prefetch(&held_[v * places_]); }

    void assign(node_id v, node_id label) { sole_[v] = label; }

    /// Up to places() labels, in rising order.
    void assign(node_id v, std::span<const held_label> labels) {
        if (labels.size() == 1) {
            sole_[v] = labels[0].label;
            return;
        }
        sole_[v] = mixed_labels;
        std::ranges::copy(labels, &held_[v * places_]);
        if (labels.size() < places_) {
            held_[(v * places_) + labels.size()].label = none;
        }
    }

private:
    std::size_t places_;
    buffer<node_id> sole_;
    buffer<held_label> held_;
};

} // namespace kith::detail
