// Modularity (Newman and Girvan; Leicht and Newman for directed graphs): the share of the weight
// that lies inside communities, less the share expected if edges kept only their ends' degrees.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/graph/access/source.hpp>

#include <cstdint>
#include <span>

namespace kith {

/// The scale at which kith::modularity judges communities.
struct modularity_options {
    double resolution = 1; ///< scales the expected share: more favours smaller communities
    unsigned threads = 0;
};

namespace detail {

inline double modularity_from(double inside, double total, std::span<const double> sent,
                              std::span<const double> received, double resolution) {
    if (total == 0) {
        return 0;
    }
    double expected = 0;
    for (std::size_t c = 0; c < sent.size(); ++c) {
        expected += (sent[c] / total) * (received[c] / total);
    }
    return (inside / total) - (resolution * expected);
}

/// Labels must be below `label_count`.
KITH_DETAIL_ON_DEMAND double modularity_of(const graph_view& g,
                                           std::span<const community_id> labels,
                                           std::size_t label_count, double resolution,
                                           thread_team& team);

KITH_DETAIL_IF_USED
double modularity_of(const graph_view& g, const partition& p, thread_team& team) {
    return modularity_of(g, p.labels(), p.community_count(), 1, team);
}

KITH_DETAIL_ON_DEMAND double measure_modularity(const graph_source& g, const partition& p,
                                                const modularity_options& options);

} // namespace detail

/// The modularity of p, in O(n + m). Uses weights, and the directed form on a directed graph. An
/// undirected self-loop adds twice its weight to its node's degree. A graph without edges scores 0.
///
/// Throws argument_error if p is not over g's nodes, and graph_error for a bad graph.
template <graph G>
double modularity(const G& g, const partition& p, const modularity_options& options = {}) {
    return detail::measure_modularity(detail::source_of(g), p, options);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_MODULARITY)
#include <kith/detail/arguments.hpp>
#include <kith/graph/access/distributed_rows.hpp>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND double modularity_of(const graph_view& g,
                                           std::span<const community_id> labels,
                                           std::size_t label_count, double resolution,
                                           thread_team& team) {
    const node_id n = kith::node_count(g);
    const bool directed = kith::is_directed(g);
    const double loop_factor = directed ? 1 : 2;
    const bool by_size = !kith::is_weighted(g) && !g.has_loops && g.offsets != nullptr;
    buffer<double> sent_by(by_size ? 0 : n); // the rows' sizes need no copy
    const double inside = sum_rows(g, team, [&](node_id v) {
        prefetch_labels(g, v + std::min(2U, n - 1 - v), labels.data());
        double sent = 0;
        double kept = 0;
        const community_id own = labels[v];
        if (!kith::is_weighted(g)) { // whole numbers add up sooner
            std::uint64_t loops = 0;
            std::uint64_t alike = 0;
            kith::for_each_arc(g, v, [&](node_id u, double) {
                loops += static_cast<std::uint64_t>(u == v && !directed);
                alike += static_cast<std::uint64_t>(labels[u] == own);
            });
            if (!by_size) {
                sent_by[v] = static_cast<double>(listed_count(g, v) + loops);
            }
            return static_cast<double>(alike + loops);
        }
        kith::for_each_arc(g, v, [&](node_id u, double weight) {
            weight *= u == v ? loop_factor : 1;
            sent += weight;
            kept += weight * static_cast<double>(labels[u] == own);
        });
        sent_by[v] = sent;
        return kept;
    });
    pool_by_node(g, sent_by);

    buffer<double> sent(label_count, 0);
    buffer<double> received(directed ? label_count : 0, 0);
    double total = 0;
    for (node_id v = 0; v < n; ++v) {
        const double own = by_size ? static_cast<double>(listed_count(g, v)) : sent_by[v];
        sent[labels[v]] += own;
        total += own;
        if (directed) {
            kith::for_each_arc(g, v, [&](node_id u, double w) { received[labels[u]] += w; });
        }
    }
    return modularity_from(inside, total, sent, directed ? received : sent, resolution);
}

KITH_DETAIL_ON_DEMAND double measure_modularity(const graph_source& g, const partition& p,
                                                const modularity_options& options) {
    check_range("resolution", options.resolution, 0);
    check_same_nodes(g.view.nodes, p.node_count(), "the graph and the partition");
    return with_view(g, {options.threads}, [&](const graph_view& view, thread_team& team) {
        return modularity_of(view, p.labels(), p.community_count(), options.resolution, team);
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
