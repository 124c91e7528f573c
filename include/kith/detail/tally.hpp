// Totals by index, for when any of them must be looked up. Where a list of the totals will do,
// label_sums is faster.
#pragma once

#include <kith/detail/memory.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace kith::detail {

template <class Total = std::uint32_t>
class tally {
public:
    /// Forgets all totals, in time proportional to their number, and makes room for indices below
    /// `size`.
    void reset(std::size_t size) {
        for (const std::uint32_t index : touched()) {
            totals_[index] = 0;
        }
        count_ = 0;
        if (touched_.size() <= size) {
            totals_.resize(size, 0);
            touched_.resize(size + 1);
        }
    }

    /// Returns whether the index is new. The amount is not negative, and 0 changes nothing.
    bool add(std::uint32_t index, Total amount = 1) {
        const bool fresh = totals_[index] == 0 && amount != 0;
        totals_[index] += amount;
        touched_[count_] = index;
        count_ += static_cast<std::size_t>(fresh);
        return fresh;
    }

    Total operator[](std::size_t index) const { return totals_[index]; }

    /// In order of first appearance.
    [[nodiscard]] std::span<const std::uint32_t> touched() const {
        return {touched_.data(), count_};
    }

private:
    buffer<Total> totals_;
    buffer<std::uint32_t> touched_;
    std::size_t count_ = 0;
};

} // namespace kith::detail
