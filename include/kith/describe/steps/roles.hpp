// Who holds a community together, and who connects it to others.
#pragma once

#include <kith/describe/result.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/detail/label_sums.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/detail/tolerance.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class role_finder {
public:
    /// `homes` has each node's community, or `count` for a node in none.
    role_finder(const graph_view& g, std::span<const community_id> homes, community_id count,
                describe_result& found)
        : graph_(&g), homes_(homes), count_(count), found_(&found), links_(std::size_t{count} + 1),
          volumes_(std::size_t{count} + 1, 0.0) {}

    void find(thread_team& team) {
        found_->participation.resize(graph_->nodes);
        found_->within_z.resize(graph_->nodes);
        const auto members = group_by_label(homes_, count_ + 1, team);
        per_worker<scratch> rooms(team);
        parallel_rows(team, members, node_cost(*graph_),
                      [&](community_id c, community_id end, unsigned worker) {
                          for (rooms[worker].place.resize(count_, none); c < end; ++c) {
                              visit(c, members[c], rooms[worker]);
                          }
                      });
        pair_up();
    }

private:
    struct scratch {
        label_sums sums;
        buffer<node_id> place; // of the link to each community, in the current one's list
    };

    /// Of equal weights, the lower node comes first.
    static void credit(community_link& link, node_id v, double weight) {
        for (std::size_t i = 0; i < link.carriers.size() && weight >= link.carried.back(); ++i) {
            if (weight > link.carried[i] || (weight == link.carried[i] && v < link.carriers[i])) {
                std::swap(weight, link.carried[i]);
                std::swap(v, link.carriers[i]);
            }
        }
    }

    void visit(community_id c, std::span<const node_id> members, scratch& room) {
        std::vector<community_link> links;
        double volume = 0;
        for (std::size_t i = 0; i < members.size(); ++i) {
            const node_id v = members[i];
            prefetch_ahead(*graph_, members, i);
            prefetch_labels(*graph_, members[std::min(i + 2, members.size() - 1)], homes_.data());
            label_sums::adder add =
                room.sums.start(listed_count(*graph_, v), std::size_t{count_} + 1);
            double total = 0;
            kith::for_each_arc(*graph_, v, [&](node_id u, double weight) {
                volume += u == v ? 2 * std::abs(weight) : 0;
                total += u == v ? 0 : std::abs(weight);
                add(homes_[u], u == v ? 0 : std::abs(weight));
            });
            volume += total;
            double squares = 0;
            for (const auto [other, weight] : add.finish()) {
                squares += (weight / total) * (weight / total);
                if (other == c) {
                    found_->within_z[v] = c == count_ ? 0 : weight;
                } else if (other != count_ && c != count_) {
                    if (room.place[other] == none) {
                        room.place[other] = static_cast<node_id>(links.size());
                        links.push_back({c, other});
                    }
                    links[room.place[other]].weight += weight;
                    credit(links[room.place[other]], v, weight);
                }
            }
            found_->participation[v] = total > 0 ? std::max(1 - squares, 0.0) : 0;
        }
        std::ranges::for_each(links,
                              [&](const community_link& link) { room.place[link.second] = none; });
        std::ranges::sort(links, {}, &community_link::second);
        links_[c] = std::move(links);
        volumes_[c] = volume;
        standardise(members);
    }

    void standardise(std::span<const node_id> members) {
        std::vector<double>& z = found_->within_z;
        const auto size = static_cast<double>(members.size());
        double mean = 0;
        std::ranges::for_each(members, [&](node_id v) { mean += z[v] / size; });
        double spread = 0; // as a share of the mean, so that no square overflows
        for (const node_id v : members) {
            z[v] = mean > 0 ? (z[v] / mean) - 1 : 0;
            spread += z[v] * z[v] / size;
        }
        spread = std::sqrt(spread);
        std::ranges::for_each(
            members, [&](node_id v) { z[v] = clearly_above(1 + spread, 1) ? z[v] / spread : 0; });
    }

    /// Each link was seen from both sides. Those from the higher one come up in order too.
    void pair_up() {
        double total = 0;
        std::ranges::for_each(volumes_, [&](double volume) { total += volume; });
        std::size_t ends = 0;
        std::ranges::for_each(links_, [&](const auto& links) { ends += links.size(); });
        found_->between.reserve(ends / 2);
        buffer<std::size_t> next(count_, 0);
        for (community_id c = 0; c < count_; ++c) {
            for (community_link link : std::span(links_[c]).subspan(next[c])) {
                const community_link& back = links_[link.second][next[link.second]++];
                for (std::size_t i = 0; i < back.carriers.size(); ++i) {
                    credit(link, back.carriers[i], back.carried[i]);
                }
                link.expected = volumes_[c] / total * volumes_[link.second];
                found_->between.push_back(link);
            }
            links_[c] = std::vector<community_link>();
        }
    }

    const graph_view* graph_;
    std::span<const community_id> homes_;
    community_id count_;
    describe_result* found_;
    std::vector<std::vector<community_link>> links_; // of each community, with its own carriers
    buffer<double> volumes_;
};

} // namespace kith::detail
