// Vector instructions chosen at run time, so that a default build is fast and still runs anywhere.
// A kernel marked KITH_DETAIL_AVX2 has a portable twin that gives the same answer.
#pragma once

#include <kith/detail/compiler.hpp>

// On Windows, gcc keeps AVX values on a stack that it has not aligned for them (its bug 54412).
#if defined(__GNUC__) && defined(__x86_64__) && !defined(KITH_NO_SIMD) &&                          \
    (defined(__clang__) || !defined(_WIN32))
#define KITH_DETAIL_AVX2 __attribute__((target("avx2,popcnt")))
/// For the portable twin, which few processors then run.
#define KITH_DETAIL_FALLBACK KITH_DETAIL_COLD
#else
#define KITH_DETAIL_FALLBACK
#endif

namespace kith::detail {

inline bool has_avx2() {
#ifdef KITH_DETAIL_AVX2
    return static_cast<bool>(__builtin_cpu_supports("avx2"));
#else
    return false;
#endif
}

#ifdef KITH_DETAIL_AVX2
template <class Loop>
KITH_DETAIL_AVX2 __attribute__((flatten)) void with_avx2(const Loop& loop) {
    loop();
}

/// Few processors need this copy, so it is made for a short compile.
template <class Loop>
__attribute__((cold, flatten, noinline)) void without_avx2(const Loop& loop) {
    loop();
}
#endif

/// Calls loop() as one piece of code with the vector kernels that it uses. A compiler does not
/// otherwise inline them, since their caller must run on any processor.
template <class Loop>
void with_best_instructions(const Loop& loop) {
#ifdef KITH_DETAIL_AVX2
    has_avx2() ? with_avx2(loop) : without_avx2(loop);
#else
    loop();
#endif
}

} // namespace kith::detail
