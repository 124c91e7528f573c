// What two partitions agree on.
#pragma once

#include <kith/community/labels/numbering.hpp>
#include <kith/detail/row_sort.hpp>

#include <utility>

namespace kith::detail {

/// Nodes are together if they are so in both.
inline partition overlay(const partition& a, const partition& b, thread_team& team) {
    const auto members = group_by_label(a.labels(), a.community_count(), team);
    buffer<node_id> first(a.node_count());
    buffer<node_id> last_met(b.community_count(), none);
    for (const node_id v : members.items()) {
        node_id& head = last_met[b[v]];
        first[v] = head = head != none && a[head] == a[v] ? head : v;
    }
    return numbered_by(std::move(first), team);
}

} // namespace kith::detail
