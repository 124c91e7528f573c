// Volumes as whole numbers, of which a graph has 2^61. Tasks can then add to one in any order and
// leave the same sum, and no unit of weight is too large or too small.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/graph/access/distributed_rows.hpp>

#include <cstdint>

namespace kith::detail {

using volume_units = std::int64_t;

constexpr double as_share(volume_units v) {
    return static_cast<double>(v) * 0x1p-61;
}

constexpr volume_units in_units(double part, double whole) {
    return whole > 0 ? static_cast<volume_units>(part / whole * 0x1p61) : 0;
}

struct node_volumes {
    buffer<volume_units> of;
    double total_weight = 0; // 2m
};

KITH_DETAIL_OUT_OF_LINE inline node_volumes volumes_of(const graph_view& g, thread_team& team) {
    const auto degrees = tabulate_rows(g, team, [&](node_id v) { return volume_of(g, v); });
    const double total = sum_of(degrees, team);
    return {tabulate(team, degrees.size(), [&](node_id v) { return in_units(degrees[v], total); }),
            total};
}

} // namespace kith::detail
