// Leiden with a smallest community size, or a number of communities. Passes from single nodes can
// know neither, so their result is merged until it complies, and is then improved within the
// limits.
#pragma once

#include <kith/engine/multilevel/limits/merging.hpp>
#include <kith/engine/multilevel/limits/rebalancer.hpp>
#include <kith/engine/multilevel/restarts.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class limited_leiden {
public:
    /// The level's limits must have sizes, and `settings.fixed` must be set.
    limited_leiden(level& base, const pass_settings& settings, node_id min_size,
                   const run_context& run)
        : base_(&base), settings_(settings), min_size_(min_size), run_(&run) {}

    /// Merging is blind to what comes later, and may leave one community where several would fit.
    /// So the coarser communities of lower resolutions are tried too, while they promise more.
    KITH_DETAIL_DRIVER hierarchy_found with_any_count() {
        const unsigned restarts = restarts_for(base_->graph, settings_, run_->team());
        pass_settings trial = settings_;
        hierarchy_found best;
        std::uint64_t runs = 0;
        constexpr unsigned restarts_a_later_one = 4;
        for (int step = 0; step < most_steps; ++step, trial.resolution *= resolution_step) {
            double promise = std::numeric_limits<double>::lowest();
            const std::uint64_t end =
                runs + (step == 0 ? restarts : divide_up(restarts, restarts_a_later_one));
            for (; runs < end && (runs == 0 || !run_->cancelled()); ++runs) {
                const std::uint64_t seed = subseed(settings_.seed, runs);
                const hierarchy_found found = leiden_run(*base_, trial, seed, *run_);
                if (run_->cancelled() && best.levels.empty()) {
                    best = found;
                    break;
                }
                const double unlimited = score(found.levels.back());
                promise = std::max(promise, unlimited);
                grow(found, unlimited, seed, best);
            }
            if (promise < best.score + least_promise || run_->cancelled()) {
                break;
            }
        }
        end_levels_at(best.levels, partition(best.levels.back()));
        keep_start_if_better(best, {});
        best.stopped = run_->cancelled() ? stop_reason::cancelled : best.stopped;
        return best;
    }

    /// Looks for the resolution that gives k communities. Each result with more is merged down to
    /// k, and the best at the caller's resolution is kept.
    KITH_DETAIL_DRIVER hierarchy_found with_count(community_id k) {
        thread_team& team = run_->team();
        const node_id n = base_->graph.nodes;
        const partition parts =
            settings_.fixed->connected(base_->graph, filled(team, n, node_id{0}), team);
        const bool too_few = parts.community_count() > k;
        best_of<hierarchy_found> best;
        bool any = false;
        const auto offer = [&](hierarchy_found found) {
            comply(found, too_few ? std::nullopt : std::optional(k), too_few);
            if (too_few || found.levels.back().community_count() == k ||
                (!any && run_->cancelled())) {
                keep_start_if_better(found, k);
                found.stopped =
                    too_few && found.converged() ? stop_reason::disconnected : found.stopped;
                const double score = found.score;
                best.offer(std::move(found), score);
                any = true;
            }
        };
        const double usual = base_->objective->usual_resolution();
        pass_settings trial = settings_;
        trial.resolution =
            std::clamp(settings_.resolution, usual / widest_factor, usual * widest_factor);
        double low = 0;
        double high = 0;
        for (int attempt = 0; attempt < most_steps && best.wants_more(*run_); ++attempt) {
            hierarchy_found found = best_leiden(*base_, trial, *run_);
            const community_id count = found.levels.back().community_count();
            if (run_->cancelled() && !any) {
                found.stopped = stop_reason::cancelled;
                return found;
            }
            offer(std::move(found));
            // A smallest size can leave too few even of enough.
            (count > k && any ? high : low) = trial.resolution;
            if (any &&
                (too_few || count == k || (low > 0 && high > 0 && high < narrow_range * low))) {
                break;
            }
            constexpr double step_down = 3;
            constexpr double step_up = 4;
            trial.resolution = low == 0    ? high / step_down
                               : high == 0 ? low * step_up
                                           : std::sqrt(low) * std::sqrt(high);
        }
        if (!any) {
            hierarchy_found apart;
            apart.levels.push_back(settings_.fixed->rejoined(single_nodes(n), team));
            offer(std::move(apart));
        }
        if (!any) {
            throw argument_error(phrase("no ", k, " communities were found that meet both `k` and ",
                                        min_size_ != 0
                                            ? phrase("`min_size` ", min_size_)
                                            : phrase("`max_size` ", base_->limits.max_size)));
        }
        hierarchy_found found = best.take();
        found.stopped = run_->cancelled() ? stop_reason::cancelled : found.stopped;
        return found;
    }

