// Sorts the indices of items that are slow to compare, because that misses the cache.
#pragma once

#include <kith/detail/parallel.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace kith::detail {

/// 0, 1, ... by rising rank(index), a 64-bit number, and by before(index, index) where ranks tie.
template <class Rank, class Before>
buffer<std::uint32_t> order_by_rank(std::uint32_t count, const Rank& rank, const Before& before,
                                    thread_team& team) {
    struct ranked {
        std::uint64_t rank;
        std::uint32_t index;
    };
    buffer<ranked> order =
        tabulate(team, count, [&](std::uint32_t i) { return ranked{rank(i), i}; });
    parallel_sort(team, std::span(order), [&](const ranked& a, const ranked& b) {
        return a.rank != b.rank ? a.rank < b.rank : before(a.index, b.index);
    });
    return tabulate(team, count, [&](std::uint32_t i) { return order[i].index; });
}

/// The indices of the texts, by their bytes. The rank is the first eight that not all share.
template <class Texts>
buffer<std::uint32_t> order_by_bytes(const Texts& texts, thread_team& team) {
    const auto count = static_cast<std::uint32_t>(texts.size());
    std::string_view shared = count == 0 ? std::string_view() : texts[0];
    for (std::uint32_t i = 1; i < count && !shared.empty(); ++i) {
        const std::string_view text = texts[i];
        shared.remove_suffix(static_cast<std::size_t>(
            shared.end() -
            std::mismatch(shared.begin(), shared.end(), text.begin(), text.end()).first));
    }
    const auto rank = [&](std::uint32_t i) {
        const std::string_view text = texts[i];
        std::uint64_t bytes = 0;
        for (std::size_t at = shared.size(); at < shared.size() + 8; ++at) {
            bytes = (bytes << 8U) | (at < text.size() ? static_cast<unsigned char>(text[at]) : 0U);
        }
        return bytes;
    };
    return order_by_rank(
        count, rank, [&](std::uint32_t a, std::uint32_t b) { return texts[a] < texts[b]; }, team);
}

} // namespace kith::detail
