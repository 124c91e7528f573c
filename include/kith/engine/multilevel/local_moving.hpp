// Moves the nodes of one level to raise its objective, for as long as a sweep earns its cost.
#pragma once

#include <kith/analysis/steps/pieces.hpp>
#include <kith/engine/multilevel/level.hpp>
#include <kith/engine/multilevel/plan.hpp>
#include <kith/engine/sweeping/first_labels.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

struct moved_labels {
    buffer<node_id> labels;
    double gain;
};

class local_moving {
public:
    local_moving(double resolution, std::uint64_t seed, const run_context& run,
                 const search_plan& plan = {})
        : resolution_(resolution), plan_(plan), random_(seed), run_(&run) {}

    [[nodiscard]] const search_plan& plan() const { return plan_; }

    /// Connected communities from single nodes. Later steps mend what is left, so this is rough.
    KITH_DETAIL_DRIVER partition first_communities(const level& nodes) {
        const graph_view& g = nodes.graph;
        const bool parallel = !is_sequential(g, run_->team());
        const bool ahead = parallel && !nodes.limits.bounds_sizes() &&
                           nodes.objective->allows_first_labels(resolution_);
        buffer<node_id> labels =
            ahead ? first_labels(g, random_.next(), run_->team()) : identity(g.nodes);
        const auto rule =
            rule_for(nodes, nodes, {&g, labels, g.nodes, g.nodes, resolution_, parallel});
        return connected_communities(
            g, settle(nodes, *rule, std::move(labels), {}, plan_.least_first_part).labels,
            run_->team(), g.has_negative);
    }

    /// Starts with the nodes that are awake, or with all if that is empty.
    KITH_DETAIL_DRIVER buffer<node_id> move_awake(const level& nodes, const partition& start,
                                                  std::span<const std::uint8_t> awake) {
        const auto rule = rule_for(nodes, nodes,
                                   {&nodes.graph, start.labels(), start.community_count(),
                                    start.node_count(), resolution_});
        return settle(nodes, *rule, copied(run_->team(), start.labels()), awake, 0).labels;
    }

    KITH_DETAIL_DRIVER partition move_nodes(const level& nodes, const partition& start) {
        return numbered(move_awake(nodes, start, {}), start.node_count(), run_->team());
    }

    /// The well-connected pieces of each community.
    partition refined(const level& nodes, const partition& communities) {
        return nodes.refined(communities, resolution_, random_.next(), run_->team());
    }

    /// Moves nodes between the `count` labels that there are, starting with those that are awake.
    /// The same communities are quicker to count on the level `above`, where they are `coarse`.
    KITH_DETAIL_DRIVER moved_labels move_some(const level& nodes, buffer<node_id> labels,
                                              std::span<const std::uint8_t> awake,
                                              const level& above, std::span<const node_id> coarse,
                                              community_id count) {
        const auto rule =
            rule_for(nodes, above, {&above.graph, coarse, count, count, resolution_}, false);
        return settle(nodes, *rule, std::move(labels), awake, 0);
    }

private:
    [[nodiscard]] std::unique_ptr<scoring_rule> rule_for(const level& nodes, const level& counted,
                                                         const assignment& given,
                                                         bool may_leave = true) const {
        return nodes.objective->rule(nodes.graph, *counted.objective, given, may_leave,
                                     run_->team());
    }

    KITH_DETAIL_DRIVER moved_labels settle(const level& nodes, scoring_rule& rule,
                                           buffer<node_id> labels,
                                           std::span<const std::uint8_t> awake, double least_part) {
        const auto moving = mover_for(nodes.graph, nodes.limits, std::move(labels), *run_);
        if (!awake.empty()) {
            moving->activate_only(awake);
        }
        double total = 0;
        for (int sweep = 0; sweep < plan_.most_sweeps; ++sweep) {
            rule.before_sweep(run_->team());
            const sweep_report made = moving->sweep(rule, random_.next());
            const double gain =
                made.gain > 0 ? 2 * (made.gain / nodes.objective->total_weight()) : 0;
            total += gain;
            const auto moves = static_cast<double>(made.moves);
            const bool churns =
                sweep >= plan_.sweeps_to_calm && moves > plan_.churning_part * nodes.graph.nodes;
            if (churns || gain <= std::max(plan_.least_sweep_gain, least_part * total)) {
                break;
            }
        }
        run_->report("level", ++levels_done_);
        return {std::move(*moving).take_labels(), total};
    }

    double resolution_;
    search_plan plan_;
    random_source random_;
    const run_context* run_;
    std::uint64_t levels_done_ = 0;
};

} // namespace kith::detail
