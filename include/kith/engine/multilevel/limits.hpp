// Leiden with a smallest community size, or a number of communities. The passes know neither, so
// their result is merged until it complies, and then its nodes move again.
#pragma once

#include <kith/engine/multilevel/merging.hpp>
#include <kith/engine/multilevel/passes.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace kith::detail {

template <class G>
class limited_leiden {
public:
    /// `volumes` must have sizes, and `settings.fixed` must be set.
    limited_leiden(const G& g, const node_volumes& volumes, const pass_settings& settings,
                   node_id min_size, const run_context& run)
        : graph_(&g), volumes_(&volumes), settings_(settings), min_size_(min_size), run_(&run) {}

    hierarchy_found with_any_count() const {
        hierarchy_found found = best_leiden(*graph_, *volumes_, settings_, *run_);
        comply(found, {});
        keep_start_if_better(found, {});
        return found;
    }

    /// Looks for the resolution that gives k communities. Each result with more is merged down to
    /// k, and the best at the caller's resolution is kept.
    hierarchy_found with_count(community_id k) const {
        constexpr int most_runs = 12;
        thread_team& team = run_->team();
        const node_id n = kith::node_count(*graph_);
        const partition parts =
            settings_.fixed->connected(*graph_, filled(team, n, node_id{0}), team);
        const bool too_few = parts.community_count() > k;
        best_of<hierarchy_found> best;
        bool any = false;
        const auto offer = [&](hierarchy_found found) {
            comply(found, too_few ? std::nullopt : std::optional(k), too_few);
            if (too_few || found.levels.back().community_count() == k) {
                keep_start_if_better(found, k);
                found.stopped =
                    too_few && found.converged() ? stop_reason::disconnected : found.stopped;
                const double score = found.score;
                best.offer(std::move(found), score);
                any = true;
            }
        };
        pass_settings trial = settings_;
        trial.resolution = std::clamp(settings_.resolution * volumes_->factor, 1e-3, 1e3) /
                           std::max(volumes_->factor, 1e-3);
        double low = 0;
        double high = 0;
        for (int attempt = 0; attempt < most_runs && best.wants_more(*run_); ++attempt) {
            hierarchy_found found = best_leiden(*graph_, *volumes_, trial, *run_);
            const community_id count = found.levels.back().community_count();
            offer(std::move(found));
            // A smallest size can leave too few even of enough.
            (count > k && any ? high : low) = trial.resolution;
            if (any && (too_few || count == k || (low > 0 && high > 0 && high < 1.1 * low))) {
                break;
            }
            trial.resolution = low == 0    ? high / 3
                               : high == 0 ? low * 4
                                           : std::sqrt(low) * std::sqrt(high);
        }
        if (!any) {
            offer({{}, {settings_.fixed->rejoined(partition(identity(n)), team)}});
        }
        if (!any) {
            throw argument_error(message(
                "no ", k, " communities were found that meet both k and min_size ", min_size_));
        }
        return best.take();
    }

private:
    [[nodiscard]] std::size_t small_count(const partition& p) const {
        return static_cast<std::size_t>(
            std::ranges::count_if(p.sizes(), [&](node_id size) { return size < min_size_; }));
    }

    [[nodiscard]] double score(const partition& p) const {
        return score_of(*graph_, p, *volumes_, settings_.resolution, run_->team());
    }

    void keep_start_if_better(hierarchy_found& found, std::optional<community_id> k) const {
        const partition* start = settings_.start;
        if (start != nullptr && start->community_count() == k.value_or(start->community_count()) &&
            small_count(*start) <= small_count(found.levels.back()) &&
            score(*start) > found.score) {
            found.levels = {*start};
            found.score = score(*start);
        }
    }

    void comply(hierarchy_found& found, std::optional<community_id> k,
                bool merge_all = false) const {
        community_merger merger(*graph_, *volumes_, found.levels.back(), settings_.resolution,
                                run_->team());
        merger.grow_to(min_size_);
        if (k || merge_all) {
            merger.shrink_to(k.value_or(1));
        }
        if (k && merger.result().community_count() > *k) {
            merger.deal_out_to(*k);
        }
        partition merged = merger.result();
        found.score = score(merged);
        if (partition moved = with_nodes_moved(merged);
            (!k || moved.community_count() == *k) && !merge_all &&
            small_count(moved) <= small_count(merged) &&
            clearly_above(score(moved), found.score, 1)) {
            merged = std::move(moved);
            found.score = score(merged);
        }
        end_levels_at(found.levels, std::move(merged));
    }

    [[nodiscard]] partition with_nodes_moved(const partition& p) const {
        thread_team& team = run_->team();
        const moved_labels moved =
            local_mover(settings_.resolution, settings_.seed, *run_)
                .move_some(
                    *graph_, *volumes_, {p.labels().begin(), p.labels().end()},
                    {*volumes_, p.labels(), p.community_count(), p.community_count(), 0, team},
                    [](node_id) { return true; });
        return settings_.fixed->connected(*graph_, moved.labels, team, volumes_->is_signed);
    }

    /// Cuts the levels where they cross the new communities, which become the last.
    void end_levels_at(std::vector<partition>& levels, partition last) const {
        for (partition& level : levels) {
            disjoint_sets pieces(level.node_count());
            parallel_for(run_->team(), level.node_count(), [&](node_id v) {
                kith::for_each_arc(*graph_, v, [&](node_id u, double) {
                    if (u < v && level[u] == level[v] && last[u] == last[v]) {
                        pieces.join(u, v);
                    }
                });
            });
            pool_joins(*graph_, pieces, run_->team());
            level = numbered(pieces, run_->team());
        }
        levels.push_back(std::move(last));
        levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    }

    const G* graph_;
    const node_volumes* volumes_;
    pass_settings settings_;
    node_id min_size_;
    const run_context* run_;
};

} // namespace kith::detail
