// The graph that links each of many points to its nearest others.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/arguments.hpp>
#include <kith/graph/csr_graph.hpp>
#include <kith/graph/feature_table.hpp>
#include <kith/stop.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <span>
#include <vector>

namespace kith {

/// How far apart two points are.
enum class point_metric : std::uint8_t {
    euclidean, ///< in a straight line, so the columns' units matter
    cosine,    ///< by the angle between them, whatever their lengths
};

/// For kith::knn_graph.
struct knn_options {
    node_id neighbours = 15; ///< of each point. Among fewer points, each is linked to all others
    point_metric metric = point_metric::euclidean; ///< what makes a point near
    /// Whether each point gets arcs to its nearest. If not, two points have one edge if either is
    /// among the other's nearest.
    bool directed = false;
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{}; ///< a stop request leaves the graph without edges
};

namespace detail {
/// `cells` has the points one after another.
KITH_DETAIL_ON_DEMAND csr_graph link_nearest(std::span<const double> cells, std::size_t points,
                                             const knn_options& options);
} // namespace detail

/// A node for each point, in order, without weights. A point is any range of numbers. Up to 2,000
/// points the neighbours are exact, as far as floats tell. Beyond that nearly all are, in about
/// O(n log n) time. Throws argument_error for points of different lengths, for NaN or infinity, and
/// under the cosine for a point that is all zeros.
template <std::ranges::input_range Points>
    requires std::convertible_to<std::ranges::range_value_t<std::ranges::range_reference_t<Points>>,
                                 double>
csr_graph knn_graph(Points&& points, const knn_options& options = {}) {
    std::vector<double> cells;
    std::size_t count = 0;
    for (auto&& point : std::forward<Points>(points)) {
        const std::size_t before = cells.size();
        for (const auto value : point) {
            cells.push_back(static_cast<double>(value));
        }
        detail::require((cells.size() - before) * count == before, "point ", count, " has ",
                        cells.size() - before, " coordinates, unlike those before it");
        ++count;
    }
    return detail::link_nearest(cells, count, options);
}

/// The same for the rows of a table, which are copied with their zeros.
KITH_DETAIL_COMPILED csr_graph knn_graph(const feature_table& points,
                                         const knn_options& options = {});

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_POINTS)
#include <kith/graph/building/assemble.hpp>
#include <kith/graph/building/nearest_neighbours.hpp>

#include <algorithm>
#include <cmath>

namespace kith {

namespace detail {

/// Floats lose digits far from 0, and their squares overflow, so the points are moved and scaled
/// first. The middle of a column is its median among a few rows, which no outlier moves.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER float_points as_floats(std::span<const double> cells, node_id n,
                                          point_metric metric, thread_team& team) {
    const std::size_t width = cells.size() / n;
    const bool angles = metric == point_metric::cosine;
    buffer<double> middle(width, 0.0);
    for (std::size_t c = 0; c < width && !angles; ++c) {
        std::array<double, 31> sample{};
        for (std::size_t i = 0; i < sample.size(); ++i) {
            sample[i] = cells[(i * n / sample.size() * width) + c];
        }
        std::ranges::sort(sample);
        middle[c] = sample[sample.size() / 2];
    }
    const auto halved = [&](node_id v, std::size_t c) {
        return (cells[(v * width) + c] / 2) - (middle[c] / 2);
    };
    const auto reach = tabulate(team, n, [&](node_id v) {
        double most = 0;
        for (std::size_t c = 0; c < width; ++c) {
            most = std::max(most, std::abs(halved(v, c)));
        }
        return most;
    });
    const auto zero = std::find(reach.begin(), reach.end(), 0.0);
    require(!angles || zero == reach.end(), "point ", node_mention{zero - reach.begin()},
            " is all zeros, and so has no angle for `metric=cosine`");
    const double furthest = *std::max_element(reach.begin(), reach.end());
    constexpr int largest_exponent = 40;
    float_points points{{}, divide_up(width, float_points::block().size())};
    points.all = filled(team, n * points.blocks, float_points::block());
    parallel_for(team, n, [&](node_id v) {
        const int shift =
            furthest == 0 ? 0 : largest_exponent - std::ilogb(angles ? reach[v] : furthest);
        double squares = 0;
        for (std::size_t c = 0; c < width && angles; ++c) {
            squares += std::ldexp(halved(v, c), shift) * std::ldexp(halved(v, c), shift);
        }
        const double length = angles ? std::sqrt(squares) : 1;
        for (std::size_t c = 0; c < width; ++c) {
            points.all[(v * points.blocks) + (c / 8)][c % 8] =
                static_cast<float>(std::ldexp(halved(v, c), shift) / length);
        }
    });
    return points;
}

KITH_DETAIL_ON_DEMAND csr_graph link_nearest(std::span<const double> cells, std::size_t points,
                                             const knn_options& options) {
    constexpr std::size_t least_sought = 15; // a search among fewer neighbours gets stuck
    check_range("neighbours", options.neighbours, 1);
    require(points < none, "there are too many points");
    require(points == 0 || !cells.empty(), "the points have no coordinates");
    const auto n = static_cast<node_id>(points);
    const auto bad = std::ranges::find_if_not(cells, [](double x) { return std::isfinite(x); });
    if (const auto at = static_cast<std::size_t>(bad - cells.begin()); bad != cells.end()) {
        throw argument_error(
            phrase("point ", node_mention{static_cast<std::int64_t>(at / (cells.size() / n))},
                   std::isnan(*bad) ? " has a missing value" : " is infinite",
                   " in its coordinate ", (at % (cells.size() / n)) + 1, ", counted from 1"));
    }
    return with_team(options.threads, least_sought * cells.size(), [&](thread_team& team) {
        const run_context run(team, options.stop);
        std::vector<edge_batch> edges(1);
        if (n > 1) {
            const std::size_t wanted = std::min(options.neighbours, n - 1);
            const float_points floats = as_floats(cells, n, options.metric, team);
            const nearest_neighbours<float_points> nearest(
                floats,
                {.wanted = std::clamp<std::size_t>(least_sought, wanted, n - 1),
                 .most_rounds = 12,
                 .exact_up_to = 2000},
                options.seed, run);
            edges[0].ends.reserve(wanted * n);
            for (std::size_t i = 0; i < (run.cancelled() ? 0 : wanted * n); ++i) {
                const auto v = static_cast<node_id>(i / wanted);
                edges[0].ends.push_back({v, nearest.at(v, i % wanted)});
            }
        }
        merge_report unused;
        return assemble(n, std::move(edges), {.directed = options.directed}, team, unused);
    });
}

} // namespace detail

KITH_DETAIL_COMPILED csr_graph knn_graph(const feature_table& points, const knn_options& options) {
    const std::size_t width = points.column_count();
    detail::buffer<double> cells(points.node_count() * width, 0.0);
    for (node_id v = 0; v < points.node_count(); ++v) {
        detail::require(points.has_row(v), "point ", detail::node_mention{v}, " has no row");
        for (std::size_t i = 0; i < points[v].columns.size(); ++i) {
            cells[(v * width) + points[v].columns[i]] = points[v].values[i];
        }
    }
    return detail::link_nearest(cells, points.node_count(), options);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
