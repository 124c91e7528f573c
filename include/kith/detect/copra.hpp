// COPRA (Gregory): label propagation in which a node holds several labels, each with a strength.
#pragma once

#include <kith/engine/overlap/search.hpp>
#include <kith/engine/overlap/synchronous.hpp>
#include <kith/engine/overlap/tidy.hpp>
#include <kith/engine/start.hpp>

#include <span>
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
    /// By default automatic, or off if max_memberships is given or as_printed.
    std::optional<flood_guard> guard{};
};

struct copra_result : run_report {
    kith::cover cover;           ///< every node is in a community, and its strengths sum to 1
    node_id max_memberships = 0; ///< the one that gave this cover
    bool guarded = false;        ///< whether it comes from the guarded rule
};

namespace detail {

/// Without `pull`, ties are left to chance.
template <class G, class Options>
copra_result propagate_overlapping(const G& g, std::span<const node_id> start,
                                   node_id max_memberships, std::span<const double> pull,
                                   const Options& options, flood_guard guard, std::uint64_t seed,
                                   const run_context& run) {
    const auto attempt = [&](bool guarded) {
        label_store store(start, std::min<std::size_t>(max_memberships, start.size()));
        const update_rule rule{.least_share = (1 - tolerance) / max_memberships,
                               .self_vote = !options.as_printed,
                               .pull = pull,
                               .guarded = guarded};
        const run_report report =
            synchronous_propagation(g, store, rule, run).run(seed, options.max_iterations);
        return copra_result{report, tidy_cover(g, store, !options.as_printed, run.team()),
                            max_memberships};
    };
    return with_guard(guard, attempt, [&](const copra_result& found) {
        return cover_score(g, found.cover, run.team());
    });
}

template <class G>
std::vector<node_id> memberships_to_try(const G& g, std::optional<node_id> given) {
    if (given) {
        check_range("max_memberships", *given, 1);
        return {*given};
    }
    return is_large(g) ? std::vector<node_id>{2, 4} : std::vector<node_id>{2, 3, 4, 6, 8};
}

} // namespace detail

/// Finds overlapping communities, each connected. A sweep costs O(v m), in O(v n) memory. Weights,
/// loops, direction and errors are as in kith::lpa; max_memberships 0 throws argument_error.
template <graph G>
copra_result copra(const G& g, const copra_options& options = {}) {
    return detail::run_undirected(
        g, options, [&](const auto& edges, const detail::run_context& run) {
            const auto choices = detail::memberships_to_try(edges, options.max_memberships);
            const flood_guard guard =
                detail::guard_for(options.guard, options.max_memberships || options.as_printed);
            const auto unique = detail::identity(kith::node_count(edges));
            const auto attempt = [&](std::size_t index, const detail::run_context& within) {
                return detail::propagate_overlapping(edges, unique, choices[index], {}, options,
                                                     guard, options.seed, within);
            };
            return detail::best_cover(edges, choices.size(), attempt, run);
        });
}

} // namespace kith
