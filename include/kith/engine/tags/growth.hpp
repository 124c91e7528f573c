// Lets the links reshape the groups that tags have seeded.
//
// Real tags are sparse: a group's best tag is held by a few of its members, and several tags may
// mark out parts of one group. So each user's links are shared out among groups by the steps of
// link communities (Ball, Karrer and Newman), here with only a few groups a user.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/detail/label_sums.hpp>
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
        : graph_(&graph), run_(&run), users_(graph.size()), groups_(groups), spaces_(run.team()) {
        for (unsigned worker = 0; worker < spaces_.size(); ++worker) {
            spaces_[worker].own.resize(groups);
        }
        update([&](node_id v, workspace& space) {
            const double each = std::max(graph.link_count(v), 1.0) /
                                std::max<double>(static_cast<double>(groups_of(v).size()), 1);
            for (const community_id g : groups_of(v)) {
                space.add(g, each);
            }
        });
    }

    /// A step gives each link to the groups that its ends share, by how much both have in each.
    /// The steps end sooner once the groups are steady.
    void grow(int steps) {
        for (int step = 0; step < steps && !run_->cancelled(); ++step) {
            const std::vector<double> volume = volumes();
            std::vector<double> scale(groups_);
            std::ranges::transform(volume, scale.begin(),
                                   [](double x) { return x > 0 ? 1 / x : 0; });
            update([&](node_id v, workspace& space) { share_out(v, scale, space); });
            if (is_steady(volume)) {
                break;
            }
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
            for (const stake& s : users_[v].held()) {
                space.add(into[s.group], s.links);
            }
        });
    }

    /// A user is in the group that has most of its links, and in any other that has a quarter. It
    /// is trimmed from one where it has under a fifth of the links of the mean member.
    [[nodiscard]] std::vector<membership> memberships() const {
        constexpr double least_of_own_links = 0.25;
        constexpr double trimmed_below_mean_by = 5;
        std::vector<membership> all;
        std::vector<double> links(groups_);
        std::vector<double> members(links.size());
        for (node_id v = 0; v < users_.size(); ++v) {
            for (const stake& s : users_[v].held()) {
                if (s.group == users_[v].stakes[0].group ||
                    !clearly_above(users_[v].total * least_of_own_links, s.links)) {
                    all.push_back({v, s.group, s.links});
                    links[s.group] += s.links;
                    ++members[s.group];
                }
            }
        }
        std::erase_if(all, [&](const membership& m) {
            return clearly_above(links[m.community] / members[m.community] / trimmed_below_mean_by,
                                 m.strength);
        });
        return all;
    }

