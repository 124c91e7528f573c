// The rows of fgsb and link-communities: the block matrix, and each node's shares.
#pragma once

#include <kith/detect/fgsb.hpp>
#include <kith/methods/rows/detected.hpp>

namespace kith::detail {

struct blocks_request : fgsb_options {
    bool overlapping = false;
};

/// For each group, the community in which its members are strongest, if it has any members.
KITH_DETAIL_COLD inline fact communities_of_groups(const fgsb_result& found, const cover& written) {
    std::vector<std::optional<community_id>> numbers(found.block_matrix.size());
    for (node_id v = 0; v < written.node_count(); ++v) {
        if (const community_id group = found.group_of[found.partition[v]];
            group != none && (!numbers[group] || written[v].size() == 1)) {
            numbers[group] = strongest_of(written[v]);
        }
    }
    return numbers;
}

template <class Rows>
figure_array matrix_of(std::string_view name, const Rows& rows, std::size_t count,
                       std::size_t width) {
    figure_array matrix{name, {}, width};
    for (std::size_t r = 0; r < count; ++r) {
        matrix.cells.insert(matrix.cells.end(), rows[r].begin(), rows[r].end());
    }
    return matrix;
}

KITH_DETAIL_COLD inline detection detected_blocks(fgsb_result result, const blocks_request& o) {
    const std::size_t k = result.block_matrix.size();
    return detected(result, {{"k", k}}, [&](const auto& found, detection& all) {
        if (o.overlapping) {
            all.cover = found.cover;
        }
        all.facts.update({{"log_likelihood", found.log_likelihood},
                          {"description_length", found.description_length},
                          {"block_matrix", found.block_matrix},
                          {"unlinked_nodes", found.unlinked},
                          {"wants_more_groups", found.wants_more_groups},
                          {"block_communities", communities_of_groups(found, all.cover)}});
        all.parts.of_communities = {"block_communities"};
        all.parts.arrays = {
            matrix_of("block_matrix", found.block_matrix, k, k),
            matrix_of("shares", found.memberships, found.memberships.node_count(), k)};
        if (found.wants_more_groups) {
            all.notes.add("more groups would fit better; `max_k` raises the limit");
        }
    });
}

} // namespace kith::detail
