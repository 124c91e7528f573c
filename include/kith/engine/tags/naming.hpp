// Which tags may name a group. A name that few of its members hold would mislead.
#pragma once

#include <kith/detail/tally.hpp>
#include <kith/graph/tag_sets.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace kith::detail {

class group_namer {
public:
    explicit group_namer(const tag_sets& tags) : tags_(&tags), holders_(holders_of(tags)) {}

    void look_at(std::span<const node_id> members) {
        size_ = static_cast<double>(members.size());
        inside_.reset(tags_->tag_count());
        for (const node_id v : members) {
            std::ranges::for_each((*tags_)[v], [&](tag_id tag) { inside_.add(tag); });
        }
    }

    [[nodiscard]] node_id holder_count(tag_id tag) const { return inside_[tag]; }

    /// Those of the seeds that are typical; else the typical tag that stands out most; else none.
    [[nodiscard]] std::vector<tag_id> name(std::vector<tag_id> seeds) const {
        std::erase_if(seeds, [&](tag_id tag) { return lead_of(tag) == 0; });
        if (seeds.empty() && !inside_.touched().empty()) {
            const tag_id best = std::ranges::max(inside_.touched(), {}, [&](tag_id tag) {
                return std::pair(lead_of(tag), none - tag);
            });
            seeds.assign(lead_of(best) > 0 ? 1 : 0, best);
        }
        return seeds;
    }

private:
    /// A tag is typical if a fifth of the members hold it, and that is twice its share among the
    /// others. Returns the difference of the two shares, or 0 if it is not typical.
    [[nodiscard]] double lead_of(tag_id tag) const {
        const double within = inside_[tag] / size_;
        const double without = static_cast<double>(holders_[tag].size() - inside_[tag]) /
                               std::max(tags_->node_count() - size_, 1.0);
        return 5.0 * inside_[tag] >= size_ && within >= 2 * without ? within - without : 0;
    }

    const tag_sets* tags_;
    jagged<node_id> holders_;
    tally inside_;
    double size_ = 0;
};

} // namespace kith::detail
