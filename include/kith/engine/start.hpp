// How a method starts: the graph is checked, and the shared options become a run_context.
#pragma once

#include <kith/detail/arguments.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/graph/convert.hpp>

#include <cstdint>

namespace kith::detail {

/// For tags or features, which may be null.
template <class Table>
void check_rows(const char* name, const Table* table, node_id n) {
    if (table != nullptr && table->node_count() != n) {
        throw argument_error(message("the ", name, " are of ", table->node_count(),
                                     " nodes, but the graph has ", n));
    }
}

/// Returns body(g's view, run). For `passes` and `more_work`, see view_needs.
///
/// Preparing for a method can take seconds. So a run that is cancelled already gets the nodes
/// without their edges, of which any method soon makes a result that is whole.
template <class Options, class Body>
auto run_on_view(const graph_source& g, const Options& options, std::uint64_t passes,
                 const Body& body, std::uint64_t more_work = 0) {
    const bool cancelled = options.stop.stop_requested();
    csr_graph bare;
    bare.add_isolated_nodes(cancelled ? g.view.nodes : 0);
    auto found = with_view(cancelled ? source_of(bare) : g, {options.threads, passes, more_work},
                           [&](const graph_view& view, thread_team& team) {
                               return body(view, run_context(team, options.stop, options.progress));
                           });
    found.stopped = cancelled ? stop_reason::cancelled : found.stopped;
    return found;
}

/// The same with the undirected form of a directed graph.
template <class Options, class Body>
auto run_undirected(const graph_source& g, const Options& options, const Body& body) {
    return run_on_view(g, options, 1, [&](const graph_view& view, const run_context& run) {
        return body(*undirected_form(view, run.team()), run);
    });
}

/// The same with that form as a csr_graph.
template <class Options, class Body>
auto run_on_sorted_rows(const graph_source& g, const Options& options, std::uint64_t passes,
                        const Body& body) {
    if constexpr (requires { options.k; }) {
        check_k(options.k, g.view.nodes);
    }
    return run_on_view(g, options, passes, [&](const graph_view& view, const run_context& run) {
        return body(*sorted_rows(view, direction::undirected, run.team()), run);
    });
}

} // namespace kith::detail
