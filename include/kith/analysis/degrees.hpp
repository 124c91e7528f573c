// Degrees and density. These count distinct neighbours: weights and self-loops play no part.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/convert.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace kith {

/// Each node's number of neighbours. In a directed graph, its arcs out plus its arcs in.
template <graph G>
std::vector<node_id> degrees(const G& g) {
    return detail::with_sorted_rows(
        g, direction::directed, 1, 1, [](const csr_graph& rows, detail::thread_team&) {
            std::vector<node_id> degree(rows.node_count());
            for (node_id v = 0; v < rows.node_count(); ++v) {
                degree[v] += detail::link_count(rows, v);
                if (rows.is_directed()) {
                    detail::for_each_link(rows, v, [&](node_id u, double) { ++degree[u]; });
                }
            }
            return degree;
        });
}

/// Entry d is the number of nodes of degree d.
template <graph G>
std::vector<node_id> degree_distribution(const G& g) {
    std::vector<node_id> counts;
    for (const std::size_t degree : degrees(g)) {
        counts.resize(std::max(counts.size(), degree + 1));
        ++counts[degree];
    }
    return counts;
}

/// The share of pairs (ordered pairs, if directed) that are linked; 0 below two nodes.
template <graph G>
double density(const G& g) {
    return detail::with_sorted_rows(
        g, direction::directed, 1, 1, [](const csr_graph& rows, detail::thread_team&) {
            const double n = rows.node_count();
            return n < 2 ? 0
                         : static_cast<double>(rows.edge_count()) * (rows.is_directed() ? 1 : 2) /
                               (n * (n - 1));
        });
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
