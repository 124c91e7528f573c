// The criterion that chooses the number of groups: the length of a code for the graph under a
// degree-corrected block model, in its microcanonical form with flat priors (after Peixoto).
#pragma once

#include <kith/engine/blocks/model.hpp>

#include <cmath>
#include <numbers>
#include <span>
#include <vector>

namespace kith::detail {

/// ln x!, for any x of at least 0, by Stirling's series. std::lgamma writes to a global.
inline double log_factorial(double x) {
    double surplus = 1;
    while (x < 16) {
        surplus *= ++x;
    }
    const double series = (1 - ((1 - (2 / (7 * x * x))) / (30 * x * x))) / (12 * x);
    return (x * std::log(x)) - x + std::log(std::sqrt(2 * std::numbers::pi * x) / surplus) + series;
}

/// The logarithm of the number of ways to deal like items into bins.
inline double log_dealings(double items, double bins) {
    return bins == 0
               ? 0
               : log_factorial(items + bins - 1) - log_factorial(items) - log_factorial(bins - 1);
}

/// In nats, less a constant of the graph. Nodes of group k have no arcs, and are left out.
inline double description_length(const block_data& data, std::span<const community_id> group,
                                 std::size_t k) {
    const bool directed = data.sides() == 2;
    padded_table between(k, k);
    padded_table ends(2, k);
    std::vector<double> sizes(k + 1);
    for (node_id v = 0; v < data.node_count(); ++v) {
        ++sizes[group[v]];
        data.for_each_count(data.arcs(0), v, [&](node_id u, double count) {
            between[group[v]][group[u]] += count;
            ends[0][group[v]] += count;
            ends[1][group[u]] += count;
        });
    }

    const auto groups = static_cast<double>(k);
    const double linked = data.node_count() - sizes[k];
    double of_groups = log_dealings(std::max(linked - groups, 0.0), groups) + log_factorial(linked);
    const double of_counts = directed
                                 ? log_dealings(data.arc_count(), groups * groups)
                                 : log_dealings(data.arc_count() / 2, groups * (groups + 1) / 2);
    double of_degrees = 0;
    double of_wiring = 0;
    for (std::size_t r = 0; r < k; ++r) {
        of_groups -= log_factorial(sizes[r]);
        for (std::size_t side = 0; side < data.sides(); ++side) {
            of_degrees += log_dealings(ends[side][r], sizes[r]);
            of_wiring += log_factorial(ends[side][r]);
        }
        for (std::size_t s = directed ? 0 : r; s < k; ++s) {
            const double edges = between[r][s] / 2; // within a group, each can face either way
            of_wiring -= directed || s != r ? log_factorial(between[r][s])
                                            : log_factorial(edges) + (edges * std::numbers::ln2);
        }
    }
    return of_groups + of_counts + of_degrees + of_wiring;
}

} // namespace kith::detail
