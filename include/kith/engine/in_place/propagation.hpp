// The one loop under the classic and stable forms of label propagation: visit the nodes in some
// order, and give each, in place, a label with the most weight among its neighbours.
//
// On a large graph the order is cut into short batches. A node with no neighbour in its batch sees
// the same labels whenever it is visited, so all of those are visited at once, and then the rest
// one by one. The outcome is that of the order itself.
#pragma once

#include <kith/analysis/steps/pieces.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/engine/in_place/options.hpp>
#include <kith/engine/move_budget.hpp>
#include <kith/engine/voting/flood_watch.hpp>
#include <kith/engine/voting/gather.hpp>
#include <kith/engine/voting/label_weights.hpp>
#include <kith/engine/voting/slack.hpp>
#include <kith/metrics/modularity.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// About one node in twelve of degree 20 then has a neighbour in its batch. 0 means no batches.
inline node_id usual_batch(node_id n) {
    constexpr node_id batches_a_sweep = 256;
    constexpr node_id smallest = 64;
    constexpr node_id largest = 4096;
    const node_id batch = std::min(n / batches_a_sweep, largest);
    return tiny_tasks ? n / 4 : batch < smallest ? 0 : batch;
}

/// Order supplies next(labels, seed), the nodes of a sweep. Tie supplies:
///   scratch                               per-thread working space
///   choose(neighbourhood, tied, scratch)  one of the tied labels; it may use up the list
///   moved(neighbourhood, label, scratch)  called after each move, perhaps by many tasks at once
///   publish(scratch)                      called after that, by one
///   roams(sweep)                          whether a node may leave a best label for another by
///   chance
template <class G, class Order, class Tie>
class in_place_propagation {
public:
    in_place_propagation(const G& g, std::span<const node_id> start, Order order, Tie tie,
                         const run_context& run)
        : graph_(&g), order_(std::move(order)), tie_(std::move(tie)), run_(&run),
          labels_(start.begin(), start.end()), slack_(g, run.team()), scratch_(run.team()) {}

    /// An attempt for with_guard. Every guarded move changes two volumes, so a guarded run has no
    /// batches.
    std::optional<propagation_result> run(std::uint64_t seed, std::uint64_t max_iterations,
                                          flood_guard guard, bool guarded, node_id batch) {
        constexpr std::size_t nodes_a_last_move = 1000; // under a guard that nobody asked for
        const bool is_exact = guard != flood_guard::automatic || !guarded;
        const std::size_t few = is_exact ? 0 : labels_.size() / nodes_a_last_move;
        watches_ = guard == flood_guard::automatic && !guarded;
        if (guarded) {
            charge_.emplace(*graph_, run_->team());
            parallel_for(run_->team(), kith::node_count(*graph_),
                         [&](node_id v) { charge_->add(v, labels_[v], 1); });
        }
        batch = guarded ? 0 : batch;
        propagation_result result;
        move_budget budget(labels_.size(), guard, max_iterations);
        constexpr node_id nodes_a_batched_move = 64; // with fewer moves, batches do not pay
        for (bool settled = false; !settled && run_->may_continue(result, max_iterations);) {
            roams_ = tie_.roams(result.iterations);
            seed_ = subseed(seed, result.iterations);
            tracking_ = result.iterations != 0;
            const std::size_t moves = sweep(order_.next(labels_, seed_), batch);
            if (flooded_ && !run_->cancelled()) {
                return std::nullopt;
            }
            batch = moves > labels_.size() / nodes_a_batched_move ? batch : 0;
            settled = (moves <= few || (roams_ && all_hold_best())) && !run_->cancelled();
            if (settled && drift_ > 0 && few == 0) {
                spend_drift();
                settled = roams_ && all_hold_best();
            }
            budget.spend(settled ? 0 : moves, result);
            run_->report(guarded ? "guarded sweep" : "sweep", ++result.iterations);
        }
        for (unsigned worker = 0; worker < scratch_.size(); ++worker) {
            result.ties += scratch_[worker].ties;
        }
        result.partition = connected_communities(*graph_, labels_, run_->team());
        return result;
    }

private:
    struct workspace {
        label_buffer around;
        label_batch gathered;
        rating_map count;
        typename Tie::scratch tie_space;
        std::vector<node_id> strongest;
        std::vector<node_id> visits;
        std::vector<node_id> places; // of the visits, in the batch
        std::size_t moves = 0;
        std::uint64_t ties = 0;
    };

