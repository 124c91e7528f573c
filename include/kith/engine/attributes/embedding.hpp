// A point for each node, near those of the nodes that are like it and have neighbours like its own.
#pragma once

#include <kith/engine/attributes/directions.hpp>
#include <kith/graph/arcs.hpp>
#include <kith/graph/building/nearest_neighbours.hpp>
#include <kith/metrics/terms/partition_coder.hpp>

#include <algorithm>
#include <cmath>

namespace kith::detail {

/// A few very heavy links would decide alone, so weights count as in a description length.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER link_matrix links_of(const graph_view& g,
                                        const partition_coder<if_used>& coder) {
    constexpr double lightest = 1e-20;
    double total = 0;
    double count = 0;
    for (node_id v = 0; v < g.nodes; ++v) {
        for_each_link(g, v, [&](node_id, double weight) {
            total += std::max(coder.count_of(weight), lightest);
            ++count;
        });
    }
    link_matrix links{{}, buffer<double>(g.nodes, 0.0)};
    links.rows.reserve(g.nodes, g.entries);
    for (node_id v = 0; v < g.nodes; ++v) {
        for_each_link(g, v, [&](node_id u, double weight) {
            const double value = std::max(coder.count_of(weight), lightest) * count / total;
            links.rows.push({u, static_cast<float>(value)});
            links.degrees[v] += value;
        });
        links.rows.end_row();
    }
    return links;
}

KITH_DETAIL_IF_USED
class embedding {
public:
    embedding() = default;

    KITH_DETAIL_DRIVER embedding(const agreeing_directions& found, const link_matrix& links,
                                 const run_context& run)
        : strength_(found.strength), directions_(found.count) {
        if (directions_ == 0) {
            return;
        }
        tall_table rows = smoothed(found.rows, links, run);
        centre(rows, run.team());
        put_on_sphere(rows, run.team());
        points_ = tabulate(run.team(), rows.size(), [&](node_id v) {
            integer_point p;
            std::ranges::transform(rows[v], p.begin(), [](float x) {
                return static_cast<std::int16_t>(point_unit * double{x});
            });
            return p;
        });
    }

    /// Whether the attributes agree with the links no more than chance. There are no points then.
    [[nodiscard]] bool empty() const { return directions_ == 0; }

    /// See agreeing_directions.
    [[nodiscard]] double strength() const { return strength_; }

    /// A node has no point if neither it nor any node near it has attributes.
    [[nodiscard]] bool has_point(node_id v) const { return !empty() && points_[v].back() != 0; }
    const integer_point& operator[](node_id v) const { return points_[v]; }

private:
    static bool is_blank(const tall_row& row) {
        return std::ranges::all_of(row, [](float x) { return x == 0; });
    }

    static double squared_length(const tall_row& row) {
        row_sum copy;
        copy.add(1, row);
        return copy.dot(row);
    }

    /// Length 1 keeps long rows from dominating, but of a single direction it would keep only the
    /// sign. So each row gets one more coordinate first, of the size that the others have.
    KITH_DETAIL_OUT_OF_LINE void put_on_sphere(tall_table& rows, thread_team& team) const {
        const double count = parallel_sum(team, rows.size(), [&](std::size_t v) {
            return is_blank(rows[v]) ? 0.0 : static_cast<double>(directions_);
        });
        const double extra = parallel_sum(team, rows.size(),
                                          [&](std::size_t v) { return squared_length(rows[v]); }) /
                             count;
        parallel_for(team, rows.size(), [&](std::size_t v) {
            if (!is_blank(rows[v])) {
                const double shrink = 1 / std::sqrt(squared_length(rows[v]) + extra);
                row_sum row;
                row.add(shrink, rows[v]);
                row.values.back() = shrink * std::sqrt(extra);
                rows[v] = row.rounded();
            }
        });
    }

    /// Each step mixes a node's own row with the mean over itself and its neighbours.
    KITH_DETAIL_OUT_OF_LINE static tall_table
    smoothed(const tall_table& own, const link_matrix& links, const run_context& run) {
        constexpr int steps = 3;
        constexpr double own_share = 0.35;
        tall_table rows = own;
        tall_table around;
        for (int step = 0; step < steps && !run.cancelled(); ++step) {
            multiply(links.rows, rows, around, run.team());
            parallel_for(run.team(), rows.size(), [&](std::size_t v) {
                const double share = (1 - own_share) / (links.degrees[v] + 1);
                row_sum row;
                row.add(own_share, own[v]);
                row.add(share, rows[v]);
                row.add(share, around[v]);
                rows[v] = row.rounded();
            });
        }
        return rows;
    }

    KITH_DETAIL_OUT_OF_LINE static void centre(tall_table& rows, thread_team& team) {
        row_sum sum;
        double count = 0;
        for (const tall_row& row : rows) {
            sum.add(1, row);
            count += is_blank(row) ? 0 : 1;
        }
        parallel_for(team, rows.size(), [&](std::size_t v) {
            row_sum row;
            row.add(1, rows[v]);
            row.add(is_blank(rows[v]) ? 0 : -1 / count, sum.values);
            rows[v] = row.rounded();
        });
    }

    double strength_ = 0;
    std::size_t directions_ = 0;
    buffer<integer_point> points_;
};

} // namespace kith::detail
