// What fgsb and link_communities return.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/community/partition.hpp>
#include <kith/detect/blocks/model.hpp>
#include <kith/run.hpp>

#include <span>
#include <utility>
#include <vector>

namespace kith {

/// For each node, its share in each group. A row sums to 1, or is all 0 for a node without such
/// arcs.
class soft_memberships {
public:
    soft_memberships() = default;
    explicit soft_memberships(detail::padded_table shares) : shares_(std::move(shares)) {}

    [[nodiscard]] node_id node_count() const { return static_cast<node_id>(shares_.rows()); }
    [[nodiscard]] community_id group_count() const {
        return static_cast<community_id>(shares_.columns());
    }
    std::span<const double> operator[](std::size_t v) const { return shares_[v]; }

private:
    detail::padded_table shares_;
};

/// The model's groups are numbered from 0 by the first node that is strongest in each. `iterations`
/// counts the EM steps of the start that won.
struct fgsb_result : run_report {
    /// Each node in its strongest group. Nodes without arcs form one extra community.
    kith::partition partition;
    /// The group behind each community of the partition, and kith::none for that extra one.
    std::vector<community_id> group_of;
    /// Each node in its strongest group, and in any other where its share is at least a quarter.
    kith::cover cover;
    soft_memberships sending;
    soft_memberships receiving;
    soft_memberships memberships; ///< over sent and received arcs together
    /// [r][s] is the share of all arcs that run from group r to group s.
    std::vector<std::vector<double>> block_matrix;
    double log_likelihood = 0;
    double description_length = 0; ///< of the partition, in nats: what chooses k when none is given
    node_id unlinked = 0;          ///< the nodes without arcs
};

} // namespace kith
