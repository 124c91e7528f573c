// The nodes that a partition gets wrong.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>

#include <vector>

namespace kith {

/// Pairs communities one to one so that as many nodes as possible agree, and returns the others in
/// rising order. Throws argument_error if the node counts differ.
KITH_DETAIL_COMPILED std::vector<node_id> misplaced(const partition& found, const partition& truth);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/detail/matching.hpp>
#include <kith/metrics/contingency.hpp>

namespace kith {

KITH_DETAIL_COMPILED std::vector<node_id> misplaced(const partition& found,
                                                    const partition& truth) {
    const auto table = cross_tabulate(found, truth);
    const auto options = detail::jagged<detail::match_option>::collect(
        found.community_count(), [&](const auto& put) {
            for (const auto& cell : table.cells) {
                put(cell.row, {cell.column, cell.count});
            }
        });
    const auto partner = detail::matcher(options, truth.community_count()).solve();
    std::vector<node_id> nodes;
    for (node_id v = 0; v < found.node_count(); ++v) {
        if (partner[found[v]] != truth[v]) {
            nodes.push_back(v);
        }
    }
    return nodes;
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
