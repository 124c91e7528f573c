// Turns propagated labels into a cover: splits labels that are not connected, drops communities
// that lie inside another, and merges those that are much alike.
#pragma once

#include <kith/analysis/steps/pieces.hpp>
#include <kith/community/cover.hpp>
#include <kith/engine/overlap/label_store.hpp>
#include <kith/graph/access/check.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace kith::detail {

/// Memberships node by node, whose communities are numbered below their count.
template <class G>
std::vector<membership> connected_memberships(const G& g, const label_store& store,
                                              thread_team& team) {
    const node_id n = store.node_count();
    std::vector<membership> all;
    const std::size_t total = parallel_sum(team, n, [&](node_id v) {
        std::size_t count = 0;
        store.for_each(v, [&](node_id, double) { ++count; });
        return count;
    });
    check_node_count(total);
    all.reserve(total);
    buffer<node_id> first(std::size_t{n} + 1);
    buffer<node_id> first_label(n);
    for (node_id v = 0; v < n; ++v) {
        first[v] = static_cast<node_id>(all.size());
        store.for_each(
            v, [&](node_id label, double strength) { all.push_back({v, label, strength}); });
        first_label[v] = all[first[v]].community;
    }
    first[n] = static_cast<node_id>(all.size());

    // An edge that shares a label either shares both ends' first, or has an end with several.
    disjoint_sets by_first_label = connected_pieces(g, first_label, team);
    const auto& piece = by_first_label.flatten();
    disjoint_sets pieces(all.size());
    const auto held = [&](node_id v) {
        return std::span<const membership>(all).subspan(first[v], first[v + 1] - first[v]);
    };
    const auto place = [&](node_id v, community_id label) {
        return first[v] +
               static_cast<node_id>(std::ranges::find(held(v), label, &membership::community) -
                                    held(v).begin());
    };
    parallel_for(team, n, [&](node_id v) {
        pieces.join(first[v], first[piece[v]]);
        if (held(v).size() > 1) {
            for_each_link(g, v, [&](node_id u, double) {
                for_each_shared(held(v), held(u), [&](community_id label) {
                    pieces.join(place(v, label), place(u, label));
                });
            });
        }
    });
    const auto& roots = pieces.flatten();
    for (std::size_t i = 0; i < all.size(); ++i) {
        all[i].community = roots[i];
    }
    return all;
}

class overlap_tidier {
public:
    explicit overlap_tidier(std::vector<membership> all)
        : all_(std::move(all)), sizes_(all_.size()) {}

    /// Of equal communities, the first stays.
    void drop_contained() {
        count_overlaps();
        std::vector<bool> dropped(sizes_.size());
        bool any = false;
        for (const auto& [a, b, shared] : overlaps_) {
            if (shared == sizes_[a] || shared == sizes_[b]) {
                dropped[shared == sizes_[b] ? b : a] = true;
                any = true;
            }
        }
        if (any) {
            std::erase_if(all_, [&](const membership& m) { return dropped[m.community]; });
            std::erase_if(overlaps_,
                          [&](const overlap& o) { return dropped[o.a] || dropped[o.b]; });
        }
    }

    /// After drop_contained, merges pairs with a Jaccard index of a half or more, the closest first
    /// and each community once. Returns whether there were any.
    bool merge_alike() {
        std::vector<overlap> pairs = std::move(overlaps_);
        const auto jaccard = [&](const overlap& o) {
            return o.shared / (static_cast<double>(sizes_[o.a]) + sizes_[o.b] - o.shared);
        };
        constexpr double least_jaccard = 0.5;
        std::erase_if(pairs, [&](const overlap& o) { return jaccard(o) < least_jaccard; });
        std::sort(pairs.begin(), pairs.end(), [&](const overlap& x, const overlap& y) {
            return std::tuple(-jaccard(x), x.a, x.b) < std::tuple(-jaccard(y), y.a, y.b);
        });
        std::vector<community_id> target(pairs.empty() ? 0 : sizes_.size(), none);
        for (const overlap& o : pairs) {
            if (target[o.a] == none && target[o.b] == none) {
                target[o.a] = target[o.b] = o.a;
            }
        }
        if (!pairs.empty()) {
            relabel(target);
        }
        return !pairs.empty();
    }

    cover finish(node_id node_count) {
        cover result(node_count, std::move(all_));
        result.normalise();
        return result;
    }

private:
    struct overlap {
        community_id a; // the smaller number
        community_id b;
        node_id shared;
    };

    void count_overlaps() {
        std::ranges::fill(sizes_, 0);
        std::vector<std::uint64_t> pairs;
        for (std::size_t i = 0; i < all_.size(); ++i) {
            ++sizes_[all_[i].community];
            for (std::size_t j = i + 1; j < all_.size() && all_[j].node == all_[i].node; ++j) {
                const auto [a, b] = std::minmax(all_[i].community, all_[j].community);
                pairs.push_back((std::uint64_t{a} << 32U) | b);
            }
        }
        std::sort(pairs.begin(), pairs.end());
        overlaps_.clear();
        for (std::size_t i = 0; i < pairs.size(); ++i) {
            if (i == 0 || pairs[i] != pairs[i - 1]) {
                overlaps_.push_back({static_cast<community_id>(pairs[i] >> 32U),
                                     static_cast<community_id>(pairs[i]), 0});
            }
            ++overlaps_.back().shared;
        }
    }

    void relabel(std::span<const community_id> target) {
        std::size_t kept = 0;
        for (membership m : all_) {
            m.community = target[m.community] == none ? m.community : target[m.community];
            std::size_t twin = kept;
            while (twin > 0 && all_[twin - 1].node == m.node &&
                   all_[twin - 1].community != m.community) {
                --twin;
            }
            if (twin > 0 && all_[twin - 1].node == m.node) {
                all_[twin - 1].strength += m.strength;
            } else {
                all_[kept++] = m;
            }
        }
        all_.resize(kept);
    }

    std::vector<membership> all_;
    buffer<node_id> sizes_;
    std::vector<overlap> overlaps_;
};

template <class G>
cover tidy_cover(const G& g, const label_store& store, bool merge, thread_team& team) {
    overlap_tidier tidier(connected_memberships(g, store, team));
    tidier.drop_contained();
    while (merge && tidier.merge_alike()) {
        tidier.drop_contained();
    }
    return tidier.finish(store.node_count());
}

} // namespace kith::detail
