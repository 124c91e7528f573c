// What a commit does at each depth: nodes move, groups that have fallen apart are split, and those
// that have changed enough get a review.
#pragma once

#include <kith/detail/tolerance.hpp>
#include <kith/engine/tracking/review.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// What a commit passes on to the next.
struct upkeep_schedule {
    std::uint64_t commits = 0;
    std::uint64_t next_group = 0; // for the reviews that go round all communities
    double credit = 0;            // the volume that those may take
    double volume = 0;            // of the whole graph
};

KITH_DETAIL_IF_USED
class upkeep {
public:
    using tree = community_tree<if_used>;

    upkeep(tree& t, tree_editor<if_used>& editor) : t_(&t), editor_(&editor), review_(t, editor) {}

    void run(upkeep_schedule& schedule) {
        random_source random(subseed(t_->options.seed, schedule.commits++));
        for (depth_ = 1; depth_ < t_->layers.size(); ++depth_) {
            recount_where_needed();
            if (depth_ == 1) {
                follow_growth(schedule);
            }
            settle();
            for (int round = 0; round < most_rounds; ++round) {
                for (const auto& [scope, open] : due_groups(round == 0)) {
                    review_in_parts(open, random);
                }
                settle();
            }
            grow_small_groups();
            fit_children();
        }
    }

private:
    static constexpr int most_rounds = 3; // since a review can make its neighbours due

    struct choice {
        node_id group;
        double gain;
    };

    tree_layer& layer() { return t_->layers[depth_]; }

    /// The changed groups that have members, of those that `wanted` takes, by their parents.
    template <class Wanted>
    std::map<node_id, std::vector<node_id>> changed_by_scope(const Wanted& wanted) {
        std::map<node_id, std::vector<node_id>> found;
        for (const node_id g : layer().changed.sorted()) {
            if (const tracked_group& group = t_->groups[g]; group.size() != 0 && wanted(group)) {
                found[group.parent].push_back(g);
            }
        }
        return found;
    }

    /// Sums from which nearly all has been taken away are mostly rounding errors.
    void recount_where_needed() {
        constexpr double least_part = 1e-6;
        const auto is_worn = [&](const tracked_group& group) {
            const tracked_group::figures& scope = t_->groups[group.parent].sums;
            return scope.inside.volume < least_part * scope.most_inside;
        };
        for (const auto& [scope, children] : changed_by_scope(is_worn)) {
            thread_team alone;
            t_->recount(scope, alone);
        }
    }

    /// Modularity sets each community against the whole graph. So as that grows or shrinks, even
    /// those without an edit are reviewed, in turn.
    void follow_growth(upkeep_schedule& schedule) {
        constexpr double reviews_a_doubling = 4;
        const double volume = t_->groups[tree::root].sums.inside.volume;
        const double growth = std::abs(volume - std::exchange(schedule.volume, volume));
        if (t_->options.objective == objective::cpm) {
            return;
        }
        schedule.credit = std::min(schedule.credit + (reviews_a_doubling * growth), volume);
        const double least_cost = volume / static_cast<double>(t_->graph.end_count() + 1);
        for (std::size_t tried = 0; tried < t_->groups.size(); ++tried, ++schedule.next_group) {
            const auto g = static_cast<node_id>(schedule.next_group %= t_->groups.size());
            const double own = t_->groups[g].depth == 1 ? t_->groups[g].sums.own.volume : 0;
            if (std::max(own, least_cost) >= schedule.credit) {
                break;
            }
            schedule.credit -= std::max(own, least_cost);
            if (own > 0) {
                t_->stir_group(g, own);
            }
        }
    }

    /// A commit of few edits can afford to review their groups at once, if those are small.
    std::map<node_id, std::vector<node_id>> due_groups(bool with_free) {
        constexpr double free_ends = 8192;
        const double ends_a_node =
            static_cast<double>(t_->graph.end_count()) / (t_->groups[tree::root].size() + 1.0);
        const double free_size =
            free_ends / (ends_a_node + 1) / static_cast<double>(layer().changed.size() + 1);
        return changed_by_scope([&](const tracked_group& group) {
            return group.sums.stirred > 0 &&
                   (group.sums.stirred >= reviewed_after * group.sums.own.volume ||
                    (with_free && group.size() <= free_size));
        });
    }

    /// A review copies its groups' edges, so a very large one would double the memory.
    void review_in_parts(std::span<const node_id> open, random_source& random) {
        const arc_index most_ends = std::max<arc_index>(t_->graph.end_count() / 8, 2'000'000);
        while (!open.empty()) {
            std::size_t count = 0;
            for (arc_index ends = 0; count < open.size() && ends < most_ends; ++count) {
                for (const node_id v : t_->groups[open[count]].members) {
                    ends += t_->graph[v].size();
                }
            }
            review_.run(open.first(count), random.next());
            open = open.subspan(count);
        }
    }

