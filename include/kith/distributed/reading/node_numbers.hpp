// Numbers the nodes of all ranks' stretches of a file by the values of their names.
#pragma once

#include <kith/distributed/ranks/rank_team.hpp>
#include <kith/distributed/reading/edge_file.hpp>

#include <algorithm>
#include <iterator>
#include <span>
#include <vector>

namespace kith::detail {

inline void add_names(buffer<std::int64_t>& names, std::span<const std::int64_t> more) {
    buffer<std::int64_t> both(names.size() + more.size());
    both.resize(static_cast<std::size_t>(std::ranges::set_union(names, more, both.begin()).out -
                                         both.begin()));
    names = std::move(both);
}

/// The union of all ranks' rising lists. Most names are on many ranks, so each rank first merges
/// one range of values, between bounds that are taken from a sample.
inline buffer<std::int64_t> all_names(rank_team& ranks, buffer<std::int64_t> own) {
    std::vector<std::int64_t> sample;
    for (std::size_t i = 0; i < own.size(); i += divide_up(own.size(), 64)) {
        sample.push_back(own[i]);
    }
    buffer<std::int64_t> bounds = ranks.gather(sample).items;
    std::ranges::sort(bounds);
    std::vector<std::vector<std::int64_t>> outgoing(ranks.size());
    for (std::size_t r = ranks.size(); r-- > 0 && !own.empty();) {
        auto* const first = std::ranges::lower_bound(own, bounds[r * bounds.size() / ranks.size()]);
        outgoing[r].assign(first, own.end());
        own.resize(static_cast<std::size_t>(first - own.begin()));
    }
    const received<std::int64_t> lists = ranks.exchange(std::exchange(outgoing, {}));
    for (unsigned r = 0; r < ranks.size(); ++r) {
        add_names(
            own,
            std::span(lists.items).subspan(lists.starts[r], lists.starts[r + 1] - lists.starts[r]));
    }
    return ranks.gather(own).items;
}

/// Renumbers the stretches' edges, and returns the name of each node.
inline buffer<std::int64_t> number_nodes(rank_team& ranks, std::span<edge_stretch> stretches,
                                         thread_team& team) {
    buffer<std::int64_t> names;
    for (const edge_stretch& s : stretches) {
        add_names(names, s.names);
    }
    names = all_names(ranks, std::move(names));
    check_node_count(names.size());
    for (edge_stretch& s : stretches) {
        buffer<node_id> numbers(s.names.size());
        for (node_id v = 0, i = 0; i < numbers.size(); ++v) {
            numbers[i] = v;
            i += static_cast<node_id>(names[v] == s.names[i]);
        }
        s.names = {};
        team.run(numbers.size() == names.size() ? 0 : s.batches.size(),
                 [&](std::size_t b, unsigned) {
                     for (endpoints& e : s.batches[b].ends) {
                         e = {numbers[e.from], numbers[e.to]};
                     }
                 });
    }
    return names;
}

} // namespace kith::detail
