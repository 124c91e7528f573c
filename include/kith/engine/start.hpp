// How a method starts: the graph is checked, and the shared options become a run_context.
#pragma once

#include <kith/detail/arguments.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/graph/convert.hpp>

#include <cstdint>

namespace kith::detail {

/// Returns body(view, run) for g itself if it is undirected, and else for its undirected form.
template <class Options, class Body>
auto run_undirected(const graph_source& g, const Options& options, const Body& body) {
    return with_undirected(g, {options.threads}, [&](const graph_view& edges, thread_team& team) {
        return body(edges, run_context(team, options.stop, options.progress));
    });
}

/// The same on a csr_graph, for the methods that take `k` and about `passes` over the graph.
template <class Options, class Body>
auto run_on_sorted_rows(const graph_source& g, const Options& options, std::uint64_t passes,
                        const Body& body) {
    check_k(options.k, g.view.nodes);
    return with_sorted_rows(g, direction::undirected, options.threads, passes,
                            [&](const csr_graph& rows, thread_team& team) {
                                return body(rows,
                                            run_context(team, options.stop, options.progress));
                            });
}

} // namespace kith::detail
