// The terms of the objectives of quality.hpp.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detail/arguments.hpp>
#include <kith/graph/access/distributed_rows.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/graph/derived/sides.hpp>
#include <kith/graph/derived/signs.hpp>
#include <kith/metrics/objective.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <vector>

namespace kith::detail {

/// Of a layer's weight or a node's size, so that no product of those overflows.
inline constexpr double max_factor = 1e15;

KITH_DETAIL_COLD inline void check_objective(const quality_options& o) {
    check_range("resolution", o.resolution, 0);
    const bool cpm = o.objective == objective::cpm;
    if (o.use_direction && (cpm || o.signed_weights || o.bipartite)) {
        throw argument_error(
            phrase("`use_direction` cannot be combined with ", cpm           ? "the objective cpm"
                                                               : o.bipartite ? "`bipartite`"
                                                                             : "`signed`"));
    }
    if (o.signed_weights && o.bipartite && !cpm) {
        throw argument_error(
            phrase("`signed` cannot be combined with `bipartite`, except under the objective cpm"));
    }
}

enum class layering : std::uint8_t { single, multiplex, slices };

/// Checks the options that have a value for each node or layer, or that need layers.
KITH_DETAIL_COLD inline void check_extents(const quality_options& o, node_id n,
                                           layering kind = layering::single,
                                           std::size_t layers = 0) {
    if (o.coupling && kind != layering::slices) {
        throw argument_error(phrase("`coupling` applies only to `slices`"));
    }
    check_range("coupling", o.coupling.value_or(0), 0, max_weight);
    if (!o.layer_weights.empty() && o.layer_weights.size() != layers) {
        throw argument_error(kind == layering::multiplex
                                 ? phrase("`layer_weights` has ", o.layer_weights.size(),
                                          " values for ", layers, " layers")
                                 : phrase("`layer_weights` applies only to `multiplex`"));
    }
    for (const double weight : o.layer_weights) {
        check_range("each of `layer_weights`", weight, -max_factor, max_factor);
    }
    if (!o.node_sizes.empty() && o.node_sizes.size() != n) {
        throw argument_error(
            phrase("`node_sizes` has ", o.node_sizes.size(), " values for ", n, " nodes"));
    }
    for (const double size : o.node_sizes) {
        check_range("each of `node_sizes`", size, 0, max_factor);
    }
}

inline double size_of(node_id v, const quality_options& o) {
    return o.node_sizes.empty() ? 1 : o.node_sizes[v];
}

/// What the penalty multiplies: two masses a node. They are out and in, left and right, or
/// positive and negative, or else the second is 0.
struct node_masses {
    enum class kind : std::uint8_t { single, crossed, opposed };

    kind form = kind::single;
    buffer<std::array<double, 2>> of;
    std::array<double, 2> totals{};
    double total_weight = 0; // 2m

