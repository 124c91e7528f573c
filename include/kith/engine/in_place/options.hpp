// The options and the result of lpa_classic, lpa_entropy and stable_lpa.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/engine/guard_option.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <optional>

namespace kith {

/// For kith::lpa_classic, kith::lpa_entropy and kith::stable_lpa.
struct propagation_options {
    std::uint64_t max_iterations = 1000;
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
    std::optional<flood_guard> guard{}; ///< by default automatic for stable_lpa, and else off
};

/// What those propagations find that update one node at a time. `iterations` counts sweeps.
struct propagation_result : run_report {
    kith::partition partition; ///< the connected pieces of the final labels
    std::uint64_t ties = 0;    ///< how often the tie rule had to choose a node's new label
    bool guarded = false;      ///< whether the partition comes from the guarded rule
};

} // namespace kith
