// The terms that sweeps, vote counters and rules share.
#pragma once

#include <kith/types.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace kith::detail {

/// Labels in the order of for_each_arc, with kith::none for a self-loop. In memory they are
/// followed by kith::none up to padded(size()).
using ballots = std::span<const node_id>;

/// A ballot that stands for a vote, but names no label.
inline constexpr node_id spoilt = none - 1;

constexpr std::size_t padded(std::size_t count) {
    return (count + 7) / 8 * 8;
}

struct label_votes {
    node_id label;
    std::uint32_t votes;
};

struct ballot_survey {
    std::size_t own;
    std::size_t blank;
    std::size_t spoilt;
    std::size_t rival_bound; // no other label has more votes
};

/// Consecutive nodes, a power of two of them.
struct node_block {
    node_id start;
    node_id size;

    [[nodiscard]] bool contains(node_id v) const { return v - start < size; }
};

/// What a rule is told about the node that it decides for.
struct voter {
    node_id node;
    node_id label;
    ballots around;
    std::uint64_t salt; // for tie_rank; differs by seed, sweep and node
};

/// A rule's answer for one node. Naming the node's own label means that it stays.
struct proposal {
    node_id label;
    /// The rule only counts ballots, and this label has half of them or more.
    bool secure = false;
    double link_gain = 0; // the weight to the new label less that to the old, for confirm()
};

} // namespace kith::detail
