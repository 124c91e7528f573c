// The links of a group that has very many, so that its best is found without a scan.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <iterator>
#include <tuple>
#include <utility>
#include <vector>

namespace kith::detail {

/// The edges from one group to another, and the sum of their scores.
struct group_link {
    node_id to = none;
    double edges = 0;
    double score = 0;
};

/// A link, as the group that it leaves ranks it.
struct ranked_link {
    double density = 0; // its edges for each member of the other group
    double mean_score = 0;
    node_id first = none; // of the other group's members
    node_id to = none;

    /// Whether x is the worse.
    friend bool operator<(const ranked_link& x, const ranked_link& y) {
        return std::tie(x.density, x.mean_score, y.first) <
               std::tie(y.density, y.mean_score, x.first);
    }
};

/// A hash table of the links, and a heap of their ranks. When other groups merge, no link to them
/// ranks higher than one did before, so the heap is put right only at its top.
class link_index {
public:
    /// Returns the whole link to that group.
    const group_link& add(const group_link& more) {
        if (2 * used_ >= slots_.size()) {
            grow();
        }
        group_link& link = slot_for(more.to);
        used_ += static_cast<std::size_t>(link.to == none);
        return link = {more.to, link.edges + more.edges, link.score + more.score};
    }

    /// Removes and returns the link to that group, which has no edges if there is none.
    group_link take(node_id to) {
        group_link& link = slot_for(to);
        return std::exchange(link, {link.to});
    }

    void offer(const ranked_link& rank) {
        heap_.push_back(rank);
        std::push_heap(heap_.begin(), heap_.end());
    }

    /// current(group) is the group that it has become, and rank(link) a link's rank as it is now.
    template <class Current, class Rank>
    ranked_link best(const Current& current, const Rank& rank) {
        while (!heap_.empty()) {
            const ranked_link top = heap_.front();
            const group_link& link = slot_for(current(top.to));
            const ranked_link now = link.edges > 0 ? rank(link) : ranked_link();
            if (!(now < top)) {
                return now;
            }
            std::pop_heap(heap_.begin(), heap_.end());
            heap_.pop_back();
            if (link.edges > 0) {
                offer(now);
            }
        }
        return {};
    }

    [[nodiscard]] std::size_t size() const { return used_; }

    [[nodiscard]] std::vector<group_link> links() const {
        std::vector<group_link> live;
        std::ranges::copy_if(slots_, std::back_inserter(live),
                             [](const group_link& link) { return link.edges > 0; });
        return live;
    }

private:
    group_link& slot_for(node_id to) {
        std::size_t slot = (to * golden_ratio) >> 32U;
        for (;; ++slot) {
            if (group_link& link = slots_[slot & (slots_.size() - 1)];
                link.to == to || link.to == none) {
                return link;
            }
        }
    }

    void grow() {
        const std::vector<group_link> live = links();
        slots_.assign(std::bit_ceil((3 * live.size()) + 16), {});
        used_ = live.size();
        for (const group_link& link : live) {
            slot_for(link.to) = link;
        }
    }

    std::vector<group_link> slots_ = std::vector<group_link>(16);
    std::size_t used_ = 0; // slots, with those of links that were taken
    std::vector<ranked_link> heap_;
};

} // namespace kith::detail
