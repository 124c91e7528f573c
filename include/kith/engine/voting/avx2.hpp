// Counts labels eight at a time. For short lists, comparing all pairs beats a hash
// table: it has no store whose address waits on a load, and few branches to mispredict.
//
// Every list here is padded with kith::none to a multiple of eight.
#pragma once

#include <kith/detail/simd.hpp>
#include <kith/engine/voting/neighbourhood.hpp>
#include <kith/engine/voting/tie_break.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#ifdef KITH_DETAIL_AVX2
// NOLINTBEGIN(portability-simd-intrinsics)
namespace kith::detail::avx2 {

KITH_DETAIL_AVX2 inline __m256i spread(std::uint32_t value) {
    return _mm256_set1_epi32(static_cast<int>(value));
}

KITH_DETAIL_AVX2 inline __m256i load(const std::uint32_t* from) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from));
}

KITH_DETAIL_AVX2 inline void store(std::uint32_t* to, __m256i values) {
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), values);
}

/// The largest lane, in every lane.
KITH_DETAIL_AVX2 inline __m256i largest(__m256i x) {
    x = _mm256_max_epu32(x, _mm256_permute2x128_si256(x, x, 1));
    x = _mm256_max_epu32(x, _mm256_shuffle_epi32(x, 0x4e));
    return _mm256_max_epu32(x, _mm256_shuffle_epi32(x, 0xb1));
}

KITH_DETAIL_AVX2 inline std::uint32_t first_lane(__m256i x) {
    return static_cast<std::uint32_t>(_mm_cvtsi128_si32(_mm256_castsi256_si128(x)));
}

KITH_DETAIL_AVX2 inline std::uint32_t sum(__m256i x) {
    x = _mm256_add_epi32(x, _mm256_permute2x128_si256(x, x, 1));
    x = _mm256_add_epi32(x, _mm256_shuffle_epi32(x, 0x4e));
    return first_lane(_mm256_add_epi32(x, _mm256_shuffle_epi32(x, 0xb1)));
}