private:
    static constexpr int most_steps = 12; // between resolutions
    static constexpr double resolution_step = 0.7;
    static constexpr double least_promise = 0.001; // in score
    /// Communities merge up to this part of the smallest size, and take single nodes for the rest.
    static constexpr std::array<double, 3> merged_parts{1, 0.7, 0.4};
    static constexpr double widest_factor = 1e3; // of the first resolution, from the usual one
    static constexpr double narrow_range = 1.1;  // of resolutions, in which the search ends

    [[nodiscard]] std::size_t small_count(const partition& p) const {
        std::size_t count = 0;
        for (const node_id size : base_->limits.sizes_of(p)) {
            count += static_cast<std::size_t>(size < min_size_);
        }
        return count;
    }

    /// Whether a community may have stayed small only because its neighbours are full.
    [[nodiscard]] bool is_crowded_out(const partition& p) const {
        return base_->limits.max_size != none && small_count(p) != 0;
    }

    [[nodiscard]] double score(const partition& p) const {
        return base_->score(p, settings_.resolution, run_->team());
    }

    [[nodiscard]] bool is_better(const partition& p, double its_score,
                                 const hierarchy_found& other) const {
        const std::size_t own_small = small_count(p);
        const std::size_t other_small = small_count(other.levels.back());
        return own_small != other_small ? own_small < other_small
                                        : clearly_above(its_score, other.score, 1);
    }

    KITH_DETAIL_DRIVER void keep_start_if_better(hierarchy_found& found,
                                                 std::optional<community_id> k) const {
        const partition* start = settings_.start;
        if (start != nullptr && start->community_count() == k.value_or(start->community_count()) &&
            small_count(*start) <= small_count(found.levels.back()) &&
            score(*start) > found.score) {
            found.levels.clear();
            found.levels.push_back(*start);
            found.score = score(*start);
        }
    }

    /// Returns step(), during which no move takes a community below the smallest size.
    template <class Step>
    auto within_limits(const Step& step) {
        base_->limits.min_size = min_size_;
        auto result = step();
        base_->limits.min_size = 0;
        return result;
    }

    KITH_DETAIL_DRIVER partition merged_up_to(node_id size, const partition& p) const {
        community_merger<if_used> merger(*base_, p, settings_.resolution, *run_);
        merger.grow_to(size);
        return merger.result();
    }

    [[nodiscard]] partition connected(std::span<const node_id> labels) const {
        return settings_.fixed->connected(base_->graph, labels, run_->team(),
                                          base_->graph.has_negative);
    }

    /// Makes the communities large enough in a few ways, and makes passes from each. What is better
    /// than `best` replaces it, with the communities after the levels that they came from.
    KITH_DETAIL_DRIVER void grow(const hierarchy_found& found, double unlimited, std::uint64_t seed,
                                 hierarchy_found& best) {
        const auto offer = [&](const partition& p) {
            if (const double value = score(p); best.levels.empty() || is_better(p, value, best)) {
                best = found;
                best.levels.push_back(p);
                best.score = value;
            }
        };
        for (const double part : merged_parts) {
            const auto size = static_cast<node_id>(std::ceil(part * min_size_));
            partition grown = merged_up_to(size, found.levels.back());
            if (size < min_size_) {
                if (small_count(grown) == 0) {
                    continue;
                }
                rebalancer<if_used> rebalancing(*base_, min_size_, settings_.resolution,
                                                run_->team());
                grown = merged_up_to(min_size_, connected(rebalancing.grown(grown)));
            }
            offer(grown);
            if (run_->cancelled() ||
                (unlimited < best.score + least_promise && !is_crowded_out(best.levels.back()))) {
                return;
            }
            pass_settings onward = settings_;
            onward.start = &grown;
            const hierarchy_found improved =
                within_limits([&] { return leiden_run(*base_, onward, scramble(seed), *run_); });
            // A community that has fallen apart may have left small pieces.
            offer(merged_up_to(min_size_, improved.levels.back()));
        }
    }

    KITH_DETAIL_DRIVER void comply(hierarchy_found& found, std::optional<community_id> k,
                                   bool merge_all) {
        community_merger<if_used> merger(*base_, found.levels.back(), settings_.resolution, *run_);
        merger.grow_to(min_size_);
        merger.shrink_to(k.value_or(1));
        if (k && merger.result().community_count() > *k) {
            merger.deal_out_to(*k);
        }
        partition merged = merger.result();
        if (is_crowded_out(merged)) {
            rebalancer<if_used> rebalancing(*base_, min_size_, settings_.resolution, run_->team());
            partition grown = connected(rebalancing.grown(merged));
            merged =
                grown.community_count() == merged.community_count() ? std::move(grown) : merged;
        }
        found.score = score(merged);
        if (partition moved = within_limits([&] { return with_nodes_moved(merged); });
            !merge_all && moved.community_count() == k &&
            small_count(moved) <= small_count(merged) &&
            clearly_above(score(moved), found.score, 1)) {
            merged = std::move(moved);
            found.score = score(merged);
        }
        end_levels_at(found.levels, std::move(merged));
    }

    [[nodiscard]] partition with_nodes_moved(const partition& p) const {
        thread_team& team = run_->team();
        const moved_labels moved = local_moving(settings_.resolution, settings_.seed, *run_)
                                       .move_some(*base_, copied(team, p.labels()), {}, *base_,
                                                  p.labels(), p.community_count());
        return connected(moved.labels);
    }

    /// Cuts the levels where they cross the new communities, which become the last.
    KITH_DETAIL_DRIVER void end_levels_at(std::vector<partition>& levels, partition last) const {
        for (partition& finer : levels) {
            disjoint_sets pieces(finer.node_count());
            parallel_for(run_->team(), finer.node_count(), [&](node_id v) {
                kith::for_each_arc(base_->graph, v, [&](node_id u, double) {
                    if (u < v && finer[u] == finer[v] && last[u] == last[v]) {
                        pieces.join(u, v);
                    }
                });
            });
            pool_joins(base_->graph, pieces, run_->team());
            finer = numbered(pieces, run_->team());
        }
        levels.push_back(std::move(last));
        levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    }

    level* base_;
    pass_settings settings_;
    node_id min_size_;
    const run_context* run_;
};

} // namespace kith::detail
