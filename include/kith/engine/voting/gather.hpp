// Gathers the labels around a node, one an arc. Most of a sweep's time goes on these cache misses.
#pragma once

#include <kith/detail/simd.hpp>
#include <kith/engine/voting/avx2.hpp>
#include <kith/engine/voting/neighbourhood.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace kith::detail {

/// Whether vector instructions can read a row as it stands.
template <class G>
concept has_packed_ids = std::ranges::contiguous_range<neighbour_range<G>> &&
                         id_type<neighbour_type<G>> && sizeof(neighbour_type<G>) == 4;

/// The labels around several nodes, gathered before any is counted, so that many cache misses are
/// in flight at once.
class label_batch {
public:
    /// Gathers for visits[first] and as many more as fit, and returns where it stopped.
    template <class G>
    std::size_t gather(const G& g, std::span<const node_id> visits, std::size_t first,
                       std::span<const node_id> labels) {
        constexpr std::size_t batch_arcs = 2048;
        starts_.resize(std::max(starts_.size(), visits.size() + 1));
        std::size_t i = first;
        std::size_t used = starts_[i] = 0;
        for (; i < visits.size() && used < batch_arcs; starts_[++i] = used) {
            prefetch_ahead(g, visits, i);
            const std::size_t room = used + listed_count(g, visits[i]) + slack;
            if (room > gathered_.size()) {
                gathered_.resize(room + batch_arcs);
                in_hand_.resize(gathered_.size());
            }
            kith::for_each_arc(g, visits[i], [&, out = gathered_.data()](node_id u, double) {
                out[used++] = labels[u];
            });
        }
        return i;
    }

    /// The labels around visit i, which is node v, until the next call. A neighbour u within
    /// `block` shows instead(u).
    template <class G, class Instead>
    KITH_DETAIL_INLINE std::span<node_id> take(const G& g, std::size_t i, node_id v,
                                               node_block block, const Instead& instead) {
        const std::span<node_id> around(in_hand_.data(), starts_[i + 1] - starts_[i]);
        if (copy_padded(g, v, block, &gathered_[starts_[i]], around)) {
            node_id* vote = around.data();
            kith::for_each_arc(g, v, [&](node_id u, double) {
                if (block.contains(u)) {
                    *vote = instead(u);
                }
                ++vote;
            });
        }
        return around;
    }

private:
    static constexpr std::size_t slack = 16; // for padding, and one more vote for the node itself

    /// Returns false only if no neighbour lies in the block.
    template <class G>
    KITH_DETAIL_INLINE static bool
    copy_padded([[maybe_unused]] const G& g, [[maybe_unused]] node_id v,
                [[maybe_unused]] node_block block, const node_id* from, std::span<node_id> to) {
#ifdef KITH_DETAIL_AVX2
        if constexpr (has_packed_ids<G>) {
            if (has_avx2() && listed_count(g, v) == to.size()) {
                auto&& ids = graph_traits<G>::neighbours(g, v);
                return avx2::copy_padded(from, std::ranges::data(ids), to.size(), block.start,
                                         ~(block.size - 1), to.data());
            }
        }
#endif
        std::fill_n(std::copy_n(from, to.size(), to.data()), 8, none);
        return true;
    }

    std::vector<node_id> gathered_;
    std::vector<std::size_t> starts_; // by visit
    std::vector<node_id> in_hand_;
};

/// Adds a vote to those that label_batch::take returned.
inline neighbour_labels with_one_more(std::span<node_id> around, node_id label) {
    std::fill_n(around.data() + padded(around.size()), 8, none);
    *(around.data() + around.size()) = label;
    return {around.data(), around.size() + 1};
}

/// The labels around one node at a time, for loops that cannot gather ahead.
class label_buffer {
public:
    template <class G>
    neighbour_labels gather(const G& g, node_id v, std::span<const node_id> labels) {
        labels_.resize(std::max(labels_.size(), listed_count(g, v) + 8));
        node_id* out = labels_.data();
        kith::for_each_arc(g, v, [&](node_id u, double) { *out++ = u == v ? none : labels[u]; });
        std::fill_n(out, 8, none);
        return {labels_.data(), out};
    }

private:
    std::vector<node_id> labels_;
};

} // namespace kith::detail
