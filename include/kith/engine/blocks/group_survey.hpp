// Finds a good partition for each of many numbers of groups, without fitting the model to any.
//
// It starts from too many groups and merges them, so that each number starts from the last. Starts
// come from Leiden, which is best for groups that link inward, and from singular vectors, which see
// any other structure.
#pragma once

#include <kith/engine/blocks/group_merger.hpp>
#include <kith/engine/blocks/spectral.hpp>
#include <kith/engine/multilevel/passes.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <utility>
#include <vector>

namespace kith::detail {

/// About `wanted` groups: the largest of some small communities, and pools of the rest.
inline std::vector<community_id> inward_groups(const block_data& data, std::size_t wanted,
                                               std::uint64_t seed, const run_context& run) {
    const sorted_rows edges(data.arcs(0), direction::undirected, run.team());
    const pass_settings settings{.resolution = std::max(static_cast<double>(wanted) / 16, 1.0),
                                 .max_passes = 1};
    const partition found =
        leiden_run(modularity_level(*edges, run.team()), settings, seed, run.quiet(run.team()))
            .levels.back();
    const node_volumes volumes = volumes_of(*edges, run.team());
    std::vector<double> shares(found.community_count());
    for (node_id v = 0; v < found.node_count(); ++v) {
        shares[found[v]] += as_share(volumes.of[v]);
    }
    std::vector<community_id> group_of(shares.size());
    community_id group = 0;
    double filled = 0;
    for (const community_id c : order_by_falling(shares, run.team())) {
        group_of[c] = group;
        filled += shares[c];
        if (filled * static_cast<double>(wanted) >= 1 || group < divide_up(wanted, 2)) {
            ++group;
            filled = 0;
        }
    }
    std::vector<community_id> groups(found.node_count());
    std::ranges::transform(found.labels(), groups.begin(),
                           [&](community_id c) { return group_of[c]; });
    return groups;
}

class group_survey {
public:
    /// The graph must have arcs.
    group_survey(const block_data& data, std::size_t max_k, bool diagonal, std::uint64_t seed,
                 const run_context& run)
        : data_(&data), max_k_(max_k), diagonal_(diagonal), seed_(seed) {
        keep({data, std::vector<community_id>(data.node_count())});
        // The range widens for as long as the best is in its upper half.
        for (std::size_t below = 0;
             below < max_k && 2 * best_count(max_k) > below && !run.cancelled();) {
            const std::size_t top = std::min(std::max(4 * below, first_top), max_k);
            search(below, top, run);
            run.report("k", below = top);
        }
    }

    /// The number of groups, up to `most`, with the shortest description.
    [[nodiscard]] std::size_t best_count(std::size_t most) const {
        auto best = found_.begin();
        for (auto at = best; at != found_.end() && at->first <= most; ++at) {
            best = clearly_above(best->second.length, at->second.length) ? at : best;
        }
        return best->first;
    }

    /// By their numbers of groups. Some have more than max_k.
    [[nodiscard]] const std::map<std::size_t, hard_groups>& found() const { return found_; }

private:
    static constexpr std::size_t first_top = 8;
    /// A start is given up once it is this much longer than its own best, as a part of that.
    static constexpr double trailing = 0.002;

    void search(std::size_t below, std::size_t top, const run_context& run) {
        const std::size_t beyond = top == max_k_ ? top + divide_up(top, 4) : top;
        std::vector<std::vector<community_id>> starts;
        starts.push_back(
            inward_groups(*data_, std::min(4 * top, top + 96), subseed(seed_, top), run));
        // A few faint groups drown among many singular vectors, so few are tried too.
        for (std::size_t k = top; k > 1 && (k == top || below == 0); k = divide_up(k, 2)) {
            random_source random(subseed(seed_, k));
            const spectral_embedding embedding(*data_, k, diagonal_, random_source(random.next()),
                                               run);
            starts.push_back(embedding.cluster(random, run.team()));
        }
        std::vector<std::vector<hard_groups>> descents(starts.size());
        side_by_side(run, starts.size(), [&](std::size_t i, const run_context& within) {
            descents[i] = descend({*data_, std::move(starts[i])}, beyond, top, within);
        });
        for (auto& descent : descents) {
            for (hard_groups& groups : descent) {
                keep(std::move(groups));
            }
        }
    }

    /// From `beyond` groups by way of `top`, in steps of an eighth.
    [[nodiscard]] std::vector<hard_groups> descend(hard_groups groups, std::size_t beyond,
                                                   std::size_t top, const run_context& run) const {
        std::vector<hard_groups> steps;
        double shortest = std::numeric_limits<double>::max();
        for (std::size_t k = beyond; k > 1 && !run.cancelled();) {
            groups = settled(*data_, merged(*data_, groups, k), diagonal_, run);
            steps.push_back(groups);
            k = groups.count();
            if (k <= top && groups.length > (1 + trailing) * shortest) {
                break;
            }
            shortest = k <= top ? std::min(shortest, groups.length) : shortest;
            k = k > top ? top : k - std::max<std::size_t>(k / 8, 1);
        }
        return steps;
    }

    void keep(hard_groups groups) {
        const auto known = found_.find(groups.count());
        if (!groups.has_lone_member() &&
            (known == found_.end() || clearly_above(known->second.length, groups.length))) {
            found_.insert_or_assign(groups.count(), std::move(groups));
        }
    }

    const block_data* data_;
    std::size_t max_k_;
    bool diagonal_;
    std::uint64_t seed_;
    std::map<std::size_t, hard_groups> found_;
};

} // namespace kith::detail
