// Where a random walk spends its steps, as the map equation needs it. The conventions are
// Infomap's.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/graph/convert.hpp>
#include <kith/graph/derived/signs.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace kith::detail {

/// Flows are shares of all steps. Direction matters only at the nodes: what crosses a border both
/// ways together comes from undirected edges, and the two ways differ by the members' surplus.
struct walk_flow {
    buffer<double> visits;
    buffer<double> surplus; // what enters each node, less what leaves it
    double whole = 1;       // the weight of edges that carries all the flow
    csr_graph edges{};      // empty if they are the graph's own
};

/// A self-loop counts once.
KITH_DETAIL_IF_USED
walk_flow undirected_flow(const graph_view& g, thread_team& team) {
    walk_flow flow{tabulate(team, g.nodes,
                            [&](node_id v) {
                                double sum = 0;
                                kith::for_each_arc(g, v, [&](node_id, double w) { sum += w; });
                                return sum;
                            }),
                   filled(team, g.nodes, 0.0)};
    const double total = sum_of(flow.visits, team);
    parallel_for(team, total > 0 ? g.nodes : 0, [&](node_id v) { flow.visits[v] /= total; });
    const double scale = total > 0 ? underflow_guard(total) : 1;
    flow.whole = total > 0 ? total * scale / 2 : 1;
    if (scale != 1) {
        flow.edges = from_rows(g.nodes, false, [&](node_id v, const auto& put) {
            kith::for_each_arc(g, v, [&](node_id u, double weight) { put(u, weight * scale); });
        });
    }
    return flow;
}

/// PageRank, for a walk that jumps to the tail of an arc drawn by weight. `sent` is the weight that
/// leaves each node, and `incoming` has the arcs turned round.
KITH_DETAIL_IF_USED
buffer<double> ranks_with_jumps_to_arcs(const graph_view& incoming, const buffer<double>& sent,
                                        thread_team& team) {
    constexpr double damping = 0.85;
    constexpr double precision = 1e-9; // of the ranks' changes, added up
    constexpr int most_steps = 200;
    const node_id n = incoming.nodes;
    const double total = sum_of(sent, team);
    const double guard = underflow_guard(total);
    const auto start = tabulate(team, n, [&](node_id v) { return sent[v] / total; });
    buffer<double> ranks = start;
    buffer<double> offered(n); // for each unit of weight
    for (int step = 0; step < most_steps; ++step) {
        const double walking = parallel_sum(team, n, [&](node_id v) {
            offered[v] = sent[v] > 0 ? std::min(ranks[v] / (sent[v] * guard), 1e300) : 0;
            return sent[v] > 0 ? ranks[v] : 0;
        });
        const double change = parallel_sum(team, n, [&](node_id v) {
            double arriving = 0;
            kith::for_each_arc(incoming, v,
                               [&](node_id u, double w) { arriving += offered[u] * (w * guard); });
            const double rank = (damping * arriving) + ((1 - (damping * walking)) * start[v]);
            return std::abs(rank - std::exchange(ranks[v], rank));
        });
        if (change < precision) {
            break;
        }
    }
    return ranks;
}

/// Jumps are not recorded: a node's visits are the steps that arrive along arcs.
KITH_DETAIL_IF_USED
walk_flow directed_flow(const graph_view& g, thread_team& team) {
    constexpr double lightest = 1e-300; // an arc keeps some flow, so that it stays an arc
    const node_id n = g.nodes;
    walk_flow flow{filled(team, n, 0.0), filled(team, n, 0.0)};
    const csr_graph incoming =
        copy_arcs(g, arc_copy::backward, g.is_weighted() || g.sorted == nullptr, team);
    const auto sent = tabulate(team, n, [&](node_id v) {
        double sum = 0;
        kith::for_each_arc(g, v, [&](node_id, double weight) { sum += weight; });
        return sum;
    });
    buffer<double> arcs(incoming.targets().size());
    if (!arcs.empty()) {
        const buffer<double> ranks = ranks_with_jumps_to_arcs(incoming, sent, team);
        const double walking =
            parallel_sum(team, n, [&](node_id v) { return sent[v] > 0 ? ranks[v] : 0; });
        parallel_for(team, n, [&](node_id v) {
            double* arc = arcs.data() + incoming.offsets()[v];
            kith::for_each_arc(incoming, v, [&](node_id u, double weight) {
                *arc = std::max(ranks[u] / walking * (weight / sent[u]), lightest);
                flow.visits[v] += *arc++;
            });
            flow.surplus[v] = flow.visits[v] - (sent[v] > 0 ? ranks[v] / walking : 0);
        });
    }
    graph_view flowing = incoming;
    flowing.all.weights = arcs.data();
    flowing.weight_step = sizeof(double);
    flowing.sorted = nullptr;
    flow.edges = copy_arcs(flowing, arc_copy::as_edges, true, team);
    return flow;
}

/// Checks g, and returns body(undirected edges, their flow, team).
template <class Body>
auto with_flow(const graph_source& g, bool use_direction, unsigned threads, const Body& body) {
    return with_view(g, {threads}, [&](const graph_view& view, thread_team& team) {
        const bool folded = view.directed && !use_direction;
        const csr_graph edges =
            folded ? copy_arcs(view, arc_copy::as_edges, view.is_weighted(), team) : csr_graph();
        const graph_view walked = folded ? edges : view;
        const walk_flow flow =
            walked.directed ? directed_flow(walked, team) : undirected_flow(walked, team);
        return body(flow.edges.node_count() != 0 ? flow.edges : walked, flow, team);
    });
}

/// The weight of the edges that leave each node's label, by node.
KITH_DETAIL_IF_USED
buffer<double> weights_leaving(const graph_view& g, std::span<const node_id> labels,
                               thread_team& team) {
    return tabulate(team, g.nodes, [&](node_id v) {
        double sum = 0;
        kith::for_each_arc(g, v, [&, own = labels[v]](node_id u, double weight) {
            sum += weight * static_cast<int>(labels[u] != own);
        });
        return sum;
    });
}

} // namespace kith::detail
