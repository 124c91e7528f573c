// How a method starts: the graph is checked, and the shared options become a run_context.
#pragma once

#include <kith/detail/arguments.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/graph/convert.hpp>

#include <cstdint>
#include <optional>
#include <stop_token>

namespace kith::detail {

/// Returns body(graph, run) for g itself if it is undirected, and else for its undirected form.
template <class G, class Options, class Body>
auto run_undirected(const G& g, const Options& options, const Body& body) {
    return with_undirected(g, options.threads, [&](const auto& edges, thread_team& team) {
        return body(edges, run_context(team, options.stop, options.progress));
    });
}

/// The same on a csr_graph, for the methods that take `k` and about `passes` over the graph.
template <class G, class Options, class Body>
auto run_on_sorted_rows(const G& g, const Options& options, std::uint64_t passes,
                        const Body& body) {
    check_k(options.k, kith::node_count(g));
    return with_sorted_rows(g, direction::undirected, options.threads, passes,
                            [&](const csr_graph& rows, thread_team& team) {
                                return body(rows,
                                            run_context(team, options.stop, options.progress));
                            });
}

} // namespace kith::detail
