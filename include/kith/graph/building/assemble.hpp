// Makes a csr_graph of a buffer of edges, or of another graph's arcs.
#pragma once

#include <kith/detail/team.hpp>
#include <kith/graph/access/graph_view.hpp>
#include <kith/graph/building/edge_buffer.hpp>
#include <kith/graph/csr_graph.hpp>

#include <cstdint>
#include <vector>

namespace kith::detail {

/// Ids must be below n, and weights positive and finite.
KITH_DETAIL_ON_DEMAND csr_graph assemble(node_id n, std::vector<edge_batch> batches,
                                         const assembly_options& options, thread_team& team,
                                         merge_report& report);

/// As assemble, for weights of either sign. Repeats that cancel leave no edge.
KITH_DETAIL_ON_DEMAND csr_graph assemble_signed(node_id n, std::vector<edge_batch> batches,
                                                const assembly_options& options, thread_team& team,
                                                merge_report& report);

enum class arc_copy : std::uint8_t {
    as_edges, ///< the undirected form
    /// The same without weights, but with an edge for every arc. Rows are then in no order, and
    /// have repeats, so the graph is only for a view.
    as_parallel_edges,
    mirrored, ///< of an undirected graph whose two ends may list an edge differently
    forward,  ///< every listed arc, in a directed graph
    backward, ///< every listed arc turned round, in a directed graph
};

KITH_DETAIL_ON_DEMAND csr_graph copy_arcs(const graph_view& g, arc_copy how, bool weighted,
                                          thread_team& team);

/// What that copy is assembled from.
KITH_DETAIL_ON_DEMAND std::vector<edge_batch> list_arcs(const graph_view& g, arc_copy how,
                                                        bool weighted, thread_team& team);

} // namespace kith::detail

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_GRAPH)
#include <kith/graph/building/assembler.hpp>
#include <kith/graph/derived/signs.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND csr_graph assemble(node_id n, std::vector<edge_batch> batches,
                                         const assembly_options& options, thread_team& team,
                                         merge_report& report) {
    return options.weighted
               ? assembler<true>(n, std::move(batches), options, team).assemble(report)
               : assembler<false>(n, std::move(batches), options, team).assemble(report);
}

KITH_DETAIL_ON_DEMAND KITH_DETAIL_COLD csr_graph assemble_signed(node_id n,
                                                                 std::vector<edge_batch> batches,
                                                                 const assembly_options& options,
                                                                 thread_team& team,
                                                                 merge_report& report) {
    edge_batch negative = take_negative(batches);
    if (negative.ends.empty()) {
        return assemble(n, std::move(batches), options, team, report);
    }
    merge_report of_foes;
    const csr_graph foes = assemble(n, {std::move(negative)}, options, team, of_foes);
    const csr_graph friends = assemble(n, std::move(batches), options, team, report);
    // Edges that were listed from both ends count once only if all of either sign were.
    const bool both = (report.both_directions || friends.edge_count() == 0) &&
                      (of_foes.both_directions || foes.edge_count() == 0);
    const double plus = report.both_directions && !both ? 2 : 1;
    const double minus = of_foes.both_directions && !both ? 2 : 1;
    report.repeats += of_foes.repeats;
    report.both_directions = both && friends.edge_count() + foes.edge_count() != 0;
    return net_weights(friends, plus, foes, minus);
}

KITH_DETAIL_ON_DEMAND std::vector<edge_batch> list_arcs(const graph_view& g, arc_copy how,
                                                        bool weighted, thread_team& team) {
    const node_id n = kith::node_count(g);
    const bool upper_half = how == arc_copy::as_edges && !kith::is_directed(g);
    const std::size_t grain = std::max(8 * default_grain, divide_up(n, 256));
    std::vector<edge_batch> batches(divide_up(n, grain));
    parallel_ranges(team, n, grain, [&](node_id begin, node_id end, unsigned) {
        std::size_t most = 0;
        for (node_id v = begin; v < end; ++v) {
            most += listed_count(g, v);
        }
        edge_batch batch;
        batch.ends.reserve(most);
        batch.weights.reserve(weighted ? most : 0);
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
    return batches;
}

KITH_DETAIL_ON_DEMAND csr_graph copy_arcs(const graph_view& g, arc_copy how, bool weighted,
                                          thread_team& team) {
    merge_report unused;
    return assemble_signed(g.nodes, list_arcs(g, how, weighted, team),
                           {.directed = how == arc_copy::forward || how == arc_copy::backward,
                            .weighted = weighted,
                            .keep_repeats = how == arc_copy::as_parallel_edges,
                            .larger_end = how == arc_copy::mirrored},
                           team, unused);
}

} // namespace kith::detail
#endif
