// What kith::multiplex and kith::slices maximise. Each layer has a term: an objective of
// quality.hpp with the layer's own null model, before any division by the layer's weight m.
//
//   multiplex   sum of weight * term
//   slices      sum of terms + coupling * the times that a node stays in its community
//
// The modularities are then divided by the most that the edges and couplings could give.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/graph/layered_graph.hpp>
#include <kith/metrics/objective.hpp>

#include <initializer_list>
#include <vector>

namespace kith {

/// How well communities fit layers or slices, together and one by one.
struct layered_scores {
    double quality = 0; ///< the value of the objective
    /// Of each layer or slice alone, at resolution 1. It is signed or directed if the objective is.
    std::vector<double> layer_modularity;
    double modularity = 0; ///< the mean of those, in which each counts by the weight of its edges
    double coupling = 0;   ///< of slices: the one that was given, or else the default
};

namespace detail {
KITH_DETAIL_ON_DEMAND layered_scores measure_multiplex(const layered_graph& layers,
                                                       const partition& p,
                                                       const quality_options& options);
KITH_DETAIL_ON_DEMAND layered_scores measure_slices(const layered_graph& slices, const partition& p,
                                                    const quality_options& options);
} // namespace detail

/// Scores one partition of the nodes in all layers, in O(n + m). Throws as kith::quality does.
template <graph_list Layers = std::initializer_list<csr_graph>>
layered_scores multiplex_quality(const Layers& layers, const partition& p,
                                 const quality_options& options = {}) {
    return detail::measure_multiplex(detail::as_layered(layers, options), p, options);
}

/// The same for slices. `p` has a community for each node that has edges in the first slice, then
/// for each in the second, and so on, as the partition of kith::slices does.
template <graph_list Slices = std::initializer_list<csr_graph>>
layered_scores slices_quality(const Slices& slices, const partition& p,
                              const quality_options& options = {}) {
    return detail::measure_slices(detail::as_layered(slices, options), p, options);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/metrics/quality.hpp>
#include <kith/metrics/terms/layer_terms.hpp>

#include <cmath>
#include <numeric>

namespace kith::detail {

/// The layer's part of the copies' labels. `numbers` is all kith::none before and after.
inline partition layer_part(std::span<const node_id> labels, buffer<node_id>& numbers) {
    buffer<node_id> own(labels.size());
    community_id count = 0;
    for (std::size_t i = 0; i < labels.size(); ++i) {
        node_id& number = numbers[labels[i]];
        own[i] = number = number == none ? count++ : number;
    }
    std::ranges::for_each(labels, [&](node_id label) { numbers[label] = none; });
    return {std::move(own), count};
}

KITH_DETAIL_IF_USED
KITH_DETAIL_COLD layered_scores score_layers(const layered_graph& layers, const partition& p,
                                             layering kind, const quality_options& o) {
    check_extents(o, layers.node_count(), kind,
                  kind == layering::slices ? 0 : layers.layer_count());
    const auto score = [&](const graph_view& arcs, const graph_view& edges, thread_team& team) {
        const bool sliced = kind == layering::slices;
        const bool cpm = o.objective == objective::cpm;
        const auto labels = tabulate(team, edges.nodes, [&](node_id copy) {
            return p[sliced ? copy : layers.node_of(copy)];
        });
        const auto inner = tabulate_rows(
            edges, team, [&](node_id copy) { return inner_weight_at(edges, labels, copy); });
        const quality_options usual{.signed_weights = o.signed_weights,
                                    .use_direction = o.use_direction};
        const layer_terms<if_used> terms(layers, arcs, edges, o, team);
        const layer_terms<if_used> volumes(layers, arcs, edges, usual, team);
        const double all_nodes = cpm && !sliced ? quality_of(p, 0, terms.of_all_nodes(), o) : 0;

        layered_scores scores;
        double most = 0;
        buffer<node_id> numbers(p.community_count(), none);
        for (std::size_t layer = 0; layer < layers.layer_count(); ++layer) {
            const node_id first = layers.first_copy(layer);
            const std::size_t count = layers.nodes_in(layer).size();
            const partition part = layer_part({labels.data() + first, count}, numbers);
            const double inside =
                std::accumulate(inner.data() + first, inner.data() + first + count, 0.0);
            const node_masses masses = terms.of_layer(layer);
            const double weight = masses.total_weight / 2;
            const double term = cpm && !sliced
                                    ? (inside / 2) + all_nodes
                                    : quality_of(part, inside, masses, o) * (cpm ? 1 : weight);
            scores.quality += weight_of_layer(layer, o) * term;
            most += std::abs(weight_of_layer(layer, o)) * weight;
            scores.layer_modularity.push_back(
                quality_of(part, inside, volumes.of_layer(layer), usual));
            scores.modularity +=
                weight > 0 ? scores.layer_modularity.back() * (2 * weight / terms.total_weight())
                           : 0;
        }
        if (sliced) {
            scores.coupling = coupling_for(edges, terms.total_weight(), o);
            const buffer<node_id> next = next_copies(layers);
            for (node_id copy = 0; copy < next.size(); ++copy) {
                most += next[copy] != none ? scores.coupling : 0;
                scores.quality +=
                    next[copy] != none && p[copy] == p[next[copy]] ? scores.coupling : 0;
            }
        }
        scores.quality /= cpm || most == 0 ? 1 : most;
        return scores;
    };
    return with_edges_for(source_of(layers.stacked()), o, score);
}

KITH_DETAIL_ON_DEMAND layered_scores measure_multiplex(const layered_graph& layers,
                                                       const partition& p,
                                                       const quality_options& options) {
    check_same_nodes(layers.node_count(), p.node_count(), "the layers and the partition");
    return score_layers(layers, p, layering::multiplex, options);
}

KITH_DETAIL_ON_DEMAND layered_scores measure_slices(const layered_graph& slices, const partition& p,
                                                    const quality_options& options) {
    check_same_nodes(slices.stacked().node_count(), p.node_count(), "the slices and the partition");
    return score_layers(slices, p, layering::slices, options);
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
