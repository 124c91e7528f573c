// Small layers for each objective, and the layered objectives as sums of slow_quality.
#pragma once

#include "support/objectives.hpp"

#include <kith/graph/convert.hpp>

#include <cmath>
#include <vector>

namespace kith::test {

/// Each layer lacks two more of the last nodes.
inline std::vector<csr_graph> layers_to_suit(const quality_options& o, node_id count, node_id n) {
    std::vector<csr_graph> layers;
    for (node_id layer = 0; layer < count; ++layer) {
        layers.push_back(graph_to_suit(o, layer, n - (2 * layer), 3 * n));
        layers.back().add_isolated_nodes(2 * layer);
    }
    return layers;
}

/// Before the division by m.
inline double slow_term(const csr_graph& g, const partition& p, const quality_options& o) {
    double weight = 0;
    detail::for_each_edge(g, [&](node_id, node_id, double w) { weight += std::abs(w); });
    return slow_quality(g, p, o) * (o.objective == objective::cpm ? 1 : weight);
}

inline double slow_multiplex(const std::vector<csr_graph>& layers, const partition& p,
                             const quality_options& o) {
    double sum = 0;
    for (std::size_t layer = 0; layer < layers.size(); ++layer) {
        sum += o.layer_weights[layer] * slow_term(layers[layer], p, o);
    }
    return sum;
}

/// For layers_to_suit. A node that a slice lacks is alone there.
inline double slow_slices(const std::vector<csr_graph>& slices, const partition& p,
                          const quality_options& o) {
    const node_id n = slices[0].node_count();
    std::vector<node_id> before;
    double sum = 0;
    for (node_id s = 0, copy = 0; s < slices.size(); ++s) {
        std::vector<node_id> labels(n);
        for (node_id v = 0; v < n; ++v) {
            labels[v] = v < n - (2 * s) ? p[copy++] : none - (s * n) - v;
            sum += s != 0 && labels[v] == before[v] ? *o.coupling : 0;
        }
        sum += slow_term(slices[s], partition(labels), o);
        before = labels;
    }
    return sum;
}

} // namespace kith::test
