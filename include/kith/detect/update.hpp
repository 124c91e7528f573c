// Follows a network as it changes: brings earlier communities up to date by Leiden's steps, and
// keeps their labels.
#pragma once

#include <kith/community/succession.hpp>
#include <kith/engine/multilevel/merging.hpp>
#include <kith/engine/multilevel/objective.hpp>
#include <kith/engine/multilevel/regroup.hpp>

#include <algorithm>
#include <iterator>
#include <optional>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

namespace kith {

struct update_options {
    /// Both ends of each edge that was added, removed or reweighted. Without it, every node wakes.
    std::optional<std::vector<node_id>> changed{};
    /// The earlier labels of the nodes that the graph no longer has, so that a community that lost
    /// them all is known to have died, and its label is not given again.
    std::vector<std::uint32_t> removed_labels{};
    double resolution = 1; ///< this and the next six are as in leiden_options
    kith::objective objective = objective::modularity;
    bool signed_weights = false;
    bool bipartite = false;
    bool use_direction = false;
    std::optional<node_id> max_size{};
    std::optional<node_id> min_size{};
    std::uint64_t seed = 0;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
};

struct update_result : run_report {
    kith::partition partition;
    /// Each node's label, to be passed to the next update. New communities count on from the
    /// highest earlier label.
    std::vector<std::uint32_t> membership;
    node_id moved = 0; ///< the nodes that had a label, and now have another
    std::vector<community_event> events;
};

namespace detail {

/// The earlier communities. New nodes, and those of a community above max_size, are alone and
/// touched.
inline partition carried_over(std::span<const std::uint32_t> earlier, node_id max_size,
                              std::vector<node_id>& touched, thread_team& team) {
    const auto n = static_cast<node_id>(earlier.size());
    const partition groups(tabulate(team, n, [&](node_id v) { return earlier[v] + 1; }));
    const std::vector<node_id> sizes =
        max_size == none ? std::vector<node_id>(groups.community_count()) : groups.sizes();
    const auto is_alone = [&](node_id v) {
        return earlier[v] == none || sizes[groups[v]] > max_size;
    };
    const std::size_t before = touched.size();
    std::ranges::copy_if(std::views::iota(0U, n), std::back_inserter(touched), is_alone);
    return touched.size() == before
               ? groups
               : numbered(tabulate(team, n,
                                   [&](node_id v) {
                                       return is_alone(v) ? groups.community_count() + v
                                                          : groups[v];
                                   }),
                          std::size_t{groups.community_count()} + n, team);
}

template <class G>
partition brought_up_to_date(const G& g, const node_volumes& volumes, partition p,
                             std::vector<node_id> touched, const update_options& o,
                             const run_context& run) {
    thread_team& team = run.team();
    random_source random(o.seed);
    if (!o.changed || !touched.empty()) {
        std::vector<bool> awake(p.node_count(), !o.changed);
        std::erase_if(touched, [&](node_id v) {
            const bool repeat = awake[v];
            awake[v] = true;
            return repeat;
        });
        p = connected_communities(
            g,
            local_mover(o.resolution, random.next(), run)
                .move_awake(g, volumes, p, [&](node_id v) -> bool { return awake[v]; }),
            team, volumes.is_signed);
        p = regrouped(g, volumes, p,
                      o.changed ? disturbed(p, touched, node_cost(g), o.seed)
                                : std::vector<bool>(p.community_count(), true),
                      o.resolution, random.next(), run);
    }
    if (o.min_size &&
        std::ranges::any_of(p.sizes(), [&](node_id size) { return size < o.min_size; })) {
        community_merger merger(g, volumes, p, o.resolution, team);
        merger.grow_to(*o.min_size);
        return merger.result();
    }
    return p;
}

inline update_result with_labels(partition later, std::span<const std::uint32_t> earlier,
                                 const update_options& o, const run_context& run) {
    const succession names(earlier, o.removed_labels, later);
    update_result result{{1, run.cancelled() ? stop_reason::cancelled : stop_reason::converged},
                         std::move(later),
                         std::vector<std::uint32_t>(earlier.size()),
                         0,
                         names.events()};
    result.moved = parallel_sum(run.team(), result.partition.node_count(), [&](node_id v) {
        result.membership[v] = names.label_of(result.partition[v]);
        return static_cast<node_id>(earlier[v] != none && earlier[v] != result.membership[v]);
    });
    return result;
}

} // namespace detail

/// `g` is the graph after its edits. `previous` has a label for each of its first nodes, such as
/// the last update's `membership`; the others, and any marked kith::none, are new.
///
/// Beyond a few quick passes over the graph, the cost follows the nodes that changed. If none did,
/// none moves. Otherwise every community is connected. Throws as kith::leiden does, and
/// argument_error for a changed node or more labels than the graph has.
template <graph G>
update_result update(const G& g, std::span<const std::uint32_t> previous,
                     const update_options& options = {}) {
    const node_id n = kith::node_count(g);
    std::vector<node_id> touched = options.changed.value_or(std::vector<node_id>());
    if (previous.size() > n) {
        throw argument_error(
            detail::message("there are ", previous.size(), " earlier labels for ", n, " nodes"));
    }
    if (!touched.empty() && std::ranges::max(touched) >= n) {
        throw argument_error(detail::message("changed node ", std::ranges::max(touched),
                                             " is not in a graph of ", n, " nodes"));
    }
    detail::check_sizes(options.min_size, options.max_size);
    detail::buffer<std::uint32_t> earlier(previous.begin(), previous.end());
    earlier.resize(n, none);
    const quality_options goal = detail::objective_of(options);
    return detail::with_edges_for(g, goal, [&](const auto& edges, detail::thread_team& team) {
        const detail::run_context run(team, options.stop, options.progress);
        detail::node_volumes volumes =
            detail::is_plain(goal)
                ? detail::volumes_of(edges, team)
                : detail::volumes_for(detail::masses_of(g, edges, goal, team), goal, team);
        volumes.max_size = options.max_size.value_or(none);
        volumes.sizes = detail::filled(team, options.max_size || options.min_size ? n : 0,
                                       detail::volume_units{1});
        partition start = detail::carried_over(earlier, volumes.max_size, touched, team);
        return detail::with_labels(detail::brought_up_to_date(edges, volumes, std::move(start),
                                                              std::move(touched), options, run),
                                   earlier, options, run);
    });
}

/// From a method's result, whose community numbers become the labels.
template <graph G>
update_result update(const G& g, const partition& previous, const update_options& options = {}) {
    return update(g, previous.labels(), options);
}

} // namespace kith
