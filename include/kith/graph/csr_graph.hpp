// kith's own graph type: compressed sparse rows, weighted or not, directed or not.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/memory.hpp>
#include <kith/graph/concepts.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

namespace kith {

/// Whether a link from one node to another is also a link back.
enum class direction : std::uint8_t {
    undirected, ///< an edge is listed at both ends
    directed,   ///< an arc is listed at its source only
};

namespace detail {

struct csr_arrays {
    buffer<arc_index> offsets; // n + 1 of them, or none at all when there are no nodes
    buffer<node_id> targets;
    buffer<double> weights; // empty unless weighted
    arc_index self_loops = 0;
    bool weighted = false;
    bool directed = false;
    bool has_negative = false;

    friend bool operator==(const csr_arrays&, const csr_arrays&) = default;
};

} // namespace detail

/// A graph whose rows are sorted, with no repeated neighbours, and with finite weights that are not
/// 0. Make one with graph_builder, make_graph, to_csr or a reader.
class csr_graph {
public:
    csr_graph() = default;

    /// For the library's own use: the arrays must already meet the conditions above.
    explicit csr_graph(detail::csr_arrays arrays, std::shared_ptr<const detail::lender> owner = {})
        : arrays_(std::move(arrays)), owner_(std::move(owner)) {}

    /// Includes the nodes without edges.
    [[nodiscard]] node_id node_count() const {
        return arrays_.offsets.empty() ? 0 : static_cast<node_id>(arrays_.offsets.size() - 1);
    }

    /// Distinct edges (arcs, if directed), self-loops not counted.
    [[nodiscard]] arc_index edge_count() const {
        return (arrays_.targets.size() - arrays_.self_loops) / (arrays_.directed ? 1 : 2);
    }

    /// The number of nodes that link to themselves.
    [[nodiscard]] arc_index self_loop_count() const { return arrays_.self_loops; }
    /// Whether each row lists the targets of a node's arcs.
    [[nodiscard]] bool is_directed() const { return arrays_.directed; }
    /// If not, every edge has weight 1, and none is stored.
    [[nodiscard]] bool is_weighted() const { return arrays_.weighted; }

    /// Whether any weight is negative.
    [[nodiscard]] bool is_signed() const { return arrays_.has_negative; }

    /// In rising order. v must be below node_count(), which is not checked.
    [[nodiscard]] KITH_DETAIL_INLINE std::span<const node_id> neighbours(node_id v) const {
        return row(arrays_.targets, v);
    }

    /// The weights beside neighbours(v); empty in an unweighted graph.
    [[nodiscard]] std::span<const double> weights(node_id v) const {
        return arrays_.weighted ? row(arrays_.weights, v) : std::span<const double>();
    }

    /// All rows, end to end: row v runs from offsets()[v] to offsets()[v + 1].
    [[nodiscard]] std::span<const node_id> targets() const { return arrays_.targets; }
    /// Where each row starts in targets(), and then where the last one ends.
    [[nodiscard]] std::span<const arc_index> offsets() const { return arrays_.offsets; }

    /// Appends nodes that have no edges.
    void add_isolated_nodes(node_id count) {
        arrays_.offsets.resize(std::size_t{node_count()} + count + 1, arrays_.targets.size());
    }

    /// For the library's own use: makes the graph unweighted if every weight is 1.
    void drop_unit_weights() {
        for (const double weight : arrays_.weights) {
            if (weight != 1) {
                return;
            }
        }
        arrays_.weights = {};
        arrays_.weighted = false;
    }

    /// If the graph is mapped from a file, frees the memory that reading it has taken. The graph
    /// stays valid, and is read from the file again when it is used.
    void release_pages() const {
        if (owner_) {
            owner_->release_pages();
        }
    }

    /// Whether they have the same arrays, wherever those lie.
    friend bool operator==(const csr_graph& a, const csr_graph& b) {
        return a.arrays_ == b.arrays_;
    }

private:
    template <class T>
    [[nodiscard]] KITH_DETAIL_INLINE std::span<const T> row(const detail::buffer<T>& values,
                                                            std::size_t v) const {
        return {values.data() + arrays_.offsets[v], values.data() + arrays_.offsets[v + 1]};
    }

    detail::csr_arrays arrays_;
    std::shared_ptr<const detail::lender> owner_; // of the arrays, if they are borrowed
};

namespace detail {

/// Those of all rows, end to end.
inline std::span<const double> all_weights(const csr_graph& g) {
    return g.is_weighted() && g.node_count() != 0
               ? std::span(g.weights(0).data(), g.targets().size())
               : std::span<const double>();
}

/// For a network whose edges are held elsewhere.
inline csr_graph without_edges(std::size_t nodes, bool directed, bool weighted = false) {
    return csr_graph({.offsets = buffer<arc_index>(nodes + 1, 0),
                      .targets = {},
                      .weights = {},
                      .weighted = weighted,
                      .directed = directed});
}

} // namespace detail

/// Makes a csr_graph a kith::graph. `arc_count` spares a pass when kith estimates its work.
template <>
struct graph_traits<csr_graph> {
    static std::size_t node_count(const csr_graph& g) { return g.node_count(); }
    static arc_index arc_count(const csr_graph& g) { return g.targets().size(); }
    KITH_DETAIL_INLINE static auto neighbours(const csr_graph& g, node_id v) {
        return g.neighbours(v);
    }
    static auto weights(const csr_graph& g, node_id v) { return g.weights(v); }
    static bool is_weighted(const csr_graph& g) { return g.is_weighted(); }
    static bool is_directed(const csr_graph& g) { return g.is_directed(); }
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
