// What the optimiser asks of an objective. Those that there are lie in engine/objectives/.
//
// Only the two loops that call an objective for each node are compiled for its type. The rest of
// the optimiser reaches them through any_objective, once a task.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/engine/multilevel/refine.hpp>
#include <kith/engine/objectives/assignment.hpp>
#include <kith/engine/sweeping/objective_rule.hpp>

#include <concepts>
#include <memory>
#include <utility>

namespace kith::detail {

/// What the communities of one level keep while its nodes move. A node's scores are in votes, of
/// which `x` make a weight of 1, and are counted from what it would score alone. A state that
/// grows as nodes move also has before_sweep(nodes, team).
template <class State, class O>
concept community_state_of = requires(State state, const O nodes, typename State::node_gains gains,
                                      assignment given, node_id v, double x, thread_team team) {
    State(nodes, given, team);
    gains = state.gains_of(nodes, v, x, x); // the node, the votes for its own label, and that x
    x = state.stay(gains, v, x);            // its score in its own label, which has these votes
    x = state.join(gains, v, x);            // and in another
    x = gains.bonus();                      // by which a score may exceed its votes
    x = gains.worth;                        // the gain from a score of one vote, in votes
    { state.is_empty(v) } -> std::same_as<bool>;
    state.prefetch_labels(v, v);
    // The node, its old and new label, and the inner weight that those lose and gain. The last two
    // are exact only if the objective keeps_inner_weight. Tasks may call it in any order.
    state.move(nodes, v, v, v, x, x);
};

/// An objective over the nodes of one level. A `link` is the weight between two sets of nodes, and
/// a gain of w raises the total by 2w / total_weight().
template <class O>
concept level_objective =
    community_state_of<typename O::community_state, O> &&
    requires(const O nodes, typename O::sums sums, node_id v, double link, double resolution,
             graph_view g, jagged<node_id> members, partition p, thread_team team) {
        // What a node keeps, and what the joining of two gains. For sets of nodes, see piece_sums.
        sums = nodes.of(v);
        link = nodes.gain(sums, sums, link, resolution);
        // The objective of the next level, whose graph is g.
        { nodes.coarsened(g, members, team) } -> std::same_as<O>;
        // Higher is better, on about the scale of modularity. The link is that between communities.
        link = nodes.total(g, p, link, resolution, team);
        link = nodes.total_weight();
        // The resolution at which it is about as choosy as modularity is at 1.
        resolution = nodes.usual_resolution();
        { nodes.allows_first_labels(resolution) } -> std::same_as<bool>;
        { O::keeps_inner_weight } -> std::convertible_to<bool>;
        // Whether it pays to skip the labels that cannot win.
        { O::has_costly_scores } -> std::convertible_to<bool>;
    };

class any_objective {
public:
    virtual ~any_objective() = default;

    /// For moving the nodes of g. The assignment may be of a coarser level, whose objective is
    /// `counted`.
    virtual std::unique_ptr<scoring_rule> rule(const graph_view& g, const any_objective& counted,
                                               const assignment& given, bool may_leave,
                                               thread_team& team) const = 0;

    /// Refines the communities [first, last).
    virtual void refine(const graph_view& g, const refinement& job, community_id first,
                        community_id last, community_copy& scratch) const = 0;

    /// The rest are as in level_objective.
    [[nodiscard]] virtual double gain(node_id a, node_id b, double link,
                                      double resolution) const = 0;
    virtual std::unique_ptr<any_objective> coarsened(const graph_view& coarse,
                                                     const jagged<node_id>& members,
                                                     thread_team& team) const = 0;
    virtual double total(const graph_view& g, const partition& p, double cut, double resolution,
                         thread_team& team) const = 0;
    [[nodiscard]] virtual double total_weight() const = 0;
    [[nodiscard]] virtual double usual_resolution() const = 0;
    [[nodiscard]] virtual bool allows_first_labels(double resolution) const = 0;
};

template <level_objective Objective>
class held_objective final : public any_objective {
public:
    explicit held_objective(Objective nodes) : nodes_(std::move(nodes)) {}

    KITH_DETAIL_DRIVER std::unique_ptr<scoring_rule> rule(const graph_view& g,
                                                          const any_objective& counted,
                                                          const assignment& given, bool may_leave,
                                                          thread_team& team) const override {
        const Objective& source = static_cast<const held_objective&>(counted).nodes_;
        return std::unique_ptr<scoring_rule>(
            new objective_rule<Objective>(g, nodes_, {source, given, team}, may_leave));
    }

    void refine(const graph_view& g, const refinement& job, community_id first, community_id last,
                community_copy& scratch) const override {
        community_refiner refiner(nodes_, job, scratch);
        for (community_id c = first; c < last; ++c) {
            refiner.refine(g, c);
        }
    }

    [[nodiscard]] double gain(node_id a, node_id b, double link, double resolution) const override {
        return nodes_.gain(nodes_.of(a), nodes_.of(b), link, resolution);
    }

    KITH_DETAIL_DRIVER std::unique_ptr<any_objective> coarsened(const graph_view& coarse,
                                                                const jagged<node_id>& members,
                                                                thread_team& team) const override {
        return std::unique_ptr<any_objective>(
            new held_objective(nodes_.coarsened(coarse, members, team)));
    }

    KITH_DETAIL_DRIVER double total(const graph_view& g, const partition& p, double cut,
                                    double resolution, thread_team& team) const override {
        return nodes_.total(g, p, cut, resolution, team);
    }

    [[nodiscard]] double total_weight() const override { return nodes_.total_weight(); }
    [[nodiscard]] double usual_resolution() const override { return nodes_.usual_resolution(); }
    [[nodiscard]] bool allows_first_labels(double resolution) const override {
        return nodes_.allows_first_labels(resolution);
    }

private:
    Objective nodes_;
};

template <level_objective Objective>
std::unique_ptr<any_objective> as_any(Objective nodes) {
    return std::unique_ptr<any_objective>(new held_objective<Objective>(std::move(nodes)));
}

} // namespace kith::detail
