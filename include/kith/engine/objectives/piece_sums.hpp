// What the pieces of one community keep while the refinement joins them.
#pragma once

#include <kith/types.hpp>

namespace kith::detail {

/// For an objective whose sums are plain values, which it can join and part. Any other objective
/// specialises this.
template <class Objective>
class piece_sums {
public:
    using sums = typename Objective::sums;

    piece_sums(const Objective& nodes, double resolution)
        : nodes_(&nodes), resolution_(resolution) {}

    void start_community() { whole_ = {}; }

    /// `link` is its weight to the other members. All are counted before any is asked about.
    void count_member(node_id v, double link) {
        whole_ = nodes_->joined(whole_, nodes_->of(v), link / 2);
    }

    [[nodiscard]] sums of(node_id v) const { return nodes_->of(v); }

    void absorb(sums& piece, const sums& node, double link) const {
        piece = nodes_->joined(piece, node, link);
    }

    [[nodiscard]] double gain(const sums& node, const sums& piece, double link) const {
        return nodes_->gain(node, piece, link, resolution_);
    }

    /// From joining the rest of the community.
    [[nodiscard]] double gain_with_rest(const sums& piece, double link) const {
        return gain(piece, nodes_->parted(whole_, piece, link), link);
    }

private:
    const Objective* nodes_;
    double resolution_;
    sums whole_{};
};

} // namespace kith::detail
