// The one loop under the classic and stable forms of label propagation: visit the nodes in some
// order, and give each, in place, a label with the most weight among its neighbours.
#pragma once

#include <kith/analysis/components.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/engine/voting/active_set.hpp>
#include <kith/engine/voting/gather.hpp>
#include <kith/engine/voting/label_weights.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith {

struct propagation_options {
    std::uint64_t max_iterations = 1000;
    std::uint64_t seed = 0;
    unsigned threads = 0; ///< the sweeps go node by node; only the work between them is shared
    std::stop_token stop{};
    progress_callback progress{};
};

struct propagation_result : run_report {
    kith::partition partition;
    std::uint64_t ties = 0; ///< how often the tie rule had to choose a node's new label
};

namespace detail {

/// An order of visits. The nodes of a wave share no edge, so they may be visited at once.
struct schedule {
    buffer<node_id> nodes;
    std::vector<std::size_t> wave_ends; // empty: one by one
};

/// Regroups an order into waves, each node after all its neighbours that came before it. The
/// outcome of a sweep stays exactly the same.
template <class G>
schedule in_waves(const G& g, std::span<const node_id> order) {
    buffer<node_id> wave(order.size(), 0); // from 1; 0 until the node's turn
    node_id waves = 0;
    for (std::size_t i = 0; i < order.size(); ++i) {
        prefetch_ahead(g, order, i);
        node_id latest = 0;
        kith::for_each_arc(g, order[i],
                           [&](node_id u, double) { latest = std::max(latest, wave[u]); });
        wave[order[i]] = latest + 1;
        waves = std::max(waves, latest + 1);
    }
    const auto grouped = group_by_label(wave, std::size_t{waves} + 1);
    schedule plan{{grouped.items().begin(), grouped.items().end()}, {}};
    for (std::size_t w = 1; w <= waves; ++w) {
        plan.wave_ends.push_back(grouped.start(w) + grouped[w].size());
    }
    return plan;
}

/// Order supplies next(labels, seed), the schedule of a sweep. Tie supplies:
///   scratch                       per-thread working space
///   choose(neighbourhood, tied, scratch)  one of the tied labels; it may use up the list
///   moved(neighbourhood, label)           called after each move
///   roams(sweep)               whether a node may leave a best label for another by chance
template <class G, class Order, class Tie>
class in_place_propagation {
public:
    in_place_propagation(const G& g, std::span<const node_id> start, Order order, Tie tie,
                         const run_context& run)
        : graph_(&g), order_(std::move(order)), tie_(std::move(tie)), run_(&run),
          labels_(start.begin(), start.end()), active_(kith::node_count(g), active_set::active),
          scratch_(run.team()) {}

    propagation_result run(std::uint64_t seed, std::uint64_t max_iterations) {
        propagation_result result;
        for (bool settled = false; !settled && run_->may_continue(result, max_iterations);) {
            roams_ = tie_.roams(result.iterations);
            seed_ = subseed(seed, result.iterations);
            const std::size_t moves = sweep(order_.next(labels_, seed_));
            settled = (moves == 0 || (roams_ && all_hold_best())) && !run_->cancelled();
            run_->report("sweep", ++result.iterations);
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
        counters count;
        typename Tie::scratch tie_space;
        std::vector<node_id> strongest;
        std::vector<node_id> visits;
        std::size_t moves = 0;
        std::uint64_t ties = 0;
    };

    std::size_t sweep(const schedule& plan) {
        constexpr std::size_t grain = 128;
        const std::span<const node_id> nodes = plan.nodes;
        if (plan.wave_ends.empty()) {
            visit_all(nodes, scratch_[0]);
        }
        std::size_t start = 0;
        for (const std::size_t end : plan.wave_ends) {
            parallel_ranges(
                run_->team(), end - start, grain,
                [&](std::size_t first, std::size_t last, unsigned worker) {
                    workspace& space = scratch_[worker];
                    space.visits.assign(nodes.data() + start + first, nodes.data() + start + last);
                    std::erase_if(space.visits, [&](node_id v) { return !active_.contains(v); });
                    visit_all(space.visits, space);
                });
            start = end;
        }
        std::size_t moves = 0;
        for (unsigned worker = 0; worker < scratch_.size(); ++worker) {
            moves += std::exchange(scratch_[worker].moves, 0);
        }
        return moves;
    }

    void visit_all(std::span<const node_id> nodes, workspace& space) {
        for (std::size_t i = 0; i < nodes.size() && (i % 4096 != 0 || !run_->cancelled()); ++i) {
            prefetch_ahead(*graph_, nodes, i);
            if (active_.contains(nodes[i])) {
                visit(nodes[i], space);
            }
        }
    }

    neighbourhood count_votes(node_id v, workspace& space) const {
        const neighbourhood here{v, labels_[v], space.around.gather(*graph_, v, labels_),
                                 subseed(seed_, v)};
        find_strongest(*graph_, here, space.count, space.strongest);
        return here;
    }

    void visit(node_id v, workspace& space) {
        const neighbourhood here = count_votes(v, space);
        const node_id first = space.strongest.empty() ? here.label : space.strongest[0];
        const bool tie = space.strongest.size() > 1;
        if (!tie || !roams_) {
            active_.deactivate(v);
        }
        const node_id label = tie ? tie_.choose(here, space.strongest, space.tie_space) : first;
        if (label == here.label) {
            return;
        }
        labels_[v] = label;
        ++space.moves;
        space.ties += static_cast<std::uint64_t>(tie);
        tie_.moved(here, label);
        active_.activate_neighbours(*graph_, v);
    }

    bool all_hold_best() {
        for (node_id v = 0; v < labels_.size(); ++v) {
            if (workspace& space = scratch_[0]; active_.contains(v)) {
                const neighbourhood here = count_votes(v, space);
                if (!space.strongest.empty() &&
                    std::ranges::count(space.strongest, here.label) == 0) {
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
    active_set active_;
    per_worker<workspace> scratch_;
    std::uint64_t seed_ = 0;
    bool roams_ = false;
};

} // namespace detail
} // namespace kith
