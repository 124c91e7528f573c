// What Leiden maximises. Each objective is the weight inside communities, less the resolution times
// a penalty for each community:
//
//   modularity   volume^2 / 4m
//     directed   out * in / m                                     (Leicht and Newman)
//     bipartite  left volume * right volume / m                   (Barber)
//     signed     positive volume^2 / 4m+ - negative volume^2 / 4m-  (Gomez, Jensen and Arenas)
//   CPM          size * (size - 1) / 2                            (Traag, Van Dooren and Nesterov)
//     bipartite  left size * right size
//
// The modularities are then divided by m, the sum of the weights without their signs.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detail/arguments.hpp>
#include <kith/graph/convert.hpp>
#include <kith/graph/sides.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <vector>

namespace kith {

enum class objective : std::uint8_t { modularity, cpm };

struct quality_options {
    kith::objective objective = objective::modularity;
    double resolution = 1;
    bool signed_weights = false; ///< whether weights may be negative
    /// Whether edges run between two sides. Each component's first node is on the left.
    bool bipartite = false;
    bool use_direction = false; ///< if not, a directed graph is taken in its undirected form
    unsigned threads = 0;
};

namespace detail {

inline void check_objective(const quality_options& o) {
    check_range("resolution", o.resolution, 0);
    const bool cpm = o.objective == objective::cpm;
    if (o.use_direction && (cpm || o.signed_weights || o.bipartite)) {
        throw argument_error(
            message("use_direction cannot be combined with ", cpm           ? "the objective cpm"
                                                              : o.bipartite ? "bipartite"
                                                                            : "signed"));
    }
    if (o.signed_weights && o.bipartite && !cpm) {
        throw argument_error(
            "signed cannot be combined with bipartite, except under the objective cpm");
    }
}

/// What the penalty multiplies: two masses a node. They are out and in, left and right, or
/// positive and negative, or else the second is 0.
struct node_masses {
    enum class kind : std::uint8_t { single, crossed, opposed };

    kind form = kind::single;
    buffer<std::array<double, 2>> of;
    std::array<double, 2> totals{};
    double total_weight = 0; // 2m
};

/// `edges` is g's undirected form, in which the weights of opposite arcs add up if g's direction is
/// used.
template <class G, class Edges>
node_masses masses_of(const G& g, const Edges& edges, const quality_options& o, thread_team& team) {
    using enum node_masses::kind;
    const node_id n = kith::node_count(g);
    const bool cpm = o.objective == objective::cpm;
    const bool directed = o.use_direction && kith::is_directed(g);
    const auto sides =
        o.bipartite ? two_sides(edges, std::identity()) : std::vector<std::uint8_t>();
    node_masses masses{o.bipartite || directed    ? crossed
                       : o.signed_weights && !cpm ? opposed
                                                  : single,
                       buffer<std::array<double, 2>>(n)};
    masses.total_weight = sum_rows(edges, team, [&](node_id v) {
        std::array<double, 2>& own = masses.of[v] = {};
        kith::for_each_arc(edges, v, [&](node_id u, double w) {
            own[w < 0 ? 1 : 0] += std::abs(u == v ? 2 * w : w);
        });
        const double volume = own[0] + own[1];
        if (directed) {
            own[0] = 0;
            kith::for_each_arc(g, v, [&](node_id, double weight) { own[0] += weight; });
            own[1] = std::max(volume - own[0], 0.0);
        } else if (masses.form != opposed) {
            own = {};
            own[o.bipartite ? sides[v] : 0] = cpm ? 1 : volume;
        }
        return volume;
    });
    pool_by_node(edges, masses.of);
    for (const std::size_t i : {0U, 1U}) {
        masses.totals[i] = parallel_sum(team, n, [&](node_id v) { return masses.of[v][i]; });
    }
    return masses;
}

template <class Edges>
double quality_of(const Edges& edges, const partition& p, const node_masses& masses,
                  const quality_options& o, thread_team& team) {
    using enum node_masses::kind;
    const double inner = sum_rows(edges, team, [&](node_id v) {
        double sum = 0;
        kith::for_each_arc(edges, v, [&](node_id u, double w) {
            sum += (u == v ? 2 * w : w) * static_cast<double>(p[u] == p[v]);
        });
        return sum;
    });
    std::vector<std::array<double, 2>> sums(p.community_count());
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

/// Checks g and the options, and returns body(the undirected form that the objective needs, team).
template <class G, class Body>
auto with_edges_for(const G& g, const quality_options& o, const Body& body) {
    check_objective(o);
    return with_checked(
        g, o.threads,
        [&](thread_team& team) {
            if constexpr (may_be_directed<G>) {
                if (kith::is_directed(g)) {
                    const csr_graph edges = copy_arcs(
                        g, arc_copy::as_edges, kith::is_weighted(g) || o.use_direction, team);
                    return body(static_cast<copy_seen_as<G>>(edges), team);
                }
            }
            return body(g, team);
        },
        o.signed_weights);
}

} // namespace detail

/// The value of one of Leiden's objectives, in O(n + m); higher is better. A self-loop is inside
/// its community. Throws argument_error for options that clash or a partition of other nodes, and
/// graph_error for a bad graph, or one that is not bipartite as was said.
template <graph G>
double quality(const G& g, const partition& p, const quality_options& options = {}) {
    detail::check_same_nodes(kith::node_count(g), p.node_count(), "the graph and the partition");
    return detail::with_edges_for(g, options, [&](const auto& edges, detail::thread_team& team) {
        return detail::quality_of(edges, p, detail::masses_of(g, edges, options, team), options,
                                  team);
    });
}

} // namespace kith
