// The labels around a node, one an arc, and the counting of them: the innermost loops of label
// propagation and of Leiden.
#pragma once

#include <kith/detail/label_counter.hpp>
#include <kith/detail/simd.hpp>
#include <kith/detect/moving/ballots_avx2.hpp>
#include <kith/detect/moving/tie_break.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

/// Labels in the order of for_each_arc, with kith::none for a self-loop. In memory they are
/// followed by kith::none up to padded(size()).
using ballots = std::span<const node_id>;

/// A ballot that stands for a vote, but names no label.
inline constexpr node_id spoilt = none - 1;

constexpr std::size_t padded(std::size_t count) {
    return (count + 7) / 8 * 8;
}

/// Consecutive nodes, a power of two of them.
struct node_block {
    node_id start;
    node_id size;

    [[nodiscard]] bool contains(node_id v) const { return v - start < size; }
};

struct neighbour_list {
    std::size_t count;
    bool in_block; // whether any lies in the given block
};

/// Writes v's neighbours to `out`, padded with `filler`.
template <class G>
neighbour_list list_neighbours(const G& g, node_id v, node_block block, node_id filler,
                               node_id* out) {
#ifdef KITH_DETAIL_AVX2
    if constexpr (std::ranges::contiguous_range<neighbour_range<G>> && id_type<neighbour_type<G>> &&
                  sizeof(neighbour_type<G>) == 4) {
        if (!kith::is_weighted(g) && has_avx2()) {
            auto&& ids = graph_traits<G>::neighbours(g, v);
            const auto count = static_cast<std::size_t>(std::ranges::distance(ids));
            return {count, avx2::copy_ids(std::ranges::data(ids), count, filler, block.start,
                                          ~(block.size - 1), out)};
        }
    }
#endif
    std::size_t count = 0;
    bool in_block = false;
    kith::for_each_arc(g, v, [&](node_id u, double) {
        out[count++] = u;
        in_block |= block.contains(u);
    });
    std::fill(out + count, out + padded(count), filler);
    return {count, in_block};
}

/// Replaces each id by its label. The count is a multiple of eight.
inline void look_up(node_id* ids, std::size_t count, const node_id* labels) {
    for (const node_id* end = ids + count; ids != end; ids += 8) {
#pragma GCC unroll 8
        for (std::size_t i = 0; i < 8; ++i) {
            ids[i] = labels[ids[i]];
        }
    }
}

/// The ballots of several nodes, gathered before any is counted, so that many cache misses are in
/// flight at once.
class ballot_batch {
public:
    /// Gathers for visits[first] and as many more as fit, and returns where it stopped. `labels`
    /// has one more entry than there are nodes, which is kith::none. Self-loops are not blanked.
    template <class G>
    std::size_t gather(const G& g, std::span<const node_id> visits, std::size_t first,
                       std::span<const node_id> labels, node_id block_size) {
        constexpr std::size_t batch_arcs = 2048;
        constexpr std::size_t lookahead = 12;
        const auto blank = static_cast<node_id>(labels.size() - 1);
        lists_.resize(std::max(lists_.size(), visits.size()));
        std::size_t i = first;
        std::size_t used = 0;
        for (; i < visits.size() && used < batch_arcs; ++i) {
            prefetch_arcs(g, visits[std::min(i + lookahead, visits.size() - 1)]);
            const node_id v = visits[i];
            if (const std::size_t room = used + padded(listed_count(g, v)); room > cast_.size()) {
                cast_.resize(room + batch_arcs);
            }
            const neighbour_list list = list_neighbours(g, v, {v & ~(block_size - 1), block_size},
                                                        blank, cast_.data() + used);
            lists_[i] = {used, list};
            used += padded(list.count);
        }
        look_up(cast_.data(), used, labels.data());
        return i;
    }

    std::span<node_id> operator[](std::size_t i) {
        return {cast_.data() + lists_[i].start, lists_[i].list.count};
    }

    /// Whether visit i has a neighbour in its own block.
    [[nodiscard]] bool in_block(std::size_t i) const { return lists_[i].list.in_block; }

private:
    struct placed {
        std::size_t start;
        neighbour_list list;
    };

    std::vector<node_id> cast_;
    std::vector<placed> lists_;
};

