// The search of effort::best. Nodes that several good runs keep together become one, and further
// runs work on that much smaller graph (Ovelgonne and Geyer-Schulz). As these replace the worst
// runs, the rest agree on more, and the graph shrinks again (Guo, Singh and Bassler).
#pragma once

#include <kith/community/labels/overlay.hpp>
#include <kith/engine/multilevel/many_runs.hpp>
#include <kith/engine/multilevel/passes.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class ensemble {
public:
    ensemble(const level& base, const pass_settings& settings, const run_context& run)
        : base_(&base), settings_(settings), run_(&run), random_(settings.seed) {}

    /// Each generation has `size` new runs and the best so far. One that gains nothing is the last.
    KITH_DETAIL_DRIVER hierarchy_found best(unsigned size) {
        hierarchy_found best;
        for (int generation = 0; generation < settings_.plan.most_generations; ++generation) {
            runs_.clear();
            if (generation != 0) {
                runs_.push_back({best.levels.back(), best.score});
            }
            add_runs(*base_, settings_.start, size);
            partition agreed = winner();
            // Only across negative edges can a community gain by lying in several pieces.
            if (const graph_view& g = base_->graph; !g.has_negative || settings_.start == nullptr) {
                agreed = connected_communities(g, agreed.labels(), run_->team(), g.has_negative);
                if (settings_.fixed != nullptr) {
                    agreed = settings_.fixed->rejoined(std::move(agreed), run_->team());
                }
            }
            pass_settings last = settings_;
            last.start = &agreed;
            hierarchy_found found = leiden_run(*base_, last, random_.next(), *run_);
            if (generation != 0 && !clearly_above(found.score, best.score, 1)) {
                break;
            }
            best = std::move(found);
            if (run_->cancelled()) {
                break;
            }
        }
        best.stopped = run_->cancelled() ? stop_reason::cancelled : best.stopped;
        return best;
    }

private:
    struct member {
        partition communities;
        double score = 0;
    };

    /// Keeps the runs best first, and takes two of one score for the same.
    KITH_DETAIL_DRIVER void add_runs(const level& nodes, const partition* start,
                                     std::size_t count) {
        pass_settings each = settings_;
        each.plan = plan_for(effort::normal);
        each.start = start;
        each.fixed = &nodes == base_ ? settings_.fixed : nullptr;
        std::vector<member> made(count);
        const auto make = [&, seed = random_.next()](std::size_t i, const run_context& run) {
            hierarchy_found found = leiden_run(nodes, each, subseed(seed, i), run);
            made[i] = {std::move(found.levels.back()), found.score};
        };
        many_runs(nodes.graph, count, *run_, make);
        run_->report("run", runs_made_ += count);
        for (member& next : made) {
            const auto place = std::find_if(runs_.begin(), runs_.end(), [&](const member& other) {
                return !clearly_above(other.score, next.score, 1);
            });
            if (place == runs_.end() || clearly_above(next.score, place->score, 1)) {
                runs_.insert(place, std::move(next));
            }
        }
    }

    /// Shrinks the graph, and the ensemble by one run a step, until one run is left.
    KITH_DETAIL_DRIVER partition winner() {
        thread_team& team = run_->team();
        partition top_node = single_nodes(base_->graph.nodes);
        level top;
        for (const level* nodes = base_; runs_.size() > 1 && !run_->cancelled(); nodes = &top) {
            partition cores = runs_[0].communities;
            for (std::size_t i = 1; i < runs_.size(); ++i) {
                cores = overlay(cores, runs_[i].communities, team);
            }
            const auto members = group_by_label(cores.labels(), cores.community_count(), team);
            top = nodes->coarsened(cores, members, team);
            top_node = composed(top_node, cores, team);
            for (member& run : runs_) {
                run.communities = partition_of_groups(run.communities, members, team);
            }
            // The fixed nodes of each label are one node here, which a first pass might move.
            const partition apart = single_nodes(top.graph.nodes);
            const std::size_t kept = runs_.size() - 1;
            add_runs(top, top.limits.fixed.empty() ? nullptr : &apart, settings_.plan.runs_a_step);
            runs_.resize(kept);
        }
        return composed(top_node, runs_[0].communities, team);
    }

    const level* base_;
    pass_settings settings_;
    const run_context* run_;
    random_source random_;
    std::vector<member> runs_;
    std::uint64_t runs_made_ = 0;
};

} // namespace kith::detail
