// Translates a caller's starting and fixed labels for a run, and back afterwards.
#pragma once

#include <kith/analysis/steps/pieces.hpp>
#include <kith/engine/sweeping/first_labels.hpp>
#include <kith/engine/sweeping/node_limits.hpp>
#include <kith/engine/voting/rating_map.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

/// Within a run, a label is the number of a node: at the start, of the first that holds it.
class starting_labels {
public:
    KITH_DETAIL_DRIVER starting_labels(node_id n, std::span<const std::uint32_t> given,
                                       std::span<const node_id> fixed)
        : n_(n), given_(given), fixed_(fixed.empty() ? 0 : n, 0) {
        if (!given.empty() && given.size() != n) {
            throw argument_error(
                message("there are ", given.size(), " starting labels for ", n, " nodes"));
        }
        for (const node_id v : fixed) {
            if (v >= n) {
                throw argument_error(
                    message("fixed node ", v, " is not in a graph of ", n, " nodes"));
            }
            if (given.empty() || given[v] == none) {
                throw argument_error(message("fixed node ", v, " has no starting label"));
            }
            fixed_[v] = 1;
        }
        find_first_holders();
    }

    /// Empty, or 1 for each fixed node and 0 for the others.
    [[nodiscard]] const buffer<node_id>& fixed() const { return fixed_; }

    [[nodiscard]] bool empty() const { return given_.empty(); }

    /// With kith::none for the nodes that have no label.
    [[nodiscard]] const buffer<node_id>& as_given() const { return first_holder_; }

    /// Joins the communities that hold fixed nodes of one label.
    [[nodiscard]] KITH_DETAIL_DRIVER partition rejoined(partition p, thread_team& team) const {
        if (fixed_.empty()) {
            return p;
        }
        disjoint_sets joined(p.community_count());
        buffer<community_id> by_label(n_, none);
        for (node_id v = 0; v < n_; ++v) {
            if (fixed_[v] != 0) {
                community_id& first = by_label[first_holder_[v]];
                first = first == none ? p[v] : first;
                joined.join(p[v], first);
            }
        }
        return composed(p, numbered(joined, team), team);
    }

    /// The given labels, spread to the nodes without one. Nodes they cannot reach get their own.
    /// Without any given labels, those of first_labels.hpp.
    KITH_DETAIL_IF_USED
    [[nodiscard]] KITH_DETAIL_DRIVER buffer<node_id>
    initial(const graph_view& g, std::uint64_t seed, thread_team& team) const {
        if (given_.empty()) {
            return first_labels_in_cliques(g, scramble(~seed), team);
        }
        buffer<node_id> labels = first_holder_;
        spread(g, labels, seed);
        for (node_id v = 0; v < n_; ++v) {
            labels[v] = labels[v] == none ? v : labels[v];
        }
        return labels;
    }

    /// The connected pieces of each label, except that fixed nodes with one label stay together.
    partition connected(const graph_view& g, std::span<const node_id> labels, thread_team& team,
                        bool signs = false) const {
        return rejoined(connected_communities(g, labels, team, signs), team);
    }

    /// A distinct label for each community: that of its fixed nodes; else the starting label that
    /// most of its members had, unless another community has more of them; else an unused one.
    [[nodiscard]] KITH_DETAIL_DRIVER std::vector<std::uint32_t>
    carried_by(const partition& p) const {
        std::vector<std::uint32_t> labels(given_.empty() ? 0 : p.community_count(), none);
        buffer<std::uint8_t> taken(given_.size(), 0); // by first holder
        for (const entry& claim : claims_on(p)) {
            const auto community = static_cast<community_id>(claim.second >> 32U);
            const node_id holder = first_holder_[claim.node];
            if (labels[community] == none && std::exchange(taken[holder], 1) == 0) {
                labels[community] = given_[holder];
            }
        }
        // The communities and the given labels are at most n each, so 2n labels are enough.
        buffer<std::uint8_t> used(2 * given_.size(), 0);
        for (const std::uint32_t label : given_) {
            if (label < used.size()) {
                used[label] = 1;
            }
        }
        std::uint32_t unused = 0;
        for (std::uint32_t& label : labels) {
            for (; label == none; ++unused) {
                label = used[unused] != 0 ? none : unused;
            }
        }
        return labels;
    }

private:
    /// All that is sorted here takes this one form, so that the sort is compiled once.
    struct entry {
        std::uint64_t first;
        std::uint64_t second;
        node_id node;
    };

