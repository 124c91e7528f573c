// COPRA (Gregory): label propagation in which a node holds several labels, each with a strength.
#pragma once

#include <kith/detect/overlap/search.hpp>
#include <kith/graph/convert.hpp>

#include <cstdint>
#include <optional>
#include <stop_token>
#include <vector>

namespace kith {

struct copra_options {
    /// The papers' v: a label needs a share of 1/v to stay. By default 2, 3, 4, 6 and 8 are tried
    /// (2 and 4 above two million edges), and the best cover is kept: see docs/methods.md.
    std::optional<node_id> max_memberships{};
    /// As printed, a node ignores its own labels and like communities are not merged. Labels then
    /// oscillate, and a single edge never becomes a community.
    bool as_printed = false;
    std::uint64_t max_iterations = 1000;
    std::uint64_t seed = 0;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
};

/// Finds overlapping communities, each connected. A sweep costs O(v m), in O(v n) memory. Weights,
/// loops, direction and errors are as in kith::lpa; max_memberships 0 throws argument_error.
template <graph G>
copra_result copra(const G& g, const copra_options& options = {}) {
    return detail::with_undirected(g, options.threads, [&](const auto& edges, detail::team& crew) {
        const auto choices = detail::memberships_to_try(edges, options.max_memberships);
        const auto unique = detail::identity(kith::node_count(edges));
        const auto attempt = [&](std::size_t index, const detail::run_context& run) {
            return detail::propagate_overlapping(edges, unique, choices[index], {}, options,
                                                 options.seed, run);
        };
        return detail::best_cover(edges, choices.size(), attempt,
                                  detail::run_context(crew, options.stop, options.progress));
    });
}

} // namespace kith
