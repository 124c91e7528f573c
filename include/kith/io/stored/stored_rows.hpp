// The rows in a graph file. Methods trust a csr_graph, so all that one promises is checked here,
// in one pass that also adds up the checksums. Over MPI each rank checks only its own rows.
#pragma once

#include <kith/graph/access/check.hpp>
#include <kith/graph/csr_graph.hpp>
#include <kith/io/stored/sections.hpp>

#include <algorithm>
#include <bit>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <span>

namespace kith::detail {

/// Sums over some rows. Those of all rows add up, modulo 2^64.
struct row_proof {
    std::uint64_t targets_sum = 0;
    std::uint64_t weights_sum = 0;
    std::uint64_t imbalance = 0; // each arc's term cancels that of its reverse
    std::uint64_t bad_targets = 0;
    std::uint64_t bad_weights = 0;
    std::uint64_t loops = 0;
    std::uint64_t negative = 0;

    void operator+=(const row_proof& more) {
        targets_sum += more.targets_sum;
        weights_sum += more.weights_sum;
        imbalance += more.imbalance;
        bad_targets += more.bad_targets;
        bad_weights += more.bad_weights;
        loops += more.loops;
        negative += more.negative;
    }
};

/// For the test of symmetry, so that no writer can know which one-sided arcs would cancel.
inline std::uint64_t unforeseen_key() {
    const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
    return subseed(static_cast<std::uint64_t>(now), reinterpret_cast<std::uintptr_t>(&now));
}

class stored_rows {
public:
    /// Takes the next three sections.
    KITH_DETAIL_COLD stored_rows(section_reader& file, bool directed, bool weighted)
        : file_(&file), offsets_(file.next<arc_index>("rows")),
          targets_(file.next_unchecked(sizeof(node_id))),
          weights_(file.next_unchecked(sizeof(double))), directed_(directed), weighted_(weighted) {
        file.require(!offsets_.empty() && offsets_.size() <= none && offsets_[0] == 0 &&
                         std::is_sorted(offsets_.begin(), offsets_.end()) &&
                         offsets_.back() == targets().size() &&
                         weights().size() == (weighted ? targets().size() : 0),
                     "its rows do not fit its edges");
    }

    [[nodiscard]] node_id node_count() const { return static_cast<node_id>(offsets_.size() - 1); }
    [[nodiscard]] std::span<const arc_index> offsets() const { return offsets_; }
    [[nodiscard]] bool is_directed() const { return directed_; }

    KITH_DETAIL_COLD row_proof check(node_id first, node_id last, std::uint64_t key,
                                     thread_team& team) const {
        constexpr node_id rows_a_term = 16;
        return parallel_sum(team, divide_up(last - first, rows_a_term), [&](std::size_t term) {
            const node_id begin = first + static_cast<node_id>(term * rows_a_term);
            return check_run(begin, begin + std::min(rows_a_term, last - begin), key);
        });
    }

    /// The graph, given the proof of all rows. An undirected one may be taken as `directed`.
    [[nodiscard]] KITH_DETAIL_COLD csr_graph accept(const row_proof& all, bool directed,
                                                    bool with_weights) const {
        file_->check_sum(all.targets_sum, targets_.checksum, "edges");
        file_->check_sum(all.weights_sum, weights_.checksum, "weights");
        file_->require(all.bad_targets == 0,
                       "a row is out of order, or has a node that is not there");
        file_->require(all.bad_weights == 0, "a weight is 0, too large or not a number");
        file_->require(directed_ || all.imbalance == 0, "an edge is not the same at both its ends");
        return csr_graph({.offsets = borrowed(offsets_),
                          .targets = borrowed(targets()),
                          .weights = with_weights ? borrowed(weights()) : buffer<double>(),
                          .self_loops = all.loops,
                          .weighted = weighted_ && with_weights,
                          .directed = directed_ || directed,
                          .has_negative = all.negative != 0 && with_weights},
                         file_->file());
    }

private:
    [[nodiscard]] std::span<const node_id> targets() const {
        return values_in<node_id>(targets_.bytes);
    }
    [[nodiscard]] std::span<const double> weights() const {
        return values_in<double>(weights_.bytes);
    }

    /// Of the words that start within these arcs.
    static std::uint64_t sum_within(const section_reader::section& array, std::size_t item_bytes,
                                    arc_index first, arc_index last) {
        const std::size_t begin = divide_up(first * item_bytes, word_bytes);
        const std::size_t end = divide_up(last * item_bytes, word_bytes);
        return checksum_of(array.padded.subspan(begin * word_bytes, (end - begin) * word_bytes),
                           begin);
    }

    [[nodiscard]] KITH_DETAIL_OUT_OF_LINE row_proof check_run(node_id first, node_id last,
                                                              std::uint64_t key) const {
        row_proof seen{
            sum_within(targets_, sizeof(node_id), offsets_[first], offsets_[last]),
            sum_within(weights_, weighted_ ? sizeof(double) : 0, offsets_[first], offsets_[last])};
        const node_id* const ids = targets().data();
        const double* const values = weighted_ ? weights().data() : nullptr;
        for (node_id v = first; v < last; ++v) {
            std::uint64_t least = 0; // that the next target may be
            for (arc_index arc = offsets_[v], end = offsets_[v + 1]; arc < end; ++arc) {
                const std::uint64_t u = ids[arc];
                std::uint64_t term = scramble(key + (std::min<std::uint64_t>(u, v) << 32U) + u + v);
                if (values != nullptr) {
                    term = scramble(term + std::bit_cast<std::uint64_t>(values[arc]));
                    seen.bad_weights += static_cast<std::uint64_t>(
                        values[arc] == 0 || !(std::abs(values[arc]) <= max_merged_weight));
                    seen.negative += static_cast<std::uint64_t>(values[arc] < 0);
                }
                seen.imbalance +=
                    term * (static_cast<std::uint64_t>(u > v) - static_cast<std::uint64_t>(u < v));
                seen.loops += static_cast<std::uint64_t>(u == v);
                seen.bad_targets += static_cast<std::uint64_t>(u < least);
                least = u + 1;
            }
            seen.bad_targets += static_cast<std::uint64_t>(least > node_count());
        }
        return seen;
    }

    static constexpr double max_merged_weight = 1e6 * max_weight; // repeated edges have added up

    const section_reader* file_;
    std::span<const arc_index> offsets_;
    section_reader::section targets_;
    section_reader::section weights_;
    bool directed_;
    bool weighted_;
};

} // namespace kith::detail
