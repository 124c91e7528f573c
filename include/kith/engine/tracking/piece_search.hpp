// Finds out whether some nodes of a group are still connected within it. Searches start from all of
// them and take turns, so the cost follows the nearest way round, or else the smaller pieces.
// A negative edge connects nothing, except at depth 0, where the pieces are the graph's components.
#pragma once

#include <kith/detail/disjoint_sets.hpp>
#include <kith/engine/tracking/community_tree.hpp>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class piece_search {
public:
    using tree = community_tree<if_used>;

    /// Whether the seeds are found to lie in one piece, within about so many steps.
    bool are_connected(const tree& t, std::size_t depth, std::span<const node_id> seeds,
                       std::uint64_t steps) {
        return seeds.size() < 2 || (search(t, depth, seeds, steps) && finished_.empty());
    }

    /// The nodes of each piece that has a seed, but for one piece, which is a large one.
    std::vector<std::vector<node_id>> loose_pieces(const tree& t, std::size_t depth,
                                                   std::span<const node_id> seeds) {
        search(t, depth, seeds, ~std::uint64_t{0});
        std::vector<std::vector<node_id>> pieces(finished_.size());
        buffer<node_id> piece_of(seeds.size(), none);
        for (node_id i = 0; i < finished_.size(); ++i) {
            piece_of[finished_[i]] = i;
        }
        for (const auto& [v, seed] : reached_) {
            if (const node_id piece = piece_of[joined_.root(seed)]; piece != none) {
                pieces[piece].push_back(v);
            }
        }
        return pieces;
    }

private:
    struct progress {
        std::uint64_t turn; // of the next node that it reaches
        node_id waiting;    // at a root: the nodes that are reached but not yet read
    };

    /// Returns false if it ran out of steps.
    bool search(const tree& t, std::size_t depth, std::span<const node_id> seeds,
                std::uint64_t steps) {
        for (const auto& [v, seed] : reached_) {
            seed_of_[v] = none;
        }
        seed_of_.resize(t.graph.size(), none);
        reached_.clear();
        queue_.clear();
        finished_.clear();
        searches_.clear();
        joined_ = disjoint_sets(seeds.size());
        open_ = 0;
        for (const node_id v : seeds) {
            searches_.push_back({t.graph[v].size(), 0}); // so a hub waits for the others
            if (seed_of_[v] == none) {
                reach(v, static_cast<node_id>(searches_.size() - 1));
                ++open_;
            }
        }
        for (std::uint64_t taken = 0; open_ > 1;) {
            std::pop_heap(queue_.begin(), queue_.end(), std::greater<>());
            const node_id v = queue_.back().second;
            queue_.pop_back();
            taken += t.graph[v].size();
            if (taken > steps) {
                return false;
            }
            read(t.graph[v], t.layers[depth].group, v);
        }
        return true;
    }

    void read(std::span<const edge_end> row, std::span<const node_id> group, node_id v) {
        const node_id seed = seed_of_[v];
        for (const edge_end& end : row) {
            prefetch(&group[end.other]);
            prefetch(&seed_of_[end.other]);
        }
        for (const edge_end& end : row) {
            if ((end.weight < 0 && group[v] != tree::root) || group[end.other] != group[v]) {
                continue;
            }
            if (seed_of_[end.other] == none) {
                reach(end.other, seed);
                continue;
            }
            const node_id a = joined_.root(seed);
            if (const node_id b = joined_.root(seed_of_[end.other]); a != b) {
                joined_.join(a, b);
                searches_[std::min(a, b)].waiting = searches_[a].waiting + searches_[b].waiting;
                --open_;
            }
        }
        if (const node_id own = joined_.root(seed); --searches_[own].waiting == 0 && open_ > 1) {
            finished_.push_back(own);
            --open_;
        }
    }

    void reach(node_id v, node_id seed) {
        seed_of_[v] = seed;
        reached_.emplace_back(v, seed);
        ++searches_[joined_.root(seed)].waiting;
        queue_.emplace_back(searches_[seed].turn++, v);
        std::push_heap(queue_.begin(), queue_.end(), std::greater<>());
    }

    buffer<node_id> seed_of_; // by node
    std::vector<std::pair<node_id, node_id>> reached_;
    std::vector<std::pair<std::uint64_t, node_id>> queue_;
    buffer<progress> searches_; // by seed
    disjoint_sets joined_{0};
    buffer<node_id> finished_; // the roots whose piece is whole
    std::size_t open_ = 0;     // the other roots
};

} // namespace kith::detail
