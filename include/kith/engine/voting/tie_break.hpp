// A random order of labels that needs no shared generator, and so no order of execution.
#pragma once

#include <kith/detail/random.hpp>

#include <algorithm>
#include <cstdint>
#include <span>

namespace kith::detail {

inline constexpr std::uint32_t tie_multiplier = 0x9e3779b1U;

/// A bijection of labels, different for each salt. Among tied labels the highest rank wins.
constexpr std::uint32_t tie_rank(std::uint32_t label, std::uint64_t salt) {
    return (label ^ static_cast<std::uint32_t>(salt)) * tie_multiplier;
}

constexpr std::uint32_t label_of_rank(std::uint32_t rank, std::uint64_t salt) {
    constexpr std::uint32_t inverse = 0x0e8b2f51U;
    static_assert(inverse * tie_multiplier == 1);
    return (rank * inverse) ^ static_cast<std::uint32_t>(salt);
}

/// Among this many votes, a single one is a fair share.
inline constexpr std::uint32_t few_links = 6;

/// Whether tied labels with this many votes each show more than chance. Single votes among many do
/// not: a rule that favoured some of those would join groups before they have formed.
constexpr bool is_fair_share(double votes, double all) {
    return (few_links + 0.5) * votes > all;
}

/// One of the labels, which may repeat, each with the same chance.
inline std::uint32_t random_label(std::span<const std::uint32_t> labels, std::uint64_t salt) {
    std::uint32_t drawn = labels[0];
    std::uint64_t highest = 0;
    for (const std::uint32_t label : labels) {
        const std::uint64_t lot = scramble(salt + label);
        drawn = lot > highest ? label : drawn;
        highest = std::max(highest, lot);
    }
    return drawn;
}

} // namespace kith::detail
