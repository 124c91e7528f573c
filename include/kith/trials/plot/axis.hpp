// An axis of a plot: round ticks around some values, and where each value lies on the page.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace kith::detail {

class axis {
public:
    /// From `least` to `most` or a little beyond, drawn from the position `start` to `end`.
    axis(double least, double most, double start, double end) : start_(start), end_(end) {
        constexpr double most_steps = 7;
        if (!(most - least > 1e-9 * std::abs(most))) {
            const double room = most == 0 ? 1 : std::abs(most) / 2;
            least -= least == 0 ? 0 : room;
            most += room;
        }
        const double power = std::pow(10, std::floor(std::log10((most - least) / most_steps)));
        for (const double factor : {10, 5, 2, 1}) {
            step_ =
                (most - least) / (factor * power) <= most_steps + slack ? factor * power : step_;
        }
        first_ = std::floor((least / step_) + slack);
        last_ = std::ceil((most / step_) - slack);
    }

    [[nodiscard]] std::vector<double> ticks() const {
        std::vector<double> values;
        for (int i = 0; i <= last_ - first_; ++i) {
            values.push_back((first_ + i) * step_);
        }
        return values;
    }

    [[nodiscard]] double position(double value) const {
        return start_ + (((value / step_) - first_) / (last_ - first_) * (end_ - start_));
    }

private:
    static constexpr double slack = 1e-6; // in steps, so that rounding adds no tick

    double start_;
    double end_;
    double step_ = 1;
    double first_ = 0; // in steps
    double last_ = 1;
};

} // namespace kith::detail