/// One node's ballots at a time, for loops that cannot gather ahead.
class ballot_box {
public:
    /// `labels` has one more entry than there are nodes, which is kith::none. A self-loop is blank.
    template <class G>
    ballots gather(const G& g, node_id v, std::span<const node_id> labels) {
        const auto blank = static_cast<node_id>(labels.size() - 1);
        cast_.resize(std::max(cast_.size(), padded(listed_count(g, v))));
        const auto [count, has_loop] = list_neighbours(g, v, {v, 1}, blank, cast_.data());
        if (has_loop) {
            std::replace(cast_.data(), cast_.data() + count, v, blank);
        }
        look_up(cast_.data(), padded(count), labels.data());
        return {cast_.data(), count};
    }

private:
    std::vector<node_id> cast_;
};

/// Counts unweighted ballots.
class vote_counter {
public:
    /// The ballots that are not blank.
    static std::size_t votes_cast(ballots cast) {
        const std::size_t all = padded(cast.size());
        return all - votes_for({cast.data(), all}, none);
    }

    static std::size_t votes_for(ballots cast, node_id label) {
#ifdef KITH_DETAIL_AVX2
        if (has_avx2()) {
            return avx2::count_equal(cast.data(), cast.size(), label);
        }
#endif
        return static_cast<std::size_t>(std::ranges::count(cast, label));
    }

    /// Returns use(for_each), where for_each(visit) calls visit(label, votes) for each label. It
    /// may also repeat a label, with its full count or fewer votes.
    template <class Use>
    auto tally(ballots cast, const Use& use) {
#ifdef KITH_DETAIL_AVX2
        if (cast.size() <= short_list && has_avx2()) {
            avx2::tally(cast.data(), cast.size(), votes_.data());
            return use([&](const auto& visit) {
                for (std::size_t i = 0; i < cast.size(); ++i) {
                    if (cast[i] < spoilt) {
                        visit(cast[i], static_cast<int>(votes_[i]));
                    }
                }
            });
        }
#endif
        count_in_table(cast);
        return use([&](const auto& visit) { for_each_total(table_, visit); });
    }

    /// Returns a for_each as in tally, over at least the labels with the most votes and those with
    /// `enough` or more. It lasts until the next count. Spoilt ballots count for nothing.
    auto leaders(ballots cast, [[maybe_unused]] double enough) {
        std::size_t listed = 0;
        bool hashed = true;
#ifdef KITH_DETAIL_AVX2
        if (cast.size() <= short_list && has_avx2()) {
            listed = avx2::leaders(cast.data(), cast.size(), static_cast<std::uint32_t>(enough),
                                   votes_.data(), places_.data());
            hashed = false;
        }
#endif
        if (hashed) {
            count_in_table(cast);
        }
        return [this, cast, listed, hashed](const auto& visit) {
            for (const std::uint32_t i : std::span(places_).first(listed)) {
                visit(cast[i], votes_[i]);
            }
            if (hashed) {
                for_each_total(table_, visit);
            }
        };
    }

    /// The most frequent label, by tie_rank among equals, unless `own` is as frequent.
    node_id elect(ballots cast, node_id own, std::uint64_t salt) {
#ifdef KITH_DETAIL_AVX2
        if (cast.size() <= short_list && has_avx2()) {
            return avx2::elect(cast.data(), cast.size(), own, salt, votes_.data());
        }
#endif
        const std::size_t own_votes = votes_for(cast, own);
        if (2 * own_votes >= cast.size()) {
            return own;
        }
        return tally(cast, [&](const auto& for_each) {
            std::uint64_t best = 0;
            for_each([&](node_id label, auto votes) {
                best = std::max(best,
                                (static_cast<std::uint64_t>(votes) << 32U) | tie_rank(label, salt));
            });
            return best >> 32U > own_votes ? label_of_rank(static_cast<std::uint32_t>(best), salt)
                                           : own;
        });
    }

    template <class Visit>
    static void for_each_total(const label_counter& counter, const Visit& visit) {
        for (const auto& total : counter.totals()) {
            if (total.label < spoilt) {
                visit(total.label, total.weight);
            }
        }
    }

private:
    static constexpr std::size_t short_list = 256;

    void count_in_table(ballots cast) {
        table_.reset(cast.size());
        for (const node_id label : cast) {
            table_.add(label, 1);
        }
    }

    std::array<std::uint32_t, short_list> votes_{};
    std::array<std::uint32_t, short_list> places_{};
    label_counter table_;
};

} // namespace kith::detail
