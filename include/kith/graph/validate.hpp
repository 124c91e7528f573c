// A full check of a caller's graph.
#pragma once

#include <kith/detail/label_counter.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/graph/convert.hpp>

namespace kith {

namespace detail {

template <class G>
void check_symmetry(const G& g, thread_team& team) {
    const csr_graph incoming = copy_arcs(g, arc_copy::backward, true, team);
    label_counter out;
    label_counter in;
    for (node_id v = 0; v < kith::node_count(g); ++v) {
        out.reset(listed_count(g, v));
        in.reset(listed_count(incoming, v));
        kith::for_each_arc(g, v, [&](node_id u, double w) { out.add(u, w); });
        kith::for_each_arc(incoming, v, [&](node_id u, double w) { in.add(u, w); });
        for (const auto& entry : out.totals()) {
            const node_id u = entry.label;
            if (!tied(entry.weight, in[u])) {
                throw graph_error(message(
                    "the graph is not symmetric: node ", v, " lists ", u, " with weight ",
                    entry.weight, ", but node ", u, " lists ", v, " with weight ", in[u],
                    "; list each edge at both ends, or wrap the graph in kith::directed_view"));
            }
        }
    }
}

} // namespace detail

/// Throws graph_error, naming the culprit, if g has an id out of range or a bad weight, or is
/// undirected but does not list each edge alike at both ends.
///
/// Every method checks ids and weights itself. Symmetry takes a copy of the arcs, so only this
/// function checks it; on lopsided lists a method still ends safely, with a poorer answer.
template <graph G>
void validate(const G& g) {
    detail::with_checked(g, 0, [&](detail::thread_team& team) {
        if (!kith::is_directed(g)) {
            detail::check_symmetry(g, team);
        }
    });
}

} // namespace kith
