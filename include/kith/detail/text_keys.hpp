// Hashes and compares short strings, as the keys of large tables.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/random.hpp>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace kith::detail {

inline std::uint64_t word_at(std::string_view text, std::size_t at) {
    std::uint64_t word = 0;
    std::memcpy(&word, text.data() + at, 8);
    return word;
}

/// The last eight bytes, or as many as there are.
inline std::uint64_t last_word(std::string_view text) {
    if (text.size() >= 8) {
        return word_at(text, text.size() - 8);
    }
    std::uint64_t word = 0;
    for (const char c : text) {
        word = (word << 8U) | static_cast<unsigned char>(c);
    }
    return word;
}

inline std::uint32_t hash_of_text(std::string_view text) {
    std::uint64_t hash = text.size() * golden_ratio;
    for (std::size_t at = 0; at + 8 < text.size(); at += 8) {
        hash = scramble(hash ^ word_at(text, at));
    }
    return static_cast<std::uint32_t>(scramble(hash + last_word(text)));
}

/// As ==, whose wide loads would reach into a line of memory that was not prefetched.
inline bool same_text(std::string_view a, std::string_view b) {
    bool equal = a.size() == b.size() && last_word(a) == last_word(b);
    for (std::size_t at = 0; equal && at + 8 < a.size(); at += 8) {
        equal = word_at(a, at) == word_at(b, at);
    }
    return equal;
}

inline void prefetch_text(std::string_view text) {
    prefetch(text.data());
    prefetch(text.data() + text.size());
}

} // namespace kith::detail
