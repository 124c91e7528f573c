// Adds up the labels around a node by the weights of their arcs.
#pragma once

#include <kith/detail/tolerance.hpp>
#include <kith/engine/flood_guard.hpp>
#include <kith/engine/voting/vote_counter.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <limits>
#include <vector>

namespace kith::detail {

struct counters {
    vote_counter votes;
    label_counter weights;
};

/// Calls visit(neighbour, label, weight) for each neighbour but the node itself.
template <class G, class Visit>
KITH_DETAIL_INLINE void for_each_vote(const G& g, const neighbourhood& here, const Visit& visit) {
    const node_id* vote = here.around.data();
    kith::for_each_arc(g, here.node, [&](node_id u, double weight) {
        if (const node_id label = *vote++; label != none) {
            visit(u, label, weight);
        }
    });
}

/// Adds up a node's votes by the weights of their arcs, and returns their total.
template <class G>
double weigh_labels(const G& g, const neighbourhood& here, label_counter& counter) {
    counter.reset(here.around.size() + 1);
    double total = 0;
    for_each_vote(g, here, [&](node_id, node_id label, double weight) {
        counter.add(label, weight);
        total += weight;
    });
    return total;
}

/// Lists the labels with the most weight less the guard's charge, among those voted for and the
/// node's own.
template <class G>
void find_strongest_guarded(const G& g, const neighbourhood& here, const flood_charge& charge,
                            label_counter& counter, std::vector<node_id>& strongest) {
    const double degree = volume_of(g, here.node);
    const double scale = underflow_guard(degree);
    weigh_labels(g, here, counter);
    counter.add(here.label, 0);
    const auto score = [&](node_id label, double weight) {
        return (weight * scale) - (degree * scale *
                                   (label == here.label ? charge.share_without(here.node, label)
                                                        : charge.share(label)));
    };
    double top = std::numeric_limits<double>::lowest();
    vote_counter::for_each_total(
        counter, [&](node_id label, double weight) { top = std::max(top, score(label, weight)); });
    strongest.clear();
    vote_counter::for_each_total(counter, [&](node_id label, double weight) {
        if (!clearly_above(top, score(label, weight), degree * scale)) {
            strongest.push_back(label);
        }
    });
}

/// Lists the labels with the most weight among a node's votes.
template <class G>
void find_strongest(const G& g, const neighbourhood& here, counters& count,
                    std::vector<node_id>& strongest) {
    strongest.clear();
    if (kith::is_weighted(g)) {
        weigh_labels(g, here, count.weights);
        double top = 0;
        vote_counter::for_each_total(count.weights,
                                     [&](node_id, double weight) { top = std::max(top, weight); });
        vote_counter::for_each_total(count.weights, [&](node_id label, double weight) {
            if (tied(weight, top)) {
                strongest.push_back(label);
            }
        });
    } else if (2 * vote_counter::votes_for(here.around, here.label) > here.around.size()) {
        strongest.push_back(here.label);
    } else {
        const auto leaders = count.votes.leaders(here.around, here.around.size());
        strongest.resize(leaders.size());
        std::ranges::transform(leaders, strongest.begin(), &label_votes::label);
    }
}

} // namespace kith::detail
