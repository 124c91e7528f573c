// Puts nodes that no link ties to a community into the one whose members they are most like.
#pragma once

#include <kith/community/by_size.hpp>
#include <kith/community/labels/numbering.hpp>
#include <kith/engine/attributes/centres.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// The communities whose size is not 0.
KITH_DETAIL_DRIVER inline std::vector<community_id> hosts_by_size(std::span<const node_id> sizes) {
    std::vector<community_id> listed = largest_first(sizes);
    std::erase_if(listed, [&](community_id c) { return sizes[c] == 0; });
    return listed;
}

/// Every other community joins one of the hosts, which come largest first. One that is like none of
/// them stays, or if it `must` join, joins the largest. Sets the confidence of the nodes that move,
/// unless that is empty, and returns their number.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER node_id join_hosts(partition& p, std::span<const community_id> hosts, bool must,
                                      const embedding<if_used>& places,
                                      std::span<double> confidence, thread_team& team) {
    constexpr std::size_t most_tried = 1000; // so that the time stays linear
    if (hosts.empty() || hosts.size() == p.community_count()) {
        return 0;
    }
    buffer<bool> loose(p.community_count(), true);
    std::ranges::for_each(hosts, [&](community_id c) { loose[c] = false; });
    hosts = hosts.first(std::min(hosts.size(), most_tried));
    const community_centres<if_used> centres(places, p);
    const auto homes = tabulate(team, loose.size(), [&](community_id c) {
        auto home = loose[c] ? centres.nearest(c, hosts) : community_centres<if_used>::match();
        if (home.community == none) {
            home.community = loose[c] && must ? hosts[0] : c;
        }
        return home;
    });
    node_id moved = 0;
    buffer<community_id> labels(p.node_count());
    for (node_id v = 0; v < labels.size(); ++v) {
        labels[v] = homes[p[v]].community;
        moved += static_cast<node_id>(labels[v] != p[v]);
        if (labels[v] != p[v] && !confidence.empty()) {
            confidence[v] = homes[p[v]].confidence;
        }
    }
    p = numbered(labels, loose.size(), team);
    return moved;
}

} // namespace kith::detail
