// How much a method's answer depends on its seed.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/metrics/f_same.hpp>
#include <kith/metrics/jaccard.hpp>
#include <kith/metrics/overlapping_modularity.hpp>

#include <concepts>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace kith {

/// The seeds with which kith::stability runs a method.
struct stability_options {
    std::uint64_t runs = 100; ///< one for each seed; at least 2
    std::uint64_t seed = 0;   ///< the first; the others count up from it
    unsigned threads = 0;
};

/// How alike the runs were, where 1 means identical, and how good.
struct stability_result {
    double jaccard = 0;    ///< the mean over all pairs of runs
    double f_same = 0;     ///< likewise
    double modularity = 0; ///< the mean over the runs
};

namespace detail {

template <class Found>
const auto& communities_in(const Found& found) {
    if constexpr (requires { found.partition; } && !std::is_same_v<Found, partition>) {
        return found.partition;
    } else if constexpr (requires { found.cover; } && !std::is_same_v<Found, cover>) {
        return found.cover;
    } else {
        return found;
    }
}

} // namespace detail

/// Compares a method's answers over many seeds. Calls method(seed) once a run. It may return a
/// partition, a cover, or any method's result:
///
///     kith::stability(g, [&](std::uint64_t seed) { return kith::lpa(g, {.seed = seed}); });
///
/// Covers are scored by overlapping modularity, and compared by each node's strongest community.
/// O(runs^2 n) beyond the runs themselves. Throws argument_error for fewer than two runs.
template <graph G, std::invocable<std::uint64_t> Method>
stability_result stability(const G& g, Method method, const stability_options& options = {}) {
    const auto runs = static_cast<double>(options.runs);
    detail::check_range("runs", runs, 2);
    stability_result result;
    std::vector<partition> earlier;
    for (std::uint64_t run = 0; run < options.runs; ++run) {
        const auto found = method(options.seed + run);
        const cover communities(detail::communities_in(found));
        result.modularity += overlapping_modularity(g, communities, {.threads = options.threads});
        partition latest = communities.strongest();
        for (const partition& other : earlier) {
            result.jaccard += jaccard(latest, other);
            result.f_same += f_same(latest, other);
        }
        earlier.push_back(std::move(latest));
    }
    const double pairs = runs * (runs - 1) / 2;
    return {.jaccard = result.jaccard / pairs,
            .f_same = result.f_same / pairs,
            .modularity = result.modularity / runs};
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
