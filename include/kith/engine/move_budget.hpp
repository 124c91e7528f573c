// Ends a propagation whose labels crawl, and never settle.
//
// Along a path of rising weights each node copies the next, so every label travels the whole path
// at one step a sweep. In a real network a node moves only a few times in all.
#pragma once

#include <kith/engine/guard_option.hpp>
#include <kith/run.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>

namespace kith::detail {

class move_budget {
public:
    /// A caller who chooses the rule or the number of sweeps gets just that.
    move_budget(std::size_t nodes, flood_guard guard, std::uint64_t max_iterations)
        : most_(guard == flood_guard::automatic && max_iterations == usual_sweeps
                    ? (moves_a_node * nodes) + free_moves
                    : std::numeric_limits<std::uint64_t>::max()) {}

    /// For a sweep that is not the last otherwise.
    void spend(std::size_t moves, run_report& report) {
        spent_ += moves;
        if (spent_ > most_ && report.converged()) {
            report.stopped = stop_reason::iteration_cap;
        }
    }

private:
    static constexpr std::uint64_t usual_sweeps = 1000;
    static constexpr std::uint64_t moves_a_node = 8;
    static constexpr std::uint64_t free_moves = 10'000;

    std::uint64_t most_;
    std::uint64_t spent_ = 0;
};

} // namespace kith::detail
