#include "survey.hpp"

#include <kith/graph/access/distributed_rows.hpp>

#include <algorithm>
#include <utility>

namespace kith::report {

using detail::weighed_label;

std::vector<weighed_label> heaviest(std::span<weighed_label> all, std::size_t most) {
    const std::span<weighed_label> top = all.first(std::min(most, all.size()));
    std::partial_sort(all.data(), top.data() + top.size(), all.data() + all.size(),
                      [](const weighed_label& a, const weighed_label& b) {
                          return a.votes != b.votes ? a.votes > b.votes : a.label < b.label;
                      });
    return {top.begin(), top.end()};
}

survey::survey(const detail::graph_view& g, labelled_cover communities, std::size_t most_listed,
               detail::thread_team& team)
    : given_(std::move(communities)), members_(detail::members_of(given_.cover)),
      homes_(detail::homes_in(given_.cover)), is_mapped_(members_.size()),
      overlaps_(given_.cover.overlapping_count() != 0) {
    community_id numbered = 0;
    while (numbered < given_.labels.size() &&
           given_.labels[numbered] == detail::message(numbered)) {
        ++numbered;
    }
    given_.labels.resize(numbered == given_.labels.size() ? 0 : given_.labels.size());
    std::vector<weighed_label> sizes;
    sizes.reserve(members_.size());
    for (community_id c = 0; c < members_.size(); ++c) {
        sizes.push_back({c, static_cast<double>(members_[c].size())});
    }
    for (const auto [c, size] : heaviest(sizes, most_listed)) {
        is_mapped_[c] = listed_.size() < most_mapped;
        listed_.push_back({c, static_cast<node_id>(size), 0, 0, {}, {}, {}});
    }
    detail::per_worker<detail::label_sums> sums(team);
    team.run(listed_.size(),
             [&](std::size_t i, unsigned worker) { measure(g, listed_[i], sums[worker]); });

    detail::buffer<double> volumes(g.nodes);
    const double inner = detail::sum_rows(g, team, [&](node_id v) {
        double sum = 0;
        volumes[v] = detail::volume_of(g, v);
        for_each_arc(g, v, [&, home = homes_[v]](node_id u, double weight) {
            sum +=
                u == v ? 2 * weight : weight * static_cast<int>(homes_[u] == home && home != none);
        });
        return sum;
    });
    const double all = detail::sum_of(volumes, team);
    std::vector<double> shares(members_.size());
    for (node_id v = 0; all > 0 && v < g.nodes; ++v) {
        const double share = volumes[v] / all;
        by_chance_ += share * (share + (homes_[v] == none ? 0 : 2 * shares[homes_[v]]));
        if (homes_[v] != none) {
            shares[homes_[v]] += share;
        }
    }
    inside_ = all > 0 ? inner / all : 0;
}

std::string survey::label(community_id c) const {
    return has_labels() ? given_.labels[c] : detail::message(c);
}

void survey::measure(const detail::graph_view& g, community_figures& figures,
                     detail::label_sums& sums) const {
    constexpr std::size_t most_leaders = 200;
    constexpr std::size_t most_near = 8;
    constexpr std::size_t most_drawn = 4;
    const community_id c = figures.id;
    const std::span<const node_id> members = members_[c];
    const auto is_also_here = [&](node_id u) {
        return overlaps_ && std::ranges::count(given_.cover[u], c, &membership::community) != 0;
    };
    std::vector<weighed_label> ties;
    std::vector<weighed_label> leaving;
    for (std::size_t i = 0; i < members.size(); ++i) {
        detail::prefetch_ahead(g, members, i);
        double inner = 0;
        for_each_arc(g, members[i], [&](node_id u, double weight) {
            weight *= u == members[i] ? 2 : 1;
            figures.volume += weight;
            if (homes_[u] == c || is_also_here(u)) {
                inner += weight;
            } else if (homes_[u] != none) {
                leaving.push_back({homes_[u], weight});
            }
        });
        figures.inner += inner;
        ties.push_back({members[i], inner});
    }
    for (const weighed_label& tie : heaviest(ties, most_leaders)) {
        figures.leaders.push_back(tie.label);
    }
    leaving.resize(sums.merge(leaving, members_.size()).size());
    figures.near = heaviest(leaving, most_near);
    std::erase_if(leaving, [&](const weighed_label& other) {
        return !is_mapped_[c] || !is_mapped_[other.label];
    });
    figures.mapped = heaviest(leaving, most_drawn);
}

} // namespace kith::report
