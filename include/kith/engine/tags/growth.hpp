// Lets the links reshape the groups that tags have seeded.
//
// Real tags are sparse: a group's best tag is held by a few of its members, and several tags may
// mark out parts of one group. So each user's links are shared out among groups by the steps of
// link communities (Ball, Karrer and Newman), here with only a few groups a user.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/detail/label_counter.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/metrics/tags/follow_graph.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

class group_growth {
public:
    /// groups_of(user) lists the groups that it starts in.
    template <class GroupsOf>
    group_growth(const follow_graph& graph, community_id groups, const GroupsOf& groups_of,
                 const run_context& run)
        : graph_(&graph), run_(&run), users_(graph.size()), groups_(groups),
          spaces_(run.team(), {{}, std::vector<double>(groups)}) {
        update([&](node_id v, workspace& space) {
            const double each = std::max(graph.link_count(v), 1.0) /
                                std::max<double>(static_cast<double>(groups_of(v).size()), 1);
            std::ranges::for_each(groups_of(v), [&](community_id g) { space.links.add(g, each); });
        });
    }

    /// A step gives each link to the groups that its ends share, by how much both have in each.
    void grow(int steps) {
        for (int step = 0; step < steps && !run_->cancelled(); ++step) {
            std::vector<double> scale = volumes();
            std::ranges::for_each(scale, [](double& x) { x = x > 0 ? 1 / x : 0; });
            update([&](node_id v, workspace& space) { share_out(v, scale, space); });
        }
    }

    /// Merges the groups that the links do not tell apart, the least distinct first.
    void merge() {
        buffer<community_id> into = identity(groups_);
        std::vector<double> volume = volumes();
        std::vector<std::map<community_id, double>> between = links_between();
        while (!run_->cancelled()) {
            const auto [a, b] = least_distinct(between, volume);
            if (a == none) {
                break;
            }
            for (const auto& [c, links] : std::exchange(between[b], {})) {
                between[a][c] += links;
            }
            for (auto& row : between) {
                if (const auto moved = row.extract(b)) {
                    row[a] += moved.mapped();
                }
            }
            volume[a] += std::exchange(volume[b], 0);
            std::ranges::replace(into, b, a);
        }
        update([&](node_id v, workspace& space) {
            std::ranges::for_each(users_[v].held(),
                                  [&](const stake& s) { space.links.add(into[s.group], s.links); });
        });
    }

    /// A user is in the group that has most of its links, and in any other that has a quarter. It
    /// is trimmed from one where it has under a fifth of the links of the mean member.
    [[nodiscard]] std::vector<membership> memberships() const {
        std::vector<membership> all;
        std::vector<double> links(groups_);
        std::vector<double> members(links.size());
        for (node_id v = 0; v < users_.size(); ++v) {
            for (const stake& s : users_[v].held()) {
                if (s.group == users_[v].stakes[0].group ||
                    !clearly_above(users_[v].total / 4, s.links)) {
                    all.push_back({v, s.group, s.links});
                    links[s.group] += s.links;
                    ++members[s.group];
                }
            }
        }
        std::erase_if(all, [&](const membership& m) {
            return clearly_above(links[m.community] / members[m.community] / 5, m.strength);
        });
        return all;
    }

private:
    struct stake {
        community_id group;
        double links;
    };

    struct user {
        std::array<stake, 8> stakes; // the largest first
        std::size_t count = 0;
        double total = 0;

        [[nodiscard]] std::span<const stake> held() const { return {stakes.data(), count}; }
    };

    struct workspace {
        label_counter links;
        std::vector<double> own; // by group; all zero between users
    };

