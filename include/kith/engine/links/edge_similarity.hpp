// How alike two edges are that share a node: the Jaccard index of their other ends' neighbourhoods,
// in which each counts as its own neighbour (Ahn, Bagrow and Lehmann).
#pragma once

#include <kith/detail/intersect.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/graph/csr_graph.hpp>
#include <kith/graph/tag_sets.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace kith::detail {

using edge_id = std::uint32_t;

/// An undirected graph without its loops, and with a number for each edge.
KITH_DETAIL_IF_USED
class numbered_edges {
public:
    struct arc {
        node_id target;
        edge_id edge;
    };

    /// There are fewer than 2^32 edges. `tags` may be null.
    numbered_edges(const csr_graph& g, const tag_sets* tags) : has_tags_(tags != nullptr) {
        for (node_id v = 0; v < g.node_count(); ++v) {
            for (const node_id u : g.neighbours(v)) {
                if (u > v) {
                    ends_.push_back({v, u});
                }
            }
        }
        rows_ = jagged<arc>::collect(g.node_count(), [&](const auto& put) {
            for (edge_id e = 0; e < ends_.size(); ++e) {
                put(ends_[e][0], {ends_[e][1], e});
                put(ends_[e][1], {ends_[e][0], e});
            }
        });
        hubs_ = jagged<node_id>::collect(g.node_count(), [&](const auto& put) {
            for (node_id hub = 0; hub < g.node_count(); ++hub) {
                for (const arc& a : is_hub(hub) ? (*this)[hub] : std::span<const arc>()) {
                    put(a.target, hub);
                }
            }
        });
        for (edge_id e = 0; has_tags_ && e < ends_.size(); ++e) {
            for_each_common((*tags)[ends_[e][0]], (*tags)[ends_[e][1]],
                            [&](tag_id t) { tags_.push(t); });
            tags_.end_row();
        }
    }

    [[nodiscard]] node_id node_count() const { return static_cast<node_id>(rows_.size()); }
    [[nodiscard]] std::span<const std::array<node_id, 2>> ends() const { return ends_; }

    /// By rising target, and so by rising edge.
    std::span<const arc> operator[](node_id v) const { return rows_[v]; }
    [[nodiscard]] std::size_t first_arc(node_id v) const { return rows_.start(v); }

    [[nodiscard]] bool is_hub(node_id v) const { return rows_[v].size() > most_compared; }
    [[nodiscard]] std::span<const node_id> hubs_around(node_id v) const { return hubs_[v]; }

    /// The arcs of v with which its edge e is compared, and e's own. A hub has too many pairs, so
    /// there those are only the nearest in its row.
    [[nodiscard]] std::span<const arc> partners(node_id v, edge_id e) const {
        const std::span<const arc> row = rows_[v];
        if (!is_hub(v)) {
            return row;
        }
        const std::size_t reach = std::max(most_compared * most_compared / row.size(), least_reach);
        const auto place = static_cast<std::size_t>(
            std::ranges::lower_bound(row, e, {}, &arc::edge) - row.begin());
        const std::size_t first = place - std::min(place, reach);
        return row.subspan(first, std::min(row.size(), place + reach + 1) - first);
    }

    /// With tags, the mean of that by the links and the Jaccard index of the edges' tags. An edge
    /// has the tags that both its ends hold.
    [[nodiscard]] double similarity(edge_id a, edge_id b, double by_links) const {
        if (!has_tags_) {
            return by_links;
        }
        std::size_t both = 0;
        for_each_common(tags_[a], tags_[b], [&](tag_id) { ++both; });
        const std::size_t either =
            std::max<std::size_t>(tags_[a].size() + tags_[b].size() - both, 1);
        return snapped((by_links + (static_cast<double>(both) / static_cast<double>(either))) / 2);
    }

private:
    static constexpr std::size_t most_compared = 1000;
    static constexpr std::size_t least_reach = 32;

    buffer<std::array<node_id, 2>> ends_;
    jagged<arc> rows_;
    jagged<node_id> hubs_;
    jagged<tag_id> tags_;
    bool has_tags_;
};

/// The Jaccard index of one node's neighbourhood with those of the nodes two steps away.
KITH_DETAIL_IF_USED
class neighbourhood_overlaps {
public:
    /// Takes time in line with the degrees of v's neighbours, but for those that are hubs.
    void look_from(const numbered_edges<if_used>& edges, node_id v) {
        edges_ = &edges;
        from_ = v;
        ++look_;
        nodes_.resize(edges.node_count(), {0, 0, 0});
        beside_.resize(edges.node_count(), none);
        for (const auto& near : edges[v]) {
            beside_[near.target] = v;
            seen(near.target).common += 2; // each is in its own neighbourhood, and the other's
            if (!edges.is_hub(near.target)) {
                for (const auto& far : edges[near.target]) {
                    ++seen(far.target).common;
                }
            }
        }
    }

    double with(node_id u) {
        entry& other = seen(u);
        if (other.jaccard == 0) {
            for (const node_id hub : edges_->hubs_around(u)) {
                other.common += static_cast<node_id>(beside_[hub] == from_);
            }
            const std::size_t either =
                (*edges_)[from_].size() + (*edges_)[u].size() + 2 - other.common;
            other.jaccard = other.common / static_cast<double>(either);
        }
        return other.jaccard;
    }

private:
    struct entry {
        node_id look;
        node_id common;
        double jaccard; // 0 until it is asked for
    };

    entry& seen(node_id u) {
        entry& e = nodes_[u];
        e = e.look == look_ ? e : entry{look_, 0, 0};
        return e;
    }

    const numbered_edges<if_used>* edges_ = nullptr;
    node_id from_ = 0;
    node_id look_ = 0;
    buffer<entry> nodes_;
    buffer<node_id> beside_; // the latest node looked from that each is a neighbour of
};

} // namespace kith::detail
