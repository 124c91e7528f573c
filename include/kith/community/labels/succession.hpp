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

/// A label goes to the successor with the largest overlap.
KITH_DETAIL_IF_USED
class succession {
public:
    /// `earlier` has a label for each node, with kith::none for a new one. `gone` has the labels of
    /// nodes that there no longer are. The later communities' labels may be `given`.
    succession(std::span<const std::uint32_t> earlier, std::span<const std::uint32_t> gone,
               const partition& later, std::span<const std::uint32_t> given = {})
        : sizes_(later.sizes()), labels_(given.begin(), given.end()) {
        labels_.resize(later.community_count(), none);
        count_overlaps(earlier, later);
        for (const std::uint32_t label : gone) {
            ++past_[label].size;
        }
        past_.erase(none);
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
        std::uint32_t unused = past_.empty() ? 0 : past_.rbegin()->first + 1;
        for (std::uint32_t& label : labels_) {
            for (; label == none; ++unused) {
                label = past_.contains(unused) ? none : unused;
            }
        }
    }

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

    /// The largest first. Nearly all of a community has one label, so a likely one is counted
    /// apart.
    void count_overlaps(std::span<const std::uint32_t> earlier, const partition& later) {
        std::vector<overlap> likely(labels_.size(), {none, 0, 0});
        for (node_id v = 0; v < earlier.size(); ++v) { // Boyer and Moore's vote
            overlap& o = likely[later[v]];
            o.label = o.count == 0 ? earlier[v] : o.label;
            o.count = o.label == earlier[v] ? o.count + 1 : o.count - 1;
        }
        std::vector<node_id> holders(labels_.size());
        std::map<std::pair<std::uint32_t, community_id>, node_id> counts;
        for (node_id v = 0; v < earlier.size(); ++v) {
            ++(earlier[v] == likely[later[v]].label ? holders[later[v]]
                                                    : counts[{earlier[v], later[v]}]);
        }
        for (community_id c = 0; c < holders.size(); ++c) {
            counts[{likely[c].label, c}] = holders[c];
        }
        for (const auto& [both, count] : counts) {
            if (both.first != none) {
                overlaps_.push_back({both.first, both.second, count});
                past_[both.first].size += count;
            }
        }
        std::ranges::sort(overlaps_, {}, [](const overlap& o) {
            return std::tuple(none - o.count, o.label, o.community);
        });
    }

    std::vector<node_id> sizes_;
    std::vector<std::uint32_t> labels_;
    std::vector<overlap> overlaps_;
    std::map<std::uint32_t, history> past_;
};

} // namespace kith::detail
