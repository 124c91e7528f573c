// Tag Cut's quality (equations 11 to 24) for a growing list of groups, with the users not yet
// placed as one more. Trying a group costs its members' tags and follows, and a step for each other
// group.
#pragma once

#include <kith/detail/tally.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/metrics/tags/follow_graph.hpp>
#include <kith/metrics/tags/likeness.hpp>
#include <kith/metrics/tags/result.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

inline double share_of(double part, double whole) {
    return whole > 0 ? part / whole : 0;
}

/// Equation 20, for `following` of a group's `size` users.
inline double follow_entropy(double following, double size) {
    return following > 0 ? -(following / size) * std::log2(following / size) : 0;
}

struct rank_spread {
    double count = 0;
    double sum = 0;
    double squares = 0;

    void add(double rank, double times = 1) {
        count += times;
        sum += times * rank;
        squares += times * rank * rank;
    }

    /// A group's term of equation 23. The ranks may have been added less any one constant.
    [[nodiscard]] double utility(double least, double most) const {
        const double mean = share_of(sum, count);
        return count < 2 || tied(least, most) ? 0
                                              : std::clamp(((squares / count) - (mean * mean)) /
                                                               ((most - least) * (most - least)),
                                                           0.0, 0.25);
    }
};

class quality_tracker {
public:
    /// What is known of a group that is tried again and again.
    struct memo {
        std::optional<likeness> whole;
        likeness unplaced;
        std::size_t unplaced_count = 0;
    };

    struct scratch {
        likeness_model::scratch likeness;
        std::vector<node_id> leaving;
        tally<> member, tags, leaving_tags, followers, followed_leaving, seen;
        tally<> shared_tags, lost_tags, follows_to, leaving_follows_to, follows_from,
            lost_follows_from; // by group
    };

    quality_tracker(const follow_graph& graph, const tag_sets& tags, const likeness_model& model)
        : graph_(&graph), tags_(&tags), model_(&model), rest_likeness_(model, tags),
          groups_of_(graph.size()), groups_with_(tags.tag_count()), rest_holders_(tags.tag_count()),
          rest_followed_(graph.size()) {
        for (node_id v = 0; v < graph.size(); ++v) {
            for (const tag_id t : tags[v]) {
                rest_.tag_count += static_cast<node_id>(rest_holders_[t]++ == 0);
            }
            rest_followed_[v] = static_cast<node_id>(graph.follows[v].size());
            by_rank_.push_back(v);
        }
        rest_.follows = rest_.inner_follows = graph.follows.items().size();
        std::sort(by_rank_.begin(), by_rank_.end(), [&](node_id a, node_id b) {
            return std::pair(graph.ranks[a], a) < std::pair(graph.ranks[b], b);
        });
        measure_rest_ranks();
        sums total = fixed_;
        add_rest(total, rest_, rest_likeness_.total(),
                 rest_ranks_.utility(rank_at(0), rank_at(by_rank_.size() - 1)), !by_rank_.empty());
        quality_ = combine(total);
    }

    [[nodiscard]] const tag_quality_result& quality() const { return quality_; }
    [[nodiscard]] bool is_placed(node_id v) const { return !groups_of_[v].empty(); }
    [[nodiscard]] std::size_t unplaced_count() const { return by_rank_.size(); }
    [[nodiscard]] std::span<const community_id> groups_of(node_id v) const { return groups_of_[v]; }

    /// The quality if these distinct users were one more group.
    tag_quality_result try_group(std::span<const node_id> members, memo& known, scratch& s) const {
        return combine(examine(members, known, s).with_rest);
    }

    void add_group(std::span<const node_id> members) {
        memo known;
        scratch& s = scratch_;
        const trial t = examine(members, known, s);
        quality_ = combine(t.with_rest);
        fixed_ = t.fixed;
        rest_ = t.rest;
        const auto id = static_cast<community_id>(groups_.size());
        for (community_id g = 0; g < id; ++g) {
            groups_[g] = after_trial(g, s);
        }
        groups_.push_back(t.group);
        for (const node_id v : members) {
            groups_of_[v].push_back(id);
        }
        for (const tag_id tag : s.tags.touched()) {
            groups_with_[tag].push_back(id);
        }
        for (const tag_id tag : s.leaving_tags.touched()) {
            rest_holders_[tag] -= s.leaving_tags[tag];
        }
        for (const node_id u : s.followed_leaving.touched()) {
            rest_followed_[u] -= s.followed_leaving[u];
        }
        const auto placed = [&](node_id v) { return is_placed(v); };
        rest_likeness_.remove(s.leaving, placed);
        if (!s.leaving.empty()) {
            std::erase_if(by_rank_, placed);
            measure_rest_ranks();
        }
    }

private:
    struct sums {
        double groups = 0;
        double tag_cohesion = 0;
        double edge_cohesion = 0;
        double utility = 0;
        double tag_likeness = 0; // over ordered pairs of groups
        double entropy = 0;      // likewise
    };

