// Which of today's communities continue yesterday's, and what happened to the others.
#pragma once

#include <kith/community/events.hpp>
#include <kith/community/partition.hpp>

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace kith::detail {

/// How many nodes have each earlier label and later community. A new node has kith::none for the
/// first, and one that has gone for the second.
using overlap_counts = std::map<std::pair<std::uint32_t, community_id>, node_id>;

/// Nearly all of a community has one label, so a likely one is counted apart.
KITH_DETAIL_IF_USED
overlap_counts count_overlaps(std::span<const std::uint32_t> earlier,
                              std::span<const std::uint32_t> gone, const partition& later) {
    std::vector<std::pair<std::uint32_t, node_id>> likely(later.community_count(), {none, 0});
    for (node_id v = 0; v < earlier.size(); ++v) { // Boyer and Moore's vote
        auto& [label, lead] = likely[later[v]];
        label = lead == 0 ? earlier[v] : label;
        lead = label == earlier[v] ? lead + 1 : lead - 1;
    }
    std::vector<node_id> holders(likely.size());
    overlap_counts counts;
    for (node_id v = 0; v < earlier.size(); ++v) {
        ++(earlier[v] == likely[later[v]].first ? holders[later[v]]
                                                : counts[{earlier[v], later[v]}]);
    }
    for (community_id c = 0; c < holders.size(); ++c) {
        counts[{likely[c].first, c}] = holders[c];
    }
    for (const std::uint32_t label : gone) {
        ++counts[{label, none}];
    }
    return counts;
}

/// A label goes to the successor with the largest overlap.
KITH_DETAIL_IF_USED
class succession {
public:
    /// `earlier` has a label for each node, with kith::none for a new one. `gone` has the labels of
    /// nodes that there no longer are.
    succession(std::span<const std::uint32_t> earlier, std::span<const std::uint32_t> gone,
               const partition& later, std::span<const std::uint32_t> given = {},
               std::uint32_t first_free = 0)
        : succession(count_overlaps(earlier, gone, later), later.community_count(), given,
                     first_free) {}

    /// The later communities' labels may be `given`. New ones are above all earlier ones, and at
    /// least `first_free`.
    succession(const overlap_counts& counts, community_id later_count,
               std::span<const std::uint32_t> given = {}, std::uint32_t first_free = 0)
        : sizes_(later_count), labels_(given.begin(), given.end()) {
        labels_.resize(later_count, none);
        for (const auto& [both, count] : counts) {
            const auto [label, community] = both;
            past_[label].size += count;
            if (community != none) {
                sizes_[community] += count;
            }
            if (label != none && community != none) {
                overlaps_.push_back({label, community, count});
            }
        }
        past_.erase(none);
        std::ranges::sort(overlaps_, {}, [](const overlap& o) {
            return std::tuple(none - o.count, o.label, o.community);
        });
        for (const std::uint32_t label : given) {
            if (const auto known = past_.find(label); known != past_.end()) {
                known->second.lives_on = true;
            }
        }
        for (const overlap& o : overlaps_) {
            if (labels_[o.community] == none && !std::exchange(past_[o.label].lives_on, true)) {
                labels_[o.community] = o.label;
            }
        }
        next_ = std::max(first_free, past_.empty() ? 0 : past_.rbegin()->first + 1);
        for (std::uint32_t& label : labels_) {
            for (; label == none; ++next_) {
                label = past_.contains(next_) ? none : next_;
            }
        }
    }

    [[nodiscard]] std::uint32_t next_free() const { return next_; }

    [[nodiscard]] std::uint32_t label_of(community_id c) const { return labels_[c]; }
    [[nodiscard]] bool is_new(community_id c) const { return !past_.contains(labels_[c]); }

    [[nodiscard]] std::vector<community_event> events() const {
        std::map<std::uint32_t, community_event> splits;
        std::map<std::uint32_t, community_event> merges;
        std::vector<bool> explained(labels_.size());
        std::map<std::uint32_t, history> past = past_;
        for (const auto& [label, c, count] : overlaps_) {
            if (is_new(c) && 2 * std::uint64_t{count} > sizes_[c]) {
                explained[c] = true;
                splits.try_emplace(label, community_event{event_kind::split, {label}, {}})
                    .first->second.to.push_back(labels_[c]);
            }
            if (history& own = past[label]; !own.lives_on && 2 * std::uint64_t{count} > own.size) {
                own.lives_on = true;
                merges
                    .try_emplace(labels_[c], community_event{event_kind::merged, {}, {labels_[c]}})
                    .first->second.from.push_back(label);
            }
        }
        std::vector<community_event> all;
        for (community_id c = 0; c < labels_.size(); ++c) {
            if (is_new(c) && !explained[c] && !merges.contains(labels_[c])) {
                all.push_back({event_kind::born, {}, {labels_[c]}});
            }
        }
        for (const auto& [label, own] : past) {
            if (!own.lives_on && !splits.contains(label)) {
                all.push_back({event_kind::died, {label}, {}});
            }
        }
        for (auto* events : {&merges, &splits}) {
            for (auto& [label, event] : *events) {
                std::vector<std::uint32_t>& many = events == &merges ? event.from : event.to;
                many.insert(many.end(), past_.contains(label) && past_.at(label).lives_on ? 1 : 0,
                            label);
                std::ranges::sort(many);
                all.push_back(std::move(event));
            }
        }
        return all;
    }

private:
    struct overlap {
        std::uint32_t label;
        community_id community;
        node_id count;
    };

    struct history {
        node_id size = 0;
        bool lives_on = false;
    };

    std::vector<node_id> sizes_;
    std::vector<std::uint32_t> labels_;
    std::vector<overlap> overlaps_; // the largest first
    std::map<std::uint32_t, history> past_;
    std::uint32_t next_ = 0;
};

} // namespace kith::detail
