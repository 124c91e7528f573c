// Link clustering (Ahn, Bagrow and Lehmann): clusters the edges, and puts each node in the
// communities of its edges. Edges that share a node are alike if their other ends are.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/run.hpp>

#include <optional>

namespace kith {

/// For kith::link_clustering, which needs no seed.
struct link_clustering_options {
    /// Edges that are at least this alike are joined. By default it is the one with the highest
    /// partition density, and the lowest of several.
    std::optional<double> threshold{};
    /// If given, half of two edges' similarity comes from the tags that each one's ends both hold.
    const tag_sets* tags = nullptr;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// What kith::link_clustering found.
struct link_clustering_result : run_report {
    /// A strength is the community's share of the node's edges. An edge that joined no other is a
    /// community only if one of its ends would have none, and an isolated node is one by itself.
    kith::cover cover;
    double threshold = 1;         ///< the least similarity that joined two clusters
    double partition_density = 0; ///< 1 if each cluster is a clique, and 0 if each is a tree
};

namespace detail {
KITH_DETAIL_ON_DEMAND link_clustering_result
run_link_clustering(const graph_source& g, const link_clustering_options& options);
} // namespace detail

/// Finds overlapping communities, each connected. A few rounds each take time in line with the sum
/// of the squared degrees, and the memory is O(m). At a node of over 1000 edges, only some pairs of
/// them are compared (see docs/methods.md). Weights, self-loops and direction play no part. Throws
/// graph_error for a bad graph or one of 2^32 - 1 nodes and edges, and argument_error for a
/// threshold outside [0, 1] or tags of other nodes.
template <graph G>
link_clustering_result link_clustering(const G& g, const link_clustering_options& options = {}) {
    return detail::run_link_clustering(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_LINK_CLUSTERING)
#include <kith/detail/label_sums.hpp>
#include <kith/engine/links/partition_density.hpp>
#include <kith/engine/start.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace kith::detail {

/// How many of the joins to make. Those of one similarity go together.
inline std::size_t joins_to_make(std::span<const edge_pair> joins,
                                 std::span<const double> densities,
                                 std::optional<double> threshold) {
    std::size_t best = 0;
    for (std::size_t made = 1; made <= joins.size(); ++made) {
        const double last = joins[made - 1].similarity;
        if ((made == joins.size() || joins[made].similarity < last) &&
            !(threshold ? clearly_above(*threshold, last, 1)
                        : clearly_above(densities[best], densities[made], 1))) {
            best = made;
        }
    }
    return best;
}

KITH_DETAIL_IF_USED
cover ends_of_clusters(const numbered_edges<if_used>& edges, std::span<const edge_pair> joins) {
    disjoint_sets clusters(edges.ends().size());
    std::vector<bool> joined(clusters.size());
    std::vector<bool> covered(edges.node_count());
    for (const edge_pair& pair : joins) {
        clusters.join(pair.low, pair.high);
        for (const edge_id e : {pair.low, pair.high}) {
            joined[e] = covered[edges.ends()[e][0]] = covered[edges.ends()[e][1]] = true;
        }
    }
    std::vector<membership> memberships;
    label_sums counts;
    buffer<edge_id> own;
    auto unused = static_cast<community_id>(clusters.size());
    for (node_id v = 0; v < edges.node_count(); ++v) {
        own.clear();
        for (const auto [u, e] : edges[v]) {
            own.push_back(joined[e] || !covered[v] || !covered[u] ? clusters.root(e) : none);
        }
        for (const auto [cluster, count] : counts.count(own, clusters.size())) {
            memberships.push_back({v, cluster, count});
        }
        if (own.empty()) {
            memberships.push_back({v, unused++});
        }
    }
    cover communities(edges.node_count(), std::move(memberships));
    communities.normalise();
    return communities;
}

KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER link_clustering_result cluster_links(const csr_graph& g,
                                                        const link_clustering_options& options,
                                                        const run_context& run) {
    if (g.edge_count() + g.node_count() >= none) {
        throw graph_error("link clustering takes fewer than 2^32 - 1 nodes and edges in all");
    }
    const numbered_edges<if_used> edges(g, options.tags);
    link_clustering_result result;
    buffer<edge_pair> joins = single_linkage<if_used>(edges, run).joins(result);
    const buffer<double> densities = partition_densities(edges, joins);
    joins.resize(joins_to_make(joins, densities, options.threshold));
    result.cover = ends_of_clusters(edges, joins);
    result.threshold = joins.empty() ? 1 : joins.back().similarity;
    result.partition_density = std::max(densities[joins.size()], 0.0);
    return result;
}

KITH_DETAIL_ON_DEMAND link_clustering_result
run_link_clustering(const graph_source& g, const link_clustering_options& options) {
    constexpr std::uint64_t passes = 64;
    check_range("threshold", options.threshold.value_or(0), 0, 1);
    check_rows("tags", options.tags, g.view.nodes);
    return run_on_sorted_rows(g, options, passes,
                              [&](const csr_graph& rows, const run_context& run) {
                                  return cluster_links(rows, options, run);
                              });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
