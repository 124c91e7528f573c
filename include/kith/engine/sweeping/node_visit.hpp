// What a caller's own rule of propagation is told about a node. See kith::propagate.
#pragma once

#include <kith/detail/callback.hpp>
#include <kith/engine/voting/neighbourhood.hpp>
#include <kith/error.hpp>

#include <cstdint>
#include <span>

namespace kith {

/// One label among a node's neighbours.
struct vote {
    node_id label; ///< the number of a node that had it at the start
    double weight; ///< of the node's edges to its holders
};

/// A node whose label is to be chosen. It is valid only during the call of the rule.
struct node_visit {
    node_id node;  ///< the one to decide for
    node_id label; ///< its label so far
    /// Each label around it, once; never empty. The first has the most weight: on a tie, the node's
    /// own label if that is among the tied, and otherwise a random one of them.
    std::span<const vote> votes;
    std::uint64_t random;      ///< bits that follow from the seed, the sweep and the node
    detail::label_sight sight; ///< for the library's own use

    /// The label of any node. Throws argument_error if the graph has no such node.
    [[nodiscard]] node_id label_of(node_id other) const {
        if (other >= sight.labels.size()) {
            throw argument_error(detail::message("the rule asked for the label of node ", other,
                                                 ", but there are ", sight.labels.size(),
                                                 " nodes"));
        }
        return sight.of(other);
    }
};

namespace detail {
/// It sets its second argument to the label.
using label_chooser = callback<const node_visit&, std::int64_t&>;
} // namespace detail

} // namespace kith
