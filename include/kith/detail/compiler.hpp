// What kith asks of the compiler: which functions it defines here, and how hard it works on them.
#pragma once

namespace kith::detail {
struct if_used;
} // namespace kith::detail

// A function or class that is marked IF_USED is a template with nothing to vary, and so costs a
// program next to nothing unless it is used. Such a class is named as in `ensemble<if_used>`.
#define KITH_DETAIL_IF_USED template <class = ::kith::detail::if_used>

// Most headers declare their functions first, and define them further down, behind one of the two
// BODIES macros. The target kith::compiled sets KITH_COMPILED, so that a program sees only the
// declarations. Each of the two files in src/ turns one of the macros back on. Beside that macro a
// header names a smaller UNIT, and CMake compiles the headers of each unit as one file.
//
// Otherwise a COMPILED function is inline, and an ON_DEMAND one is compiled only if it is used.
// Only internal functions can be that, since a program may take the address of a public one.
#ifdef KITH_COMPILED
#define KITH_DETAIL_COMPILED
#define KITH_DETAIL_ON_DEMAND
#else
#define KITH_DETAIL_COMPILED inline
#define KITH_DETAIL_ON_DEMAND template <class...>
#define KITH_DETAIL_METHOD_BODIES
#define KITH_DETAIL_DATA_BODIES
#endif

// INLINE is for the thin wrappers of inner loops, which compilers otherwise give up on in a large
// program. OUT_OF_LINE is for their rare cases, and for code that many callers share. KERNEL is for
// a loop that is to be one piece with all that it calls. COLD is for code that few runs reach: it
// is optimised for size, which takes the compiler far less time. So is a DRIVER, which every run
// may reach, but which leaves the work to the kernels that it calls.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define KITH_DETAIL_INLINE inline __attribute__((always_inline))
#define KITH_DETAIL_OUT_OF_LINE __attribute__((noinline))
#define KITH_DETAIL_KERNEL __attribute__((flatten, noinline))
#define KITH_DETAIL_COLD __attribute__((cold, noinline))
#else
#define KITH_DETAIL_INLINE inline
#define KITH_DETAIL_OUT_OF_LINE
#define KITH_DETAIL_KERNEL
#define KITH_DETAIL_COLD
#endif
#define KITH_DETAIL_DRIVER KITH_DETAIL_COLD

// Goes before a loop, of which the compiler is to make up to this many copies.
#ifdef __GNUC__
#define KITH_DETAIL_PRAGMA(text) _Pragma(#text)
#define KITH_DETAIL_UNROLL(copies) KITH_DETAIL_PRAGMA(GCC unroll copies)
#else
#define KITH_DETAIL_UNROLL(copies)
#endif
