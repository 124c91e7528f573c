// Which tags may name a group. A name that few of its members hold would mislead.
#pragma once

#include <kith/detail/tally.hpp>
#include <kith/graph/tag_sets.hpp>

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

class group_namer {
public:
    explicit group_namer(const tag_sets& tags) : tags_(&tags), holders_(holders_of(tags)) {}

    void look_at(std::span<const node_id> members) {
        size_ = static_cast<double>(members.size());
        inside_.reset(tags_->tag_count());
        for (const node_id v : members) {
            for (const tag_id tag : (*tags_)[v]) {
                inside_.add(tag);
            }
        }
    }

    [[nodiscard]] std::vector<node_id> holder_counts(std::vector<tag_id> tags) const {
        std::ranges::transform(tags, tags.begin(), [&](tag_id tag) { return inside_[tag]; });
        return tags;
    }

    /// The tag's share among the members, less that among the others.
    [[nodiscard]] double lead_of(tag_id tag) const {
        return share_within(tag) - share_without(tag);
    }

    /// The typical tags with the highest leads, the highest first.
    [[nodiscard]] std::vector<tag_id> standing_out(std::size_t most) const {
        std::vector<tag_id> typical;
        std::ranges::copy_if(inside_.touched(), std::back_inserter(typical),
                             [&](tag_id tag) { return is_typical(tag); });
        std::ranges::sort(typical, {}, [&](tag_id tag) { return std::pair(-lead_of(tag), tag); });
        typical.resize(std::min(typical.size(), most));
        return typical;
    }

    /// Those of the seeds that are typical; else the typical tag that stands out most; else none.
    [[nodiscard]] std::vector<tag_id> name(std::vector<tag_id> seeds) const {
        std::erase_if(seeds, [&](tag_id tag) { return !is_typical(tag); });
        return seeds.empty() ? standing_out(1) : seeds;
    }

private:
    [[nodiscard]] double share_within(tag_id tag) const { return inside_[tag] / size_; }

    [[nodiscard]] double share_without(tag_id tag) const {
        return static_cast<double>(holders_[tag].size() - inside_[tag]) /
               std::max(tags_->node_count() - size_, 1.0);
    }

    [[nodiscard]] bool is_typical(tag_id tag) const {
        constexpr double members_a_holder = 5;
        return members_a_holder * inside_[tag] >= size_ &&
               share_within(tag) >= 2 * share_without(tag);
    }

    const tag_sets* tags_;
    jagged<node_id> holders_;
    tally<> inside_;
    double size_ = 0;
};

/// For each group, the seeds that stand out more in it than in any other. Groups grow, merge and
/// move, so that need not be the one that a seed started.
inline std::vector<std::vector<tag_id>>
seeds_by_group(std::span<const tag_id> seeds, const jagged<node_id>& members, group_namer& namer) {
    std::vector<std::pair<double, community_id>> homes(seeds.size(), {-2, none});
    for (community_id c = 0; c < members.size(); ++c) {
        namer.look_at(members[c]);
        for (std::size_t i = 0; i < seeds.size(); ++i) {
            homes[i] = namer.lead_of(seeds[i]) > homes[i].first
                           ? std::pair(namer.lead_of(seeds[i]), c)
                           : homes[i];
        }
    }
    std::vector<std::vector<tag_id>> by_group(members.size());
    for (std::size_t i = 0; i < seeds.size() && !by_group.empty(); ++i) {
        by_group[homes[i].second].push_back(seeds[i]);
    }
    return by_group;
}

} // namespace kith::detail
