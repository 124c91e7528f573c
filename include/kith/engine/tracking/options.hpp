// The options of kith::tracker.
#pragma once

#include <kith/metrics/objective.hpp>
#include <kith/stop.hpp>
#include <kith/types.hpp>

#include <cstdint>
#include <optional>

namespace kith {

/// What a kith::tracker maximises. They mean what they do in leiden_options.
struct tracker_options {
    double resolution = 1;                             ///< more gives smaller communities
    kith::objective objective = objective::modularity; ///< what is maximised
    bool signed_weights = false;                       ///< whether weights may be negative
    bool bipartite = false;                            ///< whether edges run between two sides
    /// Edges are arcs, and the modularity is the directed one. An undirected graph to start from
    /// stays undirected.
    bool use_direction = false;
    std::optional<node_id> max_size{};    ///< no community has more nodes
    std::optional<node_id> min_size{};    ///< a smaller one joins a linked one that has room
    std::optional<node_id> split_above{}; ///< a larger one is split again, and so on down
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{}; ///< cuts short only the run on the graph that the tracker starts from
};

} // namespace kith
