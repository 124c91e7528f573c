// Adds up weight by label around one node at a time.
//
// A table sized to the node's degree stays in the first-level cache, where an array indexed by
// label would miss it on nearly every add. Totals are listed in order of first appearance, so
// nothing depends on the hash.
#pragma once

#include <kith/detail/memory.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

class label_counter {
public:
    struct total {
        std::uint32_t label;
        std::uint32_t slot;
        double weight;
    };

    /// Forgets all totals, and makes room for up to `most_labels` distinct labels.
    void reset(std::size_t most_labels) {
        for (const total& entry : totals()) {
            slots_[entry.slot] = 0;
        }
        size_ = 0;
        if (totals_.size() <= most_labels + 1) {
            totals_.resize((2 * most_labels) + 2);
        }
        const auto bits =
            std::clamp(static_cast<unsigned>(std::bit_width(most_labels)) + 2, 11U, 32U);
        shift_ = 32 - bits;
        if (slots_.size() < std::size_t{1} << bits) {
            slots_.resize(std::size_t{1} << bits);
        }
    }

    // Whether a label is new is a coin toss to the processor, so both cases take one path.
    KITH_DETAIL_INLINE void add(std::uint32_t label, double weight) {
        const std::uint32_t slot = find(label);
        const std::uint32_t known = slots_[slot];
        totals_[size_ + 1] = {.label = label, .slot = slot, .weight = 0};
        size_ += static_cast<std::size_t>(known == 0);
        const std::uint32_t place = known | (static_cast<std::uint32_t>(size_) &
                                             (0U - static_cast<std::uint32_t>(known == 0)));
        slots_[slot] = place;
        totals_[place].weight += weight;
    }

    /// The total for `label`, or 0.
    double operator[](std::uint32_t label) const { return totals_[slots_[find(label)]].weight; }

    [[nodiscard]] std::span<const total> totals() const { return {totals_.data() + 1, size_}; }

private:
    [[nodiscard]] std::uint32_t find(std::uint32_t label) const {
        std::uint32_t slot = (label * 0x9e3779b1U) >> shift_;
        // The product is zero if the slot is free or holds this label: one test that rarely fails.
        while (std::uint64_t{slots_[slot]} * (totals_[slots_[slot]].label ^ label) != 0) {
            slot = (slot + 1) & (~0U >> shift_);
        }
        return slot;
    }

    std::vector<std::uint32_t> slots_;                  // 0, or a place in totals_
    std::vector<total> totals_ = std::vector<total>(1); // place 0 stays empty
    std::size_t size_ = 0;
    unsigned shift_ = 0;
};

} // namespace kith::detail
