// Copies of any graph as a csr_graph.
#pragma once

#include <kith/graph/arcs.hpp>
#include <kith/graph/check.hpp>
#include <kith/graph/csr_graph.hpp>
#include <kith/graph/signs.hpp>

#include <cstdint>
#include <type_traits>

namespace kith {

namespace detail {

enum class arc_copy : std::uint8_t {
    as_edges, ///< the undirected form
    forward,  ///< every listed arc, in a directed graph
    backward, ///< every listed arc turned round, in a directed graph
};

template <class G>
csr_graph copy_arcs(const G& g, arc_copy how, bool weighted, thread_team& team) {
    const node_id n = kith::node_count(g);
    const bool upper_half = how == arc_copy::as_edges && !kith::is_directed(g);
    const std::size_t grain = std::max(8 * default_grain, divide_up(n, 256));
    std::vector<edge_batch> batches(divide_up(n, grain));
    parallel_ranges(team, n, grain, [&](node_id begin, node_id end, unsigned) {
        edge_batch batch;
        for (node_id v = begin; v < end; ++v) {
            kith::for_each_arc(g, v, [&](node_id u, double weight) {
                if (upper_half && u < v) {
                    return;
                }
                batch.ends.push_back(how == arc_copy::backward ? endpoints{u, v} : endpoints{v, u});
                if (weighted) {
                    batch.weights.push_back(weight);
                }
            });
        }
        batches[begin / grain] = std::move(batch);
    });
    merge_report unused;
    return assemble_signed(n, std::move(batches),
                           {.directed = how != arc_copy::as_edges, .weighted = weighted}, team,
                           unused);
}

/// How a method sees its copy of a G: as another G where it can, so that it is compiled once.
template <class G>
using copy_seen_as = std::conditional_t<has_runtime_widths<G>, G, const csr_graph&>;

/// Checks g, and returns body(graph, team): g itself if undirected, else its undirected form.
template <class G, class Body>
auto with_undirected(const G& g, unsigned threads, const Body& body) {
    return with_checked(g, threads, [&](thread_team& team) {
        if constexpr (may_be_directed<G>) {
            if (kith::is_directed(g)) {
                const csr_graph edges =
                    copy_arcs(g, arc_copy::as_edges, kith::is_weighted(g), team);
                return body(static_cast<copy_seen_as<G>>(edges), team);
            }
        }
        return body(g, team);
    });
}

/// A checked graph as a csr_graph, for work that needs sorted rows without repeats. It borrows g
/// where it can, and copies it otherwise.
class sorted_rows {
public:
    template <class G>
    sorted_rows(const G& g, direction wanted, thread_team& team) {
        const bool directed = wanted == direction::directed && kith::is_directed(g);
        if constexpr (std::is_same_v<G, csr_graph>) {
            if (directed == g.is_directed()) {
                borrowed_ = &g;
                return;
            }
        }
        copy_ = copy_arcs(g, directed ? arc_copy::forward : arc_copy::as_edges,
                          kith::is_weighted(g), team);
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
    return with_team(threads, pass_cost(g) * passes, [&](thread_team& team) {
        check_graph(g, team);
        return body(*sorted_rows(g, wanted, team), team);
    });
}

} // namespace detail

/// The undirected form of g, which undirected methods use when they are given a directed graph.
/// Arcs between the same two nodes become one edge; if they have weights, those add up.
template <graph G>
csr_graph to_undirected(const G& g, unsigned threads = 0) {
    return detail::with_checked(g, threads, [&](detail::thread_team& team) {
        return detail::copy_arcs(g, detail::arc_copy::as_edges, kith::is_weighted(g), team);
    });
}

/// A copy of g with its direction. Parallel edges become one; if they have weights, those add up.
template <graph G>
csr_graph to_csr(const G& g, unsigned threads = 0) {
    using enum detail::arc_copy;
    return detail::with_checked(g, threads, [&](detail::thread_team& team) {
        return detail::copy_arcs(g, kith::is_directed(g) ? forward : as_edges, kith::is_weighted(g),
                                 team);
    });
}

} // namespace kith
