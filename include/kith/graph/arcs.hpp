// Walks a node's arcs in the same way whatever the graph's type.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/graph/concepts.hpp>
#include <kith/graph/split.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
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

} // namespace detail

/// Calls visit(neighbour, weight) for each arc that leaves v, a self-loop once. The weight is 1 in
/// an unweighted graph, and arcs of weight 0 are passed over.
template <graph G, class Visit>
KITH_DETAIL_INLINE void for_each_arc(const G& g, node_id v, const Visit& visit) {
    detail::for_each_entry(g, v, [&](auto id, double weight) {
        if (detail::has_runtime_widths<G> || weight != 0) {
            visit(static_cast<node_id>(id), weight);
        }
    });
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

/// The number of arcs between different nodes.
template <class G>
std::uint64_t link_total(const G& g, thread_team& team) {
    return sum_rows(g, team, [&](node_id v) { return std::uint64_t{link_count(g, v)}; });
}

/// Whether every entry of a row is an arc, so that none has to be passed over.
template <class G>
bool lists_only_arcs([[maybe_unused]] const G& g) {
    return has_positive_weights<G> || !kith::is_weighted(g);
}

/// Calls visit(neighbour) for v's first `most` arcs.
template <class G, class Visit>
void for_first_arcs(const G& g, node_id v, std::size_t most, const Visit& visit) {
    if constexpr (id_type<neighbour_type<G>>) {
        if (lists_only_arcs(g)) {
            for (const auto id : graph_traits<G>::neighbours(g, v)) {
                if (most-- == 0) {
                    break;
                }
                visit(static_cast<node_id>(id));
            }
            return;
        }
    }
    std::size_t seen = 0;
    kith::for_each_arc(g, v, [&](node_id u, double) {
        if (seen++ < most) {
            visit(u);
        }
    });
}

/// The length of v's list: a bound on its arcs.
template <class G>
KITH_DETAIL_INLINE std::size_t listed_count(const G& g, node_id v) {
    auto&& listed = graph_traits<G>::neighbours(g, v);
    return static_cast<std::size_t>(std::ranges::distance(listed));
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
template <class G>
std::size_t node_cost(const G& g) {
    return divide_up(pass_cost(g) + 1, std::size_t{kith::node_count(g)} + 1);
}

/// Whether a method that tries several settings should try fewer: above two million edges.
template <class G>
bool is_large(const G& g) {
    return pass_cost(g) - kith::node_count(g) > 4'000'000;
}

/// A factor for weights of this total, so that shares of tiny ones do not round to 0. It is exact.
constexpr double underflow_guard(double total) {
    return total < 0x1p-600 ? 0x1p600 : 1;
}

/// The weight at v in an undirected graph, where a self-loop counts at both its ends.
template <class G>
double volume_of(const G& g, node_id v) {
    if constexpr (requires { g.self_loop_count(); } && has_positive_weights<G>) {
        if (!kith::is_weighted(g) && g.self_loop_count() == 0) {
            return static_cast<double>(listed_count(g, v));
        }
    }
    double volume = 0;
    kith::for_each_arc(g, v, [&](node_id u, double w) { volume += u == v ? 2 * w : w; });
    return volume;
}

template <class G>
KITH_DETAIL_INLINE void prefetch_arcs([[maybe_unused]] const G& g, [[maybe_unused]] node_id v) {
    using range = neighbour_range<G>;
    if constexpr (has_runtime_widths<G>) {
        graph_traits<G>::neighbours(g, v).prefetch();
    } else if constexpr (std::ranges::contiguous_range<range> &&
                         std::ranges::borrowed_range<range>) {
        auto&& listed = graph_traits<G>::neighbours(g, v);
        const auto* first = std::ranges::data(listed);
        prefetch(first);
        prefetch(first + std::min<std::size_t>(std::ranges::size(listed), 16));
    }
}

template <class G>
KITH_DETAIL_INLINE void prefetch_weights([[maybe_unused]] const G& g, [[maybe_unused]] node_id v) {
    if constexpr (has_runtime_widths<G>) {
        if (kith::is_weighted(g)) {
            graph_traits<G>::weights(g, v).prefetch();
        }
    } else if constexpr (has_positive_weights<G>) {
        if (const auto weights = graph_traits<G>::weights(g, v); kith::is_weighted(g)) {
            for (const std::size_t at : {0U, 8U, 16U}) {
                prefetch(weights.data() + std::min(weights.size(), at));
            }
        }
    }
}

/// For a loop that is at visits[i] and jumps about the graph: fetches what it will soon need.
template <class G>
KITH_DETAIL_INLINE void prefetch_ahead(const G& g, std::span<const node_id> visits, std::size_t i) {
    constexpr std::size_t lookahead = 6;
    if constexpr (requires { g.offsets().data(); }) {
        prefetch(g.offsets().data() + visits[std::min(i + (2 * lookahead), visits.size() - 1)]);
    }
    prefetch_arcs(g, visits[std::min(i + lookahead, visits.size() - 1)]);
}

} // namespace detail
} // namespace kith
