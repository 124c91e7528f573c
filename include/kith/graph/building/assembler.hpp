// Turns a buffer of edges into sorted rows.
//
// An undirected edge is first filed under its smaller end only. Sorting and merging then touch
// half the data, and mirroring those rows in order leaves the full rows sorted for free.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/graph/building/edge_buffer.hpp>
#include <kith/graph/building/mirror.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace kith::detail {

/// An edge in the row of `from`. A negative weight marks one that came from its other end.
struct weighted_entry {
    node_id from;
    node_id to;
    double weight;
};

template <bool Weighted>
class assembler {
public:
    assembler(node_id n, std::vector<edge_batch> batches, const assembly_options& options,
              thread_team& team)
        : n_(n), options_(options), team_(&team), entries_(file_edges(batches)) {
        merge_rows();
    }

    csr_graph assemble(merge_report& report) {
        report.repeats = entries_.items().size() - kept_;
        report.both_directions = Weighted && options_.detect_both_directions &&
                                 !options_.directed && !one_sided_ && kept_ > self_loops_;
        return lay_out(report.both_directions ? 0.5 : 1);
    }

    /// Whether some edge has less weight from one end than from the other.
    [[nodiscard]] bool is_one_sided() const { return one_sided_; }

    /// The weights of all but self-loops are multiplied by `scale`.
    csr_graph lay_out(double scale) {
        csr_arrays out;
        out.self_loops = self_loops_;
        out.weighted = Weighted;
        out.directed = options_.directed;
        const auto for_each_in_row = [&](node_id v, const auto& visit) {
            for (const entry& e : entries_[v].first(sizes_[v])) {
                if constexpr (Weighted) {
                    visit(e.to, e.to == options_.first_row + v ? e.weight : e.weight * scale);
                } else {
                    visit(e.to, 1.0);
                }
            }
        };
        if (!options_.directed) {
            row_mirror<Weighted, decltype(for_each_in_row)>(n_, for_each_in_row, out)
                .complete(*team_);
            return csr_graph(std::move(out));
        }
        out.offsets.resize(std::size_t{n_} + 1);
        out.targets.resize(out.offsets[n_] = kept_);
        out.weights.resize(Weighted ? kept_ : 0);
        parallel_scan(
            *team_, n_, [&](node_id v) { return arc_index{sizes_[v]}; },
            [&](node_id v, arc_index place) {
                out.offsets[v] = place;
                for_each_in_row(v, [&](node_id u, [[maybe_unused]] double weight) {
                    if constexpr (Weighted) {
                        out.weights[place] = weight;
                    }
                    out.targets[place++] = u;
                });
            });
        return csr_graph(std::move(out));
    }

private:
    using entry = std::conditional_t<Weighted, weighted_entry, endpoints>;

    // Ordering by weight too makes sums independent of the order in which edges arrived.
    static bool comes_before(const entry& a, const entry& b) {
        if constexpr (Weighted) {
            return a.to != b.to ? a.to < b.to : std::abs(a.weight) < std::abs(b.weight);
        } else {
            return a.to < b.to;
        }
    }

    jagged<entry> file_edges(std::vector<edge_batch>& batches) const {
        const auto produce = [&, directed = options_.directed](std::size_t b, bool last,
                                                               const auto& put) {
            const edge_batch& batch = batches[b];
            for (std::size_t i = 0; i < batch.ends.size(); ++i) {
                const endpoints e = batch.ends[i];
                const node_id row = directed ? e.from : std::min(e.from, e.to);
                if constexpr (Weighted) {
                    const double weight = batch.weights.empty() ? 1.0 : batch.weights[i];
                    put({row, e.from ^ e.to ^ row, row == e.from ? weight : -weight});
                } else {
                    put({row, e.from ^ e.to ^ row});
                }
            }
            if (last) {
                batches[b] = {};
            }
        };
        return sort_parts_into_rows<entry>(
            n_, batches.size(), produce, [](const entry& e) { return e.from; }, *team_);
    }

    void merge_rows() {
        sizes_.resize(n_);
        self_loops_ = parallel_sum(*team_, n_, [&](node_id v) {
            entry* first = entries_[v].data();
            entry* last = first + entries_[v].size();
            const auto before = [](const entry& a, const entry& b) { return comes_before(a, b); };
            if (!options_.keep_repeats) {
                if (!std::is_sorted(first, last, before)) {
                    std::sort(first, last, before);
                }
                last = merge_repeats(v, first, last);
            }
            sizes_[v] = static_cast<node_id>(last - first);
            return static_cast<arc_index>(
                std::ranges::count(first, last, options_.first_row + v, &entry::to));
        });
        kept_ = parallel_sum(*team_, n_, [&](node_id v) { return arc_index{sizes_[v]}; });
    }

    entry* merge_repeats([[maybe_unused]] node_id v, entry* first, entry* last) {
        if constexpr (Weighted) {
            entry* out = first;
            while (first != last) {
                const node_id target = first->to;
                double forward = 0;
                double backward = 0;
                double total = 0;
                for (; first != last && first->to == target; ++first) {
                    (first->weight < 0 ? backward : forward) += std::abs(first->weight);
                    total += std::abs(first->weight);
                }
                if (target != options_.first_row + v && !one_sided_ && !tied(forward, backward)) {
                    one_sided_ = true;
                }
                *out++ = {v, target, options_.larger_end ? std::max(forward, backward) : total};
            }
            return out;
        } else {
            return std::unique(first, last,
                               [](const entry& a, const entry& b) { return a.to == b.to; });
        }
    }

    node_id n_;
    assembly_options options_;
    thread_team* team_;
    jagged<entry> entries_;
    buffer<node_id> sizes_;
    arc_index kept_ = 0;
    arc_index self_loops_ = 0;
    std::atomic<bool> one_sided_ = false;
};

} // namespace kith::detail
