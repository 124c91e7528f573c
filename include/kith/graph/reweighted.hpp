// A graph whose edges are weighed anew by the nodes around them.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/access/source.hpp>
#include <kith/graph/reweighting.hpp>

namespace kith {

namespace detail {

struct reweighted_graph {
    csr_graph graph;
    bool mirrored = false;
};

KITH_DETAIL_ON_DEMAND csr_graph reweigh(const graph_view& g, reweighting how, thread_team& team);

KITH_DETAIL_ON_DEMAND reweighted_graph make_reweighted(const graph_source& g, reweighting how,
                                                       unsigned threads);

} // namespace detail

/// A copy of g in which each weight, or 1, is multiplied by a factor. The factors are those of the
/// undirected form, and direction and signs stay. Parallel edges merge as in to_csr. It takes O(m)
/// time for `hubs`, and otherwise O(m^1.5) at worst. Throws graph_error for a bad id or weight.
template <graph G>
csr_graph reweighted(const G& g, reweighting how, unsigned threads = 0) {
    return detail::make_reweighted(detail::source_of(g), how, threads).graph;
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_DERIVED_GRAPHS)
#include <kith/graph/convert.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace kith::detail {

/// The place in g.targets() of an arc that g has.
inline arc_index place_of_arc(const csr_graph& g, node_id from, node_id to) {
    const std::span<const node_id> row = g.neighbours(from);
    return g.offsets()[from] +
           static_cast<arc_index>(std::lower_bound(row.begin(), row.end(), to) - row.begin());
}

/// For each arc of an undirected graph, the sum of `terms` over the third nodes that link to
/// both its ends. Each edge reads only the shorter of its ends' rows.
KITH_DETAIL_IF_USED
buffer<double> sums_over_common(const csr_graph& g, std::span<const double> terms,
                                thread_team& team) {
    buffer<double> sums(g.targets().size());
    per_worker<buffer<double>> scratch(team);
    const auto rank = [&](node_id v) { return std::pair(g.neighbours(v).size(), v); };
    const auto sum_around = [&](node_id v, double* marked) {
        for (const node_id u : g.neighbours(v)) {
            marked[u] = terms[u];
        }
        marked[v] = 0;
        arc_index place = g.offsets()[v];
        for (const node_id u : g.neighbours(v)) {
            if (rank(u) <= rank(v)) {
                double sum = 0;
                for (const node_id third : g.neighbours(u)) {
                    sum += third == u ? 0 : marked[third];
                }
                sums[place] = sums[place_of_arc(g, u, v)] = sum;
            }
            ++place;
        }
        for (const node_id u : g.neighbours(v)) {
            marked[u] = 0;
        }
    };
    parallel_ranges(team, g.node_count(), divide_up(default_grain, 8),
                    [&](node_id first, node_id last, unsigned worker) {
                        scratch[worker].resize(g.node_count(), 0.0);
                        for (node_id v = first; v < last; ++v) {
                            sum_around(v, scratch[worker].data());
                        }
                    });
    return sums;
}

/// g with each weight multiplied by factor(from, to, place). No edge is lost to rounding.
template <class Factor>
csr_graph multiplied(const csr_graph& g, thread_team& team, const Factor& factor) {
    buffer<double> weights(g.targets().size());
    parallel_for(team, g.node_count(), [&](node_id v) {
        arc_index place = g.offsets()[v];
        kith::for_each_arc(g, v, [&](node_id u, double weight) {
            const double size = std::clamp(std::abs(weight) * factor(v, u, place),
                                           std::numeric_limits<double>::denorm_min(),
                                           std::numeric_limits<double>::max());
            weights[place++] = std::copysign(size, weight);
        });
    });
    return csr_graph({copied(team, g.offsets()),
                      {g.targets().data(), g.targets().data() + g.targets().size()},
                      std::move(weights),
                      g.self_loop_count(),
                      true,
                      g.is_directed(),
                      g.is_signed()});
}

/// Square roots, unlike powers, round alike everywhere.
KITH_DETAIL_IF_USED
csr_graph with_lighter_hubs(const csr_graph& g, const csr_graph& edges, thread_team& team) {
    const buffer<double> parts = tabulate(team, g.node_count(), [&](node_id v) {
        double degree = 0;
        kith::for_each_arc(edges, v, [&](node_id u, double weight) {
            degree += std::abs(weight) * (u == v ? 2 : 1);
        });
        return degree > 0 ? 1 / std::sqrt(std::sqrt(degree)) : 1;
    });
    return multiplied(g, team,
                      [&](node_id v, node_id u, arc_index) { return parts[v] * parts[u]; });
}

KITH_DETAIL_IF_USED
csr_graph by_common_neighbours(const csr_graph& g, const csr_graph& edges, reweighting how,
                               thread_team& team) {
    const buffer<double> links = tabulate(
        team, g.node_count(), [&](node_id v) { return static_cast<double>(link_count(edges, v)); });
    constexpr double least_allocated = 0.01;
    const bool cosine = how == reweighting::shared;
    const buffer<double> terms = tabulate(
        team, links.size(), [&](node_id v) { return cosine ? 1 : 1 / std::max(links[v], 1.0); });
    const buffer<double> sums = sums_over_common(edges, terms, team);
    return multiplied(g, team, [&](node_id v, node_id u, arc_index place) {
        const double sum = sums[g.is_directed() ? place_of_arc(edges, v, u) : place];
        const double with_ends = sum + (u == v ? 1 : 2);
        return cosine ? with_ends * with_ends / ((links[v] + 1) * (links[u] + 1))
                      : sum + least_allocated;
    });
}

KITH_DETAIL_ON_DEMAND csr_graph reweigh(const graph_view& g, reweighting how, thread_team& team) {
    const sorted_rows arcs(g, direction::directed, team);
    graph_view links = *arcs;
    if (how == reweighting::hubs) {
        return with_lighter_hubs(*arcs, *sorted_rows(links, direction::undirected, team), team);
    }
    links.weight_step = 0; // so that two arcs whose signs cancel still join their ends
    return by_common_neighbours(*arcs, *sorted_rows(links, direction::undirected, team), how, team);
}

KITH_DETAIL_ON_DEMAND reweighted_graph make_reweighted(const graph_source& g, reweighting how,
                                                       unsigned threads) {
    constexpr std::uint64_t passes = 8;
    return with_view(g, {.threads = threads, .passes = passes, .signs = true},
                     [&](const graph_view& view, thread_team& team) {
                         return reweighted_graph{reweigh(view, how, team)};
                     });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
