// Copies and counts labels eight at a time. For short lists, comparing all pairs beats a hash
// table: it has no store whose address waits on a load, and few branches to mispredict.
//
// Every list here is padded with kith::none to a multiple of eight.
#pragma once

#include <kith/detail/simd.hpp>
#include <kith/detect/moving/tie_break.hpp>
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

/// Copies 32-bit ids, padded with `filler`. Returns whether any, under `block_mask`, is `block`.
KITH_DETAIL_AVX2 inline bool copy_ids(const void* ids, std::size_t count, node_id filler,
                                      node_id block, node_id block_mask, node_id* out) {
    const __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    __m256i in_block = _mm256_setzero_si256();
    for (std::size_t i = 0; i < count; i += 8) {
        const auto left = static_cast<node_id>(std::min<std::size_t>(count - i, 8));
        const __m256i live = _mm256_cmpgt_epi32(spread(left), lanes);
        const __m256i some = _mm256_maskload_epi32(static_cast<const int*>(ids) + i, live);
        const __m256i inside =
            _mm256_cmpeq_epi32(_mm256_and_si256(some, spread(block_mask)), spread(block));
        in_block = _mm256_or_si256(in_block, _mm256_and_si256(live, inside));
        store(out + i, _mm256_blendv_epi8(spread(filler), some, live));
    }
    return _mm256_movemask_epi8(in_block) != 0;
}

KITH_DETAIL_AVX2 inline std::uint32_t count_equal(const node_id* ballots, std::size_t count,
                                                  node_id label) {
    std::uint32_t equal = 0;
    for (std::size_t i = 0; i < count; i += 8) {
        const int bytes =
            _mm256_movemask_epi8(_mm256_cmpeq_epi32(load(ballots + i), spread(label)));
        equal += static_cast<std::uint32_t>(__builtin_popcount(static_cast<unsigned>(bytes))) / 4;
    }
    return equal;
}

/// Minus the number of times that each lane of `some` occurs among the eight at `others`.
KITH_DETAIL_AVX2 inline __m256i matches(__m256i some, const node_id* others) {
    __m256i sum = _mm256_cmpeq_epi32(some, spread(others[0]));
#pragma GCC unroll 8
    for (std::size_t j = 1; j < 8; ++j) {
        sum = _mm256_add_epi32(sum, _mm256_cmpeq_epi32(some, spread(others[j])));
    }
    return sum;
}

/// votes[i] counts ballot i's label from its own group of eight onward, which is the full count at
/// the label's first appearance. Blank and spoilt ballots get 0. Returns the largest count in every
/// lane.
KITH_DETAIL_AVX2 inline __m256i tally_lanes(const node_id* ballots, std::size_t count,
                                            std::uint32_t* votes) {
    __m256i most = _mm256_setzero_si256();
    for (std::size_t i = 0; i < count; i += 8) {
        const __m256i some = load(ballots + i);
        __m256i sum = _mm256_setzero_si256();
        for (std::size_t j = i; j < count; j += 8) {
            sum = _mm256_sub_epi32(sum, matches(some, ballots + j));
        }
        sum = _mm256_andnot_si256(
            _mm256_cmpeq_epi32(_mm256_or_si256(some, spread(1)), spread(none)), sum);
        store(votes + i, sum);
        most = _mm256_max_epu32(most, sum);
    }
    return largest(most);
}

KITH_DETAIL_AVX2 inline void tally(const node_id* ballots, std::size_t count,
                                   std::uint32_t* votes) {
    tally_lanes(ballots, count, votes);
}

/// Lists the places of the ballots with the most votes or with at least `enough`, and returns how
/// many.
KITH_DETAIL_AVX2 inline std::size_t leaders(const node_id* ballots, std::size_t count,
                                            std::uint32_t enough, std::uint32_t* votes,
                                            std::uint32_t* places) {
    const std::uint32_t least =
        std::max(1U, std::min(enough, first_lane(tally_lanes(ballots, count, votes))));
    std::size_t found = 0;
    for (std::uint32_t i = 0; i < count; i += 8) {
        const __m256i leading = _mm256_cmpgt_epi32(load(votes + i), spread(least - 1));
        for (auto lanes = static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(leading)));
             lanes != 0; lanes &= lanes - 1) {
            places[found++] = i + static_cast<std::uint32_t>(__builtin_ctz(lanes));
        }
    }
    return found;
}

/// The most frequent label, by tie_rank among equals, unless `own` is as frequent.
KITH_DETAIL_AVX2 inline node_id elect(const node_id* ballots, std::size_t count, node_id own,
                                      std::uint64_t salt, std::uint32_t* votes) {
    const std::uint32_t own_votes = count_equal(ballots, count, own);
    if (2 * std::size_t{own_votes} >= count) {
        return own;
    }
    const __m256i most = tally_lanes(ballots, count, votes);
    __m256i best = _mm256_setzero_si256();
    for (std::size_t i = 0; i < count; i += 8) {
        const __m256i salted =
            _mm256_xor_si256(load(ballots + i), spread(static_cast<std::uint32_t>(salt)));
        const __m256i ranks = _mm256_mullo_epi32(salted, spread(tie_multiplier));
        best = _mm256_max_epu32(best,
                                _mm256_and_si256(ranks, _mm256_cmpeq_epi32(load(votes + i), most)));
    }
    const node_id winner = label_of_rank(first_lane(largest(best)), salt);
    return first_lane(most) > own_votes ? winner : own;
}

} // namespace kith::detail::avx2
// NOLINTEND(portability-simd-intrinsics)
#endif
