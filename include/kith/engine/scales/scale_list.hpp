// The partitions that find_communities has tried, and which of them describes the graph best.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/scales/tried_scale.hpp>
#include <kith/metrics/adjusted_rand.hpp>
#include <kith/metrics/partition_coder.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace kith::detail {

inline constexpr double least_evidence = 3;

class scale_list {
public:
    KITH_DETAIL_COLD scale_list(const graph_view& g, thread_team& team)
        : coder_(g, team), as_one_(coder_.length_as_one()) {
        add(0, coder_.components(), 1);
    }

    [[nodiscard]] const partition_coder<>& coder() const { return coder_; }
    [[nodiscard]] double evidence(const tried_scale& s) const {
        return as_one_ - s.description_length;
    }
    std::vector<tried_scale>& all() { return scales_; }

    KITH_DETAIL_COLD const tried_scale& add(std::optional<double> resolution, partition p,
                                            double persistence = 0) {
        const auto same = std::ranges::find(scales_, p, &tried_scale::partition);
        const double length = same == scales_.end() ? coder_.length(p) : same->description_length;
        tried_scale added{resolution, std::move(p), length, persistence};
        for (tried_scale& other : scales_) {
            if (resolution > 0 &&
                (other.resolution == *resolution * 2 || other.resolution == *resolution / 2)) {
                const double alike =
                    adjusted_rand(sample_of(other.partition), sample_of(added.partition));
                other.persistence = std::max(other.persistence, alike);
                added.persistence = std::max(added.persistence, alike);
            }
        }
        return scales_.emplace_back(std::move(added));
    }

    /// As add, but of two scales at one resolution only the shorter stays. Returns p's length.
    KITH_DETAIL_COLD double offer(double resolution, partition p) {
        const double length = add(resolution, std::move(p)).description_length;
        const auto first = std::ranges::find(scales_, resolution, &tried_scale::resolution);
        if (first + 1 != scales_.end()) {
            scales_.erase(clearly_above(first->description_length, length) ? first
                                                                           : scales_.end() - 1);
        }
        return length;
    }

    /// The shortest of those that are wanted, the first of equals; or else the components. Mostly
    /// single nodes do not count: on a dense graph they save nats just by ruling out self-loops.
    template <class Wanted>
    tried_scale& shortest(const Wanted& wanted) {
        tried_scale* best = nullptr;
        for (tried_scale& s : scales_) {
            if ((best == nullptr ||
                 clearly_above(best->description_length, s.description_length)) &&
                2 * s.partition.community_count() <= s.partition.node_count() && wanted(s)) {
                best = &s;
            }
        }
        return best == nullptr ? scales_[0] : *best;
    }

    KITH_DETAIL_COLD tried_scale& shortest() {
        return shortest([](const tried_scale&) { return true; });
    }

    /// In a graph of nearest neighbours, small patches describe the links well, but any patches
    /// would. So a scale that does not persist yields to a coarser one with more lasting evidence.
    KITH_DETAIL_COLD tried_scale& best() {
        tried_scale& first = shortest();
        tried_scale* best = &first;
        for (tried_scale& s : scales_) {
            if (first.persistence < fleeting && s.persistence >= lasting &&
                s.partition.community_count() < first.partition.community_count() &&
                evidence(s) > evidence(first) * least_part &&
                clearly_above(lasting_evidence(s), lasting_evidence(*best))) {
                best = &s;
            }
        }
        return *best;
    }

    [[nodiscard]] bool has_significant() { return evidence(best()) >= least_evidence; }

    /// Whether resolutions below that of `last` can still matter.
    KITH_DETAIL_COLD bool worth_going_below(const tried_scale& last) {
        constexpr double near_the_leader = 3; // as a ratio of resolutions
        const tried_scale& leader = best();
        return last.partition != coder_.components() && last.resolution > lowest_resolution &&
               (evidence(leader) <= 0 ||
                last.resolution > leader.resolution.value_or(0) / near_the_leader ||
                evidence(last) >
                    std::max(lasting_evidence(leader), evidence(shortest()) * least_part) ||
                last.partition == leader.partition);
    }

private:
    // Of persistence. Arbitrary patches have 0.7 to 0.8.
    static constexpr double arbitrary = 0.7;
    static constexpr double fleeting = 0.85;
    static constexpr double lasting = 0.9;
    /// A scale with less of the most evidence is out of the running.
    static constexpr double least_part = 0.25;
    static constexpr double lowest_resolution = 1.0 / 64;
    static constexpr node_id sampled_nodes = 100'000;

    KITH_DETAIL_OUT_OF_LINE static partition sample_of(const partition& p) {
        const std::size_t step = (p.node_count() / sampled_nodes) + 1;
        buffer<community_id> labels(p.node_count() / step);
        for (std::size_t i = 0; i < labels.size(); ++i) {
            labels[i] = p[(i * step) + (scramble(i) % step)];
        }
        thread_team alone;
        return numbered(labels, p.community_count(), alone);
    }

    [[nodiscard]] double lasting_evidence(const tried_scale& s) const {
        return evidence(s) * std::max(s.persistence - arbitrary, 0.0) / (1 - arbitrary);
    }

    partition_coder<> coder_;
    double as_one_;
    std::vector<tried_scale> scales_;
};

} // namespace kith::detail
