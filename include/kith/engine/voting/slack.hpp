// How much the votes around each node may shift before the node needs another visit.
//
// A node whose label leads by twenty votes cannot change until that lead is used up, however many
// sweeps go by. So a hub is not counted again each time that one of its neighbours moves.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace kith::detail {

/// Weights as whole numbers, rounded so that a visit comes early and never late. Tasks may then
/// spend in any order.
class slack_scale {
public:
    using units = std::int32_t;

    /// Small enough that the most threads a team can have may all overspend at once.
    static constexpr units most = 1 << 21;

    slack_scale() = default;

    /// `count` things of this total weight get so many units on average.
    slack_scale(double each, double count, double total)
        : scale_(total > 0 ? std::min(each * count / total, 1e300) : each) {}

    /// It is gone once this much weight is spent, or any if that is 0 or less.
    [[nodiscard]] KITH_DETAIL_INLINE units granted(double weight) const {
        return static_cast<units>(std::clamp((weight * scale_) - offset, 1.0, double{most}));
    }

    [[nodiscard]] KITH_DETAIL_INLINE units cost_of(double weight) const {
        return static_cast<units>(std::min((weight * scale_) + offset, double{most})) +
               static_cast<units>(weight > 0);
    }

private:
    /// Keeps round numbers away from where they are rounded, so the unit of weight changes nothing.
    static constexpr double offset = 0.381966;

    double scale_ = 1;
};

class slack {
public:
    /// Every node is due.
    template <class G>
    slack(const G& g, thread_team& team) : left_(filled(team, kith::node_count(g), units{0})) {
        if (kith::is_weighted(g)) {
            const double total = parallel_sum(team, kith::node_count(g), [&](node_id v) {
                double sum = 0;
                for_each_link(g, v, [&](node_id, double weight) { sum += weight; });
                return sum;
            });
            scale_ = {units_an_arc, static_cast<double>(link_total(g, team)), total};
        }
    }

    [[nodiscard]] bool is_due(node_id v) const { return left_[v] <= 0; }

    /// The node is due once this much weight is spent, or any if that is 0 or less.
    void grant(node_id v, double weight) { left_[v] = scale_.granted(weight); }

    /// With `shared`, other tasks may be spending v's slack too.
    KITH_DETAIL_INLINE void spend(node_id v, double weight, bool shared = false) {
        const units cost = scale_.cost_of(weight);
        if (!shared) {
            left_[v] = std::max(left_[v] - cost, 0);
        } else if (cost != 0 && load_relaxed(left_[v]) > 0) {
            add_relaxed(left_[v], -cost);
        }
    }

    /// Lists those of the nodes that are due in `out`, which has room for all, and may be where
    /// they lie.
    std::span<const node_id> list_due(std::span<const node_id> nodes, node_id* out) const {
        std::size_t count = 0;
        for (const node_id v : nodes) {
            out[count] = v;
            count += static_cast<std::size_t>(is_due(v));
        }
        return {out, count};
    }

private:
    using units = slack_scale::units;

    static constexpr double units_an_arc = 256; // of mean weight

    buffer<units> left_;
    slack_scale scale_{units_an_arc, 1, 1};
};

} // namespace kith::detail
