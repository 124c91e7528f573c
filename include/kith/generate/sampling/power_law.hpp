// Whole numbers with a probability that falls as a power.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

namespace kith::detail {

class power_law {
public:
    /// On [least, most]. A fractional `least` gives the number below it part of its share.
    power_law(double least, std::uint32_t most, double exponent)
        : first_(static_cast<std::uint32_t>(least)) {
        for (std::uint64_t value = first_; value <= most; ++value) {
            const double share = std::pow(static_cast<double>(value) / first_, -exponent) *
                                 (value == first_ ? 1 - (least - first_) : 1);
            weighted_sum_ += share * static_cast<double>(value);
            cumulative_.push_back(share + (cumulative_.empty() ? 0 : cumulative_.back()));
        }
    }

    /// The law up to `most` with this mean, or the nearest that starts at 1.
    static power_law with_mean(double mean, std::uint32_t most, double exponent) {
        double low = 1;
        double high = most;
        for (int step = 0; step < 48; ++step) {
            const double middle = (low + high) / 2;
            (power_law(middle, most, exponent).mean() < mean ? low : high) = middle;
        }
        return {high, most, exponent};
    }

    [[nodiscard]] double mean() const { return weighted_sum_ / cumulative_.back(); }

    /// For a share in [0, 1).
    [[nodiscard]] std::uint32_t quantile(double share) const {
        const auto at = std::upper_bound(cumulative_.begin(), cumulative_.end() - 1,
                                         share * cumulative_.back());
        return first_ + static_cast<std::uint32_t>(at - cumulative_.begin());
    }

private:
    std::uint32_t first_;
    std::vector<double> cumulative_;
    double weighted_sum_ = 0;
};

} // namespace kith::detail