    struct group_state {
        node_id size = 0;
        node_id tag_count = 0;
        node_id tags_in_rest = 0;
        node_id following_rest = 0;   // members who follow someone not yet placed
        node_id followed_by_rest = 0; // users not yet placed who follow a member
    };

    struct rest_state {
        node_id tag_count = 0;
        std::size_t follows = 0;
        std::size_t inner_follows = 0;
    };

    struct trial {
        group_state group;
        rest_state rest;
        sums fixed; // over the groups, this one too
        sums with_rest;
    };

    [[nodiscard]] double rank_at(std::size_t place) const {
        return place < by_rank_.size() ? graph_->ranks[by_rank_[place]] : 0;
    }

    // Measuring from the median keeps the variance exact when the ranks are close together.
    void measure_rest_ranks() {
        rest_origin_ = rank_at(by_rank_.size() / 2);
        rest_ranks_ = {};
        for (const node_id v : by_rank_) {
            rest_ranks_.add(graph_->ranks[v] - rest_origin_);
        }
    }

    [[nodiscard]] double utility_of(std::span<const node_id> users) const {
        rank_spread spread;
        double least = 1;
        double most = 0;
        for (const node_id v : users) {
            spread.add(graph_->ranks[v] - graph_->ranks[users[0]]);
            least = std::min(least, graph_->ranks[v]);
            most = std::max(most, graph_->ranks[v]);
        }
        return spread.utility(least, most);
    }

    [[nodiscard]] double rest_utility(const scratch& s) const {
        const auto stays = [&](node_id v) { return s.member[v] == 0; };
        if (4 * s.leaving.size() >= by_rank_.size()) {
            std::vector<node_id> staying;
            std::ranges::copy_if(by_rank_, std::back_inserter(staying), stays);
            return utility_of(staying);
        }
        rank_spread spread = rest_ranks_;
        for (const node_id v : s.leaving) {
            spread.add(graph_->ranks[v] - rest_origin_, -1);
        }
        return spread.utility(
            graph_->ranks[*std::find_if(by_rank_.begin(), by_rank_.end(), stays)],
            graph_->ranks[*std::find_if(by_rank_.rbegin(), by_rank_.rend(), stays)]);
    }

    void count_tags(std::span<const node_id> members, scratch& s, trial& t) const {
        for (const node_id v : members) {
            for (const tag_id tag : (*tags_)[v]) {
                s.tags.add(tag);
                if (!is_placed(v)) {
                    s.leaving_tags.add(tag);
                }
            }
        }
        for (const tag_id tag : s.tags.touched()) {
            const bool stays = rest_holders_[tag] > s.leaving_tags[tag];
            const bool lost = !stays && rest_holders_[tag] != 0;
            ++t.group.tag_count;
            t.group.tags_in_rest += static_cast<node_id>(stays);
            t.rest.tag_count -= static_cast<node_id>(lost);
            for (const community_id g : groups_with_[tag]) {
                s.shared_tags.add(g);
                if (lost) {
                    s.lost_tags.add(g);
                }
            }
        }
    }

    /// Returns the share of the members' follows that stay among them.
    double count_follows(std::span<const node_id> members, scratch& s, trial& t) const {
        std::size_t all = 0;
        std::size_t inner = 0;
        for (const node_id v : members) {
            s.seen.reset(groups_.size());
            bool follows_rest = false;
            for (const node_id u : graph_->follows[v]) {
                inner += s.member[u];
                follows_rest = follows_rest || (!is_placed(u) && s.member[u] == 0);
                for (const community_id g : groups_of_[u]) {
                    s.seen.add(g);
                }
            }
            for (const community_id g : s.seen.touched()) {
                s.follows_to.add(g);
                if (!is_placed(v)) {
                    s.leaving_follows_to.add(g);
                }
            }
            all += graph_->follows[v].size();
            t.group.following_rest += static_cast<node_id>(follows_rest);
            t.rest.follows -= is_placed(v) ? 0 : graph_->follows[v].size();
            t.rest.inner_follows -= is_placed(v) ? 0 : rest_followed_[v];
        }
        return share_of(static_cast<double>(inner), static_cast<double>(all));
    }

    void count_followers(std::span<const node_id> members, scratch& s, trial& t) const {
        for (const node_id v : members) {
            for (const node_id u : graph_->followers[v]) {
                s.followers.add(u);
                if (!is_placed(v)) {
                    s.followed_leaving.add(u);
                }
            }
        }
        for (const node_id u : s.followers.touched()) {
            const bool loses_rest =
                rest_followed_[u] != 0 && rest_followed_[u] == s.followed_leaving[u];
            for (const community_id g : groups_of_[u]) {
                s.follows_from.add(g);
                if (loses_rest) {
                    s.lost_follows_from.add(g);
                }
            }
            if (!is_placed(u) && s.member[u] == 0) {
                ++t.group.followed_by_rest;
                t.rest.inner_follows -= s.followed_leaving[u];
            }
        }
    }