    void settle() {
        while (!layer().awake.empty()) {
            const buffer<node_id> nodes = layer().awake.take();
            for (std::size_t i = 0; i < nodes.size(); ++i) {
                prefetch(t_->graph[nodes[std::min(i + 2, nodes.size() - 1)]].data());
                visit(nodes[i]);
            }
        }
        std::map<node_id, std::vector<node_id>> suspects;
        for (const node_id v : layer().suspects.take()) {
            suspects[layer().group[v]].push_back(v);
        }
        suspects.erase(none);
        for (const auto& [g, seeds] : suspects) {
            for (const std::vector<node_id>& piece :
                 editor_->search().loose_pieces(*t_, depth_, seeds)) {
                move_all(piece, t_->new_group(t_->groups[g].parent));
            }
        }
    }

    void move_all(std::span<const node_id> nodes, node_id to) {
        for (const node_id v : nodes) {
            editor_->move(v, to, true);
        }
    }

    void visit(node_id v) {
        const node_id own = layer().group[v];
        layer().figures[v].unrest = 0;
        if (own == none || t_->groups[own].size() == t_->options.min_size) {
            return;
        }
        const heft& mine = layer().figures[v].own;
        const node_id scope = t_->groups[own].parent;
        heft rest = t_->groups[own].sums.own;
        rest.add(mine, -1);
        const auto [best, within] = best_neighbour({&v, 1}, mine);
        const bool alone = t_->groups[own].size() == 1;
        const double staying =
            (alone ? 0 : within - charge(scope, mine, rest)) + (tolerance * std::abs(mine.volume));
        const bool may_be_alone = !alone && t_->options.min_size <= 1U;
        if (best.group != none && best.gain > staying && (best.gain >= 0 || !may_be_alone)) {
            editor_->move(v, best.group);
        } else if (may_be_alone && staying < 0) {
            editor_->move(v, t_->new_group(scope));
        }
    }

    [[nodiscard]] double charge(node_id scope, const heft& a, const heft& b) const {
        return t_->options.resolution * weight_by_chance(a.masses, b.masses,
                                                         t_->totals_within(scope),
                                                         t_->options.objective);
    }

    /// For nodes of one group: the best other group with room that they are linked to, and the
    /// weight of their links within their own.
    std::pair<choice, double> best_neighbour(std::span<const node_id> nodes, const heft& theirs) {
        const buffer<node_id>& group = layer().group;
        const node_id own = group[nodes[0]];
        links_.resize(t_->groups.size(), 0);
        linked_.clear();
        for (const node_id v : nodes) {
            for (const edge_end& end : t_->graph[v]) {
                prefetch(&group[end.other]);
            }
            t_->for_each_link(depth_, v, [&](const edge_end& end) {
                linked_.push_back(group[end.other]);
                links_[linked_.back()] += end.weight;
            });
        }
        const double within = std::exchange(links_[own], 0);
        const std::size_t most = depth_ == 1 ? t_->options.max_size.value_or(none) : none;
        choice best{none, 0};
        for (const node_id g : linked_) {
            if (const double link = std::exchange(links_[g], 0);
                link > 0 && t_->groups[g].size() + nodes.size() <= most) {
                const double gain =
                    link - charge(t_->groups[own].parent, theirs, t_->groups[g].sums.own);
                best = best.group == none || gain > best.gain ? choice{g, gain} : best;
            }
        }
        return {best, within};
    }

    void grow_small_groups() {
        const auto is_small = [&](const tracked_group& group) {
            return group.size() < t_->options.min_size;
        };
        for (bool again = t_->options.min_size.has_value(); std::exchange(again, false);) {
            for (const auto& [scope, small] : changed_by_scope(is_small)) {
                for (const node_id g : small) {
                    const buffer<node_id> members =
                        is_small(t_->groups[g]) ? t_->sorted_members(g) : buffer<node_id>();
                    if (const node_id home =
                            members.empty()
                                ? none
                                : best_neighbour(members, t_->groups[g].sums.own).first.group;
                        home != none) {
                        move_all(members, home);
                        again = true;
                    }
                }
            }
        }
    }

    void fit_children() {
        for (const node_id g : layer().changed.sorted()) {
            if (const bool large = t_->needs_children(g); large != t_->groups[g].divided) {
                large ? editor_->divide(g) : editor_->drop_children(g);
            }
        }
    }

    tree* t_;
    tree_editor<if_used>* editor_;
    group_review<if_used> review_;
    std::size_t depth_ = 1;
    buffer<double> links_;   // by group; all 0 between visits
    buffer<node_id> linked_; // with repeats
};

} // namespace kith::detail
