// Communities through time (Mucha and others). A node has a copy in each slice where it has edges,
// which the coupling joins to its next copy. Leiden runs on all the copies at once, and each slice
// keeps a null model of its own.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/events.hpp>
#include <kith/detect/leiden.hpp>
#include <kith/metrics/layered_quality.hpp>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <vector>

namespace kith {

/// The communities at one time.
struct slice_communities {
    std::vector<node_id> nodes;            ///< those that have edges in the slice, in rising order
    std::vector<community_id> communities; ///< of those; a number means one community in all slices
    /// Since the slice before. A community that is only absent for a while neither dies nor is
    /// born.
    std::vector<community_event> events;

    /// kith::none for a node that has no edges in the slice.
    [[nodiscard]] community_id community_of(node_id v) const {
        const auto at = std::lower_bound(nodes.begin(), nodes.end(), v);
        return at == nodes.end() || *at != v
                   ? none
                   : communities[static_cast<std::size_t>(at - nodes.begin())];
    }
};

/// What kith::slices found, and its score in each slice.
struct slices_result : run_report, layered_scores {
    kith::partition partition; ///< the communities of all slices, end to end
    /// The same communities slice by slice, in the order of time.
    std::vector<slice_communities> slices;
};

namespace detail {
KITH_DETAIL_ON_DEMAND slices_result run_slices(const layered_graph& layers,
                                               const leiden_options& options);
} // namespace detail

/// Maximises kith::slices_quality over graphs in the order of time. Time and memory follow the
/// edges of all slices together, which are copied. With one slice, the communities are
/// kith::leiden's. It takes that method's options, except for a start, limits and split_above.
/// Throws as kith::multiplex does.
template <graph_list Slices = std::initializer_list<csr_graph>>
slices_result slices(const Slices& graphs, const leiden_options& options = {}) {
    const layered_graph& layered = detail::as_layered(graphs, options);
    return detail::noting_mirrored(detail::run_slices(layered, options), layered.is_mirrored());
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_LEIDEN)
#include <kith/engine/multilevel/timeline.hpp>
#include <kith/engine/objectives/layers.hpp>
#include <kith/graph/derived/coupling.hpp>

#include <utility>

namespace kith::detail {

/// `arcs` and `edges` are of the copies, and so is the partition.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER leiden_result leiden_on_slices(const layered_graph& layers,
                                                  const graph_view& arcs, const graph_view& edges,
                                                  const leiden_options& o, const run_context& run) {
    thread_team& team = run.team();
    const quality_options goal = objective_of(o);
    coupled_graph joined;
    level base = [&] {
        const layer_terms<if_used> terms(layers, arcs, edges, goal, team);
        joined = coupled(layers, edges, coupling_for(edges, terms.total_weight(), goal), team);
        return level{joined.graph,
                     as_any(layered_objective(layers, terms, layering::slices, {}, joined.added,
                                              o.objective == objective::cpm))};
    }();
    hierarchy_found found = optimise(base, starting_labels(edges.nodes, {}, {}), o, run);
    return {found, std::move(found.levels.back()), {}};
}

KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER leiden_result leiden_on_one_slice(const layered_graph& layers,
                                                     leiden_options o) {
    o.coupling = {};
    leiden_result found = run_leiden(source_of(flattened(layers, o.threads)), o);
    std::vector<community_id> labels;
    for (const node_id v : layers.nodes_in(0)) {
        labels.push_back(found.partition[v]);
    }
    found.partition = partition(labels);
    return found;
}

KITH_DETAIL_ON_DEMAND slices_result run_slices(const layered_graph& layers,
                                               const leiden_options& options) {
    const quality_options goal = objective_of(options);
    check_extents(goal, layers.node_count(), layering::slices);
    refuse_beside("slices", {{"start", !options.labels.empty() || !options.fixed.empty()},
                             {"max_size", options.max_size.has_value()},
                             {"min_size", options.min_size.has_value()},
                             {"k", options.k.has_value()},
                             {"split_above", options.split_above.has_value()}});
    const auto on_copies = [&](const graph_view& arcs, const graph_view& edges, thread_team& team) {
        return leiden_on_slices(layers, arcs, edges, options,
                                run_context(team, options.stop, options.progress));
    };
    leiden_result found = layers.layer_count() == 1
                              ? leiden_on_one_slice(layers, options)
                              : with_edges_for(source_of(layers.stacked()), goal, on_copies);
    if (options.coupling == 0.0) {
        found.partition = matched_in_time(layers, found.partition);
    }
    slices_result result{
        found, measure_slices(layers, found.partition, goal), std::move(found.partition), {}};
    std::vector<std::vector<community_event>> events = events_in_time(layers, result.partition);
    for (std::size_t s = 0; s < layers.layer_count(); ++s) {
        const std::span<const node_id> nodes = layers.nodes_in(s);
        const auto own = result.partition.labels().subspan(layers.first_copy(s), nodes.size());
        result.slices.push_back(
            {{nodes.begin(), nodes.end()}, {own.begin(), own.end()}, std::move(events[s])});
    }
    return result;
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