    KITH_DETAIL_OUT_OF_LINE static void sort(buffer<entry>& entries) {
        std::sort(entries.begin(), entries.end(), [](const entry& a, const entry& b) {
            return a.first != b.first ? a.first < b.first : a.second < b.second;
        });
    }

    /// The nodes that have a label, by label and then by key(node).
    template <class Key>
    [[nodiscard]] buffer<entry> by_label(const Key& key) const {
        buffer<entry> entries;
        for (node_id v = 0; v < given_.size(); ++v) {
            if (given_[v] != none) {
                entries.push_back({given_[v], key(v), v});
            }
        }
        sort(entries);
        return entries;
    }

    void find_first_holders() {
        first_holder_.assign(given_.size(), none);
        const buffer<entry> holders = by_label([](node_id v) { return v; });
        for (std::size_t i = 0, first = 0; i < holders.size(); ++i) {
            first = holders[i].first == holders[first].first ? first : i;
            first_holder_[holders[i].node] = holders[first].node;
        }
    }

    /// A node of each community and label that meet, the pairs with the most nodes first. The key
    /// `second` has the community in its high half.
    [[nodiscard]] buffer<entry> claims_on(const partition& p) const {
        buffer<entry> claims;
        for (const entry& holder : by_label([&](node_id v) { return p[v]; })) {
            const std::uint64_t pair = (holder.second << 32U) | holder.first;
            if (claims.empty() || claims.back().second != pair) {
                claims.push_back({~std::uint64_t{0}, pair, holder.node});
            }
            claims.back().first -= !fixed_.empty() && fixed_[holder.node] != 0 ? n_ : 1;
        }
        sort(claims);
        return claims;
    }

    /// Ring by ring, each node takes the label with the most weight in the rings before its own.
    KITH_DETAIL_IF_USED
    static void spread(const graph_view& g, buffer<node_id>& labels, std::uint64_t seed) {
        buffer<node_id> ring = identity(labels.size());
        ring.keep_if([&](node_id v) { return labels[v] != none; });
        buffer<std::uint8_t> met(labels.size(), 0);
        rating_map ratings;
        label_buffer around;
        while (!ring.empty()) {
            ring = next_ring(g, ring, labels, met);
            buffer<node_id> chosen; // each a node, and then its label
            for (const node_id v : ring) {
                if (g.holds(v)) {
                    const neighbourhood here{v, mixed_labels, around.gather(g, v, labels),
                                             subseed(seed, v)};
                    const double margin = ratings.weigh(g, here).margin;
                    const double most = ratings.count();
                    chosen.push_back(v);
                    chosen.push_back(
                        most > margin ? ratings.first_above(most - (margin / 2), here.salt) : none);
                }
            }
            if (g.distributed != nullptr) {
                g.distributed->pool_list(chosen);
            }
            for (std::size_t i = 0; i < chosen.size(); i += 2) {
                labels[chosen[i]] = chosen[i + 1];
            }
        }
    }

    /// The neighbours of a ring that have no label and were not met before, each once.
    KITH_DETAIL_IF_USED
    static buffer<node_id> next_ring(const graph_view& g, const buffer<node_id>& ring,
                                     const buffer<node_id>& labels, buffer<std::uint8_t>& met) {
        constexpr std::uint8_t by_this_rank = 1;
        constexpr std::uint8_t by_all = 2;
        buffer<node_id> next;
        for (const node_id v : ring) {
            kith::for_each_arc(g, v, [&](node_id u, double) {
                if (labels[u] == none && met[u] == 0) {
                    met[u] = by_this_rank;
                    next.push_back(u);
                }
            });
        }
        if (g.distributed != nullptr) {
            g.distributed->pool_list(next);
        }
        next.keep_if([&](node_id v) { return std::exchange(met[v], by_all) != by_all; });
        return next;
    }

    node_id n_;
    std::span<const std::uint32_t> given_;
    buffer<node_id> fixed_;
    buffer<node_id> first_holder_;
};

} // namespace kith::detail
