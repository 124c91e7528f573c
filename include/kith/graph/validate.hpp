// A full check of a caller's graph.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/tally.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/graph/access/source.hpp>

#include <utility>

namespace kith {

namespace detail {

KITH_DETAIL_IF_USED
void check_symmetry(const graph_view& g, thread_team& team) {
    const csr_graph incoming = copy_arcs(g, arc_copy::backward, true, team);
    tally<double> out;
    tally<double> in;
    for (node_id v = 0; v < kith::node_count(g); ++v) {
        out.reset(g.nodes);
        in.reset(g.nodes);
        kith::for_each_arc(g, v, [&](node_id u, double w) { out.add(u, w); });
        kith::for_each_arc(incoming, v, [&](node_id u, double w) { in.add(u, w); });
        for (const node_id u : out.touched()) {
            if (!tied(out[u], in[u])) {
                throw graph_error(
                    message("the graph is not symmetric: node ", v, " lists ", u, " with weight ",
                            out[u], ", but node ", u, " lists ", v, " with weight ", in[u],
                            "; list each edge at both ends, wrap the graph in kith::directed_view, "
                            "or pass a list of edges to kith::make_graph"));
            }
        }
    }
}

} // namespace detail

/// Throws graph_error, naming the culprit, if g has an id out of range or a bad weight, or is
/// undirected but does not list each edge alike at both ends.
///
/// Every method checks ids and weights itself, and mirrors an edge that is listed at only one end.
/// Naming that edge takes a copy of the arcs, so only this function does.
template <graph G>
void validate(const G& g) {
    detail::graph_source arcs = detail::source_of(g);
    const bool directed = std::exchange(arcs.view.directed, true); // or it would be mirrored
    detail::with_team(0, arcs.pass_cost(), [&](detail::thread_team& team) {
        const detail::checked_graph checked(arcs, team);
        if (!directed) {
            detail::check_symmetry(*checked, team);
        }
    });
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
