// Keeps the best of several runs of a method.
#pragma once

#include <kith/detail/run_context.hpp>
#include <kith/detail/tolerance.hpp>

#include <utility>

namespace kith::detail {

/// Scores are of the size of a modularity. Of tied results, the first stays.
template <class Result>
class best_of {
public:
    /// False once the run is cancelled and there is a result to return.
    bool wants_more(const run_context& run) {
        cut_short_ = cut_short_ || (offered_ && run.cancelled());
        return !cut_short_;
    }

    /// For a result that cannot be kept, but may have been cut short.
    void pass_over(const Result& result) {
        cut_short_ = cut_short_ || result.stopped == stop_reason::cancelled;
    }

    /// Returns whether this is the best so far.
    bool offer(Result result, double score) {
        pass_over(result);
        const bool better = !std::exchange(offered_, true) || clearly_above(score, score_, 1);
        if (better) {
            best_ = std::move(result);
            score_ = score;
        }
        return better;
    }

    Result take() {
        best_.stopped = cut_short_ ? stop_reason::cancelled : best_.stopped;
        return std::move(best_);
    }

private:
    Result best_{};
    double score_ = 0;
    bool offered_ = false;
    bool cut_short_ = false;
};

} // namespace kith::detail
