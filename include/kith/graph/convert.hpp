// Copies of any graph as a csr_graph.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/access/check.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/graph/arcs.hpp>
#include <kith/graph/csr_graph.hpp>

#include <cstdint>

namespace kith {

namespace detail {

/// A checked graph as a csr_graph, for work that needs sorted rows without repeats. It borrows g
/// where it can, and copies it otherwise.
class sorted_rows {
public:
    KITH_DETAIL_IF_USED
    sorted_rows(const graph_view& g, direction wanted, thread_team& team) {
        const bool directed = wanted == direction::directed && g.directed;
        if (g.sorted != nullptr && directed == g.sorted->is_directed()) {
            borrowed_ = g.sorted;
        } else {
            copy_ = copy_arcs(g, directed ? arc_copy::forward : arc_copy::as_edges, g.is_weighted(),
                              team);
        }
    }

    const csr_graph& operator*() const { return borrowed_ != nullptr ? *borrowed_ : copy_; }

private:
    const csr_graph* borrowed_ = nullptr;
    csr_graph copy_;
};

/// Checks g, and returns body(csr_graph, team). The work is taken as `passes` over the graph.
/// With direction::undirected, a directed graph gives its undirected form.
template <class G, class Body>
auto with_sorted_rows(const G& g, direction wanted, unsigned threads, std::uint64_t passes,
                      const Body& body) {
    const auto on_view = [&](const graph_view& view, thread_team& team) {
        return body(*sorted_rows(view, wanted, team), team);
    };
    return with_view(g, {threads, passes}, on_view);
}

} // namespace detail

/// The undirected form of g, which undirected methods use when they are given a directed graph.
/// Arcs between the same two nodes become one edge; if they have weights, those add up.
template <graph G>
csr_graph to_undirected(const G& g, unsigned threads = 0) {
    return detail::with_view(
        g, {.threads = threads, .signs = true}, [](const auto& view, detail::thread_team& team) {
            return detail::copy_arcs(view, detail::arc_copy::as_edges, view.is_weighted(), team);
        });
}

/// A copy of g with its direction. Parallel edges become one; if they have weights, those add up.
template <graph G>
csr_graph to_csr(const G& g, unsigned threads = 0) {
    using enum detail::arc_copy;
    return detail::with_view(g, {.threads = threads, .signs = true},
                             [](const auto& view, detail::thread_team& team) {
                                 return detail::copy_arcs(view, view.directed ? forward : as_edges,
                                                          view.is_weighted(), team);
                             });
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
