// A synthetic follow network with planted, overlapping groups whose members share tags.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/tag_sets.hpp>

#include <cstdint>

namespace kith {

/// For kith::generate_tagged: how clearly the follows and the tags show the groups.
struct tagged_options {
    node_id users = 400;     ///< the graph's nodes
    community_id groups = 6; ///< how many are planted; at most `users`
    double overlap = 0.1;    ///< the share of users in two groups
    double follows = 10;     ///< a user's mean number of follows
    double mixing = 0.15;    ///< the share of follows that go to anyone at all
    tag_id group_tags = 8;   ///< tags that belong to each group
    double popularity = 0.8; ///< the share of a group with its first tag; its j-th has 1/j of that
    /// Tags that belong to no group, with a popularity that falls likewise.
    tag_id noise_tags = 200;
    double noise = 2; ///< a user's mean number of draws from those
    std::uint64_t seed = 0;
    unsigned threads = 0;
};

/// A network from kith::generate_tagged, with its tags and planted groups.
struct tagged_result {
    csr_graph graph; ///< directed: an arc runs from the follower
    tag_sets tags;   ///< named like "group2-0" and "noise-17"
    cover truth;     ///< each user is in one group or two
};

/// Draws the groups, and then the follows and the tags. In
/// O(users * (follows + group_tags + noise)). Throws argument_error for options out of range.
KITH_DETAIL_COMPILED tagged_result generate_tagged(const tagged_options& o = {});

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_GENERATE)
#include <kith/detail/arguments.hpp>
#include <kith/detail/random.hpp>
#include <kith/generate/sampling/power_law.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace kith {

namespace detail {

inline cover plant_groups(const tagged_options& o, random_source& random) {
    auto order = identity(o.users);
    random.shuffle(order);
    std::vector<membership> memberships;
    for (node_id rank = 0; rank < o.users; ++rank) {
        const community_id group = rank % o.groups;
        memberships.push_back({.node = order[rank], .community = group});
        if (o.groups > 1 && rank < o.overlap * o.users) {
            memberships.push_back(
                {.node = order[rank],
                 .community = (group + 1 + random.below(o.groups - 1)) % o.groups});
        }
    }
    cover groups(o.users, std::move(memberships));
    groups.normalise();
    return groups;
}

/// A whole number with the given mean, from half of it to one and a half times.
inline std::size_t draw_around(double mean, random_source& random) {
    const double spread = mean * (0.5 + random.unit());
    return static_cast<std::size_t>(spread + random.unit());
}

inline csr_graph draw_follows(const tagged_options& o, const cover& groups, random_source& random) {
    const auto members = members_of(groups);
    graph_builder builder(o.users, direction::directed);
    std::vector<node_id> followed_by(o.users, none);
    for (node_id v = 0; v < o.users; ++v) {
        followed_by[v] = v;
        std::size_t wanted = draw_around(o.follows, random);
        for (std::size_t tries = 20 * wanted; wanted > 0 && tries > 0; --tries) {
            const auto peers = members[groups[v][random.below(groups[v].size())].community];
            // The power gives each group a few members with many followers.
            const auto popular = static_cast<std::size_t>(std::pow(random.unit(), 1.5) *
                                                          static_cast<double>(peers.size()));
            const node_id u = random.unit() < o.mixing ? random.below(o.users) : peers[popular];
            if (std::exchange(followed_by[u], v) != v) {
                builder.add_edge(v, u);
                --wanted;
            }
        }
    }
    return builder.build(o.threads);
}

inline tag_sets draw_tags(const tagged_options& o, const cover& groups, random_source& random) {
    const power_law noise(1, std::max(o.noise_tags, 1U), 1);
    name_table names;
    std::vector<tag_sets::holding> holdings;
    for (node_id v = 0; v < o.users; ++v) {
        for (const membership& m : groups[v]) {
            for (tag_id j = 0; j < o.group_tags; ++j) {
                if (random.unit() < o.popularity / (j + 1)) {
                    holdings.push_back({v, names.intern(message("group", m.community, '-', j))});
                }
            }
        }
        for (std::size_t draws = o.noise_tags == 0 ? 0 : draw_around(o.noise, random); draws > 0;
             --draws) {
            holdings.push_back(
                {v, names.intern(message("noise-", noise.quantile(random.unit()) - 1))});
        }
    }
    return {o.users, names.names(), holdings};
}

} // namespace detail

KITH_DETAIL_COMPILED tagged_result generate_tagged(const tagged_options& o) {
    detail::check_range("users", o.users, 1, none - 1);
    detail::check_range("groups", o.groups, 1, o.users);
    detail::check_range("overlap", o.overlap, 0, 1);
    detail::check_range("follows", o.follows, 0, o.users - 1);
    detail::check_range("mixing", o.mixing, 0, 1);
    detail::check_range("popularity", o.popularity, 0, 1);
    detail::check_range("group_tags", o.group_tags, 0, 1e6);
    detail::check_range("noise_tags", o.noise_tags, 0, 1e8);
    detail::check_range("noise", o.noise, 0, 1e6);
    detail::random_source random(o.seed);
    tagged_result result;
    result.truth = detail::plant_groups(o, random);
    result.graph = detail::draw_follows(o, result.truth, random);
    result.tags = detail::draw_tags(o, result.truth, random);
    return result;
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
