// Searches from many sources, of which path length and betweenness are sums.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/memory.hpp>
#include <kith/detail/random.hpp>
#include <kith/run.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <cstdint>

namespace kith {

/// Paths follow arcs, and their length is their number of edges: in kith a weight is a strength,
/// not a distance, so it plays no part.
struct path_options {
    node_id samples = 0; ///< how many seeded random sources to estimate from; 0 for all, and exact
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{}; ///< a stop request gives an estimate from the sources done so far
    progress_callback progress{};
};

namespace detail {

inline buffer<node_id> pick_sources(node_id n, const path_options& options) {
    buffer<node_id> sources = identity(n);
    random_source(options.seed).shuffle(sources);
    sources.resize(options.samples == 0 ? n : std::min(n, options.samples));
    return sources;
}

} // namespace detail
} // namespace kith

#include <kith/detail/restore_macros.hpp>
