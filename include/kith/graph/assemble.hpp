// Turns a pile of edges into sorted rows.
//
// An undirected edge is first filed under its smaller end only. Sorting and merging then touch
// half the data, and mirroring those rows in order leaves the full rows sorted for free.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/graph/csr_graph.hpp>
#include <kith/graph/edge_pile.hpp>
#include <kith/graph/mirror.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <numeric>
#include <span>
#include <type_traits>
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
};

struct weighted_entry {
    node_id target;
    bool reversed;
    double weight;

    // Ordering by weight too makes sums independent of the order in which edges arrived.
    friend bool operator<(const weighted_entry& a, const weighted_entry& b) {
        return a.target != b.target ? a.target < b.target : a.weight < b.weight;
    }
};

template <bool Weighted>
class assembler {
public:
    assembler(node_id n, const assembly_options& options, thread_team& team)
        : n_(n), options_(options), team_(&team), starts_(std::size_t{n} + 1, 0) {}

    csr_graph assemble(std::vector<edge_batch> batches, merge_report& report) {
        file_edges(batches);
        merge_rows();
        const arc_index kept = std::accumulate(sizes_.begin(), sizes_.end(), arc_index{0});
        report.repeats = entries_.size() - kept;
        report.both_directions = Weighted && options_.detect_both_directions &&
                                 !options_.directed && !one_sided_ && kept > self_loops_;
        scale_ = report.both_directions ? 0.5 : 1;
        return csr_graph(lay_out());
    }

private:
    using entry = std::conditional_t<Weighted, weighted_entry, node_id>;

    static node_id target_of(const entry& e) {
        if constexpr (Weighted) {
            return e.target;
        } else {
            return e;
        }
    }

    [[nodiscard]] node_id row_of(endpoints e) const {
        return options_.directed ? e.from : std::min(e.from, e.to);
    }

    [[nodiscard]] std::span<const entry> row(node_id v) const {
        return {entries_.data() + starts_[v], sizes_[v]};
    }

    void file_edges(std::vector<edge_batch>& batches) {
        for (const edge_batch& batch : batches) {
            for (const endpoints e : batch.ends) {
                ++starts_[std::size_t{row_of(e)} + 1];
            }
        }
        entries_.resize(std::accumulate(starts_.begin(), starts_.end(), arc_index{0}));
        // starts_[v + 1] is row v's cursor, and so ends up as the start of row v + 1.
        std::exclusive_scan(starts_.begin(), starts_.end(), starts_.begin(), arc_index{0});
        for (edge_batch& batch : batches) {
            for (std::size_t i = 0; i < batch.ends.size(); ++i) {
                const endpoints e = batch.ends[i];
                const node_id v = row_of(e);
                entry& place = entries_[starts_[std::size_t{v} + 1]++];
                if constexpr (Weighted) {
                    place = {e.from ^ e.to ^ v, v != e.from,
                             batch.weights.empty() ? 1.0 : batch.weights[i]};
                } else {
                    place = e.from ^ e.to ^ v;
                }
            }
            batch = {};
        }
    }

    void merge_rows() {
        sizes_.resize(n_);
        self_loops_ = parallel_sum(*team_, n_, [&](node_id v) {
            entry* first = entries_.data() + starts_[v];
            entry* last = entries_.data() + starts_[std::size_t{v} + 1];
            if (!std::is_sorted(first, last)) {
                std::sort(first, last);
            }
            last = merge_repeats(v, first, last);
            sizes_[v] = static_cast<node_id>(last - first);
            return arc_index{std::ranges::binary_search(first, last, v, {}, target_of)};
        });
    }

    entry* merge_repeats([[maybe_unused]] node_id v, entry* first, entry* last) {
        if constexpr (Weighted) {
            entry* out = first;
            while (first != last) {
                const node_id target = first->target;
                double forward = 0;
                double backward = 0;
                double total = 0;
                for (; first != last && first->target == target; ++first) {
                    (first->reversed ? backward : forward) += first->weight;
                    total += first->weight;
                }
                if (target != v && !one_sided_ && !tied(forward, backward)) {
                    one_sided_ = true;
                }
                *out++ = {target, false, total};
            }
            return out;
        } else {
            return std::unique(first, last);
        }
    }

    csr_arrays lay_out() {
        csr_arrays out;
        out.self_loops = self_loops_;
        out.weighted = Weighted;
        out.directed = options_.directed;
        const auto for_each_in_row = [this](node_id v, const auto& visit) {
            for (const entry& e : row(v)) {
                if constexpr (Weighted) {
                    visit(e.target, e.target == v ? e.weight : e.weight * scale_);
                } else {
                    visit(e, 1.0);
                }
            }
        };
        if (!options_.directed) {
            row_mirror<Weighted, decltype(for_each_in_row)>(n_, for_each_in_row, out)
                .complete(*team_);
            return out;
        }
        out.offsets.resize(std::size_t{n_} + 1);
        out.offsets[0] = 0;
        for (std::size_t v = 0; v < n_; ++v) {
            out.offsets[v + 1] = out.offsets[v] + sizes_[v];
        }
        out.targets.resize(out.offsets[n_]);
        out.weights.resize(Weighted ? out.offsets[n_] : 0);
        parallel_for(*team_, n_, [&](node_id v) {
            arc_index place = out.offsets[v];
            for_each_in_row(v, [&](node_id u, [[maybe_unused]] double weight) {
                if constexpr (Weighted) {
                    out.weights[place] = weight;
                }
                out.targets[place++] = u;
            });
        });
        return out;
    }

    node_id n_;
    assembly_options options_;
    thread_team* team_;
    buffer<arc_index> starts_;
    buffer<node_id> sizes_;
    buffer<entry> entries_;
    arc_index self_loops_ = 0;
    std::atomic<bool> one_sided_ = false;
    double scale_ = 1;
};

/// Ids must be below n, and weights positive and finite.
inline csr_graph assemble(node_id n, std::vector<edge_batch> batches,
                          const assembly_options& options, thread_team& team,
                          merge_report& report) {
    return options.weighted
               ? assembler<true>(n, options, team).assemble(std::move(batches), report)
               : assembler<false>(n, options, team).assemble(std::move(batches), report);
}

} // namespace detail
} // namespace kith
