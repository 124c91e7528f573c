// The average length of shortest paths. Sixty-four searches run at once, one to a bit.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/analysis/search.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/graph/access/source.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith {

/// The lengths of shortest paths, counted in edges.
struct path_length_result {
    double average = 0;      ///< over the ordered pairs that a path joins; 0 if there are none
    node_id longest = 0;     ///< the longest that was seen: the diameter, if `exact`
    std::uint64_t pairs = 0; ///< how many pairs were measured
    bool exact = true;       ///< whether every node was a source
};

namespace detail {

struct path_totals {
    double length = 0;
    std::uint64_t pairs = 0;
    node_id longest = 0;
};

template <class G>
path_totals search_together(const G& g, std::span<const node_id> sources) {
    std::vector<std::uint64_t> seen(kith::node_count(g));
    std::vector<std::uint64_t> arriving(seen.size());
    std::vector<std::pair<node_id, std::uint64_t>> frontier;
    for (const node_id v : sources) {
        seen[v] = std::uint64_t{1} << frontier.size();
        frontier.emplace_back(v, seen[v]);
    }
    path_totals totals;
    std::vector<node_id> reached;
    for (node_id distance = 1; !frontier.empty(); ++distance) {
        reached.clear();
        for (const auto& step : frontier) {
            kith::for_each_arc(g, step.first, [&](node_id u, double) {
                if (const std::uint64_t fresh = step.second & ~seen[u]; fresh != 0) {
                    if (arriving[u] == 0) {
                        reached.push_back(u);
                    }
                    arriving[u] |= fresh;
                    seen[u] |= fresh;
                }
            });
        }
        frontier.clear();
        for (const node_id u : reached) {
            const auto count = static_cast<unsigned>(std::popcount(arriving[u]));
            totals.pairs += count;
            totals.length += static_cast<double>(count) * distance;
            totals.longest = distance;
            frontier.emplace_back(u, std::exchange(arriving[u], 0));
        }
    }
    return totals;
}

} // namespace detail

/// The mean number of edges on a shortest path. At most O(n + m) a source. Pairs that no path joins
/// are left out.
template <graph G>
path_length_result average_path_length(const G& g, const path_options& options = {}) {
    constexpr std::size_t together = 64;
    const auto sources = detail::pick_sources(kith::node_count(g), options);
    const std::size_t batches = detail::divide_up(sources.size(), together);
    return detail::with_view(
        g, {options.threads, batches}, [&](const auto& view, detail::thread_team& team) {
            const detail::run_context run(team, options.stop, options.progress);
            std::vector<detail::path_totals> parts(batches);
            std::size_t done = 0;
            while (done < batches && !run.cancelled()) {
                const std::size_t count =
                    std::min<std::size_t>(std::size_t{4} * team.size(), batches - done);
                team.run(count, [&](std::size_t i, unsigned) {
                    const auto rest = std::span(sources).subspan((done + i) * together);
                    parts[done + i] =
                        detail::search_together(view, rest.first(std::min(together, rest.size())));
                });
                run.report("path batch", done += count, batches);
            }
            path_length_result result{.exact =
                                          done == batches && sources.size() == kith::node_count(g)};
            for (const detail::path_totals& part : parts) {
                result.average += part.length;
                result.pairs += part.pairs;
                result.longest = std::max(result.longest, part.longest);
            }
            result.average /= static_cast<double>(std::max<std::uint64_t>(result.pairs, 1));
            return result;
        });
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