    [[nodiscard]] double positive_total() const { return total_weight > 0 ? total_weight : 1; }
};

inline node_masses::kind form_of_masses(const quality_options& o, bool directed_graph) {
    using enum node_masses::kind;
    return o.bipartite || (o.use_direction && directed_graph)  ? crossed
           : o.signed_weights && o.objective != objective::cpm ? opposed
                                                               : single;
}

/// What the penalty at resolution 1 rises by, as a weight, if sets of nodes with these masses join.
inline double weight_by_chance(const std::array<double, 2>& a, const std::array<double, 2>& b,
                               const node_masses& all, objective wanted) {
    const auto times = [&](double x, double y, double whole) {
        return wanted == objective::cpm ? x * y : whole > 0 ? x / whole * y : 0;
    };
    return all.form == node_masses::kind::crossed
               ? times(a[0], b[1], all.total_weight / 2) + times(a[1], b[0], all.total_weight / 2)
               : times(a[0], b[0], all.totals[0]) - times(a[1], b[1], all.totals[1]);
}

/// `edges` is g's undirected form, in which the weights of opposite arcs add up if g's direction is
/// used.
KITH_DETAIL_IF_USED
KITH_DETAIL_COLD node_masses masses_of(const graph_view& g, const graph_view& edges,
                                       const quality_options& o, thread_team& team) {
    using enum node_masses::kind;
    const node_id n = g.nodes;
    const bool cpm = o.objective == objective::cpm;
    const bool directed = o.use_direction && g.directed;
    const auto sides = o.bipartite ? two_sides(edges) : std::vector<std::uint8_t>();
    node_masses masses{form_of_masses(o, g.directed), buffer<std::array<double, 2>>(n)};
    masses.total_weight = sum_rows(edges, team, [&](node_id v) {
        std::array<double, 2>& own = masses.of[v] = volumes_by_sign(edges, v);
        const double volume = own[0] + own[1];
        if (directed) {
            double sent = 0;
            kith::for_each_arc(g, v, [&](node_id, double weight) { sent += weight; });
            own = {sent, std::max(volume - sent, 0.0)};
        } else if (masses.form != opposed) {
            own = {};
            own[o.bipartite ? sides[v] : 0] = cpm ? size_of(v, o) : volume;
        }
        return volume;
    });
    pool_by_node(edges, masses.of);
    for (const std::size_t i : {0U, 1U}) {
        masses.totals[i] = parallel_sum(team, n, [&](node_id v) { return masses.of[v][i]; });
    }
    return masses;
}

/// The weight from v to its own community. Over all nodes, that counts each such edge twice.
inline double inner_weight_at(const graph_view& edges, std::span<const node_id> labels, node_id v) {
    double sum = 0;
    kith::for_each_arc(edges, v, [&, own = labels[v]](node_id u, double w) {
        sum += (u == v ? 2 * w : w) * static_cast<int>(labels[u] == own);
    });
    return sum;
}

KITH_DETAIL_IF_USED
KITH_DETAIL_COLD double inner_weight(const graph_view& edges, const partition& p,
                                     thread_team& team) {
    return sum_rows(edges, team, [&](node_id v) { return inner_weight_at(edges, p.labels(), v); });
}

/// `inner` is twice the weight of the edges within communities.
KITH_DETAIL_IF_USED
KITH_DETAIL_OUT_OF_LINE double quality_of(const partition& p, double inner,
                                          const node_masses& masses, const quality_options& o) {
    using enum node_masses::kind;
    buffer<std::array<double, 2>> sums(p.community_count(), {0, 0});
    for (node_id v = 0; v < p.node_count(); ++v) {
        sums[p[v]] = {sums[p[v]][0] + masses.of[v][0], sums[p[v]][1] + masses.of[v][1]};
    }
    const auto over = [](double part, double whole) { return whole > 0 ? part / whole : 0; };
    const double all = masses.total_weight;
    double penalty = 0;
    for (const auto [a, b] : sums) {
        if (o.objective == objective::cpm) {
            penalty += masses.form == crossed ? a * b : a * (a - 1) / 2;
        } else if (masses.form == crossed) {
            penalty += 4 * over(a, all) * over(b, all);
        } else {
            penalty += (over(a, masses.totals[0]) * over(a, all)) -
                       (over(b, masses.totals[1]) * over(b, all));
        }
    }
    return (o.objective == objective::cpm ? inner / 2 : over(inner, all)) -
           (o.resolution * penalty);
}

/// Checks g and the options, and returns body(g's view, the undirected form that the objective
/// needs, team).
template <class Body>
auto with_edges_for(const graph_source& g, const quality_options& o, const Body& body) {
    check_objective(o);
    return with_view(g, {.threads = o.threads, .signs = o.signed_weights},
                     [&](const graph_view& arcs, thread_team& team) {
                         if (!arcs.directed) {
                             return body(arcs, arcs, team);
                         }
                         const bool each_counts = o.use_direction && !arcs.is_weighted();
                         const csr_graph edges = copy_arcs(
                             arcs, each_counts ? arc_copy::as_parallel_edges : arc_copy::as_edges,
                             arcs.is_weighted(), team);
                         return body(arcs, edges, team);
                     });
}

} // namespace kith::detail
