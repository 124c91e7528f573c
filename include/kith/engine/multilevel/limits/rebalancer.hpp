// Lets communities that are too small take nodes from larger ones. Merging them would leave fewer
// communities than there is room for.
#pragma once

#include <kith/engine/multilevel/level.hpp>
#include <kith/engine/multilevel/limits/candidate_move.hpp>

#include <algorithm>
#include <cstddef>
#include <span>

namespace kith::detail {

KITH_DETAIL_IF_USED
class rebalancer {
public:
    /// The level is that of the graph's own nodes.
    rebalancer(const level& base, node_id min_size, double resolution, thread_team& team)
        : base_(&base), min_size_(min_size), resolution_(resolution), team_(&team) {}

    /// Labels that may no longer be connected. A community stays small if no neighbour has a node
    /// to spare.
    KITH_DETAIL_DRIVER buffer<node_id> grown(const partition& p) {
        labels_ = copied(*team_, p.labels());
        sizes_ = base_->limits.sizes_of(p);
        for (int round = 0; round < most_rounds && take(candidates()); ++round) {
        }
        return std::move(labels_);
    }

private:
    static constexpr int most_rounds = 64;
    /// A round fills one in this many of the places, so that the next sees the new borders.
    static constexpr node_id places_a_move = 4;

    [[nodiscard]] bool has_spare(node_id v) const {
        return sizes_[labels_[v]] - base_->limits.sizes[v] >= min_size_ &&
               !base_->limits.is_fixed(v);
    }

    [[nodiscard]] buffer<candidate_move> candidates() const {
        const graph_view& g = base_->graph;
        const auto rule = base_->objective->rule(
            g, *base_->objective, {&g, labels_, sizes_.size(), sizes_.size(), resolution_}, false,
            *team_);
        return best_first(tabulate_rows(g, *team_, [&](node_id v) {
            return has_spare(v) ? candidate_of(v, *rule) : candidate_move{v, none, 0};
        }));
    }

    /// To the small community on v's heaviest edge, the first of equals.
    [[nodiscard]] candidate_move candidate_of(node_id v, const scoring_rule& rule) const {
        candidate_move heaviest{v, none, 0};
        for_each_link(base_->graph, v, [&](node_id u, double weight) {
            if (const node_id label = labels_[u];
                sizes_[label] < min_size_ &&
                (weight > heaviest.gain || (weight == heaviest.gain && label < heaviest.to))) {
                heaviest = {v, label, weight};
            }
        });
        if (heaviest.to == none) {
            return heaviest;
        }
        // The move gains what the way back would lose, and that is a move that has been made.
        node_move back{v, heaviest.to, {labels_[v]}};
        for_each_link(base_->graph, v, [&](node_id u, double weight) {
            back.to.link_to += labels_[u] == labels_[v] ? weight : 0;
            back.to.link_from += labels_[u] == heaviest.to ? weight : 0;
        });
        double loss = 0;
        rule.weigh({&back, 1}, &loss);
        return {v, heaviest.to, candidate_move::rounded(-loss)};
    }

    /// Returns whether any node moved.
    bool take(std::span<const candidate_move> candidates) {
        buffer<node_id> places(sizes_.size());
        for (std::size_t c = 0; c < places.size(); ++c) {
            places[c] = static_cast<node_id>(
                divide_up(min_size_ - std::min(sizes_[c], min_size_), places_a_move));
        }
        bool any = false;
        for (const auto& [v, to, gain] : candidates) {
            const node_id size = base_->limits.sizes[v];
            if (places[to] != 0 && has_spare(v) && sizes_[to] + size <= base_->limits.max_size) {
                places[to] -= std::min(size, places[to]);
                sizes_[labels_[v]] -= size;
                sizes_[labels_[v] = to] += size;
                any = true;
            }
        }
        return any;
    }

    const level* base_;
    node_id min_size_;
    double resolution_;
    thread_team* team_;
    buffer<node_id> labels_;
    buffer<node_id> sizes_;
};

} // namespace kith::detail
