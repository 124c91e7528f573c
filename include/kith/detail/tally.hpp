// Counts by index, cleared in time proportional to the indices touched.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

class tally {
public:
    /// Forgets all counts, and makes room for indices below `size`.
    void reset(std::size_t size) {
        for (const std::uint32_t index : touched()) {
            counts_[index] = 0;
        }
        count_ = 0;
        if (touched_.size() <= size) {
            counts_.resize(size);
            touched_.resize(size + 1);
        }
    }

    /// Returns whether the index is new.
    bool add(std::uint32_t index) {
        const bool fresh = counts_[index]++ == 0;
        touched_[count_] = index;
        count_ += static_cast<std::size_t>(fresh);
        return fresh;
    }

    std::uint32_t operator[](std::size_t index) const { return counts_[index]; }

    /// In order of first appearance.
    [[nodiscard]] std::span<const std::uint32_t> touched() const {
        return {touched_.data(), count_};
    }

private:
    std::vector<std::uint32_t> counts_;
    std::vector<std::uint32_t> touched_;
    std::size_t count_ = 0;
};

} // namespace kith::detail
