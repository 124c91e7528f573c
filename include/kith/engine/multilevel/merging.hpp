// Merges communities where that loses least, to meet a smallest size or a number of communities.
// A merge never passes the largest size, or joins two communities that have fixed nodes.
#pragma once

#include <kith/community/numbering.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/multilevel/level_stack.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace kith::detail {

template <class Graph>
class community_merger {
public:
    /// `volumes` must have sizes.
    template <class G>
    community_merger(const G& g, const node_volumes& volumes, const partition& p, double resolution,
                     thread_team& team)
        : team_(&team), price_(resolution * volumes.total_weight), partition_(p),
          top_(level_of(g, volumes, p)) {}

    [[nodiscard]] const partition& result() const { return partition_; }

    /// A community that has no positive link to one with room stays small.
    void grow_to(node_id min_size) {
        while (merge_round(none, [&](community_id c, double weight) {
            return top_.volumes.sizes[c] < min_size && weight > 0;
        })) {
        }
    }

    /// Merges linked communities, a few at a time, until there are k or none can merge.
    void shrink_to(community_id k) {
        while (partition_.community_count() > k &&
               merge_round(divide_up(partition_.community_count() - k, 4),
                           [](community_id, double) { return true; })) {
        }
    }

    /// Where the largest size keeps linked communities apart: keeps the k largest, those with fixed
    /// nodes first, and deals the nodes of the others out to the first with room.
    void deal_out_to(community_id k) {
        const node_volumes& own = top_.volumes;
        buffer<community_id> order = identity(own.sizes.size());
        std::ranges::sort(
            order, {}, [&](community_id c) { return std::tuple(!is_pinned(c), -own.sizes[c], c); });
        std::vector<bool> stays(order.size());
        std::ranges::for_each(std::span(order).first(k), [&](community_id c) { stays[c] = true; });
        buffer<volume_units> sizes = own.sizes;
        buffer<node_id> labels(partition_.labels().begin(), partition_.labels().end());
        std::size_t open = 0;
        for (node_id& label : labels) {
            while (!stays[label] && sizes[order[open]] >= own.max_size) {
                ++open;
            }
            if (!stays[label]) {
                ++sizes[label = order[open]];
            }
        }
        partition_ = numbered(labels, order.size(), *team_);
    }

private:
    struct offer {
        community_id from = none;
        community_id to = none;
        double gain = 0;
    };

    template <class G>
    coarse_level<Graph> level_of(const G& g, const node_volumes& volumes,
                                 const partition& p) const {
        const auto members = group_by_label(p.labels(), p.community_count(), *team_);
        return {Graph(g, p.labels(), members, *team_), summed(volumes, members, *team_)};
    }

    [[nodiscard]] bool is_pinned(community_id c) const {
        return !top_.volumes.pinned.empty() && top_.volumes.pinned[c] != 0;
    }

    template <class Wanted>
    [[nodiscard]] offer best_offer(community_id c, const Wanted& wanted) const {
        const node_volumes& v = top_.volumes;
        offer best{c};
        kith::for_each_arc(top_.graph, c, [&](community_id d, double weight) {
            const double expected =
                (v.factor * as_share(v.of[c]) * as_share(v.of[d])) -
                (v.second_factor * as_share(v.second_of(c)) * as_share(v.second_of(d)));
            const double gain = snapped(
                std::clamp(weight - (expected == 0 ? 0 : price_ * expected), -1e300, 1e300));
            if (wanted(c, weight) && v.sizes[c] + v.sizes[d] <= v.max_size &&
                !(is_pinned(c) && is_pinned(d)) &&
                (best.to == none || std::pair(gain, best.to) > std::pair(best.gain, d))) {
                best = {c, d, gain};
            }
        });
        return best;
    }

    /// Takes up to `most` of the best offers. A community that has merged makes no offer until the
    /// next round. Returns whether there were any.
    template <class Wanted>
    bool merge_round(std::size_t most, const Wanted& wanted) {
        const community_id count = partition_.community_count();
        buffer<offer> offers = tabulate_rows(top_.graph, *team_,
                                             [&](community_id c) { return best_offer(c, wanted); });
        std::erase_if(offers, [](const offer& o) { return o.to == none; });
        std::ranges::sort(offers, {}, [](const offer& o) { return std::pair(-o.gain, o.from); });
        buffer<community_id> into = identity(count);
        std::vector<bool> changed(count);
        node_volumes& v = top_.volumes;
        buffer<volume_units> sizes = v.sizes;
        std::vector<bool> pinned(count);
        for (const auto& [from, to, gain] :
             std::span(offers).first(std::min(most, offers.size()))) {
            const bool clash = is_pinned(from) && pinned[to];
            if (!changed[from] && into[to] == to && sizes[from] + sizes[to] <= v.max_size &&
                !clash) {
                into[from] = to;
                sizes[to] += sizes[from];
                pinned[to] = pinned[to] || is_pinned(from);
                changed[from] = changed[to] = true;
            }
        }
        if (!offers.empty()) {
            const partition merged = numbered(into, count, *team_);
            partition_ = composed(partition_, merged, *team_);
            top_ = level_of(top_.graph, v, merged);
        }
        return !offers.empty();
    }

    thread_team* team_;
    double price_;
    partition partition_;
    coarse_level<Graph> top_;
};

template <class G>
community_merger(const G&, const node_volumes&, const partition&, double, thread_team&)
    -> community_merger<coarse_graph<G>>;

} // namespace kith::detail
