// Where a team's threads come from: OpenMP if the program is compiled with it, and otherwise
// std::thread. KITH_NO_THREADS leaves the calling thread alone.
#pragma once

#include <kith/detail/callback.hpp>

#if defined(KITH_NO_THREADS)
#elif defined(_OPENMP)
#include <omp.h>
#else
#include <algorithm>
#include <cstdlib>
#include <exception>
#include <thread>
#include <vector>
#ifdef __linux__
#include <sched.h>
#endif
#endif

namespace kith::detail {

// Each form has these three:
//
//   most_threads     the limit on a team
//   usual_threads()  the number that `threads = 0` stands for
//   on_threads()     calls work(0) on this thread and work(1), work(2), ... on up to count - 1
//                    others, and returns when all have. `work` must not throw.

#if defined(KITH_NO_THREADS)

inline constexpr unsigned most_threads = 1;

inline unsigned usual_threads() {
    return 1;
}

inline void on_threads(unsigned /*count*/, callback<unsigned> work) {
    work(0);
}

#elif defined(_OPENMP)

inline constexpr unsigned most_threads = 512;

inline unsigned usual_threads() {
    return static_cast<unsigned>(omp_get_max_threads());
}

inline void on_threads(unsigned count, callback<unsigned> work) {
#pragma omp parallel num_threads(count) default(none) shared(work)
    work(static_cast<unsigned>(omp_get_thread_num()));
}

#else

inline constexpr unsigned most_threads = 512;

/// As OpenMP would choose, since clusters and job scripts set the limit in its terms.
inline unsigned usual_threads() {
    if (const char* setting = std::getenv("OMP_NUM_THREADS")) { // NOLINT(concurrency-mt-unsafe)
        if (const long wanted = std::strtol(setting, nullptr, 10); wanted > 0) {
            return static_cast<unsigned>(std::min<long>(wanted, most_threads));
        }
    }
#ifdef CPU_COUNT
    if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return static_cast<unsigned>(CPU_COUNT(&allowed));
    }
#endif
    return std::max(std::thread::hardware_concurrency(), 1U);
}

inline void on_threads(unsigned count, callback<unsigned> work) {
    std::vector<std::thread> helpers;
    try {
        for (unsigned worker = 1; worker < count; ++worker) {
            helpers.emplace_back([work, worker] { work(worker); });
        }
    } catch (const std::exception&) { // NOLINT(bugprone-empty-catch): fewer threads do as well
    }
    work(0);
    for (std::thread& helper : helpers) {
        helper.join();
    }
}

#endif

} // namespace kith::detail
