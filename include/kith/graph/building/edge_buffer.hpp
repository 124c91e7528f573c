// Edges on their way into a graph.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/memory.hpp>
#include <kith/detail/team.hpp>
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
    bool larger_end = false; // an edge weighs what one of its ends gave it, and not what both did
    node_id first_row = 0;   // of a directed graph's share: the node that row 0 stands for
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

/// Calls visit(from, to, weight) for each arc. An undirected edge gives two, and the second has the
/// negative weight by which the assembler knows one that came from its other end.
template <class Visit>
void for_each_listed_arc(const edge_batch& batch, bool directed, const Visit& visit) {
    for (std::size_t i = 0; i < batch.ends.size(); ++i) {
        const auto [from, to] = batch.ends[i];
        const double weight = batch.weights.empty() ? 1 : batch.weights[i];
        visit(from, to, weight);
        if (!directed && from != to) {
            visit(to, from, -weight);
        }
    }
}

class edge_buffer {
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

    /// Makes room for the edges, which must last until copy_in has been called. `weights` is empty,
    /// or has one for each edge.
    void add_later(std::span<const endpoints> ends, std::span<const double> weights) {
        while (!ends.empty()) {
            edge_batch& batch = open_batch();
            const std::size_t held = batch.ends.size();
            const std::size_t count = std::min(ends.size(), batch_size - held);
            const std::size_t weighted = std::min(weights.size(), count);
            batch.ends.resize(held + count);
            if (weighted != 0 || !batch.weights.empty()) {
                batch.weights.reserve(batch.ends.capacity());
                batch.weights.resize(held + count - weighted, 1.0);
                batch.weights.resize(held + count);
            }
            due_.push_back({batches_.size() - 1, held, ends.first(count), weights.first(weighted)});
            ends = ends.subspan(count);
            weights = weights.subspan(weighted);
        }
    }

    void copy_in(thread_team& team) {
        team.run(due_.size(), [&](std::size_t i, unsigned) {
            const auto& [batch, place, ends, weights] = due_[i];
            std::copy(ends.begin(), ends.end(), &batches_[batch].ends[place]);
            if (!weights.empty()) {
                std::copy(weights.begin(), weights.end(), &batches_[batch].weights[place]);
            }
        });
        due_.clear();
    }

    /// Both steps at once, on this thread.
    void add(std::span<const endpoints> ends, std::span<const double> weights) {
        thread_team alone;
        add_later(ends, weights);
        copy_in(alone);
    }

    std::span<edge_batch> batches() { return batches_; }
    std::vector<edge_batch> take() { return std::exchange(batches_, {}); }

private:
    static constexpr std::size_t batch_size = huge_page / sizeof(endpoints);

    struct late_edges {
        std::size_t batch;
        std::size_t place;
        std::span<const endpoints> ends;
        std::span<const double> weights;
    };

    edge_batch& open_batch() {
        if (batches_.empty()) {
            batches_.emplace_back();
        } else if (batches_.back().ends.size() >= batch_size) {
            batches_.emplace_back().ends.reserve(batch_size);
        }
        return batches_.back();
    }

    std::vector<edge_batch> batches_;
    buffer<late_edges> due_;
};

} // namespace detail
} // namespace kith

#include <kith/detail/restore_macros.hpp>
