// Which communities come again from run to run, and what follows for those that do not.
#pragma once

#include <kith/community/labels/overlay.hpp>
#include <kith/engine/scales/candidate.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace kith::detail {

/// For one community: that of another partition with which it has the highest Jaccard index, and
/// that with which it shares the most nodes.
struct best_match {
    double jaccard = 0;
    node_id shared = 0;
    community_id host = none;
};

KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER buffer<best_match> best_matches(const partition& p, const partition& other,
                                                   thread_team& team) {
    const partition both = overlay(p, other, team);
    const std::vector<node_id> sizes = p.sizes();
    const std::vector<node_id> other_sizes = other.sizes();
    std::vector<node_id> shared = both.sizes();
    buffer<best_match> matches(p.community_count(), best_match());
    for (node_id v = 0; v < p.node_count(); ++v) {
        if (const node_id count = std::exchange(shared[both[v]], 0); count != 0) {
            best_match& best = matches[p[v]];
            const double either = static_cast<double>(sizes[p[v]] - count) + other_sizes[other[v]];
            best.jaccard = std::max(best.jaccard, count / either);
            best.host = count > best.shared ? other[v] : best.host;
            best.shared = std::max(best.shared, count);
        }
    }
    return matches;
}

/// For each community of the first run, its mean best Jaccard index with a community of each other
/// run (Hennig).
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER std::vector<double> stability_of(std::span<const partition> runs,
                                                    thread_team& team) {
    std::vector<double> sums(runs[0].community_count(), runs.size() == 1 ? 1 : 0);
    for (const partition& other : runs.subspan(1)) {
        const buffer<best_match> matches = best_matches(runs[0], other, team);
        for (community_id c = 0; c < sums.size(); ++c) {
            sums[c] = std::min(
                sums[c] + (matches[c].jaccard / static_cast<double>(runs.size() - 1)), 1.0);
        }
    }
    return sums;
}

/// A clear cluster of many points is cut into patches at most scales, and anew in each run. This
/// finds the clusters on which the runs at a coarser scale agree, and puts their patches together.
KITH_DETAIL_IF_USED
class patch_merger {
public:
    patch_merger(const candidate& fine, thread_team& team)
        : fine_(&fine), team_(&team), sizes_(fine.communities().sizes()),
          stability_(stability_of(fine.runs, team)), cluster_(sizes_.size(), none) {}

    /// Call it for each coarser scale in turn, so that the smallest clusters count.
    KITH_DETAIL_DRIVER void try_scale(const candidate& coarse) {
        const std::vector<double> firmness = stability_of(coarse.runs, *team_);
        const buffer<best_match> hosts =
            best_matches(fine_->communities(), coarse.communities(), *team_);
        struct content {
            double nodes = 0;
            double stable_nodes = 0;
            node_id patches = 0;
            bool is_taken = false;
        };
        buffer<content> held(firmness.size(), content());
        for (community_id c = 0; c < sizes_.size(); ++c) {
            content& one = held[hosts[c].host];
            one = {one.nodes + sizes_[c], one.stable_nodes + (sizes_[c] * stability_[c]),
                   one.patches + 1, one.is_taken || cluster_[c] != none};
        }
        for (community_id c = 0; c < sizes_.size(); ++c) {
            const content& one = held[hosts[c].host];
            if (firmness[hosts[c].host] >= firm && one.patches > 1 && !one.is_taken &&
                one.stable_nodes < loose * one.nodes &&
                one.nodes <= largest * fine_->communities().node_count()) {
                cluster_[c] = clusters_ + hosts[c].host;
                has_merged_ = true;
            }
        }
        clusters_ += coarse.communities().community_count();
    }

    [[nodiscard]] bool has_merged() const { return has_merged_; }

    /// The runs of the fine scale, in each of which a community joins the cluster that has most of
    /// it.
    [[nodiscard]] KITH_DETAIL_DRIVER std::vector<partition> merged_runs() const {
        const partition& p = fine_->communities();
        std::vector<partition> runs;
        for (const partition& run : fine_->runs) {
            const buffer<best_match> hosts = best_matches(run, runs.empty() ? p : runs[0], *team_);
            buffer<community_id> cluster_of(p.community_count(), none); // by host
            for (node_id v = 0; v < p.node_count(); ++v) {
                cluster_of[runs.empty() ? p[v] : runs[0][v]] = cluster_[p[v]];
            }
            const auto labels = tabulate(*team_, p.node_count(), [&](node_id v) {
                const community_id cluster = cluster_of[hosts[run[v]].host];
                return cluster != none ? cluster : clusters_ + run[v];
            });
            runs.push_back(
                numbered(labels, std::size_t{clusters_} + run.community_count(), *team_));
        }
        return runs;
    }

private:
    static constexpr double firm = 0.99;  // the stability of a cluster
    static constexpr double loose = 0.92; // patches of a plane have up to about this
    /// Of the nodes. What is left beside one small cluster is firm too, whatever it holds.
    static constexpr double largest = 0.7;

    const candidate* fine_;
    thread_team* team_;
    std::vector<node_id> sizes_;
    std::vector<double> stability_;
    buffer<community_id> cluster_; // of each of the fine communities, or none
    community_id clusters_ = 0;    // a bound on those numbers
    bool has_merged_ = false;
};

} // namespace kith::detail
