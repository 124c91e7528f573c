// Where a team's threads come from: OpenMP if the program is compiled with it, and otherwise
// std::thread. KITH_NO_THREADS leaves the calling thread alone.
#pragma once

#include <kith/detail/callback.hpp>
#include <kith/detail/memory.hpp>

#ifndef KITH_NO_THREADS
#include <algorithm>
#include <cstdlib>
#include <exception>
#include <thread>
#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef __linux__
#include <kith/detail/cpu_quota.hpp>

#include <sched.h>
#endif
#ifndef _WIN32
#include <sys/resource.h>
#include <unistd.h>
#endif
#endif

namespace kith::detail {

// Each form has these three:
//
//   most_threads     the limit on a team
//   usual_threads()  the number that `threads = 0` stands for
//   on_threads()     calls work(0) on this thread and work(1), work(2), ... on up to count - 1
//                    others, and returns when all have. `work` must not throw.

#ifdef KITH_NO_THREADS

inline constexpr unsigned most_threads = 1;

inline unsigned usual_threads() {
    return 1;
}

inline void on_threads(unsigned /*count*/, callback<unsigned> work) {
    work(0);
}

#else

inline constexpr unsigned most_threads = 512;

/// The cores that this process may run on.
inline unsigned visible_cores() {
#if defined(_OPENMP)
    return static_cast<unsigned>(omp_get_num_procs());
#else
#ifdef CPU_COUNT
    if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return static_cast<unsigned>(CPU_COUNT(&allowed));
    }
#endif
    return std::max(std::thread::hardware_concurrency(), 1U);
#endif
}

/// What the user has asked for in OpenMP's terms, as clusters and job scripts do, or else 0.
inline unsigned requested_threads() {
    const char* setting = std::getenv("OMP_NUM_THREADS"); // NOLINT(concurrency-mt-unsafe)
#ifdef _OPENMP
    const auto wanted = static_cast<unsigned>(omp_get_max_threads());
    return setting != nullptr || wanted != visible_cores() ? wanted : 0;
#else
    const long wanted = setting == nullptr ? 0 : std::strtol(setting, nullptr, 10);
    return static_cast<unsigned>(std::clamp<long>(wanted, 0, most_threads));
#endif
}

KITH_DETAIL_COLD inline unsigned usual_threads() {
    if (const unsigned wanted = requested_threads(); wanted != 0) {
        return wanted;
    }
#ifdef __linux__
    static const unsigned quota = cpu_quota();
    return std::min(visible_cores(), quota);
#else
    return visible_cores();
#endif
}

KITH_DETAIL_COLD inline void on_own_threads(unsigned count, callback<unsigned> work) {
    const fixed_array<std::thread> helpers(count - 1);
    unsigned started = 0;
    try {
        for (; started < helpers.size(); ++started) {
            helpers[started] = std::thread([work, started] { work(started + 1); });
        }
    } catch (const std::exception&) { // NOLINT(bugprone-empty-catch): fewer threads do as well
    }
    work(0);
    while (started != 0) {
        helpers[--started].join();
    }
}

#if defined(_OPENMP) && !defined(_WIN32)
/// Threads do not survive a fork, and in the child gcc's OpenMP would wait for them for ever.
inline const pid_t first_process = getpid();

/// OpenMP ends the process if it cannot start a thread, as under `ulimit -v`.
inline bool has_memory_limit() {
    const auto is_limited = [](auto resource) {
        rlimit limit{};
        return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    };
    return is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA);
}
#endif

inline void on_threads(unsigned count, callback<unsigned> work) {
#ifdef _OPENMP
#ifndef _WIN32
    if (getpid() != first_process || has_memory_limit()) {
        on_own_threads(count, work);
        return;
    }
#endif
#pragma omp parallel num_threads(count) default(none) shared(work)
    work(static_cast<unsigned>(omp_get_thread_num()));
#else
    on_own_threads(count, work);
#endif
}

#endif

} // namespace kith::detail
