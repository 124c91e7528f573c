// Moves the nodes of one level to raise its objective, for as long as a sweep earns its cost.
#pragma once

#include <kith/analysis/pieces.hpp>
#include <kith/engine/multilevel/level.hpp>
#include <kith/engine/sweeping/head_start.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

struct moved_labels {
    buffer<node_id> labels;
    double gain;
};

class local_mover {
public:
    /// What a sweep must gain in score to be followed by another, unless the caller says otherwise.
    static constexpr double usual_least_gain = 1e-3;

    local_mover(double resolution, std::uint64_t seed, const run_context& run,
                double least_gain = usual_least_gain)
        : resolution_(resolution), least_gain_(least_gain), random_(seed), run_(&run) {}

    [[nodiscard]] double least_gain() const { return least_gain_; }

    /// Connected communities from single nodes. Later steps mend what is left, so this is rough.
    KITH_DETAIL_COLD partition first_communities(const level& nodes) {
        constexpr double least_part = 0.07; // of the gain so far, since faint groups gain slowly
        const graph_view& g = nodes.graph;
        const bool parallel = !takes_turns(g, run_->team());
        const bool ahead = parallel && !nodes.limits.bounds_sizes() &&
                           nodes.objective->allows_head_start(resolution_);
        buffer<node_id> labels =
            ahead ? head_start(g, random_.next(), run_->team()) : identity(g.nodes);
        const auto rule =
            rule_for(nodes, nodes, {&g, labels, g.nodes, g.nodes, resolution_, parallel});
        return connected_communities(g,
                                     settle(nodes, *rule, std::move(labels), {}, least_part).labels,
                                     run_->team(), g.has_negative);
    }

    /// Starts with the nodes that are awake, or with all if that is empty.
    KITH_DETAIL_COLD buffer<node_id> move_awake(const level& nodes, const partition& start,
                                                std::span<const std::uint8_t> awake) {
        const auto rule = rule_for(nodes, nodes,
                                   {&nodes.graph, start.labels(), start.community_count(),
                                    start.node_count(), resolution_});
        return settle(nodes, *rule, copied(run_->team(), start.labels()), awake, 0).labels;
    }

    KITH_DETAIL_COLD partition move_nodes(const level& nodes, const partition& start) {
        return numbered(move_awake(nodes, start, {}), start.node_count(), run_->team());
    }

    /// The well-connected pieces of each community.
    partition refined(const level& nodes, const partition& communities) {
        return nodes.refined(communities, resolution_, random_.next(), run_->team());
    }

    /// Moves nodes between the `count` labels that there are, starting with those that are awake.
    /// The same communities are quicker to count on the level `above`, where they are `coarse`.
    KITH_DETAIL_COLD moved_labels move_some(const level& nodes, buffer<node_id> labels,
                                            std::span<const std::uint8_t> awake, const level& above,
                                            std::span<const node_id> coarse, community_id count) {
        const auto rule =
            rule_for(nodes, above, {&above.graph, coarse, count, count, resolution_}, false);
        return settle(nodes, *rule, std::move(labels), awake, 0);
    }

private:
    static constexpr int most_sweeps = 100;

    [[nodiscard]] std::unique_ptr<scoring_rule> rule_for(const level& nodes, const level& counted,
                                                         const label_census& census,
                                                         bool may_leave = true) const {
        return nodes.objective->rule(nodes.graph, *counted.objective, census, may_leave,
                                     run_->team());
    }

    KITH_DETAIL_COLD moved_labels settle(const level& nodes, scoring_rule& rule,
                                         buffer<node_id> labels,
                                         std::span<const std::uint8_t> awake, double least_part) {
        const auto moving = sweeps_for(nodes.graph, nodes.limits, std::move(labels), *run_);
        if (!awake.empty()) {
            moving->activate_only(awake);
        }
        double total = 0;
        for (int sweep = 0; sweep < most_sweeps; ++sweep) {
            rule.before_sweep(run_->team());
            const double weight = moving->sweep(rule, random_.next()).gain;
            const double gain = weight > 0 ? 2 * (weight / nodes.objective->total_weight()) : 0;
            total += gain;
            if (gain <= std::max(least_gain_, least_part * total)) {
                break;
            }
        }
        run_->report("level", ++levels_done_);
        return {std::move(*moving).take_labels(), total};
    }

    double resolution_;
    double least_gain_;
    random_source random_;
    const run_context* run_;
    std::uint64_t levels_done_ = 0;
};

} // namespace kith::detail
