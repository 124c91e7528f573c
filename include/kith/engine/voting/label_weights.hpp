// Adds up the labels around a node by the weights of their arcs.
#pragma once

#include <kith/detail/label_sums.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/flood_guard.hpp>
#include <kith/engine/voting/rating_map.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

namespace kith::detail {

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

/// Adds up a node's votes by the weights of their arcs, times `scale`.
template <class G>
KITH_DETAIL_INLINE std::span<weighed_label> weigh_labels(const G& g, const neighbourhood& here,
                                                         double scale, label_sums& sums) {
    if (!kith::is_weighted(g)) {
        return sums.count(here.around, kith::node_count(g));
    }
    label_sums::adder add = sums.start(here.around.size(), kith::node_count(g));
    for_each_vote(g, here, [&](node_id, node_id label, double w) { add(label, w * scale); });
    return add.finish();
}

struct leading_pair {
    node_id label = none; // the first with the top score
    double top = std::numeric_limits<double>::lowest();
    double second = std::numeric_limits<double>::lowest();
};

inline leading_pair two_highest(std::span<const weighed_label> scores) {
    leading_pair lead;
    for (const weighed_label& score : scores) {
        const node_id wins = 0U - static_cast<node_id>(score.votes > lead.top);
        const double lower = score.votes < lead.top ? score.votes : lead.top;
        lead.label ^= (lead.label ^ score.label) & wins;
        lead.second = lower > lead.second ? lower : lead.second;
        lead.top = lead.top > score.votes ? lead.top : score.votes;
    }
    return lead;
}

inline void list_within(std::span<const weighed_label> scores, double top, double margin,
                        std::vector<node_id>& labels) {
    labels.resize(scores.size());
    std::size_t count = 0;
    for (const weighed_label& score : scores) {
        labels[count] = score.label;
        count += static_cast<std::size_t>(top - score.votes <= margin);
    }
    labels.resize(count);
}

/// Lists the labels whose scores come within `margin` of the highest. Returns by how much that
/// clearly leads every other, and leads 0, the most that a label without votes can score.
inline double list_highest(std::span<const weighed_label> scores, const leading_pair& lead,
                           double margin, std::vector<node_id>& highest) {
    if (lead.top - lead.second > margin) {
        highest.assign(1, lead.label);
        return lead.top - std::max(lead.second, 0.0) - (2 * margin);
    }
    list_within(scores, lead.top, margin, highest);
    return 0;
}

/// Lists the labels with the most weight less the guard's charge, among those voted for and the
/// node's own. Returns a weight by which the first of them leads every other label, or 0.
template <class G>
KITH_DETAIL_KERNEL double find_strongest_guarded(const G& g, const neighbourhood& here,
                                                 const flood_charge& charge, rating_map& count,
                                                 std::vector<node_id>& strongest) {
    const double scale = kith::is_weighted(g) ? underflow_guard(volume_of(g, here.node)) : 1;
    const double degree = volume_of(g, here.node) * scale;
    const double own_charge = degree * charge.share_without(here.node, here.label);
    const double margin = tolerance * degree;
    // What the own label would lead by if all the other votes were for one that is not charged.
    const auto least_lead = [&](double own) {
        return own - own_charge - (degree - own) - (2 * margin);
    };
    if (!kith::is_weighted(g)) {
        const auto own = static_cast<double>(votes_for(here.around, here.label));
        if (least_lead(own) > 0) {
            strongest.assign(1, here.label);
            return least_lead(own);
        }
    }
    const auto totals = weigh_labels(g, here, scale, count.sums());
    std::size_t own = totals.size();
    for (std::size_t i = 0; i < totals.size(); ++i) {
        own = totals[i].label == here.label ? i : own;
    }
    const std::span scores(totals.data(), std::max(totals.size(), own + 1));
    const double own_votes = own < totals.size() ? totals[own].votes : 0;
    if (least_lead(own_votes) > 0) { // as above, so that weights of 1 change nothing
        strongest.assign(1, here.label);
        return least_lead(own_votes) / scale;
    }
    for (weighed_label& total : totals) {
        total.votes -= degree * charge.share(total.label);
    }
    scores[own] = {.label = here.label, .votes = own_votes - own_charge};
    return list_highest(scores, two_highest(scores), margin, strongest) / scale;
}

/// The same without a charge, among the labels voted for.
template <class G>
double find_strongest(const G& g, const neighbourhood& here, rating_map& count,
                      std::vector<node_id>& strongest) {
    if (kith::is_weighted(g)) {
        const auto totals = weigh_labels(g, here, 1, count.sums());
        const leading_pair lead = two_highest(totals);
        return list_highest(totals, lead, tolerance * std::abs(lead.top), strongest);
    }
    const auto majority = [&](std::size_t votes) {
        return static_cast<double>(2 * votes) - static_cast<double>(here.around.size());
    };
    if (const double lead = majority(votes_for(here.around, here.label)); lead > 0) {
        strongest.assign(1, here.label);
        return lead;
    }
    const auto leaders = count.leaders(here.around, here.around.size());
    strongest.resize(leaders.size());
    std::ranges::transform(leaders, strongest.begin(), &label_votes::label);
    return leaders.size() == 1 ? std::max(majority(leaders[0].votes), 1.0) : 0;
}

} // namespace kith::detail
