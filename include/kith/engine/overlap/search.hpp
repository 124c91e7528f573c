// Chooses the best of several covers.
#pragma once

#include <kith/detail/best_of.hpp>
#include <kith/metrics/nmi.hpp>
#include <kith/metrics/overlapping_modularity.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace kith::detail {

/// The nats an edge that are saved by knowing the cover: what it tells of where edges fall, against
/// a random graph of the same degrees, less what it takes to list its members.
template <class G>
double description_saving(const G& g, const cover& c, thread_team& team) {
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
    const double outside = parallel_sum(team, c.node_count(), [&](node_id v) {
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

/// Overlapping modularity alone always favours the cover with the least overlap, even where much
/// was planted, so any saving in description is added.
template <class G>
double cover_score(const G& g, const cover& c, thread_team& team) {
    return overlapping_modularity_of(g, c, 1, team) + std::max(0.0, description_saving(g, c, team));
}

/// The best result of attempt(index, run).
template <class G, class Attempt>
auto best_cover(const G& g, std::size_t attempts, const Attempt& attempt, const run_context& run) {
    if (attempts == 1) {
        return attempt(0, run);
    }
    best_of<decltype(attempt(0, run))> best;
    for (std::size_t index = 0; index < attempts && best.wants_more(run); ++index) {
        auto found = attempt(index, run.quiet(run.team()));
        const double score = cover_score(g, found.cover, run.team());
        best.offer(std::move(found), score);
        run.report("setting", index + 1, attempts);
    }
    return best.take();
}

} // namespace kith::detail
