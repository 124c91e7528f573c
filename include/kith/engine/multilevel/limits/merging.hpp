// Merges communities where that loses least, to meet a smallest size or a number of communities.
// A merge never passes the largest size, or joins two communities that have fixed nodes.
#pragma once

#include <kith/detail/run_context.hpp>
#include <kith/engine/multilevel/level.hpp>
#include <kith/engine/multilevel/limits/candidate_move.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace kith::detail {

KITH_DETAIL_IF_USED
class community_merger {
public:
    /// The level's limits must have sizes.
    KITH_DETAIL_DRIVER community_merger(const level& nodes, const partition& p, double resolution,
                                        const run_context& run)
        : nodes_(&nodes), run_(&run), team_(&run.team()), resolution_(resolution), partition_(p),
          top_(coarsened(nodes, p)) {}

    [[nodiscard]] const partition& result() const { return partition_; }

    /// A community that has no positive link to one with room stays small.
    void grow_to(node_id min_size) {
        while (min_size != 0 && merge_round(none, min_size)) {
        }
    }

    /// Merges linked communities, a few at a time, until there are k or none can merge.
    void shrink_to(community_id k) {
        while (partition_.community_count() > k &&
               merge_round(divide_up(partition_.community_count() - k, 4), none)) {
        }
    }

    /// Where the largest size keeps linked communities apart: keeps the k largest, those with fixed
    /// nodes first, and deals the nodes of the others out to the first with room, if any has.
    KITH_DETAIL_DRIVER void deal_out_to(community_id k) {
        buffer<node_id> sizes = top_.limits.sizes;
        buffer<candidate_move> order(sizes.size());
        for (community_id c = 0; c < sizes.size(); ++c) {
            order[c] = {c, c, sizes[c] + (top_.limits.is_fixed(c) ? double{none} : 0)};
        }
        order = best_first(std::move(order));
        buffer<std::uint8_t> stays(order.size(), 0);
        for (community_id i = 0; i < k; ++i) {
            stays[order[i].from] = 1;
        }
        buffer<node_id> labels = copied(*team_, partition_.labels());
        std::size_t open = 0;
        const auto first_with_room = [&](node_id size) {
            std::size_t i = open;
            while (i < k && sizes[order[i].from] + size > top_.limits.max_size) {
                ++i;
            }
            return i;
        };
        for (node_id v = 0; v < labels.size(); ++v) {
            const node_id size = nodes_->limits.sizes[v];
            open = first_with_room(1);
            if (const std::size_t i = stays[labels[v]] == 0 ? first_with_room(size) : k; i < k) {
                sizes[labels[v] = order[i].from] += size;
            }
        }
        partition_ = numbered(labels, order.size(), *team_);
    }

private:
    [[nodiscard]] level coarsened(const level& nodes, const partition& p) const {
        return nodes.coarsened(p, group_by_label(p.labels(), p.community_count(), *team_), *team_);
    }

    [[nodiscard]] candidate_move best_merge(community_id c, node_id min_size) const {
        const node_limits& limits = top_.limits;
        candidate_move best{c, none, 0};
        if (limits.sizes[c] >= min_size) {
            return best;
        }
        kith::for_each_arc(top_.graph, c, [&](community_id d, double weight) {
            const double gain =
                candidate_move::rounded(top_.objective->gain(c, d, weight, resolution_));
            if ((weight > 0 || min_size == none) &&
                limits.sizes[c] + limits.sizes[d] <= limits.max_size &&
                !(limits.is_fixed(c) && limits.is_fixed(d)) &&
                (best.to == none || gain > best.gain || (gain == best.gain && d < best.to))) {
                best = {c, d, gain};
            }
        });
        return best;
    }

    /// Takes up to `most` of the best candidates of the communities below `min_size`. One that has
    /// merged has no candidate until the next round. Returns whether it took any.
    KITH_DETAIL_DRIVER bool merge_round(std::size_t most, node_id min_size) {
        const community_id count = partition_.community_count();
        buffer<candidate_move> candidates = best_first(tabulate_rows(
            top_.graph, *team_, [&](community_id c) { return best_merge(c, min_size); }));
        if (candidates.empty() || run_->cancelled()) {
            return false;
        }
        candidates.resize(std::min(most, candidates.size()));
        buffer<community_id> into = identity(count);
        buffer<std::uint8_t> changed(count, 0);
        node_limits joined = top_.limits;
        buffer<node_id> suitors(count, 0);
        std::ranges::for_each(candidates, [&](const candidate_move& m) { ++suitors[m.to]; });
        for (auto [from, to, gain] : candidates) {
            // A community that many would join stays, or a star would lose one leaf a round.
            if (changed[from] == 0 && changed[to] == 0 && suitors[from] > suitors[to]) {
                std::swap(from, to);
            }
            if (changed[from] == 0 && into[to] == to &&
                joined.sizes[from] + joined.sizes[to] <= joined.max_size &&
                !(joined.is_fixed(from) && joined.is_fixed(to))) {
                into[from] = to;
                joined.sizes[to] += joined.sizes[from];
                if (joined.is_fixed(from)) {
                    joined.fixed[to] = 1;
                }
                changed[from] = changed[to] = 1;
            }
        }
        const partition merged = numbered(into, count, *team_);
        partition_ = composed(partition_, merged, *team_);
        top_ = coarsened(top_, merged);
        run_->report("merge", ++rounds_);
        return true;
    }

    const level* nodes_;
    const run_context* run_;
    thread_team* team_;
    double resolution_;
    partition partition_;
    level top_;
    std::uint64_t rounds_ = 0;
};

} // namespace kith::detail
