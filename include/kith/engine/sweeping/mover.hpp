// The two ways to move nodes between labels, and the rules by which a node chooses in either.
//
// A small graph's nodes take turns on one thread (sequential_mover.hpp). Those of a large one move
// in parallel sub-rounds (parallel_mover.hpp), which take about twice the work. Only the graph's
// size decides between them, so the result does not depend on the number of threads.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/engine/voting/flood_watch.hpp>
#include <kith/engine/voting/neighbourhood.hpp>
#include <kith/graph/access/distributed_rows.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace kith::detail {

/// In doubt it counts links, so that loops and zero weights in a caller's lists change nothing.
inline bool is_sequential(const graph_view& g, thread_team& team) {
    constexpr std::uint64_t beyond_doubt = 8;
    return pass_cost(g) <= g.sequential_cutoff ||
           (pass_cost(g) <= beyond_doubt * g.sequential_cutoff &&
            g.nodes + link_total(g, team) <= g.sequential_cutoff);
}

/// Half of all runs of nodes are visited backwards. Along a path, each node might otherwise take
/// the label that the next is about to leave, and no two would ever share one.
inline void turn_by_chance(std::span<node_id> run, node_id number, std::uint64_t seed) {
    if (run.size() > 1 && subseed(~seed, number) % 2 != 0) {
        std::reverse(run.begin(), run.end());
    }
}

struct sweep_report {
    std::size_t moves = 0; // that nodes wanted to make
    double gain = 0;       // of those that stood, if the rule keeps score
};

/// The answer of a rule that counts the votes itself, and may choose whatever it likes.
struct free_choice {
    node_id label;
    double lead; // a weight: the node is asked again once neighbours' moves have used it up
};

class sequential_mover;
class scoring_rule;
class parallel_mover;
struct sweep_task;

/// How a node chooses its label. These functions are called once a task, not once a node.
class move_rule {
public:
    virtual ~move_rule() = default;

    /// Each calls nodes.visit with the rule's own type, which has gains_of(node, label, totals):
    /// see move_choice.hpp. The sequential mover also calls commit(move) after each move.
    /// A rule that has choose(neighbourhood, label_sight, worker) calls nodes.visit_freely.
    virtual sweep_report visit(sequential_mover& nodes) = 0;
    virtual void visit(parallel_mover& nodes, sweep_task& task, unsigned worker) const = 0;

    /// Brings what it knows of the labels up to date. Many tasks call it at once.
    virtual void apply(std::span<node_move> moves, const node_id* before,
                       const standing* after) = 0;

    /// Is called whenever a good part of the nodes has moved, while no task is at work.
    virtual void look_at(std::span<const node_id> /*labels*/) {}

    /// After such a look: whether the sweep may end there, since its labels will be thrown away.
    [[nodiscard]] virtual bool gives_up() const { return false; }

    virtual void after_sweep() {}

    virtual scoring_rule* scoring() { return nullptr; }
};

/// A rule that keeps score of the labels, so that a node's choice depends on distant nodes.
class scoring_rule : public move_rule {
public:
    scoring_rule* scoring() final { return this; }

    /// Makes room for a move of each node.
    virtual void before_sweep(thread_team& team) = 0;

    /// Whether `apply` must see the labels before and after, which takes a step of its own.
    [[nodiscard]] virtual bool recounts() const = 0;

    /// What each move gains, now that all of its sub-round are applied.
    virtual void weigh(std::span<const node_move> moves, double* gains) const = 0;

    /// Takes a move back if it gains nothing or is `barred`, and returns whether it did.
    virtual bool undo_if_regretted(node_move move, bool barred, const node_id* labels) = 0;
};

/// A label that leads by less than this share of a node's votes is a close call.
inline constexpr double close_lead = 0.005;

/// Labels must be below the node count. All nodes start active.
class mover {
public:
    explicit mover(buffer<node_id> labels) : labels_(std::move(labels)) {}
    virtual ~mover() = default;

    /// Visits the nodes that are active. Those that a move may have unsettled become active.
    virtual sweep_report sweep(move_rule& rule, std::uint64_t seed) = 0;

    /// Leaves active only the nodes that are marked 1.
    virtual void activate_only(std::span<const std::uint8_t> marks) = 0;

    /// A 1 for each node whose last visit was a close call, which distant moves may yet turn.
    [[nodiscard]] virtual buffer<std::uint8_t> close_calls() const = 0;

    [[nodiscard]] std::span<const node_id> labels() const { return labels_; }
    buffer<node_id> take_labels() && { return std::move(labels_); }

protected:
    void after_moves(std::size_t moves, move_rule& rule) {
        if (looks_.is_due_after(moves, labels_.size())) {
            rule.look_at(labels_);
        }
    }

    buffer<node_id> labels_;

private:
    look_pace looks_;
};

} // namespace kith::detail
