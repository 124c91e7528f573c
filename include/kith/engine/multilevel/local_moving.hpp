// Moves the nodes of one level to raise its objective, for as long as a sweep earns its cost.
#pragma once

#include <kith/analysis/pieces.hpp>
#include <kith/engine/multilevel/level.hpp>
#include <kith/engine/sweeping/head_start.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

/// The gain in score that pays for a pass over g, if `at_most` does so on a large graph.
inline double worth_a_pass(const graph_view& g, double at_most) {
    return at_most * std::min(static_cast<double>(pass_cost(g)) / large_graph, 1.0);
}

struct moved_labels {
    buffer<node_id> labels;
    double gain;
};

class local_mover {
public:
    local_mover(double resolution, std::uint64_t seed, const run_context& run)
        : resolution_(resolution), random_(seed), run_(&run) {}

    /// Connected communities from single nodes. Later steps mend what is left, so this is rough.
    KITH_DETAIL_COLD partition first_communities(const level& nodes) {
        const graph_view& g = nodes.graph;
        const bool ahead =
            !nodes.limits.bounds_sizes() && nodes.objective->allows_head_start(resolution_);
        buffer<node_id> labels =
            ahead ? head_start(g, random_.next(), run_->team()) : identity(g.nodes);
        const auto rule = rule_for(nodes, nodes, {&g, labels, g.nodes, g.nodes, resolution_, true});
        return connected_communities(
            g,
            settle(nodes, *rule, std::move(labels), {}, worth_a_pass(g, first_sweep_gain)).labels,
            run_->team(), g.has_negative);
    }

    KITH_DETAIL_COLD partition move_nodes(const level& nodes, const partition& start) {
        return numbered(move_from(nodes, start, {}, worth_a_pass(nodes.graph, sweep_gain)),
                        start.node_count(), run_->team());
    }

    /// Moves the nodes that are awake, and those that this unsettles, for as long as any gains.
    buffer<node_id> move_awake(const level& nodes, const partition& start,
                               std::span<const std::uint8_t> awake) {
        return move_from(nodes, start, awake, 0);
    }

    /// Moves nodes between the `count` labels that there are, starting with those that are awake.
    /// The same communities are quicker to count on the level `above`, where they are `coarse`.
    KITH_DETAIL_COLD moved_labels move_some(const level& nodes, buffer<node_id> labels,
                                            std::span<const std::uint8_t> awake, const level& above,
                                            std::span<const node_id> coarse, community_id count) {
        const auto rule =
            rule_for(nodes, above, {&above.graph, coarse, count, count, resolution_}, false);
        return settle(nodes, *rule, std::move(labels), awake,
                      worth_a_pass(nodes.graph, border_sweep_gain));
    }

private:
    // What a sweep must gain on a large graph to be followed by another.
    static constexpr double first_sweep_gain = 1e-2;
    static constexpr double sweep_gain = 1e-3;
    static constexpr double border_sweep_gain = 5e-5; // no later step makes up for this one
    static constexpr int most_sweeps = 100;

    [[nodiscard]] std::unique_ptr<scoring_rule> rule_for(const level& nodes, const level& counted,
                                                         const label_census& census,
                                                         bool may_leave = true) const {
        return nodes.objective->rule(nodes.graph, *counted.objective, census, may_leave,
                                     run_->team());
    }

    KITH_DETAIL_COLD buffer<node_id> move_from(const level& nodes, const partition& start,
                                               std::span<const std::uint8_t> awake,
                                               double least_gain) {
        const auto rule = rule_for(nodes, nodes,
                                   {&nodes.graph, start.labels(), start.community_count(),
                                    start.node_count(), resolution_});
        return settle(nodes, *rule, copied(run_->team(), start.labels()), awake, least_gain).labels;
    }

    /// If `awake` is empty, all nodes are.
    KITH_DETAIL_COLD moved_labels settle(const level& nodes, scoring_rule& rule,
                                         buffer<node_id> labels,
                                         std::span<const std::uint8_t> awake, double least_gain) {
        sweeper moving(nodes.graph, nodes.limits, std::move(labels), *run_);
        if (!awake.empty()) {
            moving.activate_only([&](node_id v, bool /*has_majority*/) { return awake[v] != 0; });
        }
        double total = 0;
        for (int sweep = 0; sweep < most_sweeps; ++sweep) {
            const double weight = moving.sweep(rule, random_.next()).gain;
            const double gain = weight > 0 ? 2 * (weight / nodes.objective->total_weight()) : 0;
            total += gain;
            if (gain <= least_gain) {
                break;
            }
        }
        run_->report("level", ++levels_done_);
        return {std::move(moving).take_labels(), total};
    }

    double resolution_;
    random_source random_;
    const run_context* run_;
    std::uint64_t levels_done_ = 0;
};

} // namespace kith::detail
