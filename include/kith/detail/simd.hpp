// Vector instructions chosen at run time, so that a default build is fast and still runs anywhere.
// A kernel marked KITH_DETAIL_AVX2 has a portable twin that gives the same answer.
#pragma once

#if defined(__GNUC__) && defined(__x86_64__) && !defined(KITH_NO_SIMD)
#include <immintrin.h>
#define KITH_DETAIL_AVX2 __attribute__((target("avx2,popcnt")))
#endif

namespace kith::detail {

inline bool has_avx2() {
#ifdef KITH_DETAIL_AVX2
    return static_cast<bool>(__builtin_cpu_supports("avx2"));
#else
    return false;
#endif
}

} // namespace kith::detail
