// Communities as clouds of points: how far they lie apart, and which is nearest to a point.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/engine/attributes/embedding.hpp>

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class community_centres {
public:
    KITH_DETAIL_DRIVER community_centres(const embedding<if_used>& places, const partition& p)
        : places_(&places), p_(&p), means_(p.community_count()), counts_(p.community_count()) {
        for (node_id v = 0; v < p.node_count(); ++v) {
            if (places.has_point(v)) {
                means_[p[v]].add(1 / point_unit, places[v]);
                ++counts_[p[v]];
            }
        }
        for (community_id c = 0; c < counts_.size(); ++c) {
            for (double& x : means_[c].values) {
                x /= std::max(counts_[c], 1U);
            }
            halves_.push_back(counts_[c] == 0 ? 2 : means_[c].dot(means_[c].values) / 2);
        }
    }

    /// Higher the nearer the community's centre is to v, and the same for all if v has no point.
    [[nodiscard]] double closeness(node_id v, community_id c) const {
        return places_->has_point(v) ? (means_[c].dot((*places_)[v]) / point_unit) - halves_[c] : 0;
    }

    /// How much more a node is like the members of its own community than like those of the next,
    /// as the mean over a sample of the nodes.
    [[nodiscard]] KITH_DETAIL_OUT_OF_LINE double margin() const {
        constexpr std::size_t comparisons = 2'000'000;
        const std::size_t n = p_->node_count();
        const std::size_t step = 1 + (n / std::max<std::size_t>(comparisons / means_.size(), 200));
        double sum = 0;
        double count = 0;
        for (std::size_t i = 0; i < n / step; ++i) {
            const auto v = static_cast<node_id>(sampled(i, step));
            double rival = -point_unit;
            for (community_id c = 0; c < means_.size() && places_->has_point(v); ++c) {
                if (c != (*p_)[v] && counts_[c] != 0) {
                    rival = std::max(rival, means_[c].dot((*places_)[v]));
                }
            }
            if (rival > -point_unit) {
                sum += (means_[(*p_)[v]].dot((*places_)[v]) - rival) / point_unit;
                ++count;
            }
        }
        return sum / std::max(count, 1.0);
    }

    struct match {
        community_id community = none; // if either side has no points
        double confidence = 0;         // the silhouette
    };

    /// The one among `others` whose members are most like those of c.
    [[nodiscard]] KITH_DETAIL_OUT_OF_LINE match
    nearest(community_id c, std::span<const community_id> others) const {
        match found;
        double best = -1;
        double next = -1;
        for (const community_id other : others) {
            if (counts_[c] != 0 && counts_[other] != 0) {
                const double alike = means_[c].dot(means_[other].values);
                next = std::max(next, std::min(alike, best));
                if (clearly_above(alike, best, 1)) {
                    best = alike;
                    found.community = other;
                }
            }
        }
        found.confidence = std::clamp((best - next) / (1 - next + tolerance), 0.0, 1.0);
        return found;
    }

private:
    const embedding<if_used>* places_;
    const partition* p_;
    std::vector<row_sum> means_;
    std::vector<double> halves_;  // of their squared lengths
    std::vector<node_id> counts_; // of the members with points
};

} // namespace kith::detail
