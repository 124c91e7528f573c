// A graph without its weak edges, as a table of correlations needs.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/access/source.hpp>

#include <optional>

namespace kith {

/// Which edges kith::thinned keeps. If both are set, min_weight applies first.
struct thinning {
    std::optional<double> min_weight{}; ///< lighter edges go, and so above 0 do all negative ones
    /// An edge stays if it is among this many strongest of either end, or an arc among those that
    /// leave its source. Strength is the weight without its sign, and of equals the edge to the
    /// lower node wins. Self-loops stay, and are not counted.
    std::optional<node_id> strongest{};
};

namespace detail {
KITH_DETAIL_ON_DEMAND csr_graph thin(const graph_source& g, const thinning& how, unsigned threads);
} // namespace detail

/// A copy of g with all its nodes and some of its edges, in O(n + m). Parallel edges first merge as
/// in to_csr. Throws graph_error for a bad id or weight, and argument_error for an option out of
/// range.
template <graph G>
csr_graph thinned(const G& g, const thinning& how, unsigned threads = 0) {
    return detail::thin(detail::source_of(g), how, threads);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_DERIVED_GRAPHS)
#include <kith/detail/arguments.hpp>
#include <kith/graph/convert.hpp>
#include <kith/graph/derived/signs.hpp>

#include <algorithm>
#include <cmath>
#include <compare>

namespace kith::detail {

/// The stronger comes first.
struct edge_rank {
    double weakness;
    node_id other;

    friend auto operator<=>(const edge_rank&, const edge_rank&) = default;
};

/// For each node, the last of its `count` strongest edges of at least this weight.
KITH_DETAIL_IF_USED
buffer<edge_rank> last_kept(const graph_view& g, double least, node_id count, thread_team& team) {
    buffer<edge_rank> last(g.nodes, {0, none});
    per_worker<buffer<edge_rank>> rows(team);
    parallel_ranges(team, g.nodes, default_grain, [&](node_id begin, node_id end, unsigned worker) {
        buffer<edge_rank>& row = rows[worker];
        for (node_id v = begin; v < end; ++v) {
            row.clear();
            for_each_link(g, v, [&](node_id u, double weight) {
                if (weight >= least) {
                    row.push_back({-std::abs(weight), u});
                }
            });
            if (row.size() > count) {
                std::nth_element(row.begin(), row.begin() + (count - 1), row.end());
                last[v] = row[count - 1];
            }
        }
    });
    return last;
}

KITH_DETAIL_ON_DEMAND csr_graph thin(const graph_source& g, const thinning& how, unsigned threads) {
    check_range("min_weight", how.min_weight.value_or(0), -max_weight, max_weight);
    check_range("strongest", how.strongest.value_or(1), 1);
    return with_view(
        g, {.threads = threads, .signs = true}, [&](const graph_view& view, thread_team& team) {
            const sorted_rows rows(view, direction::directed, team);
            const graph_view all = *rows;
            const double least = how.min_weight.value_or(-HUGE_VAL);
            const buffer<edge_rank> last =
                last_kept(all, least, how.strongest.value_or(none), team);
            csr_graph kept = from_rows(all.nodes, all.directed, [&](node_id v, const auto& put) {
                kith::for_each_arc(all, v, [&](node_id u, double weight) {
                    const bool strong =
                        u == v || edge_rank{-std::abs(weight), u} <= last[v] ||
                        (!all.directed && edge_rank{-std::abs(weight), v} <= last[u]);
                    put(u, strong && weight >= least ? weight : 0);
                });
            });
            if (!all.is_weighted()) {
                kept.drop_unit_weights();
            }
            return kept;
        });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
