// The terms of the objectives of layered_quality.hpp.
#pragma once

#include <kith/graph/layered_graph.hpp>
#include <kith/metrics/terms/masses.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class layer_terms {
public:
    /// `arcs` and `edges` are of the copies, as with_edges_for gives them.
    KITH_DETAIL_COLD layer_terms(const layered_graph& layers, const graph_view& arcs,
                                 const graph_view& edges, const quality_options& o,
                                 thread_team& team)
        : layers_(&layers), options_(&o),
          copies_(masses_of(arcs, edges, {o.objective, 1, o.signed_weights, false, o.use_direction},
                            team)),
          volumes_(tabulate_rows(edges, team, [&](node_id copy) {
              const auto [friendly, hostile] = volumes_by_sign(edges, copy);
              return friendly + hostile;
          })) {
        if (o.bipartite) {
            const csr_graph all = add_layers(layers, edges, {}, team);
            sides_ = two_sides(graph_view(all));
        }
    }

    /// Twice the weight of all layers.
    [[nodiscard]] double total_weight() const { return copies_.total_weight; }

    /// Of the layer's copies.
    [[nodiscard]] KITH_DETAIL_COLD node_masses of_layer(std::size_t layer) const {
        node_masses masses = empty();
        node_id copy = layers_->first_copy(layer);
        for (const node_id v : layers_->nodes_in(layer)) {
            masses.total_weight += volumes_[copy];
            add(masses, v, copies_.of[copy++]);
        }
        return masses;
    }

    /// CPM's masses, of all the nodes.
    [[nodiscard]] KITH_DETAIL_COLD node_masses of_all_nodes() const {
        node_masses masses = empty();
        for (node_id v = 0; v < layers_->node_count(); ++v) {
            add(masses, v, {});
        }
        return masses;
    }

private:
    [[nodiscard]] node_masses empty() const {
        return {options_->bipartite ? node_masses::kind::crossed : copies_.form, {}};
    }

    void add(node_masses& masses, node_id v, std::array<double, 2> own) const {
        own[0] = options_->objective == objective::cpm ? size_of(v, *options_) : own[0];
        if (options_->bipartite && sides_[v] != 0) {
            std::swap(own[0], own[1]);
        }
        masses.of.push_back(own);
        masses.totals = {masses.totals[0] + own[0], masses.totals[1] + own[1]};
    }

    const layered_graph* layers_;
    const quality_options* options_;
    node_masses copies_;
    buffer<double> volumes_;
    std::vector<std::uint8_t> sides_;
};

inline double weight_of_layer(std::size_t layer, const quality_options& o) {
    return o.layer_weights.empty() ? 1 : o.layer_weights[layer];
}

/// The one that is given, or else the mean of the edges' weights without their signs.
inline double coupling_for(const graph_view& edges, double total_weight, const quality_options& o) {
    const arc_index loops = edges.sorted != nullptr ? edges.sorted->self_loop_count() : 0;
    return o.coupling.value_or(
        edges.entries == 0 ? 0 : total_weight / static_cast<double>(edges.entries + loops));
}

} // namespace kith::detail
