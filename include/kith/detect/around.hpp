// The one community around some nodes, found without a look at the rest of the graph.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/access/source.hpp>
#include <kith/notes.hpp>
#include <kith/run.hpp>

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <ranges>
#include <type_traits>
#include <utility>
#include <vector>

namespace kith {

/// How far kith::community_around lets the community grow.
struct around_options {
    double alpha = 1;                  ///< as in lfm_options: more gives a smaller community
    std::optional<node_id> max_size{}; ///< the most members, which must leave room for the seeds
    stop_token stop{};
};

/// The community that kith::community_around grew, and how well it stands apart.
struct around_result : run_report {
    std::vector<node_id> members; ///< in rising order, with the seeds among them
    double conductance = 0;       ///< the share of the members' weight that leaves the community
    double fitness = 0;           ///< inner / volume^alpha, as in lfm_options
    node_id visited = 0;          ///< the number of nodes whose neighbours were read
    bool connected = true;        ///< false if the seeds lie in separate pieces of it
    note_list notes{};            ///< says if the search found no border
};

namespace detail {

/// Checks each row as it is read.
template <class G>
arc_row decode_checked_row(const void* graph, node_id v, row_buffer* room) {
    if (room != nullptr) {
        check_rows<G>(graph, v, v + 1, false);
    }
    return decode_row<G>(graph, v, room);
}

/// Unlike source_of, it makes no pass over the graph.
template <class G>
graph_view lazy_view_of(const G& g) {
    graph_view view;
    if constexpr (is_own_type<G>) {
        view = g;
    } else {
        view = decoding_view_of(g);
        view.find_row = decode_checked_row<G>;
    }
    return view;
}

KITH_DETAIL_ON_DEMAND around_result run_around(const graph_view& g, std::vector<node_id> seeds,
                                               const around_options& options);
} // namespace detail

/// Grows one community from the seeds: `kith::community_around(graph, {7, 12})`. Its time and
/// memory follow the community's edges, and not the graph's size. It changes nothing, so many
/// threads may query one graph. Uses weights and self-loops. Throws argument_error for a seed out
/// of range, and for a directed graph: make its undirected form once, with to_undirected. Throws
/// graph_error for a bad row, if it reads that. Since it reads so little, it cannot notice an edge
/// that is listed at only one end.
template <graph G, std::ranges::input_range Seeds = std::initializer_list<node_id>>
around_result community_around(const G& g, const Seeds& seeds, const around_options& options = {}) {
    const detail::graph_view view = detail::lazy_view_of(g);
    return detail::run_around(view, detail::nodes_within(view.nodes, seeds, "seed"), options);
}

/// Around one node.
template <graph G>
around_result community_around(const G& g, detail::id_type auto seed,
                               const around_options& options = {}) {
    return community_around(g, std::array{seed}, options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_AROUND)
#include <kith/detail/arguments.hpp>
#include <kith/detail/disjoint_sets.hpp>
#include <kith/engine/local/search.hpp>

#include <algorithm>
#include <cmath>

namespace kith::detail {

inline bool joins_seeds(const graph_view& g, std::span<const node_id> members,
                        std::span<const node_id> seeds) {
    const auto place = [&](node_id v) {
        return static_cast<node_id>(std::ranges::lower_bound(members, v) - members.begin());
    };
    disjoint_sets pieces(members.size());
    for (node_id i = 0; i < members.size(); ++i) {
        for_each_link(g, members[i], [&](node_id u, double) {
            if (const node_id other = place(u); other < members.size() && members[other] == u) {
                pieces.join(i, other);
            }
        });
    }
    return std::ranges::all_of(
        seeds, [&](node_id v) { return pieces.root(place(v)) == pieces.root(place(seeds[0])); });
}

KITH_DETAIL_ON_DEMAND around_result run_around(const graph_view& g, std::vector<node_id> seeds,
                                               const around_options& options) {
    std::sort(seeds.begin(), seeds.end());
    seeds.erase(std::unique(seeds.begin(), seeds.end()), seeds.end());
    check_range("alpha", options.alpha, 0);
    require(!seeds.empty(), "there is no seed to search around");
    require(options.max_size.value_or(none) >= seeds.size(), "`max_size` is ",
            options.max_size.value_or(0), ", but must hold the ", seeds.size(), " seeds");
    require(!g.directed, "the graph is directed; pass its undirected form, from to_undirected");
    require(!g.has_negative, "a local search cannot use negative weights");

    thread_team alone;
    const run_context run(alone, options.stop);
    local_search<if_used> search(g, options.alpha, run);
    around_result found{{1, stop_reason::converged},
                        search.around(seeds, options.max_size.value_or(none))};
    if (const growing_group<if_used>& group = search.group_of(found.members); group.volume() > 0) {
        found.conductance = std::max(1 - (group.inner() / group.volume()), 0.0);
        found.fitness = group.inner() / std::pow(group.volume(), options.alpha);
    }
    if (found.members.size() == g.nodes && g.nodes > seeds.size()) {
        found.notes.add(
            "the search found no border, so the community is the whole graph; a higher "
            "`alpha` gives a smaller one, and so does dropping a dense graph's weak edges");
    }
    found.visited = search.visited();
    found.connected = seeds.size() == 1 || joins_seeds(g, found.members, seeds);
    found.stopped = run.cancelled() ? stop_reason::cancelled : found.stopped;
    return found;
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
