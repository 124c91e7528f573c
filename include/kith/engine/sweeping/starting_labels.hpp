// Translates a caller's starting and fixed labels for a run, and back afterwards.
#pragma once

#include <kith/analysis/components.hpp>
#include <kith/engine/sweeping/head_start.hpp>
#include <kith/engine/sweeping/rules.hpp>

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <map>
#include <ranges>
#include <span>
#include <vector>

namespace kith::detail {

/// Within a run, a label is the number of a node: at the start, of the first that holds it.
class starting_labels {
public:
    starting_labels(node_id n, std::span<const std::uint32_t> given, std::span<const node_id> fixed)
        : n_(n), given_(given), fixed_(fixed), pinned_(fixed.empty() ? 0 : n) {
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
            pinned_[v] = true;
        }
    }

    [[nodiscard]] const std::vector<bool>& pinned() const { return pinned_; }

    [[nodiscard]] bool empty() const { return given_.empty(); }

    /// With kith::none for the nodes that have no label.
    [[nodiscard]] buffer<node_id> as_given() const {
        buffer<node_id> labels(n_, none);
        std::map<std::uint32_t, node_id> first_holder;
        for (node_id v = 0; v < given_.size(); ++v) {
            labels[v] =
                given_[v] == none ? none : first_holder.try_emplace(given_[v], v).first->second;
        }
        return labels;
    }

    /// How many nodes are fixed at each label.
    [[nodiscard]] std::map<std::uint32_t, node_id> fixed_groups() const {
        std::map<std::uint32_t, node_id> sizes;
        for (node_id v = 0; v < pinned_.size(); ++v) {
            if (pinned_[v]) {
                ++sizes[given_[v]];
            }
        }
        return sizes;
    }

    /// Joins the communities that hold fixed nodes of one label.
    [[nodiscard]] partition rejoined(const partition& p, thread_team& team) const {
        if (fixed_.empty()) {
            return p;
        }
        disjoint_sets joined(p.community_count());
        std::map<std::uint32_t, community_id> first;
        for (const node_id v : fixed_) {
            joined.join(p[v], first.try_emplace(given_[v], p[v]).first->second);
        }
        return composed(p, numbered(joined, team), team);
    }

    /// The given labels, spread to the nodes without one. Nodes they cannot reach get their own.
    /// Without any given labels, a head start.
    template <class G>
    [[nodiscard]] buffer<node_id> initial(const G& g, std::uint64_t seed, thread_team& team) const {
        if (given_.empty()) {
            return head_start(g, scramble(~seed), team);
        }
        buffer<node_id> labels = as_given();
        std::vector<node_id> labelled;
        std::ranges::copy_if(std::views::iota(0U, n_), std::back_inserter(labelled),
                             [&](node_id v) { return labels[v] != none; });
        spread(g, std::move(labelled), labels, seed);
        for (node_id v = 0; v < n_; ++v) {
            labels[v] = labels[v] == none ? v : labels[v];
        }
        return labels;
    }

    /// The connected pieces of each label, except that fixed nodes with one label stay together.
    template <class G>
    partition connected(const G& g, std::span<const node_id> labels, thread_team& team,
                        bool signs = false) const {
        return rejoined(connected_communities(g, labels, team, signs), team);
    }

    /// A distinct label for each community: that of its fixed nodes; else the starting label that
    /// most of its members had, unless another community has more of them; else an unused one.
    [[nodiscard]] std::vector<std::uint32_t> carried_by(const partition& p) const {
        if (given_.empty()) {
            return {};
        }
        std::map<std::pair<community_id, std::uint32_t>, std::uint64_t> support;
        std::map<std::uint32_t, bool> taken;
        for (node_id v = 0; v < n_; ++v) {
            if (given_[v] != none) {
                support[{p[v], given_[v]}] += !pinned_.empty() && pinned_[v] ? n_ : 1;
                taken[given_[v]] = false;
            }
        }
        std::vector<std::pair<std::pair<community_id, std::uint32_t>, std::uint64_t>> claims(
            support.begin(), support.end());
        std::sort(claims.begin(), claims.end(), [](const auto& a, const auto& b) {
            return std::pair(b.second, a.first) < std::pair(a.second, b.first);
        });
        std::vector<std::uint32_t> labels(p.community_count(), none);
        for (const auto& claim : claims) {
            const auto [community, label] = claim.first;
            if (labels[community] == none && !std::exchange(taken[label], true)) {
                labels[community] = label;
            }
        }
        std::uint32_t unused = 0;
        for (std::uint32_t& label : labels) {
            for (; label == none; ++unused) {
                label = taken.contains(unused) ? none : unused;
            }
        }
        return labels;
    }

private:
    // Ring by ring, each node takes the label with the most weight in the rings before its own.
    template <class G>
    static void spread(const G& g, std::vector<node_id> ring, buffer<node_id>& labels,
                       std::uint64_t seed) {
        std::vector<bool> met(labels.size());
        label_scale scale;
        label_buffer around;
        while (!ring.empty()) {
            std::vector<node_id> next;
            for (const node_id v : ring) {
                kith::for_each_arc(g, v, [&](node_id u, double) {
                    if (labels[u] == none && !met[u]) {
                        met[u] = true;
                        next.push_back(u);
                    }
                });
            }
            if constexpr (is_split<G>) { // each goes, once, to the rank that holds its row
                pool_list(g, next);
                std::ranges::sort(next);
                next.erase(std::unique(next.begin(), next.end()), next.end());
                std::ranges::for_each(next, [&](node_id v) { met[v] = true; });
            }
            std::vector<node_id> chosen;
            for (const node_id v : next) {
                if (!holds_row(g, v)) {
                    continue;
                }
                const neighbourhood here{v, mixed_labels, around.gather(g, v, labels),
                                         subseed(seed, v)};
                const node_id label = majority_rule().propose(g, here, scale).label;
                chosen.push_back(label == mixed_labels ? none : label);
            }
            pool_list(g, chosen);
            for (std::size_t i = 0; i < next.size(); ++i) {
                labels[next[i]] = chosen[i];
            }
            ring = std::move(next);
        }
    }

    node_id n_;
    std::span<const std::uint32_t> given_;
    std::span<const node_id> fixed_;
    std::vector<bool> pinned_;
};

} // namespace kith::detail
