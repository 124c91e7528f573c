// Exact arithmetic for the slow twins of methods in which rounding must not decide a tie.
#pragma once

#include <stdexcept>
#include <utility>

namespace kith::test {

/// A rational number of at least 0. Overflow throws.
class fraction {
public:
    __extension__ using whole = unsigned __int128;

    explicit fraction(whole top = 0, whole bottom = 1)
        : top_(top / gcd(top, bottom)), bottom_(bottom / gcd(top, bottom)) {}

    friend fraction operator+(fraction a, fraction b) {
        const whole common = gcd(a.bottom_, b.bottom_);
        return fraction(times(a.top_, b.bottom_ / common) + times(b.top_, a.bottom_ / common),
                        times(a.bottom_, b.bottom_ / common));
    }
    friend fraction operator*(fraction a, fraction b) {
        return fraction(times(a.top_, b.top_), times(a.bottom_, b.bottom_));
    }
    friend bool operator==(fraction, fraction) = default;

    // By continued fractions, which need no product.
    friend bool operator<(fraction a, fraction b) {
        if (a.top_ / a.bottom_ != b.top_ / b.bottom_) {
            return a.top_ / a.bottom_ < b.top_ / b.bottom_;
        }
        const whole x = a.top_ % a.bottom_;
        const whole y = b.top_ % b.bottom_;
        return x == 0 || y == 0 ? x < y : fraction(b.bottom_, y) < fraction(a.bottom_, x);
    }

    [[nodiscard]] double value() const {
        return static_cast<double>(top_) / static_cast<double>(bottom_);
    }

private:
    static whole gcd(whole a, whole b) {
        while (b != 0) {
            a = std::exchange(b, a % b);
        }
        return a;
    }
    static whole times(whole a, whole b) {
        if (a != 0 && b > (~whole{0} >> 1U) / a) {
            throw std::overflow_error("a fraction outgrew 127 bits");
        }
        return a * b;
    }

    whole top_;
    whole bottom_;
};

} // namespace kith::test
