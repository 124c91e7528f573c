// Makes partitions of labels and of disjoint sets, in parallel.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detail/disjoint_sets.hpp>

namespace kith::detail {

/// The first node that holds each label, or kith::none.
KITH_DETAIL_OUT_OF_LINE inline buffer<node_id>
first_holders(std::span<const node_id> labels, std::size_t label_count, thread_team& team) {
    buffer<node_id> first = filled(team, label_count, none);
    const auto n = static_cast<node_id>(labels.size());
    // Plain stores, from the last node down, are right but for races, which the second loop mends.
    parallel_for(team, n, [&, label = labels.data(), holder = first.data()](node_id i) {
        store_relaxed(holder[label[n - 1 - i]], n - 1 - i);
    });
    parallel_for(team, n > default_grain ? n : 0, [&](node_id v) {
        const std::atomic_ref holder(first[labels[v]]);
        for (node_id seen = holder.load(std::memory_order_relaxed);
             v < seen && !holder.compare_exchange_weak(seen, v, std::memory_order_relaxed);) {
        }
    });
    return first;
}

/// `first` gives each node the first member of its community.
KITH_DETAIL_OUT_OF_LINE inline partition numbered_by(buffer<node_id> first, thread_team& team) {
    const auto n = static_cast<node_id>(first.size());
    buffer<community_id> number(n);
    const community_id count = parallel_scan(
        team, n, [&](node_id v) { return static_cast<community_id>(first[v] == v); },
        [&](node_id v, community_id before) { number[v] = before; });
    parallel_for(team, n, [&](node_id v) { first[v] = number[first[v]]; });
    return {std::move(first), count};
}

KITH_DETAIL_OUT_OF_LINE inline partition numbered(std::span<const node_id> labels,
                                                  std::size_t label_count, thread_team& team) {
    const buffer<node_id> first = first_holders(labels, label_count, team);
    return numbered_by(tabulate(team, labels.size(), [&](node_id v) { return first[labels[v]]; }),
                       team);
}

KITH_DETAIL_OUT_OF_LINE inline partition numbered(disjoint_sets& sets, thread_team& team) {
    return numbered_by(tabulate(team, sets.size(), [&](node_id v) { return sets.shorten(v); }),
                       team);
}

KITH_DETAIL_OUT_OF_LINE inline partition single_nodes(node_id count) {
    return {identity(count), count};
}

/// Each node in the community that `coarse` gives its own community of `fine`.
KITH_DETAIL_OUT_OF_LINE inline partition composed(const partition& fine, const partition& coarse,
                                                  thread_team& team) {
    return {tabulate(team, fine.node_count(), [&](node_id v) { return coarse[fine[v]]; }),
            coarse.community_count()};
}

} // namespace kith::detail
