// Counts which of a block of nodes lie in the rings around every other.
//
// Ring 1 is a node's neighbours, ring 2 theirs and ring 3 those of ring 2, never with the node
// itself. Walking them edge by edge pays for a hub's whole row at each of its neighbours' edges.
// Instead 512 targets are taken at a time. A row of bits says which of them lie in a node's ring, a
// ring's rows are the OR of the neighbours' rows in the ring before, and an edge costs one AND.
#pragma once

#include <kith/detail/jagged.hpp>
#include <kith/detail/simd.hpp>
#include <kith/graph/arcs.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// Each edge once, in the row of its end of lower degree. No row is then long.
inline jagged<node_id> edges_towards_hubs(const csr_graph& g) {
    const auto rank = [&](node_id v) { return std::pair(g.neighbours(v).size(), v); };
    jagged<node_id> edges;
    edges.reserve(g.node_count(), g.edge_count());
    for (node_id v = 0; v < g.node_count(); ++v) {
        for (const node_id u : g.neighbours(v)) {
            if (rank(v) < rank(u)) {
                edges.push(u);
            }
        }
        edges.end_row();
    }
    return edges;
}

/// Of one ring, among some targets.
struct ring_counts {
    buffer<node_id> sizes;  // by node
    buffer<node_id> shared; // by edge
};

class ring_counter {
public:
    static constexpr std::size_t block_size = 512;

    /// `edges` are those of edges_towards_hubs. Rings count from 0 here.
    ring_counter(const csr_graph& g, const jagged<node_id>& edges, unsigned first_ring,
                 unsigned rings)
        : graph_(&g), edges_(&edges), first_ring_(first_ring), rings_(rings) {}

    /// Adds a block of targets to the counts, and returns how many rows that read.
    std::uint64_t add(std::span<const node_id> targets) {
        if (counts_.empty()) {
            allocate();
        }
        work_ = 0;
        with_best_instructions([&] { add_block(targets); });
        return work_;
    }

    /// Empty before the first block.
    std::vector<ring_counts>& counts() { return counts_; }

private:
    struct alignas(64) bit_row {
        std::array<std::uint64_t, block_size / 64> words{};

        void set(std::size_t bit) { words[bit / 64] |= std::uint64_t{1} << (bit % 64); }
        void clear(std::size_t bit) { words[bit / 64] &= ~(std::uint64_t{1} << (bit % 64)); }

        void include(const bit_row& other) {
            for (std::size_t i = 0; i < words.size(); ++i) {
                words[i] |= other.words[i];
            }
        }

        [[nodiscard]] node_id shared_with(const bit_row& other) const {
            int count = 0;
            KITH_DETAIL_UNROLL(8)
            for (std::size_t i = 0; i < block_size / 64; ++i) {
                count += std::popcount(words[i] & other.words[i]);
            }
            return static_cast<node_id>(count);
        }
    };

    void allocate() {
        const node_id n = graph_->node_count();
        counts_.resize(rings_ - first_ring_);
        for (ring_counts& counts : counts_) {
            counts.sizes.assign(n, 0);
            counts.shared.assign(edges_->items().size(), 0);
        }
        rows_.resize(n);
        is_reached_.assign(n, 0);
        reached_.resize(std::size_t{n} + 1);
    }

    void add_block(std::span<const node_id> targets) {
        for (unsigned ring = 0; ring < rings_; ++ring) {
            if (ring != 1) { // a target is in the third ring of its neighbours too
                for (std::size_t bit = 0; bit < targets.size(); ++bit) {
                    for_each_link(*graph_, targets[bit],
                                  [&](node_id v, double) { reach(v).set(bit); });
                }
            }
            for (std::size_t i = 0; ring != 0 && i < inner_nodes_.size(); ++i) {
                const bit_row row = inner_rows_[i];
                prefetch_ahead(*graph_, inner_nodes_, i);
                fetch_rows(
                    graph_->neighbours(inner_nodes_[std::min(i + 1, inner_nodes_.size() - 1)]));
                for_each_link(*graph_, inner_nodes_[i],
                              [&](node_id v, double) { reach(v).include(row); });
                work_ += graph_->neighbours(inner_nodes_[i]).size();
            }
            for (std::size_t bit = 0; bit < targets.size(); ++bit) {
                const node_id target = targets[bit];
                rows_[target].clear(bit);
                if (ring == 2 && link_count(*graph_, target) == 1) { // unless it is their leaf
                    for_each_link(*graph_, target, [&](node_id v, double) { rows_[v].clear(bit); });
                }
            }
            order_reached();
            if (ring >= first_ring_) {
                count(counts_[ring - first_ring_]);
            }
            start_next_ring(ring + 1 < rings_);
        }
    }

    void fetch_rows(std::span<const node_id> nodes) const {
        constexpr std::size_t cached_rows = 1U << 17U;
        for (const node_id v : rows_.size() > cached_rows ? nodes : nodes.first(0)) {
            prefetch(&rows_[v]);
        }
    }

    bit_row& reach(node_id v) {
        reached_[reached_count_] = v;
        reached_count_ += 1U - std::exchange(is_reached_[v], 1);
        return rows_[v];
    }

    /// Where many nodes are reached, reading their rows in order repays a scan of all.
    void order_reached() {
        constexpr std::size_t rows_scanned_a_miss = 64;
        if (reached_count_ > rows_.size() / rows_scanned_a_miss) {
            std::size_t count = 0;
            for (node_id v = 0; v < rows_.size(); ++v) {
                reached_[count] = v;
                count += is_reached_[v];
            }
        }
    }

    void count(ring_counts& counts) {
        for (std::size_t i = 0; i < reached_count_; ++i) {
            const auto ahead = [&](std::size_t steps) {
                return reached_[std::min(i + steps, reached_count_ - 1)];
            };
            prefetch(&rows_[ahead(8)]);
            prefetch((*edges_)[ahead(8)].data());
            prefetch(counts.shared.data() + edges_->start(ahead(8)));
            if (reached_count_ > rows_.size() / 2) {
                fetch_rows((*edges_)[ahead(2)]);
            }
            const node_id v = reached_[i];
            const bit_row own = rows_[v];
            counts.sizes[v] += own.shared_with(own);
            node_id* shared = counts.shared.data() + edges_->start(v);
            for (const node_id u : (*edges_)[v]) {
                // A node that was not reached has an empty row, and that need not be fetched.
                *shared++ += own.shared_with(*(is_reached_[u] != 0 ? &rows_[u] : &empty_));
            }
            work_ += 1 + (*edges_)[v].size();
        }
    }

    void start_next_ring(bool keep) {
        inner_nodes_.clear();
        inner_rows_.clear();
        for (const node_id v : std::span(reached_).first(std::exchange(reached_count_, 0))) {
            if (keep) {
                inner_nodes_.push_back(v);
                inner_rows_.push_back(rows_[v]);
            }
            rows_[v] = {};
            is_reached_[v] = 0;
        }
    }

    bit_row empty_;
    const csr_graph* graph_;
    const jagged<node_id>* edges_;
    unsigned first_ring_;
    unsigned rings_;
    std::vector<ring_counts> counts_;
    buffer<bit_row> rows_;
    buffer<std::uint16_t> is_reached_; // not bytes, whose stores might change anything
    buffer<node_id> reached_;
    std::size_t reached_count_ = 0;
    std::vector<node_id> inner_nodes_; // those that the ring before reached, and their rows
    buffer<bit_row> inner_rows_;
    std::uint64_t work_ = 0;
};

} // namespace kith::detail
