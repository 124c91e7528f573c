// Graphs that borrow the caller's data, which must outlive them.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/message.hpp>
#include <kith/error.hpp>
#include <kith/graph/concepts.hpp>

#include <cstddef>
#include <ranges>
#include <span>
#include <utility>

namespace kith {

/// A view of CSR arrays of any integer and weight types, as SciPy, METIS and Eigen keep them:
/// row v is targets[offsets[v]] up to targets[offsets[v + 1]].
///
/// Throws graph_error if the offsets fall or pass the end of `targets`, or if there are weights
/// but not one for each target.
template <detail::id_type Offset, detail::id_type Id, detail::weight_type Weight = double>
class csr_view {
public:
    /// Checks the offsets in O(n), and copies nothing.
    csr_view(std::span<const Offset> offsets, std::span<const Id> targets,
             std::span<const Weight> weights = {})
        : offsets_(offsets), targets_(targets), weights_(weights) {
        if (!weights.empty() && weights.size() != targets.size()) {
            throw graph_error(detail::message("csr_view has ", weights.size(), " weights for ",
                                              targets.size(), " targets"));
        }
        Offset previous = 0;
        for (std::size_t v = 0; v < offsets.size(); previous = offsets[v++]) {
            if (offsets[v] < previous || std::cmp_greater(offsets[v], targets.size())) {
                throw graph_error(detail::message("csr_view offset ", v, " is ", offsets[v],
                                                  ", but must lie between ", previous, " and ",
                                                  targets.size()));
            }
        }
    }

    /// One less than the number of offsets, or 0 without any.
    [[nodiscard]] std::size_t node_count() const {
        return offsets_.empty() ? 0 : offsets_.size() - 1;
    }
    /// Whether weights were given.
    [[nodiscard]] bool is_weighted() const { return !weights_.empty(); }
    /// Row v of the caller's targets, in the caller's order.
    [[nodiscard]] std::span<const Id> neighbours(node_id v) const { return row(targets_, v); }
    /// The weights beside neighbours(v); empty if none were given.
    [[nodiscard]] std::span<const Weight> weights(node_id v) const {
        return is_weighted() ? row(weights_, v) : weights_;
    }

private:
    template <class T>
    [[nodiscard]] std::span<const T> row(std::span<const T> values, std::size_t v) const {
        return {values.data() + offsets_[v], values.data() + offsets_[v + 1]};
    }

    std::span<const Offset> offsets_;
    std::span<const Id> targets_;
    std::span<const Weight> weights_;
};

/// Deduces the types from spans, or from containers that are not temporaries.
template <std::ranges::borrowed_range... Arrays>
csr_view(Arrays&&...) -> csr_view<std::ranges::range_value_t<Arrays>...>;

/// Makes a csr_view a kith::graph. It is undirected, unless a directed_view wraps it.
template <class Offset, class Id, class Weight>
struct graph_traits<csr_view<Offset, Id, Weight>> {
    using view = csr_view<Offset, Id, Weight>;
    static constexpr bool rows_stay_in_place = true;

    static std::size_t node_count(const view& g) { return g.node_count(); }
    static auto neighbours(const view& g, node_id v) { return g.neighbours(v); }
    static auto weights(const view& g, node_id v) { return g.weights(v); }
    static bool is_weighted(const view& g) { return g.is_weighted(); }
};

/// Marks a graph's lists as outgoing arcs: `kith::pagerank(kith::directed_view(follows))`.
template <graph G>
class directed_view {
public:
    /// Keeps only the graph's address.
    explicit directed_view(const G& g) : base_(&g) {}
    explicit directed_view(const G&&) = delete;

    /// The graph that it wraps.
    [[nodiscard]] const G& base() const { return *base_; }

private:
    const G* base_;
};

/// Passes on the wrapped graph's rows and weights, and says that they are directed.
template <class G>
struct graph_traits<directed_view<G>> {
    using view = directed_view<G>;
    static constexpr bool rows_stay_in_place = detail::has_lasting_rows<G>;

    static auto node_count(const view& g) { return graph_traits<G>::node_count(g.base()); }
    static decltype(auto) neighbours(const view& g, node_id v) {
        return graph_traits<G>::neighbours(g.base(), v);
    }
    static decltype(auto) weights(const view& g, node_id v)
        requires detail::has_weight_range<G>
    {
        return graph_traits<G>::weights(g.base(), v);
    }
    static bool is_weighted(const view& g) { return kith::is_weighted(g.base()); }
    static bool is_directed(const view& /*g*/) { return true; }
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
