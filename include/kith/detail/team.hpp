// The threads of one call. The caller's thread runs the method and posts tasks; the others help.
//
// OpenMP only supplies the threads. Its barriers wait for every thread, spinning, which is ruinous
// when one has lost its core to another process. Here a step ends when its tasks are done,
// whoever did them, and a thread with nothing to do soon sleeps.
#pragma once

#include <kith/detail/memory.hpp>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <mutex>
#include <optional>
#include <type_traits>
#include <utility>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace kith::detail {

// The stress tests make tasks tiny, so that threads meet even on a graph of a few nodes.
#ifdef KITH_DETAIL_TINY_TASKS
inline constexpr bool tiny_tasks = true;
#else
inline constexpr bool tiny_tasks = false;
#endif

class thread_team {
public:
    /// A team of the calling thread alone.
    thread_team() = default;

    /// An upper bound on the worker numbers that tasks see.
    [[nodiscard]] unsigned size() const { return size_; }

    /// Calls task(index, worker) for each index below `count`, and returns when all are done.
    /// If tasks throw, the exception of the lowest index is rethrown. Tasks must not call run.
    template <class Task>
    void run(std::size_t count, const Task& task) {
#ifdef KITH_DETAIL_TIMED_STEP // bench/cores.cpp times the tasks, and runs them one by one
        if (size_ > 1) {
            return KITH_DETAIL_TIMED_STEP(count, task);
        }
#endif
        run_job(count, {&task, [](const void* context, std::size_t index, unsigned worker) {
                            (*static_cast<const Task*>(context))(index, worker);
                        }});
    }

    /// Calls body(team) on a new team. For `work`, see with_team.
    template <class Body>
    static void lead(unsigned threads, std::uint64_t work, const Body& body) {
        thread_team team;
        team.size_ = size_for(threads, work);
        const auto call = [&] { body(team); };
        team.start({&call, [](const void* context, std::size_t, unsigned) {
                        (*static_cast<decltype(&call)>(context))();
                    }});
    }

private:
    struct job {
        const void* context = nullptr;
        void (*call)(const void*, std::size_t, unsigned) = nullptr;
    };

    static unsigned size_for([[maybe_unused]] unsigned threads,
                             [[maybe_unused]] std::uint64_t work) {
#ifdef _OPENMP
        constexpr std::uint64_t work_a_thread = tiny_tasks ? 1 : 50'000;
        constexpr std::uint64_t most_threads = 512;
        const std::uint64_t wanted =
            threads != 0 ? threads : static_cast<unsigned>(omp_get_max_threads());
        return static_cast<unsigned>(
            std::clamp<std::uint64_t>(work / work_a_thread, 1, std::min(wanted, most_threads)));
#else
        return 1;
#endif
    }

    KITH_DETAIL_OUT_OF_LINE void start(job leader) {
        if (size_ == 1) {
            leader.call(leader.context, 0, 0);
            return;
        }
#ifdef _OPENMP
        std::exception_ptr failure;
#pragma omp parallel num_threads(size_) default(none) shared(leader, failure)
        {
            if (const int worker = omp_get_thread_num(); worker != 0) {
                help(static_cast<unsigned>(worker));
            } else {
                try {
                    leader.call(leader.context, 0, 0);
                } catch (...) {
                    failure = std::current_exception();
                }
                dismissed_ = true;
                wake_sleepers();
            }
        }
        if (failure) {
            std::rethrow_exception(failure);
        }
#endif
    }

    // Out of line, so that a task is compiled once, and the team's own code once for all tasks.
    KITH_DETAIL_OUT_OF_LINE void run_job(std::size_t count, job task) {
        if (size_ == 1 || count <= 1) {
            for (std::size_t index = 0; index < count; ++index) {
                task.call(task.context, index, 0);
            }
            return;
        }
        job_ = task;
        count_ = count;
        unfinished_ = count;
        unclaimed_ = count;
        wake_sleepers();
        take_tasks(0);
        wait_until([this] { return unfinished_ == 0; });
        if (failure_) {
            std::rethrow_exception(std::exchange(failure_, nullptr));
        }
    }

    void help(unsigned worker) {
        while (!dismissed_) {
            take_tasks(worker);
            wait_until([this] { return unclaimed_ != 0 || dismissed_; });
        }
    }

    // job_ and count_ are read only while a claim is held, and then they cannot change.
    void take_tasks(unsigned worker) {
        for (std::size_t left = unclaimed_; left != 0;) {
            if (!unclaimed_.compare_exchange_weak(left, left - 1)) {
                continue;
            }
            attempt(count_ - left, worker);
            if (--unfinished_ == 0 && worker != 0) {
                wake_sleepers();
            }
            left = unclaimed_;
        }
    }

    void attempt(std::size_t index, unsigned worker) {
        try {
            job_.call(job_.context, index, worker);
        } catch (...) {
            const std::scoped_lock lock(mutex_);
            if (!failure_ || index < failed_index_) {
                failure_ = std::current_exception();
                failed_index_ = index;
            }
        }
    }

    template <class Condition>
    void wait_until(const Condition& ready) {
        constexpr int spins = 4096; // about as long as it takes to sleep and be woken
        for (int spin = 0; spin < spins; ++spin) {
            if (ready()) {
                return;
            }
#if defined(__GNUC__) && defined(__x86_64__)
            __builtin_ia32_pause();
#endif
        }
        std::unique_lock lock(mutex_);
        ++sleepers_;
        changed_.wait(lock, ready);
        --sleepers_;
    }

    void wake_sleepers() {
        if (sleepers_ != 0) {
            const std::scoped_lock lock(mutex_);
            changed_.notify_all();
        }
    }

    unsigned size_ = 1;
    job job_;
    std::size_t count_ = 0;
    std::atomic<std::size_t> unclaimed_ = 0;
    std::atomic<std::size_t> unfinished_ = 0;
    std::atomic<unsigned> sleepers_ = 0;
    std::atomic<bool> dismissed_ = false;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::exception_ptr failure_;
    std::size_t failed_index_ = 0;
};

/// Returns body(team). `work` estimates the steps to be shared: small jobs get fewer threads.
template <class Body>
auto with_team(unsigned threads, std::uint64_t work, const Body& body) {
    using result_type = std::invoke_result_t<const Body&, thread_team&>;
    if constexpr (std::is_void_v<result_type>) {
        thread_team::lead(threads, work, body);
    } else {
        std::optional<result_type> result;
        thread_team::lead(threads, work, [&](thread_team& team) { result.emplace(body(team)); });
        return *std::move(result); // set, or else an exception has passed
    }
}

} // namespace kith::detail
