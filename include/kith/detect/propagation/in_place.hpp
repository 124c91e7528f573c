// The one loop under the classic and stable forms of label propagation: visit the nodes in some
// order, and give each, in place, a label with the most weight among its neighbours.
#pragma once

#include <kith/analysis/components.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detect/moving/gather.hpp>
#include <kith/detect/moving/rules.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith {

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
///   choose(voter, tied, scratch)  one of the tied labels; it may use up the list
///   moved(voter, label)           called after each move
///   restless(sweep)               whether a node may leave a best label for another by chance
template <class G, class Order, class Tie>
class in_place_propagation {
public:
    in_place_propagation(const G& g, std::span<const node_id> start, Order& order, Tie& tie,
                         const run_context& run)
        : graph_(&g), order_(&order), tie_(&tie), run_(&run), labels_(start.begin(), start.end()),
          awake_(start.size(), state::awake), desks_(run.crew()) {}

    propagation_result run(std::uint64_t seed, std::uint64_t max_iterations) {
        propagation_result result;
        for (bool settled = false; !settled && run_->may_continue(result, max_iterations);) {
            restless_ = tie_->restless(result.iterations);
            seed_ = subseed(seed, result.iterations);
            const std::size_t moves = sweep(order_->next(labels_, seed_));
            settled = (moves == 0 || (restless_ && all_hold_best())) && !run_->cancelled();
            run_->report("sweep", ++result.iterations);
        }
        for (unsigned worker = 0; worker < desks_.size(); ++worker) {
            result.ties += desks_[worker].ties;
        }
        result.partition = connected_communities(*graph_, labels_, run_->crew());
        return result;
    }

private:
    enum class state : std::uint8_t { asleep, awake };

    struct desk {
        ballot_box box;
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
            visit_all(nodes, desks_[0]);
        }
        std::size_t start = 0;
        for (const std::size_t end : plan.wave_ends) {
            parallel_ranges(
                run_->crew(), end - start, grain,
                [&](std::size_t first, std::size_t last, unsigned worker) {
                    desk& d = desks_[worker];
                    d.visits.assign(nodes.data() + start + first, nodes.data() + start + last);
                    std::erase_if(d.visits, [&](node_id v) { return awake_[v] == state::asleep; });
                    visit_all(d.visits, d);
                });
            start = end;
        }
        std::size_t moves = 0;
        for (unsigned worker = 0; worker < desks_.size(); ++worker) {
            moves += std::exchange(desks_[worker].moves, 0);
        }
        return moves;
    }

    void visit_all(std::span<const node_id> nodes, desk& d) {
        for (std::size_t i = 0; i < nodes.size() && (i % 4096 != 0 || !run_->cancelled()); ++i) {
            prefetch_ahead(*graph_, nodes, i);
            if (awake_[nodes[i]] == state::awake) {
                visit(nodes[i], d);
            }
        }
    }

    voter poll(node_id v, desk& d) const {
        const voter who{v, labels_[v], d.box.gather(*graph_, v, labels_), subseed(seed_, v)};
        find_strongest(*graph_, who, d.count, d.strongest);
        return who;
    }

    void visit(node_id v, desk& d) {
        const voter who = poll(v, d);
        const node_id first = d.strongest.empty() ? who.label : d.strongest[0];
        const bool tie = d.strongest.size() > 1;
        awake_[v] = tie && restless_ ? state::awake : state::asleep;
        const node_id label = tie ? tie_->choose(who, d.strongest, d.tie_space) : first;
        if (label == who.label) {
            return;
        }
        labels_[v] = label;
        ++d.moves;
        d.ties += static_cast<std::uint64_t>(tie);
        tie_->moved(who, label);
        kith::for_each_arc(*graph_, v, [awake = awake_.data()](node_id u, double) {
            store_relaxed(awake[u], state::awake);
        });
    }

    bool all_hold_best() {
        for (node_id v = 0; v < awake_.size(); ++v) {
            if (desk& d = desks_[0]; awake_[v] == state::awake) {
                const voter who = poll(v, d);
                if (!d.strongest.empty() && std::ranges::count(d.strongest, who.label) == 0) {
                    return false;
                }
            }
        }
        return true;
    }

    const G* graph_;
    Order* order_;
    Tie* tie_;
    const run_context* run_;
    buffer<node_id> labels_;
    buffer<state> awake_;
    per_worker<desk> desks_;
    std::uint64_t seed_ = 0;
    bool restless_ = false;
};

} // namespace detail
} // namespace kith
