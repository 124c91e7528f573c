// Seeded randomness. The standard distributions and std::shuffle differ between standard
// libraries, so nothing in kith uses them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>

namespace kith::detail {

inline constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;

/// The SplitMix64 finaliser (Steele, Lea and Flood): a bijection that spreads every bit.
constexpr std::uint64_t scramble(std::uint64_t x) {
    x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27U)) * 0x94d049bb133111eb;
    return x ^ (x >> 31U);
}

/// The seed of an independent stream, for work that must not depend on who does it or when.
constexpr std::uint64_t subseed(std::uint64_t seed, std::uint64_t stream) {
    return scramble(seed + (golden_ratio * (stream + 1)));
}

/// One number from the i-th run of `step` numbers, for an even sample that follows no pattern.
constexpr std::size_t sampled(std::size_t i, std::size_t step) {
    return (i * step) + (scramble(i) % step);
}

class random_source {
public:
    explicit constexpr random_source(std::uint64_t seed) : state_(scramble(seed)) {}

    constexpr std::uint64_t next() { return scramble(state_ += golden_ratio); }

    /// Uniform in [0, bound), with a bias below bound / 2^64.
    template <class Unsigned>
    constexpr Unsigned below(Unsigned bound) {
        const std::uint64_t wide = bound;
        const std::uint64_t bits = next();
        if (wide >> 32U != 0) {
            return static_cast<Unsigned>(bits % wide);
        }
        const std::uint64_t carry = ((bits & 0xffffffffU) * wide) >> 32U;
        return static_cast<Unsigned>((((bits >> 32U) * wide) + carry) >> 32U);
    }

    /// Uniform in [0, 1).
    constexpr double unit() { return static_cast<double>(next() >> 11U) * 0x1p-53; }

    template <class Range>
    void shuffle(Range&& items) {
        for (std::size_t left = std::size(items); left > 1; --left) {
            std::swap(items[left - 1], items[below(left)]);
        }
    }

private:
    std::uint64_t state_;
};

} // namespace kith::detail
