// Joins the cliques that share enough nodes, without comparing them in pairs.
//
// The cliques that hold one node are dealt out by each later node that they hold, and so on, until
// they share enough. A heap whose cliques are all in one set already needs no dealing, and in a
// real network nearly all soon are. Rare nodes come first, so that a hub seldom starts a heap.
#pragma once

#include <kith/detail/disjoint_sets.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/engine/node_steps.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

namespace kith::detail {

KITH_DETAIL_IF_USED
class clique_joiner {
public:
    /// What is left of a clique: the places [next, end) among all cliques' members.
    struct rest {
        node_id clique;
        node_id next;
        node_id end;
    };

    /// `members` has all cliques end to end, each in rising order of numbers below n.
    void join(std::span<const rest> heap, std::size_t shared, std::span<const node_id> members,
              node_id n, disjoint_sets& sets, const run_context& run) {
        members_ = members;
        sets_ = &sets;
        run_ = &run;
        counts_.resize(n, 0);
        stack_.assign(heap.begin(), heap.end());
        settle(0, heap.size(), shared);
    }

private:
    /// Joins those of stack_[first, last) whose rests have `shared` nodes in common.
    // NOLINTNEXTLINE(misc-no-recursion): as deep as `shared`
    void settle(std::size_t first, std::size_t last, std::size_t shared) {
        if (last - first < 2 || run_->cancelled()) {
            return;
        }
        const node_id root = sets_->root(stack_[first].clique);
        bool apart = false;
        for (std::size_t i = first + 1; i < last && (shared == 0 || !apart); ++i) {
            if (sets_->root(stack_[i].clique) != root) {
                apart = true;
                if (shared == 0) {
                    sets_->join(root, stack_[i].clique);
                }
            }
        }
        if (!apart || shared == 0) {
            return;
        }
        const std::size_t top = stack_.size();
        const std::size_t first_heap = ends_.size();
        deal(first, last, shared);
        for (std::size_t h = first_heap, start = top; h < ends_.size(); start = ends_[h++]) {
            settle(start, ends_[h], shared - 1);
        }
        ends_.resize(first_heap);
        stack_.resize(top);
    }

    /// Puts a heap for each next node on the stack, and its end on ends_.
    void deal(std::size_t first, std::size_t last, std::size_t shared) {
        const auto for_each_next = [&](const auto& visit) {
            for (std::size_t i = first; i < last; ++i) {
                const rest r = stack_[i];
                for (node_id at = r.next; at + shared <= r.end; ++at) {
                    visit(members_[at], rest{r.clique, at + 1, r.end});
                }
            }
        };
        met_.clear();
        for_each_next([&](node_id v, rest) {
            if (counts_[v]++ == 0) {
                met_.push_back(v);
            }
        });
        std::size_t end = stack_.size();
        for (const node_id v : met_) {
            end += std::exchange(counts_[v], end);
            ends_.push_back(end);
        }
        stack_.resize(end);
        for_each_next([&](node_id v, rest r) { stack_[counts_[v]++] = r; });
        std::ranges::for_each(met_, [&](node_id v) { counts_[v] = 0; });
    }

    std::span<const node_id> members_;
    disjoint_sets* sets_ = nullptr;
    const run_context* run_ = nullptr;
    buffer<rest> stack_;
    buffer<std::size_t> ends_;
    buffer<std::size_t> counts_; // by node; all 0 between deals
    buffer<node_id> met_;
};

/// The sets of cliques that reach each other through `shared` nodes, of which there is at least
/// one. The cliques have fewer than 2^32 members in all.
KITH_DETAIL_IF_USED
disjoint_sets join_overlapping(const jagged<node_id>& cliques, node_id n, std::size_t shared,
                               const run_context& run) {
    using rest = clique_joiner<if_used>::rest;
    thread_team& team = run.team();
    buffer<node_id> rank(n, 0);
    std::ranges::for_each(cliques.items(), [&](node_id v) { ++rank[v]; });
    buffer<node_id> order = identity(n);
    std::sort(order.begin(), order.end(), [&](node_id a, node_id b) { return rank[a] < rank[b]; });
    parallel_for(team, n, [&](node_id i) { rank[order[i]] = i; });
    buffer<node_id> members =
        tabulate(team, cliques.items().size(), [&](node_id i) { return rank[cliques.items()[i]]; });
    parallel_for(team, cliques.size(), [&](std::size_t c) {
        std::sort(members.data() + cliques.start(c), members.data() + cliques.start(c + 1));
    });
    const auto heaps = jagged<rest>::collect(n, [&](const auto& put) {
        for (node_id c = 0; c < cliques.size(); ++c) {
            const auto end = static_cast<node_id>(cliques.start(c + 1));
            for (auto at = static_cast<node_id>(cliques.start(c)); at + shared <= end; ++at) {
                put(members[at], rest{c, at + 1, end});
            }
        }
    });
    disjoint_sets sets(cliques.size());
    per_worker<clique_joiner<if_used>> joiners(team);
    for_each_node(n, "overlap", run, [&](node_id v, unsigned worker) {
        joiners[worker].join(heaps[v], shared - 1, members, n, sets, run);
    });
    return sets;
}

} // namespace kith::detail