/// All ones in the first `count` lanes.
KITH_DETAIL_AVX2 inline __m256i first_lanes(std::size_t count) {
    return _mm256_cmpgt_epi32(spread(static_cast<std::uint32_t>(std::min<std::size_t>(count, 8))),
                              _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
}

/// tie_rank, lane by lane.
KITH_DETAIL_AVX2 inline __m256i ranks(__m256i labels, std::uint64_t salt) {
    return _mm256_mullo_epi32(_mm256_xor_si256(labels, spread(static_cast<std::uint32_t>(salt))),
                              spread(tie_multiplier));
}

/// Four weights, with 0 for a loop, for the padding and for the label `but`.
KITH_DETAIL_AVX2 inline __m256d weights_at(const node_id* labels, const double* weights,
                                           node_id but = none) {
    const __m128i some = _mm_loadu_si128(reinterpret_cast<const __m128i*>(labels));
    const __m128i all = _mm_set1_epi32(-1);
    const __m128i out = _mm_or_si128(_mm_cmpeq_epi32(some, all),
                                     _mm_cmpeq_epi32(some, _mm_set1_epi32(static_cast<int>(but))));
    return _mm256_maskload_pd(weights, _mm256_cvtepi32_epi64(_mm_xor_si128(out, all)));
}

KITH_DETAIL_AVX2 inline double weight_without(const node_id* labels, const double* weights,
                                              std::size_t count, node_id but) {
    __m256d sums = _mm256_setzero_pd();
    for (std::size_t i = 0; i < count; i += 8) {
        sums = _mm256_add_pd(sums, weights_at(labels + i, weights + i, but));
        sums = _mm256_add_pd(sums, weights_at(labels + i + 4, weights + i + 4, but));
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

/// Returns the units of `own`.
KITH_DETAIL_AVX2 inline std::uint32_t round_to_units(const node_id* labels, const double* weights,
                                                     std::size_t count, double scale, node_id own,
                                                     std::uint32_t* units) {
    __m256i total = _mm256_setzero_si256();
    for (std::size_t i = 0; i < count; i += 8) {
        const __m256i some = _mm256_set_m128i(
            _mm256_cvtpd_epi32(weights_at(labels + i + 4, weights + i + 4) * scale),
            _mm256_cvtpd_epi32(weights_at(labels + i, weights + i) * scale));
        store(units + i, some);
        total = _mm256_add_epi32(
            total, _mm256_and_si256(some, _mm256_cmpeq_epi32(load(labels + i), spread(own))));
    }
    return sum(total);
}

/// The highest tie_rank of `own` and some 32-bit ids, which need no padding.
KITH_DETAIL_AVX2 inline std::uint32_t best_rank(const void* ids, std::size_t count, node_id own,
                                                std::uint64_t salt) {
    __m256i best = ranks(spread(own), salt);
    for (std::size_t i = 0; i < count; i += 8) {
        const __m256i live = first_lanes(count - i);
        const __m256i some = _mm256_maskload_epi32(static_cast<const int*>(ids) + i, live);
        best = _mm256_max_epu32(best, _mm256_and_si256(live, ranks(some, salt)));
    }
    return first_lane(largest(best));
}

KITH_DETAIL_AVX2 inline std::uint32_t count_equal(const node_id* labels, std::size_t count,
                                                  node_id label) {
    std::uint32_t equal = 0;
    for (std::size_t i = 0; i < count; i += 8) {
        const int bytes = _mm256_movemask_epi8(_mm256_cmpeq_epi32(load(labels + i), spread(label)));
        equal += static_cast<std::uint32_t>(__builtin_popcount(static_cast<unsigned>(bytes))) / 4;
    }
    return equal;
}

/// Minus the number of times that each lane of `some` occurs among the eight at `others`.
KITH_DETAIL_AVX2 inline __m256i matches(__m256i some, const node_id* others) {
    __m256i total = _mm256_cmpeq_epi32(some, spread(others[0]));
#pragma GCC unroll 8
    for (std::size_t j = 1; j < 8; ++j) {
        total = _mm256_add_epi32(total, _mm256_cmpeq_epi32(some, spread(others[j])));
    }
    return total;
}

/// The units of those of the eight at `others` that equal each lane of `some`.
KITH_DETAIL_AVX2 inline __m256i matching_units(__m256i some, const node_id* others,
                                               const std::uint32_t* units) {
    __m256i total = _mm256_setzero_si256();
#pragma GCC unroll 8
    for (std::size_t j = 0; j < 8; ++j) {
        total = _mm256_add_epi32(
            total, _mm256_and_si256(_mm256_cmpeq_epi32(some, spread(others[j])), spread(units[j])));
    }
    return total;
}

/// votes[i] counts labels[i] from its own group of eight onward, which is the full count at its
/// first appearance. Without `units`, each counts 1. Loops and mixed labels get 0. Returns the
/// largest count.
KITH_DETAIL_AVX2 inline std::uint32_t tally(const node_id* labels, std::size_t count,
                                            const std::uint32_t* units, std::uint32_t* votes) {
    __m256i most = _mm256_setzero_si256();
    for (std::size_t i = 0; i < count; i += 8) {
        const __m256i some = load(labels + i);
        __m256i total = _mm256_setzero_si256();
        for (std::size_t j = i; j < count; j += 8) {
            total = units == nullptr
                        ? _mm256_sub_epi32(total, matches(some, labels + j))
                        : _mm256_add_epi32(total, matching_units(some, labels + j, units + j));
        }
        total = _mm256_andnot_si256(
            _mm256_cmpeq_epi32(_mm256_or_si256(some, spread(1)), spread(none)), total);
        store(votes + i, total);
        most = _mm256_max_epu32(most, total);
    }
    return first_lane(largest(most));
}

/// After tally, lists each label with at least `least` votes once, and returns how many. Uses up
/// `votes`.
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
        const __m256i leading = _mm256_cmpgt_epi32(load(votes + i), spread(least - 1));
        const auto lanes = static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(leading)));
        if (lanes == 0) {
            i += 8;
            continue;
        }
        const std::size_t place = i + static_cast<std::size_t>(__builtin_ctz(lanes));
        out[found++] = {labels[place], votes[place]};
        const __m256i listed = spread(labels[place]);
        for (std::size_t j = i; j < count; j += 8) {
            store(votes + j, _mm256_andnot_si256(_mm256_cmpeq_epi32(load(labels + j), listed),
                                                 load(votes + j)));
        }
    }
    return found;
}

