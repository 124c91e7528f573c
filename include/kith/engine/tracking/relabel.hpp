// Ends a commit: gives the groups their lasting labels, and lists what has changed. It reads only
// the nodes that moved.
#pragma once

#include <kith/community/labels/succession.hpp>
#include <kith/engine/tracking/changes.hpp>
#include <kith/engine/tracking/community_tree.hpp>

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace kith::detail {

/// Labels pass on among the leaves, and among the divided groups of each depth. A view is one of
/// those sets: 0 for the leaves, or else the depth.
inline node_id group_in_view(const std::vector<tree_layer>& layers,
                             buffer<node_id> tree_layer::* when, std::size_t view, node_id v) {
    std::size_t leaf = 0;
    while (leaf + 1 < layers.size() && (layers[leaf + 1].*when)[v] != none) {
        ++leaf;
    }
    return view < leaf ? (layers[view == 0 ? leaf : view].*when)[v] : none;
}

KITH_DETAIL_IF_USED
class relabelling {
public:
    using tree = community_tree<if_used>;

    relabelling(tree& t, std::uint64_t& next_label)
        : t_(&t), next_label_(&next_label), moved_(t.moved.sorted()) {
        for (const node_id v : moved_) {
            for (std::size_t d = 1; t.group_at(d, v) != none; ++d) {
                ++arrivals_[t.group_at(d, v)];
            }
        }
    }

    tracker_changes<node_id> run() && {
        tree& t = *t_;
        tracker_changes<node_id> changes{{}, name_groups(0)};
        changes.moves = list_moves();
        for (std::size_t view = 1; view + 1 < t.layers.size(); ++view) {
            name_groups(view);
        }
        for (const auto& [g, label] : labels_) {
            t.groups[g].sums.label = label;
        }
        for (tree_layer& layer : t.layers) {
            for (const node_id v : moved_) {
                layer.was[v] = layer.group[v];
            }
            for (const node_id g : layer.changed.take()) {
                if (t.groups[g].size() == 0) {
                    t.groups[g] = {};
                    t.free_groups.push(g);
                }
            }
        }
        t.moved.take();
        return changes;
    }

private:
    [[nodiscard]] node_id was(std::size_t view, node_id v) const {
        return group_in_view(t_->layers, &tree_layer::was, view, v);
    }
    [[nodiscard]] node_id now(std::size_t view, node_id v) const {
        return group_in_view(t_->layers, &tree_layer::group, view, v);
    }

    std::vector<tracker_event> name_groups(std::size_t view) {
        std::map<std::pair<node_id, node_id>, node_id> overlaps; // by the groups then and now
        for (const node_id v : moved_) {
            ++overlaps[{was(view, v), now(view, v)}];
        }
        overlaps.erase({none, none});
        std::map<node_id, community_id> place; // of each group among the later ones
        for (const auto& [both, count] : overlaps) {
            place[both.second] = place[both.first] = none;
        }
        place.erase(none);
        for (const auto& [g, unset] : place) {
            if (const node_id stayed = t_->groups[g].size() - arrivals_[g]; stayed != 0) {
                overlaps[{g, g}] += stayed;
            }
        }
        std::vector<node_id> later;
        overlap_counts counts;
        for (const auto& [both, count] : overlaps) {
            if (both.second != none && place[both.second] == none) {
                place[both.second] = static_cast<community_id>(later.size());
                later.push_back(both.second);
            }
            counts[{both.first, both.second == none ? none : place[both.second]}] = count;
        }
        const succession<if_used> heirs(counts, static_cast<community_id>(later.size()));
        std::map<std::uint32_t, std::uint64_t> fresh;
        for (community_id c = 0; c < later.size(); ++c) {
            labels_[later[c]] = heirs.is_new(c) ? fresh[heirs.label_of(c)] = (*next_label_)++
                                                : t_->groups[heirs.label_of(c)].sums.label;
        }
        const auto lasting = [&](const std::vector<std::uint32_t>& groups) {
            std::vector<std::uint64_t> labels;
            labels.reserve(groups.size());
            for (const std::uint32_t g : groups) {
                labels.push_back(fresh.contains(g) ? fresh[g] : t_->groups[g].sums.label);
            }
            std::ranges::sort(labels);
            return labels;
        };
        std::vector<tracker_event> events;
        for (const community_event& event : heirs.events()) {
            events.push_back({event.kind, lasting(event.from), lasting(event.to)});
        }
        return events;
    }

    /// While `labels_` has only the leaves. One whose label has changed takes its members along.
    [[nodiscard]] std::vector<tracker_move<node_id>> list_moves() {
        buffer<node_id> nodes = moved_;
        for (const auto& [g, label] : labels_) {
            for (std::size_t i = 0; label != t_->groups[g].sums.label && i < t_->groups[g].size();
                 ++i) {
                if (!t_->moved.contains(t_->groups[g].members[i])) {
                    nodes.push_back(t_->groups[g].members[i]);
                }
            }
        }
        std::sort(nodes.begin(), nodes.end());
        std::vector<tracker_move<node_id>> moves;
        for (const node_id v : nodes) {
            const auto from =
                was(0, v) == none ? std::nullopt : std::optional(t_->groups[was(0, v)].sums.label);
            const auto to = now(0, v) == none ? std::nullopt : std::optional(labels_[now(0, v)]);
            if (from != to) {
                moves.push_back({v, from, to});
            }
        }
        return moves;
    }

    tree* t_;
    std::uint64_t* next_label_;
    buffer<node_id> moved_;
    std::map<node_id, node_id> arrivals_;     // how many of those each group has
    std::map<node_id, std::uint64_t> labels_; // that the groups are to get
};

} // namespace kith::detail
