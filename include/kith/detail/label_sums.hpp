// Adds up a long list of weights by label.
//
// One loop that also listed the labels met would have a store whose address waits on a load, and
// the processor would take the entries one at a time. Three simple loops are faster.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/random.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>

namespace kith::detail {

struct weighed_label {
    node_id label;
    node_id slot; // for label_sums' own use
    double votes;
};

class label_sums {
public:
    /// Leaves each label whose sum is not 0 once, in order of first appearance, and returns
    /// those. Labels must be below `bound`.
    KITH_DETAIL_OUT_OF_LINE std::span<weighed_label> merge(std::span<weighed_label> list,
                                                           std::size_t bound) {
        constexpr std::size_t cached_labels = 1U << 16U;
        const std::size_t slots = std::max<std::size_t>(std::bit_ceil(4 * list.size()), 4096);
        const bool hashed = bound > std::max(cached_labels, slots);
        if (hashed) {
            hash(list, slots);
        }
        sum(list, hashed ? slots : bound, hashed ? &weighed_label::slot : &weighed_label::label);
        weighed_label* kept = list.data();
        for (const weighed_label& entry : list) {
            const bool first = entry.votes != 0;
            *kept = entry;
            kept += static_cast<int>(first);
        }
        return {list.data(), kept};
    }

    /// Adds up weights as they come, none of them negative.
    struct adder {
        double* sums;
        weighed_label* list;
        weighed_label* end;

        KITH_DETAIL_INLINE void operator()(node_id label, double weight) {
            sums[label] += weight;
            (end++)->label = label;
        }

        /// As merge. The sums last until the next start, and have room for one more.
        [[nodiscard]] KITH_DETAIL_INLINE std::span<weighed_label> finish() const {
            weighed_label* kept = list;
            for (const weighed_label* entry = list; entry != end; ++entry) {
                const double sum = std::exchange(sums[entry->label], 0);
                kept->label = entry->label;
                kept->votes = sum;
                kept += static_cast<int>(std::bit_cast<std::uint64_t>(sum) != 0);
            }
            return {list, kept};
        }
    };

    /// For at most `most` weights. It takes a place for each label below `bound`, and no hashing.
    KITH_DETAIL_INLINE adder start(std::size_t most, std::size_t bound) {
        if (sums_.size() < bound || list_.size() <= most) {
            make_room(most, bound);
        }
        return {sums_.data(), list_.data(), list_.data()};
    }

    /// How often each label occurs. kith::none does not count.
    KITH_DETAIL_INLINE std::span<weighed_label> count(std::span<const node_id> labels,
                                                      std::size_t bound) {
        adder add = start(labels.size(), bound);
        for (const node_id label : labels) {
            if (label != none) {
                add(label, 1);
            }
        }
        return add.finish();
    }

private:
    KITH_DETAIL_OUT_OF_LINE void make_room(std::size_t most, std::size_t bound) {
        sums_.resize(std::max(sums_.size(), bound), 0.0);
        list_.grow_to(most + 1);
    }

    void hash(std::span<weighed_label> list, std::size_t slots) {
        if (keys_.size() < slots) {
            keys_.resize(slots, 0);
        }
        const auto shift = static_cast<unsigned>(std::countl_zero(std::uint64_t{slots - 1}));
        for (weighed_label& entry : list) {
            const node_id key = entry.label + 1;
            std::size_t slot = (key * golden_ratio) >> shift;
            // The product is zero if the slot is free or holds this label: one test that rarely
            // fails.
            while (std::uint64_t{keys_[slot]} * (keys_[slot] ^ key) != 0) {
                slot = (slot + 1) & (slots - 1);
            }
            keys_[slot] = key;
            entry.slot = static_cast<node_id>(slot);
        }
        for (const weighed_label& entry : list) {
            keys_[entry.slot] = 0;
        }
    }

    KITH_DETAIL_INLINE void sum(std::span<weighed_label> list, std::size_t slots,
                                node_id weighed_label::* place) {
        if (sums_.size() < slots) {
            sums_.resize(slots, 0.0);
        }
        for (const weighed_label& entry : list) {
            sums_[entry.*place] += entry.votes;
        }
        for (weighed_label& entry : list) {
            entry.votes = std::exchange(sums_[entry.*place], 0);
        }
    }

    buffer<double> sums_;  // all zero between calls
    buffer<node_id> keys_; // likewise
    buffer<weighed_label> list_;
};

} // namespace kith::detail
