// One run of overlapping propagation, and the search among runs that COPRA and OCDABSLP share.
#pragma once

#include <kith/detail/arguments.hpp>
#include <kith/detail/best_of.hpp>
#include <kith/detect/overlap/synchronous.hpp>
#include <kith/detect/overlap/tidy.hpp>
#include <kith/metrics/nmi.hpp>
#include <kith/metrics/overlapping_modularity.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace kith {

struct copra_result : run_report {
    kith::cover cover;           ///< every node is in a community, and its strengths sum to 1
    node_id max_memberships = 0; ///< the one that gave this cover
};

namespace detail {

/// Without `pull`, ties are left to chance.
template <class G, class Options>
copra_result propagate_overlapping(const G& g, std::span<const node_id> start,
                                   node_id max_memberships, std::span<const double> pull,
                                   const Options& options, std::uint64_t seed,
                                   const run_context& run) {
    label_store store(start, std::min<std::size_t>(max_memberships, start.size()));
    const election_rule rule{.least_share = (1 - tolerance) / max_memberships,
                             .self_vote = !options.as_printed,
                             .pull = pull};
    const run_report report =
        synchronous_propagation(g, store, rule, run).run(seed, options.max_iterations);
    return {report, tidy_cover(g, store, !options.as_printed, run.crew()), max_memberships};
}

template <class G>
std::vector<node_id> memberships_to_try(const G& g, std::optional<node_id> given) {
    if (given) {
        check_range("max_memberships", *given, 1);
        return {*given};
    }
    return is_large(g) ? std::vector<node_id>{2, 4} : std::vector<node_id>{2, 3, 4, 6, 8};
}

/// The nats an edge that are saved by knowing the cover: what it tells of where edges fall, against
/// a random graph of the same degrees, less what it takes to list its members.
template <class G>
double description_saving(const G& g, const cover& c, team& crew) {
    std::vector<double> volumes(c.community_count());
    double total = 0;
    double edges = 0;
    for (node_id v = 0; v < c.node_count(); ++v) {
        const double volume = volume_of(g, v);
        total += volume;
        edges += link_count(g, v) / 2.0;
        std::ranges::for_each(c[v], [&](const membership& m) { volumes[m.community] += volume; });
    }
    if (edges == 0) {
        return 0;
    }
    const double outside = parallel_sum(crew, c.node_count(), [&](node_id v) {
        double weight = 0;
        for_each_link(g, v,
                      [&](node_id u, double w) { weight += shared_count(c, u, v) == 0 ? w : 0; });
        return weight / total;
    });
    double expected = 0;
    std::ranges::for_each(volumes,
                          [&](double volume) { expected += (volume / total) * (volume / total); });
    double listing = 0;
    std::ranges::for_each(c.sizes(), [&](node_id size) {
        listing += c.node_count() * binary_entropy(size, c.node_count());
    });
    const auto surprise = [](double seen, double chance) {
        return seen > 0 ? seen * std::log(seen / chance) : 0;
    };
    return 1 - outside > expected ? surprise(1 - outside, expected) +
                                        surprise(outside, 1 - expected) - (listing / edges)
                                  : 0;
}

/// The best result of attempt(index, run). Overlapping modularity alone always favours the cover
/// with the least overlap, even where much was planted, so any saving in description is added.
template <class G, class Attempt>
auto best_cover(const G& g, std::size_t attempts, const Attempt& attempt, const run_context& run) {
    if (attempts == 1) {
        return attempt(0, run);
    }
    best_of<decltype(attempt(0, run))> best;
    for (std::size_t index = 0; index < attempts && best.wants_more(run); ++index) {
        auto found = attempt(index, run.quiet(run.crew()));
        const double score = overlapping_modularity_of(g, found.cover, 1, run.crew()) +
                             std::max(0.0, description_saving(g, found.cover, run.crew()));
        best.offer(std::move(found), score);
        run.report("setting", index + 1, attempts);
    }
    return best.take();
}

} // namespace detail
} // namespace kith
