// One partition for several kinds of edge (Mucha and others). Leiden runs on the sum of the layers,
// and each layer keeps a null model of its own.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detect/leiden.hpp>
#include <kith/metrics/layered_quality.hpp>

#include <cstdint>
#include <initializer_list>
#include <vector>

namespace kith {

/// What kith::multiplex found, and its score in each layer.
struct multiplex_result : run_report, layered_scores {
    kith::partition partition;           ///< a node has the same community in all layers
    std::vector<kith::partition> levels; ///< as in leiden_result
    std::vector<std::uint32_t> labels;   ///< as in lpa_result
};

namespace detail {
KITH_DETAIL_ON_DEMAND multiplex_result run_multiplex(const layered_graph& layers,
                                                     const leiden_options& options);
} // namespace detail

/// Maximises kith::multiplex_quality, with every option of kith::leiden but split_above. A pass
/// costs about O(n + m) if each node is in few layers. The layers are copied. With one layer, the
/// partition is kith::leiden's. Throws as that does, and argument_error if the graphs' node counts
/// differ.
template <graph_list Layers = std::initializer_list<csr_graph>>
multiplex_result multiplex(const Layers& layers, const leiden_options& options = {}) {
    const layered_graph& layered = detail::as_layered(layers, options);
    return detail::noting_mirrored(detail::run_multiplex(layered, options), layered.is_mirrored());
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_LEIDEN)
#include <kith/engine/objectives/layers.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace kith::detail {

/// The layers' weights as shares of the largest, which changes no partition's rank.
inline std::vector<double> layer_shares(const layered_graph& layers, const leiden_options& o) {
    std::vector<double> shares = o.layer_weights;
    double largest = shares.empty() ? 1 : 0;
    std::ranges::for_each(shares, [&](double w) { largest = std::max(largest, std::abs(w)); });
    require(largest > 0, "`layer_weights` gives every layer 0, which leaves nothing to maximise");
    shares.resize(layers.layer_count(), 1);
    std::ranges::for_each(shares, [&](double& share) { share /= largest; });
    return shares;
}

/// `arcs` and `edges` are of the copies.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER leiden_result leiden_on_layers(const layered_graph& layers,
                                                  const graph_view& arcs, const graph_view& edges,
                                                  const leiden_options& o, const run_context& run) {
    thread_team& team = run.team();
    const std::vector<double> shares = layer_shares(layers, o);
    const csr_graph sum = add_layers(layers, edges, shares, team);
    // Under CPM the layers have one null model, and so has a single layer.
    const bool cpm = o.objective == objective::cpm;
    if (cpm || (shares.size() == 1 && shares[0] > 0)) {
        const double all = std::accumulate(shares.begin(), shares.end(), 0.0);
        require(all > -tolerance, "under the objective cpm, the sum of `layer_weights` must not be "
                                  "negative");
        leiden_options plain = o;
        plain.resolution *= std::max(all, 0.0);
        plain.signed_weights = o.signed_weights || sum.is_signed();
        const bool directed = o.use_direction && arcs.directed;
        const csr_graph sum_of_arcs = directed ? add_layers(layers, arcs, {}, team) : csr_graph();
        return leiden_on(directed ? sum_of_arcs : sum, sum, plain, run);
    }
    const quality_options goal = objective_of(o);
    const starting_labels start(sum.node_count(), o.labels, o.fixed);
    level base{sum, as_any(layered_objective(layers, {layers, arcs, edges, goal, team},
                                             layering::multiplex, shares, 0, false))};
    // A pass costs as much as one over all the layers, however small their sum is.
    hierarchy_found found =
        optimise(base, start, o, run, free_passes(edges, {.plan = plan_for(o.effort)}, team));
    leiden_result result{found, found.levels.back(), std::move(found.levels)};
    result.labels = start.carried_by(result.partition);
    return result;
}

KITH_DETAIL_ON_DEMAND multiplex_result run_multiplex(const layered_graph& layers,
                                                     const leiden_options& options) {
    const quality_options goal = objective_of(options);
    check_extents(goal, layers.node_count(), layering::multiplex, layers.layer_count());
    refuse_beside("multiplex", {{"split_above", options.split_above.has_value()}});
    leiden_result found = with_edges_for(
        source_of(layers.stacked()), goal,
        [&](const graph_view& arcs, const graph_view& edges, thread_team& team) {
            return leiden_on_layers(layers, arcs, edges, options,
                                    run_context(team, options.stop, options.progress));
        });
    return {found, measure_multiplex(layers, found.partition, goal), std::move(found.partition),
            std::move(found.levels), std::move(found.labels)};
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
