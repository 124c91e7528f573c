// Communities that may overlap: any number for each node, each with a strength.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/detail/intersect.hpp>
#include <kith/detail/jagged.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <numeric>
#include <ranges>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace kith {

/// One node's place in one community.
struct membership {
    node_id node = 0;           ///< the member
    community_id community = 0; ///< a node may have a membership in each of several
    double strength = 1; ///< how much the node belongs there; a cover needs it positive and finite

    friend bool operator==(const membership&, const membership&) = default;
};

/// Communities that may share nodes. Communities are numbered from 0 in the order of their member
/// lists (so by first member), and none is empty. A node may be in no community.
class cover {
public:
    cover() = default;

    /// Every node in its one community, at strength 1. A partition can stand wherever a cover can.
    cover(const partition& p) : count_(p.community_count()) {
        by_node_.reserve(p.node_count(), p.node_count());
        for (node_id v = 0; v < p.node_count(); ++v) {
            by_node_.push({.node = v, .community = p[v], .strength = 1});
            by_node_.end_row();
        }
    }

    /// From memberships in any order, under any community numbers. Of repeats, the strongest stays.
    /// If `sources` is given, it receives the number that each community had in `memberships`.
    /// Throws argument_error for a node out of range, or a strength that is not positive and
    /// finite.
    KITH_DETAIL_COMPILED cover(std::size_t node_count, std::vector<membership> memberships,
                               std::vector<community_id>* sources = nullptr);

    /// From the members of each community. A node's strength is split evenly among its communities.
    template <
        std::ranges::input_range Lists = std::initializer_list<std::initializer_list<node_id>>>
    static cover from_members(std::size_t node_count, const Lists& communities) {
        std::vector<membership> memberships;
        community_id c = 0;
        for (const auto& members : communities) {
            for (const auto v : members) {
                memberships.push_back({.node = static_cast<node_id>(v), .community = c});
            }
            ++c;
        }
        cover result(node_count, std::move(memberships));
        result.normalise();
        return result;
    }

    /// Includes the nodes that are in no community.
    [[nodiscard]] node_id node_count() const { return static_cast<node_id>(by_node_.size()); }
    /// Communities are numbered below this.
    [[nodiscard]] community_id community_count() const { return by_node_.size() == 0 ? 0 : count_; }

    /// Node v's memberships, by rising community.
    std::span<const membership> operator[](std::size_t v) const { return by_node_[v]; }

    /// All memberships, by node and then community.
    [[nodiscard]] std::span<const membership> memberships() const { return by_node_.items(); }

    /// The number of members of each community, whatever their strengths.
    [[nodiscard]] std::vector<node_id> sizes() const {
        std::vector<node_id> sizes(community_count());
        for (const membership& m : memberships()) {
            ++sizes[m.community];
        }
        return sizes;
    }

    /// The members of each community, in rising order.
    [[nodiscard]] std::vector<std::vector<node_id>> communities() const {
        std::vector<std::vector<node_id>> members(community_count());
        for (const membership& m : memberships()) {
            members[m.community].push_back(m.node);
        }
        return members;
    }

    /// The number of nodes in more than one community.
    [[nodiscard]] node_id overlapping_count() const {
        return count_nodes([](std::size_t k) { return k > 1; });
    }

    /// The number of nodes in no community.
    [[nodiscard]] node_id uncovered_count() const {
        return count_nodes([](std::size_t k) { return k == 0; });
    }

    /// Each node in its strongest community (the first of equals), or alone if it has none.
    [[nodiscard]] KITH_DETAIL_COMPILED partition strongest() const;

    /// The cover of only the given nodes, which become 0, 1, ... in that order.
    [[nodiscard]] KITH_DETAIL_COMPILED cover restricted_to(std::span<const node_id> nodes) const;

    /// Scales each node's strengths to sum to 1.
    void normalise() {
        for (node_id v = 0; v < node_count(); ++v) {
            double sum = 0;
            for (const membership& m : by_node_[v]) {
                sum += m.strength;
            }
            for (membership& m : by_node_[v]) {
                m.strength /= sum;
            }
        }
    }

    /// Equal covers have the same nodes and memberships, at exactly the same strengths.
    friend bool operator==(const cover& a, const cover& b) { return a.by_node_ == b.by_node_; }

private:
    KITH_DETAIL_COMPILED static void check(std::size_t node_count,
                                           std::span<const membership> memberships);

    KITH_DETAIL_COMPILED static bool comes_before(const membership& a, const membership& b);

    /// Also drops repeats. Memberships that come node by node are not moved far.
    KITH_DETAIL_COMPILED static void sort_by_node(std::size_t node_count,
                                                  std::vector<membership>& all);

    /// Numbers the communities in the order of their member lists, and returns their old numbers.
    KITH_DETAIL_COMPILED static std::vector<community_id> renumber(std::vector<membership>& all);

    template <class Test>
    [[nodiscard]] node_id count_nodes(const Test& test) const {
        node_id count = 0;
        for (node_id v = 0; v < node_count(); ++v) {
            count += static_cast<node_id>(test(by_node_[v].size()));
        }
        return count;
    }

    detail::jagged<membership> by_node_;
    community_id count_ = 0;
};

