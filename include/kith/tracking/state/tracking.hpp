// A tracker without its keys, which is all that is compiled once for every type of key. Nodes are
// numbers, and that of a removed node is given out again after the next commit.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detail/callback.hpp>
#include <kith/detail/phrase.hpp>
#include <kith/engine/tracking/changes.hpp>
#include <kith/engine/tracking/options.hpp>
#include <kith/graph/csr_graph.hpp>
#include <kith/graph/node_names.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace kith::detail {

/// The nodes that there are, numbered afresh.
struct tracked_graph {
    std::vector<node_id> nodes;
    csr_graph graph;
    std::vector<partition> levels;     // finest first
    std::vector<std::uint64_t> labels; // of the communities of levels[0]
    std::vector<std::uint8_t> sides;
};

class tracking {
public:
    virtual ~tracking() = default;

    [[nodiscard]] virtual const tracker_options& options() const = 0;
    [[nodiscard]] virtual bool is_directed() const = 0;
    [[nodiscard]] virtual node_id node_count() const = 0;
    /// Numbers lie below this.
    [[nodiscard]] virtual node_id number_count() const = 0;

    /// Whether the node is in the graph, with the edits so far.
    [[nodiscard]] virtual bool has_node(node_id v) const = 0;
    /// Or else was removed since the last commit, so that its key must be kept.
    [[nodiscard]] virtual bool holds(node_id v) const = 0;
    /// 0 if there is no such edge.
    [[nodiscard]] virtual double weight(node_id from, node_id to) const = 0;

    /// Adds a node under a number that is not held, and returns that.
    virtual node_id add_node() = 0;
    /// Brings back a node that is held, if it is not in the graph.
    virtual void restore_node(node_id v) = 0;
    virtual void remove_node(node_id v) = 0;

    /// Why add_edge would throw, in words that follow "the edge a - b", or else nothing. An end
    /// that is not in the graph yet is kith::none.
    [[nodiscard]] virtual phrase objection(node_id from, node_id to, bool loop,
                                           std::optional<double> weight) = 0;
    /// For nodes of the graph, and an edge without an objection.
    virtual void add_edge(node_id from, node_id to, std::optional<double> weight) = 0;
    virtual void remove_edge(node_id from, node_id to) = 0;

    /// `released` gets the numbers that are no longer held.
    virtual tracker_changes<node_id> commit(std::vector<node_id>& released) = 0;

    /// The labels that the node had at the last commit, from the largest community to the smallest.
    [[nodiscard]] virtual std::vector<std::uint64_t> labels_of(node_id v) const = 0;
    /// Throws argument_error if there have been edits since the last commit.
    [[nodiscard]] virtual tracked_graph snapshot() const = 0;

    /// `keys` has a text for each number.
    virtual void save(callback<std::span<const char>> sink, const node_names& keys) const = 0;
};

} // namespace kith::detail
