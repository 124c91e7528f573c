// Edges on their way into a graph.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace kith {

/// What was merged or dropped on the way from a list of edges to a graph.
struct merge_report {
    arc_index repeats = 0;        ///< entries merged into an earlier one
    arc_index zero_weights = 0;   ///< entries dropped because their weight was 0
    bool both_directions = false; ///< each weighted edge came once from each end, and counts once
};

namespace detail {

struct assembly_options {
    bool directed = false;
    bool weighted = false;
    bool detect_both_directions = false;
    bool keep_repeats = false;
    node_id first_row = 0; // of a directed graph's share: the node that row 0 stands for
};

struct endpoints {
    node_id from;
    node_id to;
};

/// Edges are kept in batches, so that growing never copies them and each can be freed once filed.
struct edge_batch {
    buffer<endpoints> ends;
    buffer<double> weights; // empty: every weight is 1
};

class edge_pile {
public:
    void add(node_id from, node_id to) {
        edge_batch& batch = open_batch();
        batch.ends.push_back({from, to});
        if (!batch.weights.empty()) {
            batch.weights.push_back(1);
        }
    }

    void add(node_id from, node_id to, double weight) {
        edge_batch& batch = open_batch();
        batch.weights.reserve(batch.ends.capacity());
        batch.weights.resize(batch.ends.size(), 1.0);
        batch.ends.push_back({from, to});
        batch.weights.push_back(weight);
    }

    /// `weights` is empty, or has one for each edge.
    void add(std::span<const endpoints> ends, std::span<const double> weights) {
        for (std::size_t done = 0; done < ends.size();) {
            edge_batch& batch = open_batch();
            const std::size_t held = batch.ends.size();
            const std::size_t count = std::min(ends.size() - done, batch_size - held);
            batch.ends.resize(held + count);
            std::copy_n(&ends[done], count, &batch.ends[held]);
            if (!weights.empty()) {
                batch.weights.reserve(batch.ends.capacity());
                batch.weights.resize(held, 1.0);
                batch.weights.resize(held + count);
                std::copy_n(&weights[done], count, &batch.weights[held]);
            }
            batch.weights.resize(batch.weights.empty() ? 0 : held + count, 1.0);
            done += count;
        }
    }

    std::span<edge_batch> batches() { return batches_; }
    std::vector<edge_batch> take() { return std::exchange(batches_, {}); }

private:
    static constexpr std::size_t batch_size = huge_page / sizeof(endpoints);

    edge_batch& open_batch() {
        if (batches_.empty()) {
            batches_.emplace_back();
        } else if (batches_.back().ends.size() >= batch_size) {
            batches_.emplace_back().ends.reserve(batch_size);
        }
        return batches_.back();
    }

    std::vector<edge_batch> batches_;
};

} // namespace detail
} // namespace kith