    /// The looks for a flood fall at the same places with and without batches.
    std::size_t sweep(std::span<const node_id> order, node_id batch) {
        constexpr std::size_t parts = 8;
        std::size_t all_moves = 0;
        for (std::size_t part = 0; part < parts && !flooded_; ++part) {
            const std::size_t first = part * order.size() / parts;
            const std::size_t last = (part + 1) * order.size() / parts;
            const std::size_t moves = visit_all(order.subspan(first, last - first), batch);
            flooded_ = watches_ && looks_.is_due_after(moves, order.size()) &&
                       largest_label(labels_).is_flood(*graph_);
            all_moves += moves;
        }
        return all_moves;
    }

    std::size_t visit_all(std::span<const node_id> order, node_id batch) {
        constexpr std::size_t visits_between_polls = 1024;
        const std::size_t step = batch == 0 ? visits_between_polls : batch;
        for (std::size_t first = 0; first < order.size() && !run_->cancelled(); first += step) {
            const auto nodes = order.subspan(first, std::min(step, order.size() - first));
            if (batch != 0) {
                visit_independent(nodes);
            }
            visit_in_turn(batch != 0 ? left_ : nodes);
        }
        std::size_t moves = 0;
        for (unsigned worker = 0; worker < scratch_.size(); ++worker) {
            moves += std::exchange(scratch_[worker].moves, 0);
        }
        return moves;
    }

    /// While the batch's labels are hidden, a node that sees one has a neighbour there. The nodes
    /// that may still need a visit go to left_.
    void visit_independent(std::span<const node_id> nodes) {
        constexpr std::size_t grain = divide_up(default_grain, 16);
        thread_team& team = run_->team();
        hidden_.resize(nodes.size());
        left_.assign(nodes.begin(), nodes.end());
        const auto swap_labels = [&](std::size_t begin, std::size_t end, unsigned) {
            for (std::size_t i = begin; i < end; ++i) {
                std::swap(labels_[nodes[i]], hidden_[i]);
            }
        };
        std::ranges::fill(hidden_, mixed_labels);
        parallel_ranges(team, nodes.size(), 4 * grain, swap_labels);
        parallel_ranges(
            team, static_cast<node_id>(nodes.size()), grain,
            [&](node_id begin, node_id end, unsigned worker) {
                workspace& space = scratch_[worker];
                space.visits.clear();
                space.places.clear();
                for (node_id i = begin; i < end; ++i) {
                    if (slack_.is_due(nodes[i])) {
                        space.visits.push_back(nodes[i]);
                        space.places.push_back(i);
                    }
                }
                const node_id* place = space.places.data();
                space.gathered.for_each(
                    *graph_, space.visits, labels_, [&](node_id v, neighbour_labels around) {
                        if (const node_id i = *place++; votes_for(around, mixed_labels) == 0) {
                            hidden_[i] =
                                visit({v, hidden_[i], around, subseed(seed_, v)}, true, space);
                            left_[i] = none;
                        }
                    });
            });
        parallel_ranges(team, nodes.size(), 4 * grain, swap_labels);
        std::erase(left_, none);
        for (unsigned worker = 0; worker < scratch_.size(); ++worker) {
            tie_.publish(scratch_[worker].tie_space);
        }
    }

    /// The nodes that are due at the start are fetched ahead. Others may become due on the way.
    void visit_in_turn(std::span<const node_id> nodes) {
        workspace& space = scratch_[0];
        space.visits.resize(nodes.size());
        const std::span<const node_id> due = slack_.list_due(nodes, space.visits.data());
        std::size_t next = 0;
        for (const node_id v : due.empty() ? due : nodes) {
            if (!slack_.is_due(v)) {
                continue;
            }
            if (next < due.size() && due[next] == v) {
                fetch_ahead(due, next++);
            }
            labels_[v] = visit(around(v), false, space);
            tie_.publish(space.tie_space);
        }
    }

