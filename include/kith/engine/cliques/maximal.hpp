// Lists maximal cliques, by Bron and Kerbosch's search with Tomita's pivots. Each is found among
// the upward neighbours of its lowest member (Eppstein and Strash), where a set is a row of bits.
#pragma once

#include <kith/detail/jagged.hpp>
#include <kith/detail/simd.hpp>
#include <kith/engine/node_steps.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace kith::detail {

KITH_DETAIL_IF_USED
class clique_lister {
    using word = std::uint64_t;

public:
    /// Calls found(members) for each maximal clique of at least `least` nodes whose lowest member
    /// is v, until the run is cancelled.
    void list(const csr_graph& g, const jagged<node_id>& upward, node_id v, std::size_t least,
              const run_context& run, callback<std::span<const node_id>> found) {
        above_ = upward[v];
        if (above_.size() + 1 < least) {
            return;
        }
        least_ = least;
        run_ = &run;
        found_ = found;
        words_ = divide_up(above_.size(), 64);
        load(g, upward, v);
        open_.assign((above_.size() + 1) * words_, 0);
        for (node_id i = 0; i < above_.size(); ++i) {
            set(open_.data(), i);
        }
        clique_.assign(1, v);
        extend(open_.data(), 0);
    }

private:
    static void set(word* bits, node_id i) { bits[i / 64] |= word{1} << (i % 64); }
    static bool has(const word* bits, node_id i) { return ((bits[i / 64] >> (i % 64)) & 1U) != 0; }
    word* row(node_id i) { return rows_.data() + (i * words_); }

    /// A row for each node above v, and then one for each node below it that could extend a clique.
    void load(const csr_graph& g, const jagged<node_id>& upward, node_id v) {
        const auto count = static_cast<node_id>(above_.size());
        place_.resize(g.node_count(), none);
        for (node_id i = 0; i < count; ++i) {
            place_[above_[i]] = i;
        }
        rows_.assign(count * words_, 0);
        done_.clear();
        for (const node_id u : g.neighbours(v)) {
            const node_id own = place_[u];
            const node_id at = own != none ? own : count + static_cast<node_id>(done_.size());
            rows_.resize((count + done_.size() + 1) * words_, 0);
            std::size_t links = 0;
            for (const node_id w : upward[u].first(u == v ? 0 : upward[u].size())) {
                if (const node_id other = place_[w]; other != none) {
                    set(row(at), other);
                    set(row(own != none ? other : at), own != none ? own : other);
                    ++links;
                }
            }
            if (own == none && links + 1 >= least_) {
                done_.push_back(at);
            } else if (own == none) {
                std::fill_n(row(at), words_, 0);
            }
        }
        std::ranges::for_each(above_, [&](node_id u) { place_[u] = none; });
    }

    /// Of the open nodes and those of done_ from `first` on, one with the most open neighbours.
    /// None if no clique from here can be large enough.
    node_id pivot_for(const word* open, std::size_t first, std::size_t& open_count) {
        node_id pivot = none;
        with_best_instructions([&] {
            const auto common = [&](const word* bits) {
                std::size_t count = 0;
                for (std::size_t w = 0; w < words_; ++w) {
                    count += static_cast<std::size_t>(std::popcount(open[w] & bits[w]));
                }
                return count;
            };
            open_count = common(open);
            std::size_t most = 0;
            const auto consider = [&](node_id i) {
                if (const std::size_t count = common(row(i)) + 1; count > most) {
                    most = count;
                    pivot = i;
                }
            };
            const bool large_enough = clique_.size() + open_count >= least_;
            for (std::size_t i = first; large_enough && i < done_.size() && most <= open_count;
                 ++i) {
                consider(done_[i]);
            }
            for (std::size_t w = 0; large_enough && w < words_; ++w) {
                for (word bits = open[w]; bits != 0 && most < open_count; bits &= bits - 1) {
                    consider(static_cast<node_id>((64 * w) +
                                                  static_cast<unsigned>(std::countr_zero(bits))));
                }
            }
        });
        return pivot;
    }

    /// `open` has the nodes that may join clique_. Those of done_ from `first` on could too, but
    /// their cliques have been listed.
    void extend(word* open, std::size_t first) { // NOLINT(misc-no-recursion): as deep as a clique
        std::size_t open_count = 0;
        const node_id pivot = pivot_for(open, first, open_count);
        if (open_count == 0 && first == done_.size() && clique_.size() >= least_) {
            found_(clique_);
        }
        for (std::size_t w = 0; pivot != none && w < words_; ++w) {
            for (word bits = open[w] & ~row(pivot)[w]; bits != 0 && !run_->cancelled();
                 bits &= bits - 1) {
                const auto i =
                    static_cast<node_id>((64 * w) + static_cast<unsigned>(std::countr_zero(bits)));
                word* next = open + words_;
                for (std::size_t k = 0; k < words_; ++k) {
                    next[k] = open[k] & row(i)[k];
                }
                const std::size_t end = done_.size();
                for (std::size_t d = first; d < end; ++d) {
                    if (has(row(done_[d]), i)) {
                        done_.push_back(done_[d]);
                    }
                }
                clique_.push_back(above_[i]);
                extend(next, end);
                clique_.pop_back();
                done_.resize(end);
                done_.push_back(i);
                open[w] &= ~(word{1} << (i % 64));
            }
        }
    }

    std::span<const node_id> above_;
    std::size_t least_ = 0;
    std::size_t words_ = 0;
    const run_context* run_ = nullptr;
    callback<std::span<const node_id>> found_;
    buffer<node_id> place_; // of each node in above_
    buffer<word> rows_;     // each node's neighbours in above_
    buffer<word> open_;     // a row for each depth
    buffer<node_id> done_;  // a stack of rows' numbers
    buffer<node_id> clique_;
};

} // namespace kith::detail
