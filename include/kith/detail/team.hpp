// The threads of one call. The caller's thread runs the method and posts tasks; the others help.
//
// OpenMP's barriers wait for every thread, spinning, which is ruinous when one has lost its core to
// another process. Here a step ends when its tasks are done, whoever did them, and a thread with
// nothing to do soon sleeps.
#pragma once

#include <kith/detail/callback.hpp>
#include <kith/detail/memory.hpp>
#include <kith/detail/threads.hpp>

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

namespace kith::detail {

// The stress tests make tasks tiny, so that threads meet even on a graph of a few nodes.
#ifdef KITH_DETAIL_TINY_TASKS
inline constexpr bool tiny_tasks = true;
#else
inline constexpr bool tiny_tasks = false;
#endif

using team_task = callback<std::size_t, unsigned>;

class thread_team {
public:
    /// A team of the calling thread alone.
    thread_team() = default;

    /// An upper bound on the worker numbers that tasks see.
    [[nodiscard]] unsigned size() const { return size_; }

    /// Calls task(index, worker) for each index below `count`, and returns when all are done.
    /// If tasks throw, the exception of the lowest index is rethrown. Tasks must not call run.
    KITH_DETAIL_OUT_OF_LINE void run(std::size_t count, team_task task) {
#ifdef KITH_DETAIL_OWN_STEP // a benchmark times the tasks, and a test changes their order
        if (KITH_DETAIL_OWN_STEP(count, task, size_)) {
            return;
        }
#endif
        if (size_ == 1 || count <= 1) {
            for (std::size_t index = 0; index < count; ++index) {
                task(index, 0);
            }
            return;
        }
        task_ = task;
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

    /// Calls body(team) on a new team. For `work`, see with_team.
    KITH_DETAIL_OUT_OF_LINE static void lead(unsigned threads, std::uint64_t work,
                                             callback<thread_team&> body) {
        thread_team team;
        team.size_ = size_for(threads, work);
        if (team.size_ == 1) {
            body(team);
            return;
        }
        std::exception_ptr failure;
        on_threads(team.size_, [&](unsigned worker) {
            if (worker != 0) {
                team.help(worker);
                return;
            }
            try {
                body(team);
            } catch (...) {
                failure = std::current_exception();
            }
            team.dismissed_ = true;
            team.wake_sleepers();
        });
        if (failure) {
            std::rethrow_exception(failure);
        }
    }

private:
    static unsigned size_for(unsigned threads, std::uint64_t work) {
        constexpr std::uint64_t work_a_thread = tiny_tasks ? 1 : 50'000;
        const auto useful =
            static_cast<unsigned>(std::clamp<std::uint64_t>(work / work_a_thread, 1, most_threads));
        return useful == 1 ? 1 : std::min(useful, threads != 0 ? threads : usual_threads());
    }

    void help(unsigned worker) {
        while (!dismissed_) {
            take_tasks(worker);
            wait_until([this] { return unclaimed_ != 0 || dismissed_; });
        }
    }

    // task_ and count_ are read only while a claim is held, and then they cannot change.
    KITH_DETAIL_OUT_OF_LINE void take_tasks(unsigned worker) {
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
            task_(index, worker);
        } catch (...) {
            const std::lock_guard lock(mutex_);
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

    KITH_DETAIL_OUT_OF_LINE void wake_sleepers() {
        if (sleepers_ != 0) {
            const std::lock_guard lock(mutex_);
            changed_.notify_all();
        }
    }

    unsigned size_ = 1;
    team_task task_;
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
