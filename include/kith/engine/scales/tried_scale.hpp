// One of the partitions among which find_communities chooses.
#pragma once

#include <kith/community/partition.hpp>

#include <optional>

namespace kith {

/// A partition that kith::find_communities weighed, with the scores that it chose by.
struct tried_scale {
    /// At which kith::leiden finds about this partition. 0 is the components. It is always set.
    std::optional<double> resolution{};
    kith::partition partition;     ///< the communities at this scale
    double description_length = 0; ///< in nats, and lower is better: see kith::description_length
    /// Its adjusted Rand index with the partition at half or at twice the resolution, whichever is
    /// higher. Near 1, the communities are not just one of many ways to cut the graph.
    double persistence = 0;
    /// The mean adjusted Rand index of independent runs at this resolution, from 0 to 1.
    double agreement = 0;
    /// Whether it is one of at most five that differ in substance. The chosen one always is.
    bool offered = false;
};

} // namespace kith
