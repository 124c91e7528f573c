// The objectives of metrics/layered_quality.hpp.
#pragma once

#include <kith/engine/objectives/layered_pieces.hpp>
#include <kith/metrics/terms/layer_terms.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// The factor of a layer's column k, where masses are shares of their columns.
inline double column_factor(const node_masses& masses, std::size_t k, bool cpm,
                            double total_weight) {
    constexpr double highest = 1e250;
    const bool crossed = masses.form == node_masses::kind::crossed;
    const double share = masses.totals[k] / total_weight;
    const double other = masses.totals[crossed ? 1 - k : k];
    return cpm       ? std::min(share * other, highest)
           : crossed ? 2 * share * (other / masses.positive_total())
           : k == 0  ? share
                     : -share;
}

/// Over the nodes of a multiplex, whose layers have these weights, or over the copies of slices.
/// `coupled` is the weight that the graph has beside that of its layers.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER layered_model<if_used>
layered_objective(const layered_graph& layers, const layer_terms<if_used>& terms, layering kind,
                  std::span<const double> weights, double coupled, bool cpm) {
    const auto weight_of = [&](std::size_t layer) { return weights.empty() ? 1 : weights[layer]; };
    std::vector<node_masses> masses;
    double total = 2 * coupled;
    for (std::size_t layer = 0; layer < layers.layer_count(); ++layer) {
        masses.push_back(terms.of_layer(layer));
        total += std::abs(weight_of(layer)) * masses.back().total_weight;
    }
    total = total > 0 ? total : 1;
    const auto form = masses.empty() ? node_masses::kind::single : masses[0].form;
    const std::size_t width = form == node_masses::kind::single ? 1 : 2;
    buffer<double> factors(width * masses.size());
    for (std::size_t column = 0; column < factors.size(); ++column) {
        const double weight = weight_of(column / width);
        factors[column] = weight == 0 ? 0
                                      : weight * column_factor(masses[column / width],
                                                               column % width, cpm, total);
    }
    const bool of_copies = kind == layering::slices;
    const auto list_masses = [&](const auto& put) {
        for (std::uint32_t column = 0; column < factors.size(); ++column) {
            const std::size_t layer = column / width;
            const node_masses& own = masses[layer];
            for (node_id i = 0; factors[column] != 0 && i < own.of.size(); ++i) {
                const node_id copy = layers.first_copy(layer) + i;
                if (const volume_units mass =
                        in_units(own.of[i][column % width], own.totals[column % width]);
                    mass != 0) {
                    put(of_copies ? copy : layers.node_of(copy), column_mass{column, mass});
                }
            }
        }
    };
    auto by_node = jagged<column_mass>::collect(
        of_copies ? layers.stacked().node_count() : layers.node_count(), list_masses);
    return {std::move(by_node), std::move(factors), total, form == node_masses::kind::crossed};
}

} // namespace kith::detail
