// Walks a node's arcs in the same way whatever the graph's type.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/access/graph_view.hpp>
#include <kith/graph/concepts.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <span>

namespace kith {

namespace detail {

/// Calls visit(id, weight) for each entry as the graph holds it, unchecked and unconverted.
template <class G, class Visit>
KITH_DETAIL_INLINE void for_each_entry(const G& g, node_id v, const Visit& visit) {
    auto&& listed = graph_traits<G>::neighbours(g, v);
    if constexpr (id_weight_pair<neighbour_type<G>>) {
        for (const auto& [id, weight] : listed) {
            visit(id, static_cast<double>(weight));
        }
    } else {
        if constexpr (has_weight_range<G>) {
            if (kith::is_weighted(g)) {
                auto&& weights = graph_traits<G>::weights(g, v);
                auto weight = std::ranges::begin(weights);
                for (const auto id : listed) {
                    visit(id, static_cast<double>(*weight));
                    ++weight;
                }
                return;
            }
        }
        for (const auto id : listed) {
            visit(id, 1.0);
        }
    }
}

template <class Visit>
KITH_DETAIL_INLINE void for_each_entry(const graph_view& g, node_id v, const Visit& visit) {
    row_buffer room;
    g.read(g.row(v, &room), visit);
}

} // namespace detail

/// Calls visit(neighbour, weight) for each arc that leaves v, a self-loop once. The weight is 1 in
/// an unweighted graph, and arcs of weight 0 are passed over.
template <graph G, class Visit>
KITH_DETAIL_INLINE void for_each_arc(const G& g, node_id v, const Visit& visit) {
    if constexpr (detail::is_view<G>) {
        detail::for_each_entry(g, v, visit);
    } else {
        detail::for_each_entry(g, v, [&](auto id, double weight) {
            if (weight != 0) {
                visit(static_cast<node_id>(id), weight);
            }
        });
    }
}

namespace detail {

/// As for_each_arc, without self-loops.
template <class G, class Visit>
KITH_DETAIL_INLINE void for_each_link(const G& g, node_id v, const Visit& visit) {
    kith::for_each_arc(g, v, [&](node_id u, double weight) {
        if (u != v) {
            visit(u, weight);
        }
    });
}

/// Calls visit(from, to, weight) once for each edge, or each arc if g is directed.
template <class G, class Visit>
void for_each_edge(const G& g, const Visit& visit) {
    for (node_id v = 0; v < kith::node_count(g); ++v) {
        kith::for_each_arc(g, v, [&](node_id u, double weight) {
            if (u >= v || kith::is_directed(g)) {
                visit(v, u, weight);
            }
        });
    }
}

/// The number of arcs from v to other nodes.
template <class G>
node_id link_count(const G& g, node_id v) {
    node_id count = 0;
    kith::for_each_arc(g, v, [&](node_id u, double) { count += static_cast<node_id>(u != v); });
    return count;
}

/// The length of v's list: a bound on its arcs.
template <class G>
KITH_DETAIL_INLINE std::size_t listed_count(const G& g, node_id v) {
    auto&& listed = graph_traits<G>::neighbours(g, v);
    return static_cast<std::size_t>(std::ranges::distance(listed));
}

KITH_DETAIL_INLINE std::size_t listed_count(const graph_view& g, node_id v) {
    return g.row(v, nullptr).size;
}

/// Whether v has more than this many arcs to other nodes.
inline bool has_more_links(const graph_view& g, node_id v, std::size_t few) {
    return listed_count(g, v) > few && (!(g.has_loops || g.decodes_rows) || link_count(g, v) > few);
}

inline bool is_hub(const graph_view& g, node_id v) {
    constexpr std::size_t most_links = 256;
    return has_more_links(g, v, most_links);
}

/// Nodes plus list entries: the cost of one pass over the graph.
template <class G>
std::uint64_t pass_cost(const G& g) {
    const node_id n = kith::node_count(g);
    if constexpr (requires { graph_traits<G>::arc_count(g); }) {
        return n + graph_traits<G>::arc_count(g);
    } else {
        std::uint64_t cost = n;
        for (node_id v = 0; v < n; ++v) {
            cost += listed_count(g, v);
        }
        return cost;
    }
}

/// The mean cost of a visit to a node.
inline std::size_t node_cost(const graph_view& g) {
    return divide_up(g.nodes + g.entries + 1, std::size_t{g.nodes} + 1);
}

/// Above this many entries, or two million edges, a method that tries several settings tries fewer.
inline constexpr arc_index large_graph = 4'000'000;

inline bool is_large(const graph_view& g) {
    return g.entries > large_graph;
}

/// A factor for weights of this total, so that shares of tiny ones do not round to 0. It is exact.
constexpr double underflow_guard(double total) {
    return total < 0x1p-600 ? 0x1p600 : 1;
}

/// The weight at v in an undirected graph, where a self-loop counts at both its ends.
inline double volume_of(const graph_view& g, node_id v) {
    if (!g.is_weighted() && !g.has_loops) {
        return static_cast<double>(listed_count(g, v));
    }
    double volume = 0;
    kith::for_each_arc(g, v, [&](node_id u, double w) { volume += u == v ? 2 * w : w; });
    return volume;
}

/// The weight of v's edges to other nodes.
inline double link_weight_of(const graph_view& g, node_id v) {
    double weight = 0;
    for_each_link(g, v, [&](node_id, double w) { weight += w; });
    return weight;
}

/// Fetches the start of a row, which is all of most rows. Only arrays can be fetched.
KITH_DETAIL_INLINE void prefetch_arcs(const graph_view& g, node_id v) {
    if (!g.decodes_rows) {
        const arc_row listed = g.row(v, nullptr);
        prefetch(listed.ids);
        prefetch(graph_view::after(listed.ids, std::min(listed.size * g.id_step, cache_line)));
    }
}

KITH_DETAIL_INLINE void prefetch_weights(const graph_view& g, node_id v) {
    if (g.is_weighted() && !g.decodes_rows) {
        const arc_row listed = g.row(v, nullptr);
        const std::size_t bytes = listed.size * g.weight_step;
        prefetch(listed.weights);
        prefetch(graph_view::after(listed.weights, std::min(bytes, cache_line)));
        prefetch(graph_view::after(listed.weights, std::min(bytes, 2 * cache_line)));
    }
}

/// Fetches the labels of v's neighbours, unless those of all nodes fit in the cache.
KITH_DETAIL_INLINE void prefetch_labels(const graph_view& g, node_id v, const node_id* labels) {
    constexpr node_id cached_nodes = 1U << 20U;
    if (g.nodes > cached_nodes && !g.decodes_rows) {
        const arc_row listed = g.row(v, nullptr);
        for (std::size_t arc = 0; arc < listed.size; ++arc) {
            prefetch(labels + g.id_at(listed, arc));
        }
    }
}

/// For a loop that is at visits[i] and jumps about the graph: fetches what it will soon need.
KITH_DETAIL_INLINE void prefetch_ahead(const graph_view& g, std::span<const node_id> visits,
                                       std::size_t i) {
    constexpr std::size_t lookahead = 6;
    if (g.offsets != nullptr) {
        prefetch(g.offsets + visits[std::min(i + (2 * lookahead), visits.size() - 1)]);
    }
    prefetch_arcs(g, visits[std::min(i + lookahead, visits.size() - 1)]);
}

} // namespace detail
} // namespace kith

#include <kith/detail/restore_macros.hpp>
