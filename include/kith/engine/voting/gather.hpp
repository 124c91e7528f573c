// Gathers the labels around a node, one an arc. Much of a sweep's time goes on these cache misses.
// The loops are plain ones, since AVX2's gather instruction does not speed them up.
#pragma once

#include <kith/engine/voting/neighbourhood.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <cstddef>
#include <span>

namespace kith::detail {

/// The labels around several nodes, gathered before any is counted, so that many cache misses are
/// in flight at once.
class label_batch {
public:
    /// Gathers for visits[first] and as many more as fit, and returns where it stopped. Nodes are
    /// taken to lie in blocks of `block_size`.
    KITH_DETAIL_KERNEL std::size_t gather(const graph_view& g, std::span<const node_id> visits,
                                          std::size_t first, std::span<const node_id> labels,
                                          node_id block_size = 1) {
        constexpr std::size_t batch_labels = 2048;
        block_mask_ = ~(block_size - 1);
        lists_.grow_to(visits.size());
        std::size_t i = first;
        with_known_layout(g, [&, lists = lists_.data(),
                              mask = block_mask_](const graph_view& rows) {
            for (std::size_t used = 0; i < visits.size() && used < batch_labels; ++i) {
                prefetch_ahead(rows, visits, i);
                row_buffer room;
                const arc_row listed = rows.row(visits[i], &room);
                if (const std::size_t needed = used + listed.size + 16; needed > gathered_.size()) {
                    gathered_.resize(needed + batch_labels);
                }
                const node_id nearest =
                    gather_one(rows, listed, visits[i], labels.data(), &gathered_[used]);
                lists[i] = {used, listed.size, (nearest & mask) == 0};
                used += padded(listed.size + 1);
            }
        });
        return i;
    }

    /// Calls visit(node, the labels around it) for each of the nodes.
    template <class Visit>
    void for_each(const graph_view& g, std::span<const node_id> nodes,
                  std::span<const node_id> labels, const Visit& visit) {
        for (std::size_t i = 0; i < nodes.size();) {
            for (const std::size_t end = gather(g, nodes, i, labels); i < end; ++i) {
                prefetch_weights(g, nodes[std::min(i + 4, nodes.size() - 1)]);
                visit(nodes[i], (*this)[i]);
            }
        }
    }

    /// The labels around visit i, with room for one more.
    std::span<node_id> operator[](std::size_t i) {
        return {&gathered_[lists_[i].start], lists_[i].size};
    }

    /// Whether a neighbour of visit i lies in its own block.
    [[nodiscard]] bool links_within_block(std::size_t i) const { return lists_[i].within_block; }

    /// The labels around node v, where those within its own block are `fresh[u].label`.
    template <class Fresh>
    KITH_DETAIL_INLINE neighbour_labels refreshed(const graph_view& g, std::size_t i, node_id v,
                                                  const Fresh* fresh) {
        const std::span<node_id> around = (*this)[i];
        if (!links_within_block(i)) {
            return around;
        }
        node_id* label = around.data();
        kith::for_each_arc(g, v, [&](node_id u, double) {
            *label = *(((u ^ v) & block_mask_) == 0 && u != v ? &fresh[u].label : label);
            ++label;
        });
        return around;
    }

private:
    struct list {
        std::size_t start;
        std::size_t size;
        bool within_block; // whether any neighbour is
    };

    /// Returns the least that a neighbour's number differs from v by, bit for bit.
    KITH_DETAIL_INLINE static node_id gather_one(const graph_view& g, arc_row listed, node_id v,
                                                 const node_id* labels, node_id* out) {
        node_id nearest = none;
        g.read(listed, [&](node_id u, double) {
            *out++ = u == v ? none : labels[u];
            nearest = std::min(nearest, u ^ v);
        });
        std::fill_n(out, 8, none);
        return nearest;
    }

    buffer<node_id> gathered_;
    buffer<list> lists_; // by visit
    node_id block_mask_ = 0;
};

/// The labels around one node at a time, for loops that cannot gather ahead.
class label_buffer {
public:
    neighbour_labels gather(const graph_view& g, node_id v, std::span<const node_id> labels) {
        row_buffer room;
        const arc_row listed = g.row(v, &room);
        labels_.grow_to(listed.size + 8);
        node_id* out = labels_.data();
        g.read(listed, [&](node_id u, double) { *out++ = u == v ? none : labels[u]; });
        std::fill_n(out, 8, none);
        return {labels_.data(), out};
    }

private:
    buffer<node_id> labels_;
};

} // namespace kith::detail
