// Looks for the splits and merges that no single node's move would make. Some groups of one scope
// are copied with each of their neighbours as one fixed node, and Leiden runs on that copy.
#pragma once

#include <kith/community/labels/succession.hpp>
#include <kith/engine/multilevel/chosen_objective.hpp>
#include <kith/engine/multilevel/regroup.hpp>
#include <kith/engine/tracking/tree_editor.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class group_review {
public:
    using tree = community_tree<if_used>;

    group_review(tree& t, tree_editor<if_used>& editor) : t_(&t), editor_(&editor) {}

    /// `open` are connected groups with one parent.
    void run(std::span<const node_id> open, std::uint64_t seed) {
        tree& t = *t_;
        depth_ = t.groups[open[0]].depth;
        scope_ = t.groups[open[0]].parent;
        edge_buffer edges = copy_parts(open);
        const auto found = with_team(t.options.threads, ends_,
                                     [&](thread_team& team) { return regroup(edges, seed, team); });
        if (found) {
            apply(*found);
        }
        const double head_start = found ? 0.8 : 0; // where a review has paid, the next comes sooner
        for (node_id part = 0; part < parts_.size(); ++part) {
            if (part < loose_) {
                tracked_group::figures& sums = t.groups[t.layers[depth_].group[parts_[part]]].sums;
                sums.stirred = head_start * reviewed_after * sums.own.volume;
            }
            (part < loose_ ? part_of_node_ : part_of_group_)[parts_[part]] = none;
        }
    }

private:
    /// The parts are the open groups' nodes, and then the groups that those are linked to.
    edge_buffer copy_parts(std::span<const node_id> open) {
        const tree& t = *t_;
        const buffer<node_id>& group = t.layers[depth_].group;
        part_of_node_.resize(t.graph.size(), none);
        part_of_group_.resize(t.groups.size(), none);
        parts_.clear();
        start_.clear();
        for (const node_id g : open) {
            const auto first = static_cast<node_id>(parts_.size());
            for (const node_id v : t.sorted_members(g)) {
                part_of_node_[v] = static_cast<node_id>(parts_.size());
                parts_.push_back(v);
                start_.push_back(first);
            }
        }
        loose_ = static_cast<node_id>(parts_.size());
        ends_ = 0;
        edge_buffer edges;
        for (node_id part = 0; part < loose_; ++part) {
            prefetch(t.graph[parts_[std::min(part + 4, loose_ - 1)]].data());
            for (const edge_end& end : t.graph[parts_[std::min(part + 1, loose_ - 1)]]) {
                prefetch(&part_of_node_[end.other]);
                prefetch(&group[end.other]);
            }
            t.for_each_link(depth_, parts_[part], [&](const edge_end& end) {
                ++ends_;
                if (const node_id other = part_of_node_[end.other]; other == none) {
                    edges.add(part, part_of(group[end.other]), end.weight);
                } else if (other > part) {
                    edges.add(part, other, end.weight);
                }
            });
        }
        return edges;
    }

    node_id part_of(node_id closed) {
        if (part_of_group_[closed] == none) {
            start_.push_back(part_of_group_[closed] = static_cast<node_id>(parts_.size()));
            parts_.push_back(closed);
        }
        return part_of_group_[closed];
    }

    std::optional<partition> regroup(edge_buffer& edges, std::uint64_t seed,
                                     thread_team& team) const {
        const tree& t = *t_;
        const tracker_options& o = t.options;
        const auto count = static_cast<node_id>(parts_.size());
        node_masses masses = t.totals_within(scope_);
        node_limits limits{
            depth_ == 1 ? o.max_size.value_or(none) : none, o.min_size.value_or(0), {}, {}, true};
        std::array<double, 2> left = masses.totals; // which rounding must not overdraw
        double open_volume = 0;
        for (node_id part = 0; part < count; ++part) {
            const heft& own = part < loose_ ? t.layers[depth_].figures[parts_[part]].own
                                            : t.groups[parts_[part]].sums.own;
            masses.of.push_back({});
            for (const std::size_t i : {0U, 1U}) {
                left[i] -= masses.of[part][i] = std::max(std::min(own.masses[i], left[i]), 0.0);
            }
            open_volume += part < loose_ ? own.volume : 0;
            limits.sizes.push_back(part < loose_ ? 1 : t.groups[parts_[part]].size());
            limits.fixed.push_back(static_cast<node_id>(part >= loose_));
        }
        if (ends_ == 0 || !(open_volume > 0 && open_volume < 2 * masses.total_weight)) {
            return std::nullopt;
        }
        merge_report unused;
        const csr_graph copy =
            assemble_signed(count, edges.take(), {.weighted = true}, team, unused);
        const level parts{copy, objective_for(masses, o.objective, team), std::move(limits)};
        const double share = open_volume / masses.total_weight;
        const partition start = connected_communities(copy, start_, team, copy.is_signed());
        pass_settings settings{
            .resolution = o.resolution, .max_passes = 1, .seed = seed, .start = &start};
        settings.plan.least_sweep_gain *= share;
        // Most reviews find nothing, so each pass must show that another is worth its time.
        std::optional<partition> best;
        while (std::optional<partition> better =
                   improved_part(parts, settings, share, run_context(team))) {
            settings.start = &best.emplace(std::move(*better));
            settings.seed = scramble(settings.seed);
        }
        return best;
    }

    /// Each community goes to the group that has most of it already.
    void apply(const partition& found) {
        tree& t = *t_;
        buffer<node_id> earlier(parts_.size(), none);
        buffer<node_id> home(found.community_count(), none);
        for (node_id part = 0; part < parts_.size(); ++part) {
            if (part < loose_) {
                earlier[part] = t.layers[depth_].group[parts_[part]];
            } else {
                earlier[part] = home[found[part]] = parts_[part];
            }
        }
        const succession<if_used> heirs(earlier, {}, found, home);
        for (community_id c = 0; c < home.size(); ++c) {
            home[c] = heirs.is_new(c) ? t.new_group(scope_) : heirs.label_of(c);
        }
        for (node_id part = 0; part < loose_; ++part) {
            if (home[found[part]] != earlier[part]) {
                editor_->move(parts_[part], home[found[part]], true);
            }
        }
    }

    tree* t_;
    tree_editor<if_used>* editor_;
    std::size_t depth_ = 1;
    node_id scope_ = none;
    buffer<node_id> parts_; // a node or a group each
    node_id loose_ = 0;     // how many are nodes
    buffer<node_id> start_; // for each, the first part of its group
    arc_index ends_ = 0;    // of the loose nodes' edges
    buffer<node_id> part_of_node_;
    buffer<node_id> part_of_group_;
};

} // namespace kith::detail
