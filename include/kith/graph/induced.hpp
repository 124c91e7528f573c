// The subgraph on some of a graph's nodes.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/access/source.hpp>

#include <cstdint>
#include <initializer_list>
#include <ranges>
#include <span>

namespace kith {

namespace detail {
KITH_DETAIL_ON_DEMAND csr_graph make_induced(const graph_source& g, std::span<const node_id> nodes,
                                             unsigned threads);
} // namespace detail

/// The given nodes, numbered from 0 as they are listed, and all edges between them. Direction and
/// weights stay, and parallel edges merge as in to_csr. On a csr_graph or a keyed_graph it reads
/// only those nodes' rows; any other graph is first checked whole. Throws argument_error for a node
/// that is out of range or listed twice.
template <graph G, std::ranges::input_range Nodes = std::initializer_list<node_id>>
csr_graph induced(const G& g, Nodes&& nodes, unsigned threads = 0) {
    const detail::graph_source source = detail::source_of(g);
    return detail::make_induced(source, detail::nodes_within(source.view.nodes, nodes, "node"),
                                threads);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_DERIVED_GRAPHS)
#include <kith/detail/node_slots.hpp>

#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND csr_graph make_induced(const graph_source& g, std::span<const node_id> nodes,
                                             unsigned threads) {
    node_slots numbers;
    for (node_id i = 0; i < nodes.size(); ++i) {
        if (numbers.intern(nodes[i]) != i) {
            throw argument_error(message("node ", nodes[i], " is listed twice"));
        }
    }
    const std::uint64_t work =
        g.check_rows != nullptr ? g.pass_cost() : nodes.size() * node_cost(g.view);
    return with_team(threads, work, [&](thread_team& team) {
        const checked_graph checked(g, team, true);
        const graph_view& whole = *checked;
        std::vector<edge_batch> batches(divide_up(nodes.size(), default_grain));
        parallel_ranges(
            team, numbers.size(), default_grain, [&](node_id begin, node_id end, unsigned) {
                edge_batch batch;
                for (node_id from = begin; from < end; ++from) {
                    prefetch_ahead(whole, nodes, from);
                    kith::for_each_arc(whole, nodes[from], [&](node_id u, double weight) {
                        const node_id to =
                            whole.directed || u >= nodes[from] ? numbers.find(u) : none;
                        if (to != none) {
                            batch.ends.push_back({from, to});
                            if (whole.is_weighted()) {
                                batch.weights.push_back(weight);
                            }
                        }
                    });
                }
                batches[begin / default_grain] = std::move(batch);
            });
        merge_report unused;
        return assemble_signed(numbers.size(), std::move(batches),
                               {.directed = whole.directed, .weighted = whole.is_weighted()}, team,
                               unused);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