    /// Replaces every user's stakes by the largest that count(user, workspace) adds up, if any.
    template <class Count>
    void update(const Count& count) {
        std::vector<user> next = users_;
        parallel_ranges(run_->team(), graph_->size(), default_grain / 4,
                        [&](node_id begin, node_id end, unsigned worker) {
                            label_counter& links = spaces_[worker].links;
                            std::vector<stake> all;
                            for (node_id v = begin; v < end; ++v) {
                                links.reset(groups_);
                                count(v, spaces_[worker]);
                                all.clear();
                                for (const auto& total : links.totals()) {
                                    if (total.weight > 1e-4) {
                                        all.push_back({total.label, snapped(total.weight)});
                                    }
                                }
                                std::ranges::sort(all, {}, [](const stake& s) {
                                    return std::pair(-s.links, s.group);
                                });
                                if (user& own = next[v]; !all.empty()) {
                                    own.count = std::min(all.size(), own.stakes.size());
                                    std::copy_n(all.begin(), own.count, own.stakes.begin());
                                    own.total = 0;
                                    std::ranges::for_each(
                                        own.held(), [&](const stake& s) { own.total += s.links; });
                                }
                            }
                        });
        users_ = std::move(next);
    }

    /// A user has a foothold in every group, so that one can grow to where it has no holder.
    void share_out(node_id v, std::span<const double> scale, workspace& space) const {
        const double foothold = 0.01 * graph_->link_count(v);
        std::ranges::for_each(users_[v].held(),
                              [&](const stake& s) { space.own[s.group] = s.links; });
        const auto chance = [&](const stake& s) {
            return (space.own[s.group] + foothold) * s.links * scale[s.group];
        };
        graph_->for_each_linked(v, [&](node_id u) {
            double all = 0;
            std::ranges::for_each(users_[u].held(), [&](const stake& s) { all += chance(s); });
            std::ranges::for_each(users_[u].held(), [&](const stake& s) {
                space.links.add(s.group, chance(s) / all);
            });
        });
        std::ranges::for_each(users_[v].held(), [&](const stake& s) { space.own[s.group] = 0; });
    }

    [[nodiscard]] std::vector<double> volumes() const {
        std::vector<double> volume(groups_);
        for (const user& u : users_) {
            std::ranges::for_each(u.held(), [&](const stake& s) { volume[s.group] += s.links; });
        }
        return volume;
    }

    /// Each user counts for its groups by its shares in them.
    [[nodiscard]] std::vector<std::map<community_id, double>> links_between() {
        std::vector<std::map<community_id, double>> between(groups_);
        label_counter& links = spaces_[0].links;
        for (node_id v = 0; v < users_.size(); ++v) {
            links.reset(groups_);
            graph_->for_each_linked(v, [&](node_id u) {
                std::ranges::for_each(users_[u].held(), [&](const stake& s) {
                    links.add(s.group, s.links / users_[u].total);
                });
            });
            for (const stake& s : users_[v].held()) {
                for (const auto& total : links.totals()) {
                    between[s.group][total.label] += total.weight * s.links / users_[v].total;
                }
            }
        }
        return between;
    }

    /// Two groups are not distinct if they have nearly as many links between them as chance would
    /// give. In a large network a single link is that many, so these must also be a tenth of
    /// the links within one of them.
    static std::pair<community_id, community_id>
    least_distinct(std::span<std::map<community_id, double>> between,
                   std::span<const double> volume) {
        const double all = std::accumulate(volume.begin(), volume.end(), 0.0);
        std::vector<double> within(volume.size());
        for (community_id g = 0; g < within.size(); ++g) {
            within[g] = between[g].contains(g) ? between[g][g] : 0;
        }
        std::pair<community_id, community_id> pair(none, none);
        double most = 0.85;
        for (community_id a = 0; a < within.size(); ++a) {
            for (const auto& [b, links] : between[a]) {
                if (const double ratio = links * all / (volume[a] * volume[b]);
                    a < b && 10 * links >= std::min(within[a], within[b]) &&
                    clearly_above(ratio, most)) {
                    most = ratio;
                    pair = {a, b};
                }
            }
        }
        return pair;
    }

    const follow_graph* graph_;
    const run_context* run_;
    std::vector<user> users_;
    community_id groups_;
    per_worker<workspace> spaces_;
};

} // namespace kith::detail
