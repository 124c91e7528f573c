// The shared options of a running method, as its steps see them.
#pragma once

#include <kith/detail/team.hpp>
#include <kith/run.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

namespace kith::detail {

class run_context {
public:
    explicit run_context(thread_team& team, stop_token stop = {}, progress_callback progress = {})
        : team_(&team), stop_(std::move(stop)), progress_(std::move(progress)) {}

    [[nodiscard]] thread_team& team() const { return *team_; }

    /// Safe to ask from any task.
    [[nodiscard]] bool cancelled() const { return stop_.stop_requested(); }

    /// Whether another iteration may start. If not, the report says why.
    bool may_continue(run_report& report, std::uint64_t max_iterations) const {
        if (cancelled()) {
            report.stopped = stop_reason::cancelled;
        } else if (report.iterations >= max_iterations) {
            report.stopped = stop_reason::iteration_cap;
        }
        return report.converged();
    }

    /// For the leading thread only.
    void report(std::string_view stage, std::uint64_t done, std::uint64_t total = 0) const {
        if (progress_) {
            progress_({.stage = stage, .done = done, .total = total});
        }
    }

    /// The same run for a sub-step whose progress the caller reports in its own terms.
    [[nodiscard]] run_context quiet(thread_team& team) const { return run_context(team, stop_); }

    /// The same run, with its progress going to another callback.
    [[nodiscard]] run_context reporting_to(progress_callback progress) const {
        return run_context(*team_, stop_, std::move(progress));
    }

private:
    thread_team* team_;
    stop_token stop_;
    progress_callback progress_;
};

/// Calls body(index, run) for each index below `count`. Several get a thread each and report no
/// progress, and a single one gets the whole team.
template <class Body>
void side_by_side(const run_context& run, std::size_t count, const Body& body) {
    if (count == 1) {
        body(std::size_t{0}, run);
        return;
    }
    run.team().run(count, [&](std::size_t index, unsigned) {
        thread_team alone;
        body(index, run.quiet(alone));
    });
}

} // namespace kith::detail
