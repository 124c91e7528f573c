// Moves the nodes of one level to raise modularity, for as long as a sweep earns its cost.
#pragma once

#include <kith/analysis/components.hpp>
#include <kith/engine/sweeping/head_start.hpp>
#include <kith/engine/sweeping/modularity_rule.hpp>
#include <kith/engine/sweeping/sweeper.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

/// The gain in modularity that pays for a pass over g, if `at_most` does so on a large graph.
template <class G>
double worth_a_pass(const G& g, double at_most) {
    return at_most * std::min(static_cast<double>(pass_cost(g)) / 4e6, 1.0);
}

struct moved_labels {
    buffer<node_id> labels;
    double gain;
};

class local_mover {
public:
    local_mover(double resolution, std::uint64_t seed, const run_context& run)
        : resolution_(resolution), random_(seed), run_(&run) {}

    /// Connected communities from single nodes. Most are so small that their volume hardly counts,
    /// and later steps mend what is left, so this is rough and as quick as label propagation.
    template <class G>
    partition first_communities(const G& g, const node_volumes& volumes) {
        const node_id n = kith::node_count(g);
        const double free_share = small_share / (resolution_ * volumes.factor);
        // The head start ignores volume and size.
        const bool ten_nodes_are_free = n * free_share > 10 && volumes.sizes.empty();
        buffer<node_id> labels =
            ten_nodes_are_free ? head_start(g, random_.next(), run_->team()) : identity(n);
        modularity_rule rule(volumes, {volumes, labels, n, n, free_share, run_->team()},
                             resolution_, true);
        sweeper nodes(g, std::move(labels), *run_);
        settle(nodes, rule, worth_a_pass(g, 1e-2));
        return connected_communities(g, nodes.labels(), run_->team());
    }

    template <class G>
    partition move_nodes(const G& g, const node_volumes& volumes, const partition& start) {
        const node_id n = start.node_count();
        modularity_rule rule(volumes,
                             {volumes, start.labels(), start.community_count(), n, 0, run_->team()},
                             resolution_, true);
        sweeper nodes(g, tabulate(run_->team(), n, [&](node_id v) { return start[v]; }), *run_);
        settle(nodes, rule, worth_a_pass(g, 1e-3));
        return numbered(nodes.labels(), n, run_->team());
    }

    /// Moves nodes between the labels that there are, starting with those that may_move(node).
    template <class G, class MayMove>
    moved_labels move_some(const G& g, const node_volumes& volumes, buffer<node_id> labels,
                           label_volumes by_label, const MayMove& may_move) {
        modularity_rule rule(volumes, std::move(by_label), resolution_, false);
        sweeper nodes(g, std::move(labels), *run_);
        nodes.activate_only([&](node_id v, bool /*has_majority*/) { return may_move(v); });
        const double gain = settle(nodes, rule, worth_a_pass(g, 5e-5));
        return {std::move(nodes).take_labels(), gain};
    }

    /// Moves the nodes that are awake(node), and those that this unsettles, for as long as any
    /// gains.
    template <class G, class Awake>
    buffer<node_id> move_awake(const G& g, const node_volumes& volumes, const partition& start,
                               const Awake& awake) {
        const node_id n = start.node_count();
        modularity_rule rule(volumes,
                             {volumes, start.labels(), start.community_count(), n, 0, run_->team()},
                             resolution_, true);
        sweeper nodes(g, tabulate(run_->team(), n, [&](node_id v) { return start[v]; }), *run_);
        nodes.activate_only([&](node_id v, bool /*has_majority*/) { return awake(v); });
        settle(nodes, rule, 0);
        return std::move(nodes).take_labels();
    }

private:
    template <class G>
    double settle(sweeper<G>& nodes, modularity_rule& rule, double least_gain) {
        constexpr int most_sweeps = 100;
        double total = 0;
        for (int sweep = 0; sweep < most_sweeps; ++sweep) {
            const double gain = rule.as_modularity(nodes.sweep(rule, random_.next()).gain);
            total += gain;
            if (gain <= least_gain) {
                break;
            }
        }
        run_->report("level", ++levels_done_);
        return total;
    }

    double resolution_;
    random_source random_;
    const run_context* run_;
    std::uint64_t levels_done_ = 0;
};

} // namespace kith::detail
