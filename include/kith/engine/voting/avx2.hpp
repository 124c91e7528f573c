// Counts labels eight at a time. For short lists, comparing all pairs beats a hash
// table: it has no store whose address waits on a load, and few branches to mispredict.
//
// Every list here is padded with kith::none to a multiple of eight. The vector types are those of
// gcc and clang, since <immintrin.h> alone takes as long to compile as all these kernels.
#pragma once

#include <kith/detail/compiler.hpp>
#include <kith/detail/simd.hpp>
#include <kith/engine/voting/neighbourhood.hpp>
#include <kith/engine/voting/tie_break.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#ifdef KITH_DETAIL_AVX2
namespace kith::detail::avx2 {

// A comparison gives signed lanes: -1 where it holds, and else 0.
using lanes = std::uint32_t __attribute__((vector_size(32)));
using signed_lanes = std::int32_t __attribute__((vector_size(32)));
using half_lanes = std::int32_t __attribute__((vector_size(16)));
using wide_lanes = long long __attribute__((vector_size(32)));
using float_lanes = float __attribute__((vector_size(32)));
using double_lanes = double __attribute__((vector_size(32)));

KITH_DETAIL_AVX2 inline lanes spread(std::uint32_t value) {
    return lanes{} + value;
}

KITH_DETAIL_AVX2 inline lanes load(const std::uint32_t* from) {
    lanes values;
    __builtin_memcpy(&values, from, sizeof values);
    return values;
}

KITH_DETAIL_AVX2 inline void store(std::uint32_t* to, lanes values) {
    __builtin_memcpy(to, &values, sizeof values);
}

/// All ones in the lanes where a and b are equal.
KITH_DETAIL_AVX2 inline lanes equal(lanes a, std::uint32_t b) {
    return reinterpret_cast<lanes>(a == b);
}

/// The same where a is greater, as a signed number.
KITH_DETAIL_AVX2 inline lanes greater(lanes a, lanes b) {
    return reinterpret_cast<lanes>(reinterpret_cast<signed_lanes>(a) >
                                   reinterpret_cast<signed_lanes>(b));
}

/// A bit for each lane that is all ones.
KITH_DETAIL_AVX2 inline unsigned bits_of(lanes mask) {
    return static_cast<unsigned>(__builtin_ia32_movmskps256(reinterpret_cast<float_lanes>(mask)));
}

KITH_DETAIL_AVX2 inline lanes larger(lanes a, lanes b) {
    return a > b ? a : b;
}

/// Each lane swapped with the one that is `Step` away.
template <unsigned Step>
KITH_DETAIL_AVX2 inline lanes swapped(lanes x) {
#ifdef __clang__
    return __builtin_shufflevector(x, x, Step, 1 ^ Step, 2 ^ Step, 3 ^ Step, 4 ^ Step, 5 ^ Step,
                                   6 ^ Step, 7 ^ Step);
#else
    return __builtin_shuffle(x, lanes{0, 1, 2, 3, 4, 5, 6, 7} ^ Step);
#endif
}

KITH_DETAIL_AVX2 inline std::uint32_t largest(lanes x) {
    x = larger(x, swapped<4>(x));
    x = larger(x, swapped<2>(x));
    return larger(x, swapped<1>(x))[0];
}

KITH_DETAIL_AVX2 inline std::uint32_t sum(lanes x) {
    x += swapped<4>(x);
    x += swapped<2>(x);
    return (x + swapped<1>(x))[0];
}

/// tie_rank, lane by lane.
KITH_DETAIL_AVX2 inline lanes ranks(lanes labels, std::uint64_t salt) {
    return (labels ^ static_cast<std::uint32_t>(salt)) * tie_multiplier;
}

KITH_DETAIL_AVX2 inline wide_lanes widened(half_lanes x) {
#ifdef __clang__
    return __builtin_convertvector(x, wide_lanes);
#else
    return __builtin_ia32_pmovsxdq256(x);
#endif
}

/// Four weights, with 0 for a loop, for the padding and for the label `but`.
KITH_DETAIL_AVX2 inline double_lanes weights_at(const node_id* labels, const double* weights,
                                                node_id but = none) {
    half_lanes some;
    __builtin_memcpy(&some, labels, sizeof some);
    const half_lanes wanted = ~((some == -1) | (some == static_cast<std::int32_t>(but)));
    return __builtin_ia32_maskloadpd256(reinterpret_cast<const double_lanes*>(weights),
                                        widened(wanted));
}

/// Without `signs`, a negative weight counts as a positive one.
KITH_DETAIL_AVX2 inline double weight_without(const node_id* labels, const double* weights,
                                              std::size_t count, node_id but, bool signs) {
    const long long kept_bits = signs ? -1 : INT64_MAX;
    double_lanes sums{};
    for (std::size_t i = 0; i < count; i += 4) {
        const auto bits = reinterpret_cast<wide_lanes>(weights_at(labels + i, weights + i, but));
        sums += reinterpret_cast<double_lanes>(bits & kept_bits);
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

/// Returns the units of `own`.
KITH_DETAIL_AVX2 inline std::uint32_t round_to_units(const node_id* labels, const double* weights,
                                                     std::size_t count, double scale, node_id own,
                                                     std::uint32_t* units) {
    lanes total{};
    for (std::size_t i = 0; i < count; i += 8) {
        const half_lanes low =
            __builtin_ia32_cvtpd2dq256(weights_at(labels + i, weights + i) * scale);
        const half_lanes high =
            __builtin_ia32_cvtpd2dq256(weights_at(labels + i + 4, weights + i + 4) * scale);
#if defined(__clang__) || __GNUC__ >= 12
        const signed_lanes both = __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7);
#else
        const signed_lanes both{low[0], low[1], low[2], low[3], high[0], high[1], high[2], high[3]};
#endif
        store(units + i, reinterpret_cast<lanes>(both));
        total += reinterpret_cast<lanes>(both) & equal(load(labels + i), own);
    }
    return sum(total);
}

/// The highest tie_rank of `own` and some 32-bit ids, which need no padding.
KITH_DETAIL_AVX2 inline std::uint32_t best_rank(const void* ids, std::size_t count, node_id own,
                                                std::uint64_t salt) {
    lanes best = ranks(spread(own), salt);
    for (std::size_t i = 0; i < count; i += 8) {
        const auto left = static_cast<std::uint32_t>(std::min<std::size_t>(count - i, 8));
        const lanes live = greater(spread(left), lanes{0, 1, 2, 3, 4, 5, 6, 7});
        const signed_lanes some = __builtin_ia32_maskloadd256(
            static_cast<const signed_lanes*>(ids) + (i / 8), reinterpret_cast<signed_lanes>(live));
        best = larger(best, live & ranks(reinterpret_cast<lanes>(some), salt));
    }
    return largest(best);
}

KITH_DETAIL_AVX2 inline std::uint32_t count_equal(const node_id* labels, std::size_t count,
                                                  node_id label) {
    int found = 0;
    for (std::size_t i = 0; i < count; i += 8) {
        found += __builtin_popcount(bits_of(equal(load(labels + i), label)));
    }
    return static_cast<std::uint32_t>(found);
}

/// Minus the number of times that each lane of `some` occurs among the eight at `others`.
KITH_DETAIL_AVX2 inline lanes matches(lanes some, const node_id* others) {
    lanes total{};
    KITH_DETAIL_UNROLL(8)
    for (std::size_t j = 0; j < 8; ++j) {
        total += equal(some, others[j]);
    }
    return total;
}

/// The units of those of the eight at `others` that equal each lane of `some`.
KITH_DETAIL_AVX2 inline lanes matching_units(lanes some, const node_id* others,
                                             const std::uint32_t* units) {
    lanes total{};
    KITH_DETAIL_UNROLL(8)
    for (std::size_t j = 0; j < 8; ++j) {
        total += equal(some, others[j]) & units[j];
    }
    return total;
}

/// votes[i] counts labels[i] from its own group of eight onward, which is the full count at its
/// first appearance. With `signs`, a part may be more than the whole, so every count is full.
/// Without `units`, each counts 1. Loops and mixed labels get 0. Returns the largest count, or 0.
KITH_DETAIL_OUT_OF_LINE KITH_DETAIL_AVX2 inline std::uint32_t
count_all(const node_id* labels, std::size_t count, const std::uint32_t* units, bool signs,
          std::uint32_t* votes) {
    lanes most{};
    for (std::size_t i = 0; i < count; i += 8) {
        const lanes some = load(labels + i);
        lanes total{};
        for (std::size_t j = signs ? 0 : i; j < count; j += 8) {
            total = units == nullptr ? total - matches(some, labels + j)
                                     : total + matching_units(some, labels + j, units + j);
        }
        total &= ~equal(some | 1U, none);
        store(votes + i, total);
        most = greater(total, most) ? total : most;
    }
    return largest(most);
}

/// After count_all, lists each label with at least `least` votes once, and returns how many. Uses
/// up `votes`.
KITH_DETAIL_AVX2 inline std::size_t leaders(const node_id* labels, std::size_t count,
                                            std::uint32_t most, std::uint32_t least,
                                            std::uint32_t* votes, label_votes* out) {
    std::size_t found = 0;
    if (most == 1) { // no label repeats
        for (std::size_t i = 0; i < count; ++i) {
            out[found] = {labels[i], 1};
            found += votes[i];
        }
        return found;
    }
    for (std::size_t i = 0; i < count;) {
        const unsigned leading = bits_of(greater(load(votes + i), spread(least - 1)));
        if (leading == 0) {
            i += 8;
            continue;
        }
        const std::size_t place = i + static_cast<std::size_t>(__builtin_ctz(leading));
        const node_id label = labels[place];
        out[found++] = {label, votes[place]};
        for (std::size_t j = i; j < count; j += 8) {
            store(votes + j, load(votes + j) & ~equal(load(labels + j), label));
        }
    }
    return found;
}

/// For fewer than 256 votes. Rival labels are dealt into four bins, of a byte each.
KITH_DETAIL_AVX2 inline vote_survey survey(const node_id* labels, std::size_t count, node_id own) {
    lanes kinds{}; // a byte each for own and mixed, the rest for loops
    lanes bins{};
    for (std::size_t i = 0; i < count; i += 8) {
        const lanes some = load(labels + i);
        const lanes is_mixed = equal(some, mixed_labels);
        const lanes kind = (equal(some, own) & ~is_mixed & 1U) | (is_mixed & (1U << 8U)) |
                           (equal(some, none) & (1U << 16U));
        kinds += kind;
        bins += (spread(1) << ((some << 3U) & 24U)) & equal(kind, 0);
    }
    const std::uint32_t by_kind = sum(kinds);
    const std::uint32_t by_bin = sum(bins);
    return {.own = by_kind & 0xffU,
            .loops = (by_kind >> 16U) - (padded(count) - count),
            .mixed = (by_kind >> 8U) & 0xffU,
            .rival_bound = std::max(std::max(by_bin & 0xffU, (by_bin >> 8U) & 0xffU),
                                    std::max((by_bin >> 16U) & 0xffU, by_bin >> 24U))};
}

/// After count_all, the highest tie_rank of the labels with more than `few` votes.
KITH_DETAIL_AVX2 inline std::uint32_t best_rank_above(const node_id* labels, std::size_t count,
                                                      const std::uint32_t* votes, std::uint32_t few,
                                                      std::uint64_t salt) {
    lanes best{};
    for (std::size_t i = 0; i < count; i += 8) {
        best = larger(best, greater(load(votes + i), spread(few)) & ranks(load(labels + i), salt));
    }
    return largest(best);
}

/// After count_all, takes two labels' votes away, and returns the most that another has, or 0.
KITH_DETAIL_AVX2 inline std::uint32_t strike_out(const node_id* labels, std::size_t count,
                                                 std::uint32_t* votes, node_id a, node_id b) {
    lanes most{};
    for (std::size_t i = 0; i < count; i += 8) {
        const lanes some = load(labels + i);
        const lanes others = load(votes + i) & ~(equal(some, a) | equal(some, b));
        store(votes + i, others);
        most = greater(others, most) ? others : most;
    }
    return largest(most);
}

/// A bit for each of up to 64 labels that is this one.
KITH_DETAIL_AVX2 inline std::uint64_t places_of(const node_id* labels, std::size_t count,
                                                node_id label) {
    std::uint64_t found = 0;
    for (std::size_t i = 0; i < count; i += 8) {
        found |= std::uint64_t{bits_of(equal(load(labels + i), label))} << i;
    }
    return found;
}

/// A bit for each of up to 64 counts that is above `few`.
KITH_DETAIL_AVX2 inline std::uint64_t above(const std::uint32_t* votes, std::size_t count,
                                            std::uint32_t few) {
    std::uint64_t found = 0;
    for (std::size_t i = 0; i < count; i += 8) {
        found |= std::uint64_t{bits_of(greater(load(votes + i), spread(few)))} << i;
    }
    return found;
}

} // namespace kith::detail::avx2
#endif
