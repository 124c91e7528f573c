// Tag Cut (Ma, Xie, He and Lin): overlapping communities in a follow network, each grown from
// the holders of its core tags. Again and again, the tag whose holders give the best quality is
// taken.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/engine/tags/expansion.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/metrics/tag_quality.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <optional>
#include <vector>

namespace kith {

/// When kith::tag_cut stops taking tags, and how it makes groups of their holders.
struct tag_cut_options {
    /// Stop at this many groups (the paper's NSTC), or sooner if no tag is left to take. Without it
    /// (QBTC), stop when the best tag scores under 1/200 of the first, and merge the groups that
    /// the links do not tell apart.
    std::optional<community_id> k{};
    /// The paper's own rule, which favours tags held by one user: any tag may be chosen, a group is
    /// its tags' holders, QBTC stops when the quality gets worse, and NSTC makes the rest one last
    /// group.
    bool as_printed = false;
    double gamma = 0.8; ///< a new group with a larger Jaccard index to an old one is merged into it
    std::optional<expansion_options> expansion{}; ///< whether and how users gain related tags first
    double max_pairs = 1e8;                       ///< see tag_quality_options
    std::uint64_t seed = 0;                       ///< only for that sample
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// The taking of one tag.
struct tag_cut_step {
    tag_id tag = 0;             ///< the one that was taken, by its number in the tag_sets
    bool merged = false;        ///< whether its holders joined an older group
    tag_quality_result quality; ///< after this step, with the unplaced users as one more group
};

/// `iterations` counts the steps.
struct tag_cut_result : run_report {
    kith::cover cover; ///< a user may be in several communities, or in none
    /// For each community, in the order they were taken. Empty if no tag is typical of it.
    std::vector<std::vector<tag_id>> core_tags;
    std::vector<bool> adopted; ///< for each user: whether it holds no tag that seeded its groups
    std::vector<node_id> left_over;  ///< users that neither placed
    std::vector<tag_cut_step> steps; ///< in the order in which the tags were taken
    /// Beside core_tags: how many of the community's members hold each, before any expansion.
    std::vector<std::vector<node_id>> core_tag_holders;
    std::uint64_t gained_tags = 0; ///< by expansion, over all users
};

namespace detail {
KITH_DETAIL_ON_DEMAND tag_cut_result run_tag_cut(const graph_source& g, const tag_sets& tags,
                                                 const tag_cut_options& options);
} // namespace detail

/// Finds overlapping communities, each with the tags at its core. Each listed arc is one follow,
/// whatever its weight, and an undirected edge is two. Users without tags or links are allowed.
/// Memory is in line with the follows and the tags held. Throws graph_error for a bad graph, and
/// argument_error for options out of range or tags of other nodes.
template <graph G>
tag_cut_result tag_cut(const G& g, const tag_sets& tags, const tag_cut_options& options = {}) {
    return detail::run_tag_cut(detail::source_of(g), tags, options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_TAG_CUT)
#include <kith/engine/start.hpp>
#include <kith/engine/tags/adoption.hpp>
#include <kith/engine/tags/growth.hpp>
#include <kith/engine/tags/naming.hpp>
#include <kith/engine/tags/shortlist.hpp>
#include <kith/metrics/tags/tracker.hpp>

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

namespace kith::detail {

class tag_cutter {
public:
    tag_cutter(const follow_graph& graph, const tag_sets& tags, const tag_cut_options& options,
               const run_context& run)
        : graph_(&graph), tags_(&tags), options_(&options), run_(&run), holders_(holders_of(tags)),
          model_(tags, run.cancelled() ? 0 : options.max_pairs, options.seed),
          tracker_(graph, tags, model_), shortlist_(graph, holders_, run.team()),
          memos_(tags.tag_count()), scratch_(run.team()) {}

    /// `given` are the tags before any expansion.
    tag_cut_result run(const tag_sets& given) {
        while (groups_.size() < options_->k.value_or(none) && tracker_.unplaced_count() != 0 &&
               run_->may_continue(result_, none)) {
            const tag_id tag = best_of(options_->as_printed ? unused_tags() : shortlisted_tags());
            if (tag == none ? !run_->cancelled() : !take(tag)) {
                break;
            }
            run_->report("core tag", result_.iterations = result_.steps.size(),
                         options_->k.value_or(0));
        }
        return finish(given);
    }

private:
    [[nodiscard]] std::vector<tag_id> unused_tags() const {
        std::vector<tag_id> tags;
        for (tag_id tag = 0; tag < holders_.size(); ++tag) {
            if (!holders_[tag].empty() &&
                std::ranges::find(result_.steps, tag, &tag_cut_step::tag) == result_.steps.end()) {
                tags.push_back(tag);
            }
        }
        return tags;
    }

    std::vector<tag_id> shortlisted_tags() {
        const double best = shortlist_.rescore(tracker_);
        first_score_ = result_.steps.empty() ? best : first_score_;
        if (best == 0 && result_.steps.empty()) {
            return shortlist_.best_knit(); // no tag divides the network, so it is one group
        }
        constexpr double spent_below_first_by = 200;
        const bool spent =
            best == 0 || (!options_->k && best < first_score_ / spent_below_first_by);
        return spent ? std::vector<tag_id>() : shortlist_.at_least(best / 2);
    }

    /// The tag whose holders, as a new group, give the lowest quality; of equals, the first.
    tag_id best_of(const std::vector<tag_id>& tags) {
        std::vector<double> quality(tags.size());
        parallel_ranges(run_->team(), tags.size(), divide_up(tags.size() + 1, 256),
                        [&](std::size_t begin, std::size_t end, unsigned worker) {
                            for (std::size_t i = begin; i < end && !run_->cancelled(); ++i) {
                                quality[i] = tracker_
                                                 .try_group(holders_[tags[i]], memos_[tags[i]],
                                                            scratch_[worker])
                                                 .quality;
                            }
                        });
        if (tags.empty() || run_->cancelled()) {
            return none;
        }
        const double lowest = std::ranges::min(quality);
        return tags[static_cast<std::size_t>(
            std::ranges::find_if(quality, [&](double q) { return tied(q, lowest); }) -
            quality.begin())];
    }

    /// The group that is more like `members` than gamma, the most alike first; or kith::none.
    [[nodiscard]] community_id group_to_join(std::span<const node_id> members) const {
        std::vector<double> shared(groups_.size());
        for (const node_id v : members) {
            for (const community_id g : tracker_.groups_of(v)) {
                ++shared[g];
            }
        }
        community_id closest = none;
        double highest = options_->gamma;
        for (community_id g = 0; g < groups_.size(); ++g) {
            if (const double jaccard =
                    shared[g] /
                    (static_cast<double>(members.size() + groups_[g].size()) - shared[g]);
                clearly_above(jaccard, highest)) {
                highest = jaccard;
                closest = g;
            }
        }
        return closest;
    }

    /// Returns false, and leaves the groups as they were, if QBTC ends here.
    bool take(tag_id tag) {
        const std::span<const node_id> members = holders_[tag];
        const community_id joined = group_to_join(members);
        const std::size_t place = joined == none ? groups_.size() : joined;
        std::vector<node_id> group;
        std::ranges::set_union(members, joined == none ? members : groups_[joined],
                               std::back_inserter(group));
        if (joined == none) {
            tracker_.add_group(group);
        } else if (group.size() != groups_[joined].size()) {
            tracker_ = quality_tracker(*graph_, *tags_, model_);
            for (std::size_t g = 0; g < groups_.size(); ++g) {
                tracker_.add_group(g == place ? group : groups_[g]);
            }
        }
        // A single group has no coupling, and so a quality of 0 that nothing could better.
        if (options_->as_printed && !options_->k && !result_.steps.empty() &&
            clearly_above(tracker_.quality().quality, result_.steps.back().quality.quality)) {
            return false;
        }
        groups_.resize(std::max(groups_.size(), place + 1));
        core_tags_.resize(groups_.size());
        groups_[place] = std::move(group);
        core_tags_[place].push_back(tag);
        result_.steps.push_back({tag, joined != none, tracker_.quality()});
        return true;
    }

    std::vector<membership> grown_groups() {
        adoption placement(*graph_, groups_);
        placement.run(*run_);
        group_growth growth(
            *graph_, static_cast<community_id>(groups_.size()),
            [&](node_id v) { return placement.groups_of(v); }, *run_);
        constexpr int growth_rounds = 25;
        growth.grow(growth_rounds);
        if (!options_->k) {
            growth.merge();
            growth.grow(growth_rounds / 2);
        }
        return growth.memberships();
    }

    /// With k, the users without a core tag are one last group.
    [[nodiscard]] std::vector<membership> printed_groups() const {
        std::vector<membership> all;
        for (node_id v = 0; v < graph_->size(); ++v) {
            for (const community_id g : tracker_.groups_of(v)) {
                all.push_back({v, g});
            }
            if (!tracker_.is_placed(v) && options_->k) {
                all.push_back({v, static_cast<community_id>(groups_.size())});
            }
        }
        return all;
    }

    void mark_users(std::span<const std::vector<tag_id>> seeds) {
        for (node_id v = 0; v < graph_->size(); ++v) {
            const bool by_tag = std::ranges::any_of(result_.cover[v], [&](const membership& m) {
                return std::ranges::find_first_of((*tags_)[v], seeds[m.community]) !=
                       (*tags_)[v].end();
            });
            const bool left_over = options_->as_printed ? !by_tag : result_.cover[v].empty();
            result_.adopted.push_back(!by_tag && !left_over);
            result_.left_over.insert(result_.left_over.end(), left_over ? 1 : 0, v);
        }
    }

    tag_cut_result finish(const tag_sets& given) {
        std::vector<community_id> sources;
        result_.cover = cover(graph_->size(),
                              options_->as_printed ? printed_groups() : grown_groups(), &sources);
        result_.cover.normalise();
        const auto members = members_of(result_.cover);
        group_namer namer(given);
        std::vector<std::vector<tag_id>> seeds;
        if (options_->as_printed) {
            core_tags_.emplace_back();
            for (const community_id g : sources) {
                seeds.push_back(core_tags_[g]);
            }
        } else {
            std::vector<tag_id> taken(result_.steps.size());
            std::ranges::transform(result_.steps, taken.begin(), &tag_cut_step::tag);
            seeds = seeds_by_group(taken, members, namer);
        }
        for (community_id c = 0; c < members.size(); ++c) {
            namer.look_at(members[c]);
            result_.core_tags.push_back(options_->as_printed ? seeds[c] : namer.name(seeds[c]));
            result_.core_tag_holders.push_back(namer.holder_counts(result_.core_tags.back()));
        }
        mark_users(seeds);
        result_.gained_tags = tags_->holding_count() - given.holding_count();
        result_.stopped = run_->cancelled() ? stop_reason::cancelled : result_.stopped;
        return std::move(result_);
    }

    const follow_graph* graph_;
    const tag_sets* tags_;
    const tag_cut_options* options_;
    const run_context* run_;
    jagged<node_id> holders_;
    likeness_model model_;
    quality_tracker tracker_;
    tag_shortlist shortlist_;
    std::vector<quality_tracker::memo> memos_;
    per_worker<quality_tracker::scratch> scratch_;
    std::vector<std::vector<node_id>> groups_;
    std::vector<std::vector<tag_id>> core_tags_;
    double first_score_ = 0;
    tag_cut_result result_;
};

KITH_DETAIL_ON_DEMAND tag_cut_result run_tag_cut(const graph_source& g, const tag_sets& tags,
                                                 const tag_cut_options& options) {
    check_k(options.k, g.view.nodes);
    check_range("gamma", options.gamma, 0, 1);
    check_range("max_pairs", options.max_pairs, 1);
    constexpr std::uint64_t passes = 16;
    const auto cut = [&](const graph_view& arcs, const run_context& run) {
        const follow_graph follows(arcs, tags, run.team());
        const bool expands = options.expansion && !run.cancelled();
        const tag_sets expanded = expands ? expand_tags(tags, *options.expansion) : tag_sets();
        return tag_cutter(follows, expands ? expanded : tags, options, run).run(tags);
    };
    return run_on_view(g, options, passes, cut, passes * tags.holding_count());
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
