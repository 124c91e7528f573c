// Overlapping modularity (the EQ of Shen, Cheng, Cai and Hu): modularity with each pair's term
// divided by the product of the two nodes' numbers of communities.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/detail/arguments.hpp>
#include <kith/metrics/modularity.hpp>

#include <algorithm>
#include <vector>

namespace kith {

namespace detail {

template <class G>
double overlapping_modularity_of(const G& g, const cover& c, double resolution, thread_team& team) {
    const node_id n = kith::node_count(g);
    const bool directed = kith::is_directed(g);
    // A node's community if it has exactly one: most pairs need no more.
    buffer<community_id> only(n);
    parallel_for(team, n,
                 [&](node_id v) { only[v] = c[v].size() == 1 ? c[v][0].community : none; });
    if (std::find(only.begin(), only.end(), none) == only.end()) {
        return modularity_of(g, only, c.community_count(), resolution, team);
    }
    buffer<double> sent_by(n);
    const double inside = parallel_sum(team, n, [&](node_id v) {
        double sent = 0;
        double kept = 0;
        const community_id own = only[v];
        kith::for_each_arc(g, v, [&](node_id u, double weight) {
            weight *= u == v && !directed ? 2 : 1;
            sent += weight;
            if (only[u] != none && own != none) {
                kept += weight * static_cast<double>(only[u] == own);
            } else if (const std::size_t shared = shared_count(c, u, v); shared != 0) {
                kept += weight * static_cast<double>(shared) /
                        static_cast<double>(c[u].size() * c[v].size());
            }
        });
        sent_by[v] = sent;
        return kept;
    });

    std::vector<double> sent(c.community_count());
    std::vector<double> received(c.community_count());
    const auto share_out = [&](std::vector<double>& volumes, node_id v, double weight) {
        for (const membership& m : c[v]) {
            volumes[m.community] += weight / static_cast<double>(c[v].size());
        }
    };
    double total = 0;
    for (node_id v = 0; v < n; ++v) {
        total += sent_by[v];
        share_out(sent, v, sent_by[v]);
        if (directed) {
            kith::for_each_arc(g, v,
                               [&](node_id u, double weight) { share_out(received, u, weight); });
        }
    }
    return modularity_from(inside, total, sent, directed ? received : sent, resolution);
}

} // namespace detail

/// The modularity of a cover. Equals modularity on a partition, and treats weights, loops and
/// direction as that does. Strengths play no part, and a node in no community adds nothing.
template <graph G>
double overlapping_modularity(const G& g, const cover& c, const modularity_options& options = {}) {
    detail::check_range("resolution", options.resolution, 0);
    detail::check_same_nodes(kith::node_count(g), c.node_count(), "the graph and the cover");
    return detail::with_view(
        g, {options.threads}, [&](const auto& view, detail::thread_team& team) {
            return detail::overlapping_modularity_of(view, c, options.resolution, team);
        });
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
