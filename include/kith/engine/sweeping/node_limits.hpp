// What holds nodes back whatever the objective: fixed nodes, and bounds on a community's size.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/engine/voting/neighbourhood.hpp>

#include <cstdint>
#include <span>

namespace kith::detail {

struct node_limits {
    node_id max_size = none;
    /// No move takes a community below this size. It does not make a smaller one grow.
    node_id min_size = 0;
    buffer<node_id> sizes{}; // of the nodes; needed for a bound
    buffer<node_id> fixed{}; // empty, or above 0 for a node that may not move
    bool may_empty = false;  // whether a community may vanish in spite of min_size, as in a merge

    [[nodiscard]] bool bounds_sizes() const { return max_size != none || min_size != 0; }
    [[nodiscard]] bool is_fixed(node_id v) const { return !fixed.empty() && fixed[v] != 0; }

    /// Of the communities.
    [[nodiscard]] KITH_DETAIL_DRIVER buffer<node_id> sizes_of(const partition& p) const {
        buffer<node_id> sums(p.community_count(), 0);
        for (node_id v = 0; v < p.node_count(); ++v) {
            sums[p[v]] += sizes.empty() ? 1 : sizes[v];
        }
        return sums;
    }

    /// The limits of the nodes that each stand for a row of `members`.
    [[nodiscard]] KITH_DETAIL_DRIVER node_limits coarsened(const jagged<node_id>& members) const {
        const auto sums_of = [&](const buffer<node_id>& values) {
            buffer<node_id> sums(values.empty() ? 0 : members.size(), 0);
            for (std::size_t row = 0; row < sums.size(); ++row) {
                for (const node_id v : members[row]) {
                    sums[row] += values[v];
                }
            }
            return sums;
        };
        return {max_size, min_size, sums_of(sizes), sums_of(fixed), may_empty};
    }
};

/// The sizes of the labels while nodes move. Until a move is confirmed it may be taken back, so its
/// node counts in both labels against max_size, and in neither against min_size.
class label_sizes {
public:
    label_sizes() = default;

    KITH_DETAIL_DRIVER label_sizes(const node_limits& limits, std::span<const node_id> labels)
        : limits_(&limits), bounds_(labels.size(), {0, 0}) {
        for (std::size_t v = 0; v < labels.size(); ++v) {
            bounds_[labels[v]].most = bounds_[labels[v]].least += limits.sizes[v];
        }
    }

    [[nodiscard]] bool are_bounded() const { return limits_ != nullptr; }

    [[nodiscard]] bool may_join(node_id v, node_id label) const {
        return !are_bounded() || bounds_[label].most + size_of(v) <= limits_->max_size;
    }

    [[nodiscard]] bool may_leave(node_id v, node_id label) const {
        return !are_bounded() || is_large_enough(bounds_[label].least - size_of(v));
    }

    [[nodiscard]] bool may_be_alone(node_id v) const {
        return !are_bounded() || is_large_enough(size_of(v));
    }

    /// Whether a move that has been applied keeps the bounds, given all the others.
    [[nodiscard]] bool allow(const node_move& m) const {
        return !are_bounded() || (bounds_[m.to.label].most <= limits_->max_size &&
                                  is_large_enough(bounds_[m.from].least));
    }

    /// Many tasks may call these at once, while none reads.
    void apply(const node_move& m) { shift(m.to.label, m.from, size_of(m.node)); }
    void undo(const node_move& m) { shift(m.to.label, m.from, -size_of(m.node)); }
    void confirm(const node_move& m) { shift(m.from, m.to.label, -size_of(m.node)); }

private:
    struct bounds {
        std::int64_t least;
        std::int64_t most;
    };

    [[nodiscard]] std::int64_t size_of(node_id v) const { return limits_->sizes[v]; }

    [[nodiscard]] bool is_large_enough(std::int64_t size) const {
        return limits_->min_size == 0 || size >= limits_->min_size ||
               (size == 0 && limits_->may_empty);
    }

    void shift(node_id raised, node_id lowered, std::int64_t size) {
        add_relaxed(bounds_[raised].most, size);
        add_relaxed(bounds_[lowered].least, -size);
    }

    const node_limits* limits_ = nullptr;
    buffer<bounds> bounds_;
};

} // namespace kith::detail