private:
    struct stake {
        community_id group;
        double links;
    };

    static constexpr std::size_t most_stakes = 8;

    struct user {
        std::array<stake, most_stakes> stakes{}; // the largest first
        std::size_t count = 0;
        double total = 0;

        [[nodiscard]] std::span<const stake> held() const { return {stakes.data(), count}; }

        /// Keeps the largest stakes; of equals, those in the first groups.
        void offer(stake s) {
            const auto outranks = [&](const stake& other) {
                return s.links > other.links || (s.links == other.links && s.group < other.group);
            };
            if (count == most_stakes && !outranks(stakes.back())) {
                return;
            }
            std::size_t place = count == most_stakes ? count - 1 : count++;
            for (; place > 0 && outranks(stakes[place - 1]); --place) {
                stakes[place] = stakes[place - 1];
            }
            stakes[place] = s;
        }
    };

    struct workspace {
        std::vector<double> own; // by group; all zero between users
        std::vector<weighed_label> links{};
        label_sums sums{};

        void add(community_id group, double amount) { links.push_back({group, amount}); }

        /// What has been added since `links` was cleared, by group.
        std::span<const weighed_label> totals() { return sums.merge(links, own.size()); }
    };

    /// Replaces every user's stakes by the largest that count(user, workspace) adds up, if any.
    template <class Count>
    void update(const Count& count) {
        spare_.resize(users_.size());
        parallel_ranges(run_->team(), graph_->size(), default_grain / 4,
                        [&](node_id begin, node_id end, unsigned worker) {
                            workspace& space = spaces_[worker];
                            for (node_id v = begin; v < end; ++v) {
                                space.links.clear();
                                count(v, space);
                                const user found = with_stakes(space.totals());
                                spare_[v] = found.count == 0 ? users_[v] : found;
                            }
                        });
        users_.swap(spare_);
    }

    static user with_stakes(std::span<const weighed_label> totals) {
        constexpr double least_stake = 1e-4;
        user u{};
        for (const weighed_label& total : totals) {
            if (total.votes > least_stake) {
                u.offer({total.label, snapped(total.votes)});
            }
        }
        for (const stake& s : u.held()) {
            u.total += s.links;
        }
        return u;
    }

    /// Sends for the stakes around the user after v.
    void prefetch_next(node_id v) const {
        graph_->for_each_linked(std::min(v + 1, graph_->size() - 1), [&](node_id u) {
            prefetch(&users_[u].stakes[0]);
            prefetch(&users_[u].stakes[most_stakes / 2]);
            prefetch(&users_[u].count);
        });
    }

    /// A user has a foothold in every group, so that one can grow to where it has no holder.
    void share_out(node_id v, std::span<const double> scale, workspace& space) const {
        constexpr double foothold_a_link = 0.01;
        const double foothold = foothold_a_link * graph_->link_count(v);
        for (const stake& s : users_[v].held()) {
            space.own[s.group] = s.links;
        }
        prefetch_next(v);
        graph_->for_each_linked(v, [&](node_id u) {
            const std::size_t first = space.links.size();
            double all = 0;
            for (const stake& s : users_[u].held()) {
                const double chance = (space.own[s.group] + foothold) * s.links * scale[s.group];
                space.add(s.group, chance);
                all += chance;
            }
            for (weighed_label& share : std::span(space.links).subspan(first)) {
                share.votes /= all;
            }
        });
        for (const stake& s : users_[v].held()) {
            space.own[s.group] = 0;
        }
    }

    /// Whether the last update changed each group's largest stakes by under a thousandth of it.
    [[nodiscard]] bool is_steady(std::span<const double> volume) const {
        std::vector<double> change(groups_);
        for (node_id v = 0; v < users_.size(); ++v) {
            if (const stake& now = users_[v].stakes[0]; users_[v].count != 0) {
                const stake& before = spare_[v].stakes[0];
                change[now.group] +=
                    std::abs(now.links - (now.group == before.group ? before.links : 0));
            }
        }
        return std::ranges::equal(change, volume, [](double moved, double all) {
            constexpr double links_a_settled_move = 1000;
            return !clearly_above(links_a_settled_move * moved, all);
        });
    }

    [[nodiscard]] std::vector<double> volumes() const {
        std::vector<double> volume(groups_);
        for (const user& u : users_) {
            for (const stake& s : u.held()) {
                volume[s.group] += s.links;
            }
        }
        return volume;
    }

    /// Each user counts for its groups by its shares in them.
    [[nodiscard]] std::vector<std::map<community_id, double>> links_between() {
        std::vector<std::map<community_id, double>> between(groups_);
        workspace& space = spaces_[0];
        for (node_id v = 0; v < users_.size(); ++v) {
            space.links.clear();
            prefetch_next(v);
            graph_->for_each_linked(v, [&](node_id u) {
                for (const stake& s : users_[u].held()) {
                    space.add(s.group, s.links / users_[u].total);
                }
            });
            const auto totals = space.totals();
            for (const stake& s : users_[v].held()) {
                for (const weighed_label& total : totals) {
                    between[s.group][total.label] += total.votes * s.links / users_[v].total;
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
        constexpr double near_chance = 0.85; // links between two groups, over those expected
        constexpr double most_within_a_link = 10;
        double most = near_chance;
        for (community_id a = 0; a < within.size(); ++a) {
            for (const auto& [b, links] : between[a]) {
                if (const double ratio = links * all / (volume[a] * volume[b]);
                    a < b && most_within_a_link * links >= std::min(within[a], within[b]) &&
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
    buffer<user> users_;
    buffer<user> spare_; // between updates, the stakes before the last
    community_id groups_;
    per_worker<workspace> spaces_;
};

} // namespace kith::detail
