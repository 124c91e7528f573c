// The criterion that chooses the number of groups: the length of a code for the graph under a
// degree-corrected block model, in its microcanonical form with flat priors (after Peixoto).
#pragma once

#include <kith/detail/combinatorics.hpp>
#include <kith/engine/blocks/model.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

namespace kith::detail {

/// How the nodes and arcs fall into groups.
struct block_counts {
    bool directed;
    padded_table between; // the arcs from each group to each
    padded_table ends;    // the arcs that each group sends, and those that it receives
    std::vector<double> sizes;

    /// Nodes without arcs are left out, and their groups are not read.
    block_counts(const block_data& data, std::span<const community_id> group, std::size_t k)
        : directed(data.sides() == 2), between(k, k), ends(2, k), sizes(k) {
        for (node_id v = 0; v < data.node_count(); ++v) {
            if (data.is_linked(v)) {
                ++sizes[group[v]];
                data.for_each_count(data.arcs(0), v,
                                    [&, row = between[group[v]]](node_id u, double count) {
                                        row[group[u]] += count;
                                    });
            }
        }
        for (std::size_t r = 0; r < k; ++r) {
            for (std::size_t s = 0; s < k; ++s) {
                ends[0][r] += between[r][s];
                ends[1][s] += between[r][s];
            }
        }
    }

    [[nodiscard]] std::size_t groups() const { return sizes.size(); }
};

/// In nats, less a constant of the graph.
inline double block_description_length(const block_data& data, const block_counts& counts) {
    const auto& [directed, between, ends, sizes] = counts;
    const std::size_t k = counts.groups();
    const auto groups = static_cast<double>(k);
    const double linked = std::accumulate(sizes.begin(), sizes.end(), 0.0);
    double of_groups = log_dealings(std::max(linked - groups, 0.0), groups) + log_factorial(linked);
    const double ends_an_edge = directed ? 1 : 2;
    const double edges = data.arc_count() / ends_an_edge;
    const double pairs = groups * (groups - 1) / ends_an_edge;
    double inner = 0;
    for (std::size_t r = 0; r < k; ++r) {
        inner += between[r][r] / ends_an_edge;
    }
    // Among many small groups most pairs have no edge, and the inner counts are best told apart.
    const double of_counts = std::min(log_dealings(edges, groups + pairs),
                                      std::log(edges + 1) + log_dealings(inner, groups) +
                                          log_dealings(std::max(edges - inner, 0.0), pairs));
    double of_degrees = 0;
    double of_wiring = 0;
    for (std::size_t r = 0; r < k; ++r) {
        of_groups -= log_factorial(sizes[r]);
        for (std::size_t side = 0; side < data.sides(); ++side) {
            of_degrees += log_dealings(ends[side][r], sizes[r]);
            of_wiring += log_factorial(ends[side][r]);
        }
        for (std::size_t s = directed ? 0 : r; s < k; ++s) {
            of_wiring -= directed || s != r
                             ? log_factorial(between[r][s])
                             : log_factorial(between[r][r]) - log_pairings(between[r][r] / 2);
        }
    }
    return of_groups + of_counts + of_degrees + of_wiring;
}

} // namespace kith::detail
