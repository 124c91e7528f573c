// The map equation (Rosvall and Bergstrom): the bits a step that it takes to describe a random
// walk, with one codebook for the communities and one within each. With f(x) = x log2 x, it is
//
//   f(all entries) - sum of f(a node's visits)
//                  + sum over communities of f(exits + visits) - f(exits) - f(entries)
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/graph/access/source.hpp>

namespace kith {

/// Which walk kith::codelength describes.
struct codelength_options {
    bool use_direction = false; ///< if not, a directed graph is taken in its undirected form
    unsigned threads = 0;
};

namespace detail {

struct walk_flow;

KITH_DETAIL_ON_DEMAND double codelength_of(const graph_view& edges, const walk_flow& flow,
                                           const partition& p, thread_team& team);

KITH_DETAIL_ON_DEMAND double measure_codelength(const graph_source& g, const partition& p,
                                                const codelength_options& options);

} // namespace detail

/// The two-level codelength in bits a step, as Infomap gives it; lower is better. A walk follows
/// edges by their weights. Along arcs it also jumps, at 15% of its steps, to an arc drawn by
/// weight, and those jumps are not described. A graph without edges scores 0. Throws argument_error
/// if p is not over g's nodes, and graph_error for a bad graph.
template <graph G>
double codelength(const G& g, const partition& p, const codelength_options& options = {}) {
    return detail::measure_codelength(detail::source_of(g), p, options);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/metrics/terms/flow.hpp>

#include <algorithm>
#include <cmath>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND double codelength_of(const graph_view& edges, const walk_flow& flow,
                                           const partition& p, thread_team& team) {
    struct community {
        double visits;
        double surplus;
        double border;
    };
    const auto f = [](double x) { return x > 0 ? x * std::log2(x) : 0; };
    const buffer<double> leaving = weights_leaving(edges, p.labels(), team);
    buffer<community> communities(p.community_count(), {0, 0, 0});
    for (node_id v = 0; v < edges.nodes; ++v) {
        community& c = communities[p[v]];
        c = {c.visits + flow.visits[v], c.surplus + flow.surplus[v],
             c.border + (leaving[v] / flow.whole)};
    }
    double length = -parallel_sum(team, edges.nodes, [&](node_id v) { return f(flow.visits[v]); });
    double entries = 0;
    for (const auto [visits, surplus, border] : communities) {
        const double exits = std::clamp((border - surplus) / 2, 0.0, border);
        length += f(exits + visits) - f(exits) - f(border - exits);
        entries += border - exits;
    }
    return std::max(length + f(entries), 0.0);
}

KITH_DETAIL_ON_DEMAND double measure_codelength(const graph_source& g, const partition& p,
                                                const codelength_options& options) {
    check_same_nodes(g.view.nodes, p.node_count(), "the graph and the partition");
    return with_flow(g, options.use_direction, options.threads,
                     [&](const graph_view& edges, const walk_flow& flow, thread_team& team) {
                         return codelength_of(edges, flow, p, team);
                     });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
