// What is known of the communities at one resolution, and how much they promise.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/metrics/adjusted_rand.hpp>
#include <kith/metrics/terms/partition_coder.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

namespace kith::detail {

struct fit {
    double evidence = 0;   // the nats saved against one community
    double modularity = 0; // at resolution 1, with weights as the coder counts them
    double by_chance = 1;  // the share of the edges that chance would put within communities

    /// A partition with less of another's modularity has more evidence only because it says less.
    static constexpr double comparable = 0.8;

    fit() = default;

    KITH_DETAIL_DRIVER fit(const partition_coder<if_used>& coder,
                           const buffer<partition_coder<if_used>::group>& groups)
        : evidence(coder.length_as_one() - coder.length(groups)) {
        partition_coder<if_used>::group all;
        double squares = 0;
        for (const auto& group : groups) {
            all.add(group);
            squares +=
                (group.inner_ends + group.outer_ends) * (group.inner_ends + group.outer_ends);
        }
        if (const double ends = all.inner_ends + all.outer_ends; ends > 0) {
            by_chance = squares / ends / ends;
            modularity = (all.inner_ends / ends) - by_chance;
        }
    }

    fit(const partition_coder<if_used>& coder, const partition& p)
        : fit(coder, coder.groups_of(p)) {}

    /// The resolution at which modularity is the likelihood of such a planted partition (Newman).
    [[nodiscard]] double natural_resolution() const {
        const double inside = std::min(modularity + by_chance, 0.999);
        const double within = inside / by_chance;
        const double between = (1 - inside) / (1 - by_chance);
        return inside > by_chance && by_chance > 0 ? (within - between) / std::log(within / between)
                                                   : 1;
    }
};

/// The adjusted Rand index, at least 0. On a large graph it is that of a sample of the nodes.
KITH_DETAIL_OUT_OF_LINE inline double sampled_rand(const partition& a, const partition& b) {
    constexpr node_id sampled_nodes = 10'000;
    const std::size_t step = (a.node_count() / sampled_nodes) + 1;
    const auto sample_of = [step](const partition& p) {
        buffer<community_id> labels(p.node_count() / step);
        for (std::size_t i = 0; i < labels.size(); ++i) {
            labels[i] = p[sampled(i, step)];
        }
        thread_team alone;
        return numbered(labels, p.community_count(), alone);
    };
    return std::max(adjusted_rand(sample_of(a), sample_of(b)), 0.0);
}

/// The mean of that index for each run with the next.
inline double agreement_of(std::span<const partition> runs) {
    const std::size_t pairs = runs.size() == 2 ? 1 : runs.size();
    double sum = 0;
    for (std::size_t i = 0; i < pairs; ++i) {
        sum += sampled_rand(runs[i], runs[(i + 1) % runs.size()]);
    }
    return sum / static_cast<double>(pairs);
}

/// Judges partitions of a graph whose own evidence cannot tell good ones.
struct scale_scorer {
    std::function<double(const partition&)> appeal;
    std::function<partition(const partition&)> improved;

    static constexpr double settled = 0.98; // runs that agree so well need no improving
};

struct candidate : fit {
    double resolution = 0;
    std::vector<partition> runs; // independent ones; the first stands for all, and has the fit
    double agreement = 1;
    bool is_rough = false; // whether the runs come from merging, and their nodes have yet to move
    std::optional<double> appeal{}; // to a scale_scorer, if there is one

    [[nodiscard]] const partition& communities() const { return runs[0]; }

    static constexpr double noisy = 0.5; // an agreement
    /// Runs that cut a continuum seldom agree so well, and those on clear groups seldom less.
    static constexpr double distinct = 0.85;

    /// Runs also disagree on where to cut a mesh, but then few edges run between communities.
    [[nodiscard]] bool is_faint() const {
        constexpr double clear = 0.6;
        return agreement < noisy && modularity < clear;
    }

    /// Evidence alone picks too fine a scale, since real groups have groups inside them. Low
    /// agreement counts more steeply, as even the arbitrary patches of a mesh have 0.5.
    [[nodiscard]] double merit() const {
        constexpr double high = 0.8;
        const double low = std::min(agreement, high);
        return appeal.value_or(low * low * agreement * evidence * modularity);
    }

    /// The same communities may be found at many resolutions. This is least at the one that suits
    /// them.
    [[nodiscard]] double unsuitability() const {
        return std::max(resolution / natural_resolution(), natural_resolution() / resolution);
    }

    [[nodiscard]] bool promises_more_than(const candidate& other) const {
        return clearly_above(merit(), other.merit()) ||
               (!clearly_above(other.merit(), merit()) &&
                clearly_above(other.unsuitability(), unsuitability()));
    }
};

} // namespace kith::detail