    [[nodiscard]] group_state after_trial(community_id g, const scratch& s) const {
        group_state state = groups_[g];
        state.tags_in_rest -= s.lost_tags[g];
        state.following_rest -= s.lost_follows_from[g];
        state.followed_by_rest -= s.leaving_follows_to[g];
        return state;
    }

    void begin_trial(std::span<const node_id> members, scratch& s) const {
        for (tally<>* by_user : {&s.member, &s.followers, &s.followed_leaving}) {
            by_user->reset(graph_->size());
        }
        s.tags.reset(tags_->tag_count());
        s.leaving_tags.reset(tags_->tag_count());
        for (tally<>* by_group : {&s.shared_tags, &s.lost_tags, &s.follows_to,
                                  &s.leaving_follows_to, &s.follows_from, &s.lost_follows_from}) {
            by_group->reset(groups_.size());
        }
        s.leaving.clear();
        for (const node_id v : members) {
            s.member.add(v);
            if (!is_placed(v)) {
                s.leaving.push_back(v);
            }
        }
    }

    trial examine(std::span<const node_id> members, memo& known, scratch& s) const {
        begin_trial(members, s);
        if (!known.whole) {
            known.whole = known.unplaced = model_->within(members, s.likeness);
            known.unplaced_count = members.size();
        }
        if (known.unplaced_count != s.leaving.size()) {
            known.unplaced = model_->within(s.leaving, s.likeness);
            known.unplaced_count = s.leaving.size();
        }
        trial t{.group = {.size = static_cast<node_id>(members.size())},
                .rest = rest_,
                .fixed = fixed_,
                .with_rest = {}};
        count_tags(members, s, t);
        t.fixed.edge_cohesion += count_follows(members, s, t);
        count_followers(members, s, t);
        ++t.fixed.groups;
        t.fixed.tag_cohesion += known.whole->mean();
        t.fixed.utility += utility_of(members);
        for (community_id g = 0; g < groups_.size(); ++g) {
            t.fixed.tag_likeness +=
                2 * share_of(s.shared_tags[g],
                             t.group.tag_count + groups_[g].tag_count - s.shared_tags[g]);
            t.fixed.entropy += follow_entropy(s.follows_to[g], t.group.size) +
                               follow_entropy(s.follows_from[g], groups_[g].size);
        }
        t.with_rest = t.fixed;
        const auto left = static_cast<double>(by_rank_.size() - s.leaving.size());
        add_rest(t.with_rest, t.rest, rest_likeness_.without(s.leaving, known.unplaced),
                 rest_utility(s), left > 0);
        for (community_id g = 0; g <= groups_.size() && left > 0; ++g) {
            const group_state state = g < groups_.size() ? after_trial(g, s) : t.group;
            t.with_rest.tag_likeness +=
                2 * share_of(state.tags_in_rest,
                             state.tag_count + t.rest.tag_count - state.tags_in_rest);
            t.with_rest.entropy += follow_entropy(state.following_rest, state.size) +
                                   follow_entropy(state.followed_by_rest, left);
        }
        return t;
    }

    static void add_rest(sums& total, const rest_state& rest, likeness alike, double utility,
                         bool exists) {
        if (exists) {
            ++total.groups;
            total.tag_cohesion += alike.mean();
            total.edge_cohesion += share_of(static_cast<double>(rest.inner_follows),
                                            static_cast<double>(rest.follows));
            total.utility += utility;
        }
    }

    [[nodiscard]] tag_quality_result combine(const sums& total) const {
        const double pairs = total.groups * (total.groups - 1);
        const double cohesion = share_of(total.tag_cohesion, total.groups) *
                                share_of(total.edge_cohesion, total.groups);
        const double coupling =
            share_of(total.tag_likeness, pairs) * share_of(total.entropy, pairs);
        return {cohesion, coupling, total.utility, coupling * total.utility / (cohesion + 1),
                model_->is_sampled()};
    }

    const follow_graph* graph_;
    const tag_sets* tags_;
    const likeness_model* model_;
    rest_likeness rest_likeness_;
    std::vector<group_state> groups_;
    std::vector<std::vector<community_id>> groups_of_;   // by user
    std::vector<std::vector<community_id>> groups_with_; // by tag
    std::vector<node_id> rest_holders_;                  // by tag
    std::vector<node_id> rest_followed_; // by user: how many not yet placed it follows
    std::vector<node_id> by_rank_;       // the users not yet placed
    rank_spread rest_ranks_;
    double rest_origin_ = 0;
    rest_state rest_;
    sums fixed_;
    tag_quality_result quality_;
    scratch scratch_;
};

} // namespace kith::detail
