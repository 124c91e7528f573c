// What all methods share while they run.
//
// A method's options list its own settings first, then those of these that apply, in this order:
//
//   max_iterations  the cap on the main loop
//   seed            the same input, options and seed give the same result everywhere
//   threads         0 takes every core, or OMP_NUM_THREADS; the result never depends on it
//   stop            a stop request ends the run early, with what was found so far
//   progress        called now and then, always on the calling thread
//
// The reference gives these lines to each such option that has no comment of its own.
#pragma once

#include <kith/stop.hpp>

#include <cstdint>
#include <functional>
#include <string_view>

namespace kith {

/// Why a run ended. It has a result in each case.
enum class stop_reason : std::uint8_t {
    converged,     ///< the method came to its own end
    iteration_cap, ///< it reached max_iterations first
    cancelled,     ///< the option `stop` asked for it
    disconnected,  ///< merging ended above the k asked for, at the graph's components
};

/// A few words for a user, such as "iteration cap".
constexpr std::string_view to_string(stop_reason reason) {
    switch (reason) {
    case stop_reason::converged: return "converged";
    case stop_reason::iteration_cap: return "iteration cap";
    case stop_reason::cancelled: return "cancelled";
    case stop_reason::disconnected: return "no linked communities left";
    }
    return "unknown";
}

/// The base of every method's result: how long it ran, and why it ended.
struct run_report {
    std::uint64_t iterations = 0;                 ///< of the main loop, such as sweeps or passes
    stop_reason stopped = stop_reason::converged; ///< why there were no more
    /// Whether an undirected graph listed some edge at only one end, or with a different weight at
    /// each. It was then read as if both listed it, with the larger weight. kith::validate names
    /// it.
    bool mirrored = false;

    /// Whether the method came to its own end, and was not cut short.
    [[nodiscard]] bool converged() const {
        return stopped != stop_reason::iteration_cap && stopped != stop_reason::cancelled;
    }
};

/// How far a run has come, as its option `progress` is told.
struct progress_report {
    std::string_view stage;  ///< what is being counted, such as "sweep"
    std::uint64_t done = 0;  ///< how many of those are finished
    std::uint64_t total = 0; ///< 0 when it is not known in advance
};

/// What the option `progress` takes. An exception thrown by the callback ends the run and reaches
/// the method's caller.
using progress_callback = std::function<void(const progress_report&)>;

} // namespace kith