    KITH_DETAIL_INLINE void fetch_ahead(std::span<const node_id> due, std::size_t i) const {
        prefetch_ahead(*graph_, due, i);
        const node_id soon = due[std::min(i + 3, due.size() - 1)];
        prefetch(&labels_[soon]);
        prefetch_weights(*graph_, soon);
        if (charge_) {
            charge_->prefetch_node(soon);
        }
    }

    neighbourhood around(node_id v) {
        return {v, labels_[v], scratch_[0].around.gather(*graph_, v, labels_), subseed(seed_, v)};
    }

    double count_votes(const neighbourhood& here, workspace& space) const {
        return charge_
                   ? find_strongest_guarded(*graph_, here, *charge_, space.count, space.strongest)
                   : find_strongest(*graph_, here, space.count, space.strongest);
    }

    /// Returns the node's next label. With `shared`, other tasks are visiting too.
    node_id visit(const neighbourhood& here, bool shared, workspace& space) {
        const double lead = count_votes(here, space);
        const node_id first = space.strongest.empty() ? here.label : space.strongest[0];
        const bool tie = space.strongest.size() > 1;
        if (tracking_ && (!tie || !roams_)) {
            slack_.grant(here.node, lead);
        }
        const node_id label = tie ? tie_.choose(here, space.strongest, space.tie_space) : first;
        if (label != here.label) {
            ++space.moves;
            space.ties += static_cast<std::uint64_t>(tie);
            tie_.moved(here, label, space.tie_space);
            if (tracking_) {
                unsettle_neighbours(here, label, shared);
            }
            if (charge_) {
                drift_ += charge_->move(here.node, here.label, label);
            }
        }
        return label;
    }

    /// A neighbour's lead shrinks as a rival gains a vote, and twice if its own label loses it.
    void unsettle_neighbours(const neighbourhood& here, node_id to, bool shared) {
        for_each_vote(*graph_, here, [&](node_id u, node_id label, double weight) {
            const int votes = static_cast<int>(label != to) + static_cast<int>(label == here.label);
            slack_.spend(u, votes * weight, shared);
        });
    }

    /// Under the guard, the volumes that have moved may unsettle nodes far away.
    void spend_drift() {
        const double drift = std::min(std::exchange(drift_, 0), 1.0);
        parallel_for(run_->team(), kith::node_count(*graph_),
                     [&](node_id v) { slack_.spend(v, 2 * drift * volume_of(*graph_, v)); });
    }

    bool all_hold_best() {
        for (node_id v = 0; v < labels_.size(); ++v) {
            if (workspace& space = scratch_[0]; slack_.is_due(v)) {
                count_votes(around(v), space);
                if (!space.strongest.empty() &&
                    std::ranges::count(space.strongest, labels_[v]) == 0) {
                    return false;
                }
            }
        }
        return true;
    }

    const G* graph_;
    Order order_;
    Tie tie_;
    const run_context* run_;
    buffer<node_id> labels_;
    slack slack_;
    per_worker<workspace> scratch_;
    std::optional<flood_charge> charge_;
    std::vector<node_id> hidden_;
    std::vector<node_id> left_;
    std::uint64_t seed_ = 0;
    look_pace looks_;
    bool watches_ = false;
    bool flooded_ = false;
    bool roams_ = false;
    bool tracking_ = false; // nearly all nodes move in the first sweep, so all stay due
    double drift_ = 0;      // the share of the volume that has moved since it was last spent
};

/// Runs from the labels `start`, and again under the guard if that is called for.
template <class G, class Order, class Tie>
propagation_result propagate_in_place(const G& g, std::span<const node_id> start,
                                      const Order& order, const Tie& tie, flood_guard guard,
                                      std::uint64_t seed, std::uint64_t max_iterations,
                                      const run_context& run) {
    return with_guard(
        guard,
        [&](bool guarded) {
            return in_place_propagation(g, start, order, tie, run)
                .run(seed, max_iterations, guard, guarded, usual_batch(kith::node_count(g)));
        },
        [&](const propagation_result& found) {
            return modularity_of(g, found.partition, run.team());
        });
}

} // namespace kith::detail
