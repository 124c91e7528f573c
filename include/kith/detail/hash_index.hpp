// Finds an item's number by its hash. The items themselves lie in a list of the caller's.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/random.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace kith::detail {

/// fits(number) says whether the item of that number is the one that is sought.
class hash_index {
public:
    /// The item's number, or kith::none.
    template <class Fits>
    [[nodiscard]] std::uint32_t find(std::uint32_t hash, const Fits& fits) const {
        return slots_.empty() ? none : slots_[probe(hash, fits)].number;
    }

    /// The same, but a new item gets the number `fresh`. The table grows with the highest of those.
    template <class Fits>
    std::uint32_t intern(std::uint32_t hash, const Fits& fits, std::uint32_t fresh) {
        while (2 * std::size_t{fresh} >= slots_.size()) {
            grow();
        }
        slot& place = slots_[probe(hash, fits)];
        if (place.number == none) {
            place = {.hash = hash, .number = fresh};
        }
        return place.number;
    }

    /// The item must be there.
    void erase(std::uint32_t hash, std::uint32_t number) {
        const std::size_t mask = slots_.size() - 1;
        std::size_t gap = probe(hash, [number](std::uint32_t other) { return other == number; });
        for (std::size_t at = (gap + 1) & mask; slots_[at].number != none; at = (at + 1) & mask) {
            if (((at - slots_[at].hash) & mask) >=
                ((at - gap) & mask)) { // its search passes the gap
                slots_[std::exchange(gap, at)] = slots_[at];
            }
        }
        slots_[gap].number = none;
    }

    /// Fetches what intern or find will first need.
    void expect(std::uint32_t hash) const {
        if (!slots_.empty()) {
            prefetch(&slots_[hash & (slots_.size() - 1)]);
        }
    }

    /// Sets numbers[i] to what find gives for hash_of(i) and fits(i, number).
    ///
    /// A look-up is several cache misses in a row: the slot, the item, and perhaps its text. Here
    /// each step is taken for some dozens of items before the next. Each fetch(number) is such a
    /// step.
    template <class HashOf, class Fits, class... Fetch>
    void find_all(std::span<std::uint32_t> numbers, const HashOf& hash_of, const Fits& fits,
                  const Fetch&... fetch) const {
        constexpr std::size_t together = 64;
        std::array<std::uint32_t, together> hashes{};
        for (std::size_t first = 0; first < numbers.size(); first += together) {
            const auto likely = numbers.subspan(first, std::min(together, numbers.size() - first));
            for (std::size_t i = 0; i < likely.size(); ++i) {
                expect(hashes[i] = hash_of(first + i));
            }
            for (std::size_t i = 0; i < likely.size(); ++i) {
                likely[i] = find(hashes[i], [](std::uint32_t) { return true; });
            }
            const auto take_step = [&](const auto& step) {
                for (const std::uint32_t number : likely) {
                    if (number != none) {
                        step(number);
                    }
                }
            };
            (take_step(fetch), ...);
            for (std::size_t i = 0; i < likely.size(); ++i) {
                if (likely[i] != none && !fits(first + i, likely[i])) {
                    likely[i] =
                        find(hashes[i], [&](std::uint32_t n) { return fits(first + i, n); });
                }
            }
        }
    }

    /// Item i becomes item numbers[i].
    void renumber(std::span<const std::uint32_t> numbers) {
        for (slot& place : slots_) {
            place.number = place.number == none ? none : numbers[place.number];
        }
    }

private:
    struct slot {
        std::uint32_t hash;
        std::uint32_t number;
    };

    /// The first slot that is free, or has this hash and a number that fits.
    template <class Fits>
    [[nodiscard]] std::size_t probe(std::uint32_t hash, const Fits& fits) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t at = hash & mask;
        while (slots_[at].number != none && (slots_[at].hash != hash || !fits(slots_[at].number))) {
            at = (at + 1) & mask;
        }
        return at;
    }

    KITH_DETAIL_OUT_OF_LINE void grow() {
        const buffer<slot> old =
            std::exchange(slots_, buffer<slot>(std::max<std::size_t>(16, 2 * slots_.size()),
                                               {.hash = 0, .number = none}));
        for (const slot& taken : old) {
            if (taken.number != none) {
                slots_[probe(taken.hash, [](std::uint32_t) { return false; })] = taken;
            }
        }
    }

    buffer<slot> slots_;
};

} // namespace kith::detail
