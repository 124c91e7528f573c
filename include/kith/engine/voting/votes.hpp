// Quick counts of unweighted votes, which often make adding up every label needless.
#pragma once

#include <kith/detail/simd.hpp>
#include <kith/engine/voting/avx2.hpp>
#include <kith/engine/voting/neighbourhood.hpp>

#include <cstddef>

namespace kith::detail {

inline std::size_t votes_for(neighbour_labels around, node_id label) {
#ifdef KITH_DETAIL_AVX2
    if (has_avx2()) {
        return avx2::count_equal(around.data(), around.size(), label);
    }
#endif
    std::size_t votes = 0;
    for (const node_id vote : around) {
        votes += static_cast<std::size_t>(vote == label);
    }
    return votes;
}

/// Self-loops do not count.
inline std::size_t vote_count(neighbour_labels around) {
    const std::size_t all = padded(around.size());
    return all - votes_for({around.data(), all}, none);
}

inline vote_survey survey_votes(neighbour_labels around, node_id own) {
#ifdef KITH_DETAIL_AVX2
    if (around.size() < short_list && has_avx2()) {
        return avx2::survey(around.data(), around.size(), own);
    }
#endif
    const std::size_t own_votes = own == mixed_labels ? 0 : votes_for(around, own);
    const std::size_t votes = vote_count(around);
    const std::size_t unnamed = votes_for(around, mixed_labels);
    return {.own = own_votes,
            .loops = around.size() - votes,
            .mixed = unnamed,
            .rival_bound = votes - unnamed - own_votes};
}

} // namespace kith::detail