namespace detail {

/// Calls visit(community) for each community that two nodes' membership lists share.
template <class Visit>
void for_each_shared(std::span<const membership> a, std::span<const membership> b,
                     const Visit& visit) {
    for_each_common(a, b, visit, &membership::community);
}

inline std::size_t shared_count(const cover& c, node_id u, node_id v) {
    std::size_t count = 0;
    for_each_shared(c[u], c[v], [&](community_id) { ++count; });
    return count;
}

inline jagged<node_id> members_of(const cover& c) {
    return jagged<node_id>::collect(c.community_count(), [&](const auto& put) {
        for (const membership& m : c.memberships()) {
            put(m.community, m.node);
        }
    });
}

} // namespace detail
namespace detail {

/// The first of equals, or kith::none if there is none.
inline community_id strongest_of(std::span<const membership> own) {
    return own.empty() ? none : std::ranges::max_element(own, {}, &membership::strength)->community;
}

/// That for each node, under the cover's own numbers.
KITH_DETAIL_IF_USED
std::vector<community_id> homes_in(const cover& communities) {
    std::vector<community_id> homes(communities.node_count());
    for (node_id v = 0; v < homes.size(); ++v) {
        homes[v] = strongest_of(communities[v]);
    }
    return homes;
}

} // namespace detail
} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_COMMUNITY)
namespace kith {

KITH_DETAIL_COMPILED cover::cover(std::size_t node_count, std::vector<membership> memberships,
                                  std::vector<community_id>* sources) {
    check(node_count, memberships);
    sort_by_node(node_count, memberships);
    std::vector<community_id> given = renumber(memberships);
    count_ = static_cast<community_id>(given.size());
    by_node_ = detail::jagged<membership>::from_sorted(node_count, memberships, &membership::node);
    for (std::size_t v = 0; v < node_count; ++v) {
        if (const std::span<membership> own = by_node_[v]; own.size() > 1) {
            std::sort(own.begin(), own.end(), comes_before);
        }
    }
    if (sources != nullptr) {
        *sources = std::move(given);
    }
}

KITH_DETAIL_COMPILED partition cover::strongest() const {
    std::vector<std::size_t> labels(node_count());
    for (node_id v = 0; v < node_count(); ++v) {
        const community_id home = detail::strongest_of(by_node_[v]);
        labels[v] = home == none ? std::size_t{count_} + v : home;
    }
    return partition(labels);
}

KITH_DETAIL_COMPILED cover cover::restricted_to(std::span<const node_id> nodes) const {
    std::vector<membership> kept;
    for (node_id v = 0; v < nodes.size(); ++v) {
        if (nodes[v] >= node_count()) {
            throw argument_error(detail::message("node ", nodes[v], " is not in a cover of ",
                                                 node_count(), " nodes"));
        }
        for (const membership& m : by_node_[nodes[v]]) {
            kept.push_back({.node = v, .community = m.community, .strength = m.strength});
        }
    }
    return {nodes.size(), std::move(kept)};
}

KITH_DETAIL_COMPILED void cover::check(std::size_t node_count,
                                       std::span<const membership> memberships) {
    for (const auto& [node, community, strength] : memberships) {
        if (node >= node_count) {
            throw argument_error(detail::message("community ", community, " holds node ", node,
                                                 ", but there are ", node_count, " nodes"));
        }
        if (!std::isfinite(strength) || strength <= 0) {
            throw argument_error(detail::message("node ", node, " has strength ", strength,
                                                 " in community ", community,
                                                 ", but it must be positive and finite"));
        }
    }
}

KITH_DETAIL_COMPILED bool cover::comes_before(const membership& a, const membership& b) {
    return std::tuple(a.node, a.community, b.strength) <
           std::tuple(b.node, b.community, a.strength);
}

KITH_DETAIL_COMPILED void cover::sort_by_node(std::size_t node_count,
                                              std::vector<membership>& all) {
    if (!std::ranges::is_sorted(all, {}, &membership::node)) {
        const auto rows = detail::jagged<membership>::collect(node_count, [&](const auto& put) {
            for (const membership& m : all) {
                put(m.node, m);
            }
        });
        std::ranges::copy(rows.items(), all.begin());
    }
    for (auto first = all.begin(); first != all.end();) {
        const auto last = std::find_if(first + 1, all.end(),
                                       [&](const membership& m) { return m.node != first->node; });
        if (last - first > 1) {
            std::sort(first, last, comes_before);
        }
        first = last;
    }
    const auto repeats = [](const membership& a, const membership& b) {
        return a.community == b.community && a.node == b.node;
    };
    all.erase(std::unique(all.begin(), all.end(), repeats), all.end());
}

KITH_DETAIL_COMPILED std::vector<community_id> cover::renumber(std::vector<membership>& all) {
    std::vector<community_id> given(all.size());
    std::ranges::transform(all, given.begin(), &membership::community);
    const partition dense(given);
    given.resize(dense.community_count());
    const auto members = detail::jagged<node_id>::collect(given.size(), [&](const auto& put) {
        for (std::size_t i = 0; i < all.size(); ++i) {
            given[dense[i]] = all[i].community;
            put(dense[i], all[i].node);
        }
    });
    std::vector<community_id> order(given.size());
    std::iota(order.begin(), order.end(), 0U);
    std::sort(order.begin(), order.end(), [&](community_id a, community_id b) {
        const auto [x, y] = std::ranges::mismatch(members[a], members[b]);
        return x == members[a].end() || y == members[b].end()
                   ? std::pair(members[a].size(), given[a]) < std::pair(members[b].size(), given[b])
                   : *x < *y;
    });
    std::vector<community_id> number(order.size());
    for (community_id c = 0; c < order.size(); ++c) {
        number[order[c]] = c;
        order[c] = given[order[c]];
    }
    for (std::size_t i = 0; i < all.size(); ++i) {
        all[i].community = number[dense[i]];
    }
    return order;
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
