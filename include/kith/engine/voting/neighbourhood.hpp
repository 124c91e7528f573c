// What a node sees when it chooses a label. Each neighbour's label is one vote.
#pragma once

#include <kith/types.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace kith::detail {

/// Labels in the order of for_each_arc, with kith::none for a self-loop. In memory they are
/// followed by kith::none up to padded(size()).
using neighbour_labels = std::span<const node_id>;

/// The vote of a neighbour that holds several labels, and so names none.
inline constexpr node_id mixed_labels = none - 1;

/// Up to this many votes, comparing all pairs in vectors is faster than a table.
inline constexpr std::size_t short_list = 256;

constexpr std::size_t padded(std::size_t count) {
    return (count + 7) / 8 * 8;
}

struct label_votes {
    node_id label;
    std::uint32_t votes;
};

struct vote_survey {
    std::size_t own;
    std::size_t loops;
    std::size_t mixed;
    std::size_t rival_bound; // no other label has more votes
};

/// All in the units of one node. A negative weight takes votes from its label.
struct vote_totals {
    double own;
    double all;          // without their signs
    double margin = 0.5; // totals that are closer are a tie
    double units_a_weight = 1;
};

/// Consecutive nodes, a power of two of them.
struct node_block {
    node_id start;
    node_id size;
};

/// What a rule is told about the node that it decides for.
struct neighbourhood {
    node_id node;
    node_id label;
    neighbour_labels around;
    std::uint64_t salt; // for tie_rank; differs by seed, sweep and node
};

/// A rule's answer for one node. Naming the node's own label means that it stays.
struct proposal {
    node_id label;
    double link_to = 0;   // the node's weight to the new label
    double link_from = 0; // and to the old
};

struct node_move {
    node_id node;
    node_id from;
    proposal to;
    bool reaches_out = true; // whether it may have neighbours outside its block
};

/// Side by side, since a move's cost to a neighbour's lead depends on that neighbour's label.
struct standing {
    node_id label;     // with the moves of this sub-round
    std::int32_t lead; // see frontier.hpp
};

/// The label of any node, as the node that is visited sees it.
struct label_sight {
    std::span<const node_id> labels;
    node_block block{0, 0}; // whose labels are those of `fresh`
    const standing* fresh = nullptr;

    [[nodiscard]] node_id of(node_id v) const {
        return v - block.start < block.size ? fresh[v].label : labels[v];
    }
};

} // namespace kith::detail
