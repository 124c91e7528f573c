// What each effort decides, and all the tuned numbers of the optimiser. Gains are in score, which
// is on about the scale of modularity.
#pragma once

#include <kith/detail/tolerance.hpp>
#include <kith/engine/effort.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>

namespace kith::detail {

/// The defaults are those of effort::normal.
struct search_plan {
    // Sweeps over one level.
    double least_sweep_gain = 1e-3; // for another sweep to follow
    /// The very first sweeps also end below this part of their gain so far, since faint groups gain
    /// slowly, and later steps mend what is left.
    double least_first_part = 0.07;
    int most_sweeps = 100;
    /// A block does not see its own moves in the communities' sums. Along a path its nodes then
    /// follow each other for ever, and each seems to gain. So sweeps end if, after the first few,
    /// this part of the nodes still moves. On real networks it is then under a fifth.
    int sweeps_to_calm = 3;
    double churning_part = 1.0 / 3;

    // Passes through all levels. The gain of the first is that of its way down, since later passes
    // gain at most about as much as that.
    bool refines_first = true;            // if not, the first pass is Louvain's
    double worth_a_second = 4e-3;         // what the first pass must gain for a second
    double worth_a_third = 1e-2;          // and the second for a third
    std::uint64_t free_work = 150'000;    // in nodes and arcs: a few milliseconds, not worth saving
    std::uint64_t work_of_starting = 500; // of a pass, in the same unit
    bool all_passes_free = false;
    double least_free_gain = 2e-4; // less is not worth even a free pass

    // Independent runs.
    std::uint64_t passes_a_run = 4; // how many of the free passes each uses up
    unsigned least_runs = 1;
    unsigned most_runs = 16;
    std::ptrdiff_t enough_lead = 3; // they end once those at the best score lead by this many

    // Whether the runs form an ensemble, and for how long: see ensemble.hpp.
    bool ensemble = false;
    int most_generations = 6;
    std::size_t runs_a_step = 4;
};

constexpr search_plan plan_for(effort wanted) {
    constexpr double never = std::numeric_limits<double>::infinity();
    switch (wanted) {
    case effort::fast:
        return {.least_sweep_gain = 5e-3,
                .refines_first = false,
                .worth_a_second = never,
                .worth_a_third = never,
                .free_work = 0};
    case effort::best:
        return {.least_sweep_gain = 1e-5,
                .all_passes_free = true,
                .least_free_gain = tolerance,
                .least_runs = 8,
                .ensemble = true};
    case effort::normal: break;
    }
    return {};
}

} // namespace kith::detail