/// For fewer than 256 votes. Rival labels are dealt into four bins, of a byte each.
KITH_DETAIL_AVX2 inline vote_survey survey(const node_id* labels, std::size_t count, node_id own) {
    __m256i kinds = _mm256_setzero_si256(); // a byte each for own and mixed, the rest for loops
    __m256i bins = _mm256_setzero_si256();
    for (std::size_t i = 0; i < count; i += 8) {
        const __m256i some = load(labels + i);
        const __m256i is_mixed = _mm256_cmpeq_epi32(some, spread(mixed_labels));
        const __m256i is_own = _mm256_andnot_si256(is_mixed, _mm256_cmpeq_epi32(some, spread(own)));
        const __m256i is_loop = _mm256_cmpeq_epi32(some, spread(none));
        const __m256i kind =
            _mm256_or_si256(_mm256_or_si256(_mm256_and_si256(is_own, spread(1U)),
                                            _mm256_and_si256(is_mixed, spread(1U << 8U))),
                            _mm256_and_si256(is_loop, spread(1U << 16U)));
        const __m256i bin =
            _mm256_sllv_epi32(spread(1), _mm256_and_si256(_mm256_slli_epi32(some, 3), spread(24)));
        kinds = _mm256_add_epi32(kinds, kind);
        bins = _mm256_add_epi32(
            bins, _mm256_and_si256(bin, _mm256_cmpeq_epi32(kind, _mm256_setzero_si256())));
    }
    const std::uint32_t by_kind = sum(kinds);
    const std::uint32_t by_bin = sum(bins);
    return {.own = by_kind & 0xffU,
            .loops = (by_kind >> 16U) - (padded(count) - count),
            .mixed = (by_kind >> 8U) & 0xffU,
            .rival_bound = std::max(
                {by_bin & 0xffU, (by_bin >> 8U) & 0xffU, (by_bin >> 16U) & 0xffU, by_bin >> 24U})};
}

/// After tally, the highest tie_rank of the labels with more than `few` votes.
KITH_DETAIL_AVX2 inline std::uint32_t best_rank_above(const node_id* labels, std::size_t count,
                                                      const std::uint32_t* votes, std::uint32_t few,
                                                      std::uint64_t salt) {
    __m256i best = _mm256_setzero_si256();
    for (std::size_t i = 0; i < count; i += 8) {
        best = _mm256_max_epu32(best,
                                _mm256_and_si256(_mm256_cmpgt_epi32(load(votes + i), spread(few)),
                                                 ranks(load(labels + i), salt)));
    }
    return first_lane(largest(best));
}

/// A bit for each of up to 64 counts that is above `few`.
KITH_DETAIL_AVX2 inline std::uint64_t above(const std::uint32_t* votes, std::size_t count,
                                            std::uint32_t few) {
    std::uint64_t found = 0;
    for (std::size_t i = 0; i < count; i += 8) {
        const __m256i enough = _mm256_cmpgt_epi32(load(votes + i), spread(few));
        found |= static_cast<std::uint64_t>(_mm256_movemask_ps(_mm256_castsi256_ps(enough))) << i;
    }
    return found;
}

} // namespace kith::detail::avx2
// NOLINTEND(portability-simd-intrinsics)
#endif
