// The graph of the copies in slices of time, with an edge from each copy to its node's next.
#pragma once

#include <kith/graph/layered_graph.hpp>

#include <utility>

namespace kith::detail {

struct coupled_graph {
    csr_graph graph;  // whose rows are in the order of those given, so it is only for a view
    double added = 0; // the weight of the new edges
};

/// `edges` is an undirected graph of the copies, whose rows are arrays.
KITH_DETAIL_IF_USED
coupled_graph coupled(const layered_graph& layers, const graph_view& edges, double coupling,
                      thread_team& team) {
    const node_id n = edges.nodes;
    const buffer<node_id> next = coupling > 0 ? next_copies(layers) : buffer<node_id>(n, none);
    buffer<node_id> previous = filled(team, n, none);
    const node_id links = parallel_sum(team, n, [&](node_id copy) {
        if (next[copy] != none) {
            previous[next[copy]] = copy;
        }
        return static_cast<node_id>(next[copy] != none);
    });
    csr_arrays rows;
    rows.weighted = edges.is_weighted() || (links != 0 && coupling != 1);
    rows.has_negative = edges.has_negative;
    rows.self_loops = layers.stacked().self_loop_count();
    rows.offsets.resize(std::size_t{n} + 1);
    rows.offsets[n] = parallel_scan(
        team, n,
        [&](node_id copy) {
            return arc_index{listed_count(edges, copy)} + (previous[copy] != none ? 1 : 0) +
                   (next[copy] != none ? 1 : 0);
        },
        [&](node_id copy, arc_index before) { rows.offsets[copy] = before; });
    rows.targets.resize(rows.offsets[n]);
    rows.weights.resize(rows.weighted ? rows.offsets[n] : 0);
    parallel_for(team, n, [&](node_id copy) {
        arc_index place = rows.offsets[copy];
        const auto put = [&](node_id other, double weight) {
            if (other != none) {
                if (rows.weighted) {
                    rows.weights[place] = weight;
                }
                rows.targets[place++] = other;
            }
        };
        put(previous[copy], coupling);
        kith::for_each_arc(edges, copy, put);
        put(next[copy], coupling);
    });
    return {csr_graph(std::move(rows)), coupling * links};
}

} // namespace kith::detail
