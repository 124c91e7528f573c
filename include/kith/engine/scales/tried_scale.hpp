// One of the partitions among which find_communities chooses.
#pragma once

#include <kith/community/partition.hpp>

#include <optional>

namespace kith {

struct tried_scale {
    /// At which kith::leiden finds about this partition. 0 is the components, and none is lpa's.
    std::optional<double> resolution{};
    kith::partition partition;
    double description_length = 0;
    /// Its adjusted Rand index with the partition at half or at twice the resolution, whichever is
    /// higher. Near 1, the communities are not just one of many ways to cut the graph.
    double persistence = 0;
};

} // namespace kith
