// The omega index (Collins and Dent): the adjusted Rand index for covers. Two covers agree on a
// pair of nodes if they give it the same number of shared communities.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>

namespace kith {

/// The adjusted Rand index, extended to covers. 1 for equal covers, and near 0 for unrelated ones.
/// The cost grows with the pairs of distinct membership lists that meet in a community. Throws
/// argument_error if the node counts differ.
KITH_DETAIL_COMPILED double omega(const cover& a, const cover& b);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/metrics/contingency.hpp>

#include <algorithm>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

namespace kith {

namespace detail {

/// Calls visit(u, v, pairs) so that every pair of nodes with a key in common is counted once, by
/// two nodes with the same keys as its own. Nodes with equal keys are handled as one.
template <class Keys, class Visit>
void for_each_pair_with_common_key(node_id n, const Keys& keys_of, const Visit& visit) {
    struct kind {
        node_id example = 0;
        std::uint64_t count = 0;
    };
    std::map<std::vector<std::uint64_t>, kind> by_keys;
    for (node_id v = 0; v < n; ++v) {
        if (auto keys = keys_of(v); !keys.empty()) {
            kind& k = by_keys[std::move(keys)];
            k = {v, k.count + 1};
        }
    }
    std::vector<kind> kinds;
    std::vector<std::size_t> met_by(by_keys.size(), none);
    std::map<std::uint64_t, std::vector<node_id>> earlier_kinds;
    for (const auto& [keys, k] : by_keys) {
        visit(k.example, k.example, pairs_among(k.count));
        for (const std::uint64_t key : keys) {
            std::vector<node_id>& earlier = earlier_kinds[key];
            for (const node_id other : earlier) {
                if (std::exchange(met_by[other], kinds.size()) != kinds.size()) {
                    visit(k.example, kinds[other].example, k.count * kinds[other].count);
                }
            }
            earlier.push_back(static_cast<node_id>(kinds.size()));
        }
        kinds.push_back(k);
    }
}

/// Entry j is the number of pairs that share exactly j communities.
inline std::vector<std::uint64_t> pairs_by_sharing(const cover& c) {
    std::vector<std::uint64_t> counts{pairs_among(c.node_count())};
    const auto keys_of = [&](node_id v) {
        std::vector<std::uint64_t> keys(c[v].size());
        std::ranges::transform(c[v], keys.begin(), &membership::community);
        return keys;
    };
    for_each_pair_with_common_key(c.node_count(), keys_of,
                                  [&](node_id u, node_id v, std::uint64_t pairs) {
                                      const std::size_t shared = shared_count(c, u, v);
                                      counts.resize(std::max(counts.size(), shared + 1));
                                      counts[shared] += pairs;
                                      counts[0] -= pairs;
                                  });
    return counts;
}

} // namespace detail

KITH_DETAIL_COMPILED double omega(const cover& a, const cover& b) {
    detail::check_same_nodes(a.node_count(), b.node_count(), "the two covers");
    const std::uint64_t all = detail::pairs_among(a.node_count());
    const auto first = detail::pairs_by_sharing(a);
    const auto second = detail::pairs_by_sharing(b);
    // Pairs that are apart in both are counted from those that are together in both.
    std::uint64_t agreed = first[0] + second[0] - all;
    const auto cells_of = [&](node_id v) {
        std::vector<std::uint64_t> cells;
        for (const membership& x : a[v]) {
            for (const membership& y : b[v]) {
                cells.push_back((std::uint64_t{x.community} << 32U) | y.community);
            }
        }
        return cells;
    };
    detail::for_each_pair_with_common_key(
        a.node_count(), cells_of, [&](node_id u, node_id v, std::uint64_t pairs) {
            agreed +=
                pairs * (detail::shared_count(a, u, v) == detail::shared_count(b, u, v) ? 2 : 1);
        });
    if (agreed == all) {
        return 1;
    }
    const auto share = [&](std::uint64_t pairs) {
        return static_cast<double>(pairs) / static_cast<double>(all);
    };
    double expected = 0;
    for (std::size_t j = 0; j < std::min(first.size(), second.size()); ++j) {
        expected += share(first[j]) * share(second[j]);
    }
    return (share(agreed) - expected) / (1 - expected);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
