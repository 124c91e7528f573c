// The community around some nodes.
//
// Greedy growth stalls in a large, sparse group, whose first members look like a tree. So this
// search first adds whichever node has the most links to the group, the nearest of equals, even if
// the fitness falls. Two links seldom come by chance, so the group's own nodes soon take over.
#pragma once

#include <kith/engine/local/group.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <queue>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class local_search {
public:
    local_search(const graph_view& g, double alpha, const run_context& run)
        : graph_(g), alpha_(alpha), run_(&run), group_(g, alpha) {}

    /// `seeds` are distinct and in rising order, as the result is. A seed that the others leave
    /// behind brings a community of its own.
    KITH_DETAIL_DRIVER std::vector<node_id> around(std::span<const node_id> seeds, node_id most) {
        std::vector<node_id> members = best_try(seeds, most);
        for (std::size_t i = 0; seeds.size() > 1 && i < seeds.size(); ++i) {
            const auto room = static_cast<node_id>(most - members.size());
            if (room != 0 && share_within(members, seeds.subspan(i, 1)) < at_home) {
                const std::vector<node_id> own = best_try(seeds.subspan(i, 1), room + 1);
                members.insert(members.end(), own.begin(), own.end());
                std::sort(members.begin(), members.end());
                members.erase(std::unique(members.begin(), members.end()), members.end());
            }
        }
        return members;
    }

    /// A group of just these members.
    const growing_group<if_used>& group_of(std::span<const node_id> members) {
        start_from(members);
        note_visits();
        return group_;
    }

    [[nodiscard]] node_id visited() const { return visited_.size(); }

private:
    /// The share of the seeds' weight that shows a group to be theirs.
    static constexpr double at_home = 0.4;

    /// A dense group next door may capture the growth. It is then barred from the next try.
    std::vector<node_id> best_try(std::span<const node_id> seeds, node_id most) {
        constexpr int most_tries = 3;
        std::vector<node_id> barred;
        std::vector<node_id> best;
        double best_share = -1;
        for (int i = 0; i < most_tries && best_share < at_home; ++i) {
            start_from(seeds);
            std::ranges::for_each(barred, [&](node_id v) { group_.hold(group_.slot_of(v)); });
            grow(most);
            group_.climb(
                static_cast<node_id>(std::min<std::uint64_t>(most, 2 * (group_.size() + 1ULL))),
                *run_);
            note_visits();
            std::vector<node_id> members = group_.members();
            barred.insert(barred.end(), members.begin(), members.end());
            if (const double share = share_within(members, seeds);
                clearly_above(share, best_share)) {
                best = std::move(members);
                best_share = share;
            }
        }
        return best;
    }

    void start_from(std::span<const node_id> seeds) {
        group_.clear();
        for (const node_id v : seeds) {
            const node_id slot = group_.slot_of(v);
            group_.toggle(slot);
            group_.hold(slot);
        }
    }

    /// Ends at the first group that keeps most of its weight inside, and that the next node would
    /// not improve. Failing that, it looks twice as far as the best so far, and returns to that.
    void grow(node_id most) {
        constexpr std::size_t least_horizon =
            200;                              // a group of 1,000 takes about 100 to show itself
        constexpr double size_penalty = 0.05; // so that two groups together do not win
        const double unit = group_.volume() / std::max<double>(arcs_of_members(), 1);
        std::priority_queue<std::uint64_t> queue;
        const auto offer = [&](node_id slot) {
            if (const auto& e = group_.entries()[slot]; !e.member && !e.held) {
                // Light edges count for less, but a heavy one for no more than a link.
                const double links =
                    std::min<double>(e.ties, std::ceil(e.link / unit * (1 - tolerance)));
                queue.push((static_cast<std::uint64_t>(links) << 32U) | (none - slot));
            }
        };
        for (node_id slot = 0; slot < group_.entries().size(); ++slot) {
            if (group_.entries()[slot].ties != 0) {
                offer(slot);
            }
        }
        const double first_volume = group_.volume();
        std::vector<node_id> added;
        std::size_t best_count = 0;
        double best = 0;
        while (!run_->cancelled()) {
            while (!queue.empty() && group_.entries()[slot_in(queue.top())].member) {
                queue.pop();
            }
            const double inside = group_.inner() / group_.volume();
            const double score =
                inside * std::pow(first_volume / group_.volume(), alpha_ - 1 + size_penalty);
            const bool whole =
                queue.empty() || (clearly_above(inside, 0.5) &&
                                  !group_.gains(group_.entries()[slot_in(queue.top())]));
            if (clearly_above(score, best) ||
                (whole && alpha_ <= 1 && clearly_above(inside, 0.5))) {
                best = score;
                best_count = added.size();
            }
            if (whole || group_.size() >= most || added.size() > (2 * best_count) + least_horizon) {
                break;
            }
            added.push_back(slot_in(queue.top()));
            std::ranges::for_each(group_.toggle(added.back()), offer);
        }
        for (; added.size() > best_count; added.pop_back()) {
            group_.toggle(added.back());
        }
    }

    static node_id slot_in(std::uint64_t key) { return none - static_cast<node_id>(key); }

    [[nodiscard]] double arcs_of_members() const {
        double arcs = 0;
        std::ranges::for_each(group_.entries(), [&](const auto& e) { arcs += e.ties; });
        return arcs;
    }

    /// Of the seeds' weight to other nodes, or 1 if they have none.
    [[nodiscard]] double share_within(std::span<const node_id> members,
                                      std::span<const node_id> seeds) const {
        double inside = 0;
        double all = 0;
        for (const node_id v : seeds) {
            for_each_link(graph_, v, [&](node_id u, double weight) {
                inside += std::binary_search(members.begin(), members.end(), u) ? weight : 0;
                all += weight;
            });
        }
        return all > 0 ? snapped(inside / all) : 1;
    }

    void note_visits() {
        for (const auto& e : group_.entries()) {
            if (e.read) {
                visited_.intern(e.node);
            }
        }
    }

    graph_view graph_;
    double alpha_;
    const run_context* run_;
    growing_group<if_used> group_;
    node_slots visited_;
};

} // namespace kith::detail
