// How the methods and their own results are presented, alike by the command and by Python.
#pragma once

#include <kith/detect/fgsb.hpp>
#include <kith/detect/find_communities.hpp>
#include <kith/methods/description.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string>
#include <vector>

namespace kith::detail {

/// The number of each group in the output: that of the community in which its members are
/// strongest.
inline std::vector<community_id> community_numbers(const fgsb_result& found, const cover& written) {
    std::vector<community_id> numbers(found.block_matrix.size(), none);
    for (node_id v = 0; v < written.node_count(); ++v) {
        if (const community_id group = found.group_of[found.partition[v]];
            group != none && (numbers[group] == none || written[v].size() == 1)) {
            numbers[group] = strongest_of(written[v]);
        }
    }
    return numbers;
}

/// Of each community. Without `node_sizes`, each node has 1.
inline std::vector<double> summed_sizes(const partition& p,
                                        std::span<const double> node_sizes = {}) {
    std::vector<double> sizes(p.community_count());
    for (node_id v = 0; v < p.node_count(); ++v) {
        sizes[p[v]] += node_sizes.empty() ? 1 : node_sizes[v];
    }
    return sizes;
}

inline const char* name_of(weight_use use) {
    return std::array{"full", "cut_only", "ignored"}.at(static_cast<std::size_t>(use));
}

inline std::string in_words(const tried_scale& scale) {
    if (const double resolution = scale.resolution.value_or(0); resolution > 0) {
        return detail::message("leiden at resolution ", resolution);
    }
    return scale.partition.community_count() == 1 ? "one community"
                                                  : "one community for each component";
}

} // namespace kith::detail
