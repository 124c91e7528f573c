// Conversions to UTF-8, the one encoding that the rest of kith sees.
#pragma once

#include <kith/io/input.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace kith::detail {

constexpr bool is_surrogate(std::uint32_t code) {
    return code >= 0xd800 && code <= 0xdfff;
}

constexpr bool is_character(std::uint32_t code) {
    return code != 0 && code <= 0x10ffff && !is_surrogate(code);
}

inline void append_utf8(std::string& text, std::uint32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    unsigned tail =
        1U + static_cast<unsigned>(code >= 0x800) + static_cast<unsigned>(code >= 0x10000);
    text += static_cast<char>((0xff80U >> tail) | (code >> (6 * tail)));
    while (tail-- > 0) {
        text += static_cast<char>(0x80U | ((code >> (6 * tail)) & 0x3fU));
    }
}

struct character {
    std::uint32_t code;
    std::size_t bytes; // 0 if the text does not start with valid UTF-8
};

inline character first_character(std::string_view text) {
    const std::uint32_t lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) {
        return {lead, 1};
    }
    const std::size_t tail =
        1U + static_cast<unsigned>(lead >= 0xe0) + static_cast<unsigned>(lead >= 0xf0);
    if (lead < 0xc2 || lead > 0xf4 || text.size() <= tail) {
        return {lead, 0};
    }
    std::uint32_t code = lead & (0x3fU >> tail);
    for (const char c : text.substr(1, tail)) {
        if ((static_cast<unsigned char>(c) & 0xc0U) != 0x80) {
            return {lead, 0};
        }
        code = (code << 6U) | (static_cast<unsigned char>(c) & 0x3fU);
    }
    constexpr std::array<std::uint32_t, 4> least{0, 0x80, 0x800, 0x10000};
    return code >= least[tail] && is_character(code) ? character{code, tail + 1}
                                                     : character{lead, 0};
}

/// The place of the first byte that is not valid UTF-8, or npos.
inline std::size_t find_invalid_utf8(std::string_view text) {
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t bytes = first_character(text.substr(at)).bytes;
        if (bytes == 0) {
            return at;
        }
        at += bytes;
    }
    return std::string_view::npos;
}

inline void append_windows_1252(std::string& text, std::string_view bytes) {
    // The code page is Latin-1 but for these, from 0x80 on.
    constexpr std::u16string_view upper = u"\u20ac\x81\u201a\u0192\u201e\u2026\u2020\u2021\u02c6"
                                          u"\u2030\u0160\u2039\u0152\x8d\u017d\x8f"
                                          u"\x90\u2018\u2019\u201c\u201d\u2022\u2013\u2014\u02dc"
                                          u"\u2122\u0161\u203a\u0153\x9d\u017e\u0178";
    for (const char c : bytes) {
        const std::uint32_t byte = static_cast<unsigned char>(c);
        append_utf8(text, byte - 0x80 < upper.size() ? upper[byte - 0x80] : byte);
    }
}

/// Converts UTF-16 (width 2) or UTF-32 (width 4).
class wide_decoder {
public:
    wide_decoder(std::size_t width, bool big_endian) : width_(width), big_endian_(big_endian) {}

    bool operator()(input& in, std::string& out) {
        std::string raw(std::size_t{1} << 16U, '\0');
        raw.resize(in.read(raw.data(), raw.size()));
        if (raw.size() % width_ != 0 || (raw.empty() && high_ != 0)) {
            in.fail(message("the UTF-", 8 * width_,
                            " text ends inside a character: the file is truncated"));
        }
        for (std::size_t at = 0; at < raw.size(); at += width_) {
            std::uint32_t unit = 0;
            for (std::size_t i = 0; i < width_; ++i) {
                unit = (unit << 8U) |
                       static_cast<unsigned char>(raw[at + (big_endian_ ? i : width_ - 1 - i)]);
            }
            take(unit, in, out);
        }
        return !raw.empty();
    }

private:
    void take(std::uint32_t unit, const input& in, std::string& out) {
        if (high_ == 0 && unit >> 10U == 0x36) {
            high_ = unit;
            return;
        }
        if (high_ != 0 && unit >> 10U == 0x37) {
            unit = 0x10000 + ((std::exchange(high_, 0) & 0x3ffU) << 10U) + (unit & 0x3ffU);
        }
        if (high_ != 0 || !is_character(unit)) {
            in.fail(message("the file starts like UTF-", 8 * width_,
                            " text, but is not valid as such"));
        }
        append_utf8(out, unit);
    }

    std::size_t width_;
    bool big_endian_;
    std::uint32_t high_ = 0; // the first half of a surrogate pair
};

/// Converts UTF-16 and UTF-32, told by a byte-order mark or by the zero bytes of ASCII characters.
inline input narrowed(input in) {
    using namespace std::string_view_literals;
    const std::string_view head = in.peek(4096);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t at = 0; at < head.size(); ++at) {
        zeros[at % 2] += static_cast<std::size_t>(head[at] == 0);
    }
    const auto mostly = [&](std::size_t side) {
        return 32 * zeros[side] > head.size() && zeros[side] > 4 * zeros[1 - side];
    };
    const bool little32 = head.starts_with("\xff\xfe\0\0"sv);
    const bool big32 = head.starts_with("\0\0\xfe\xff"sv);
    const bool big =
        big32 || head.starts_with("\xfe\xff") || (mostly(0) && !head.starts_with("\xff\xfe"));
    const bool wide = big || head.starts_with("\xff\xfe") || mostly(1);
    if (wide || head.starts_with("\xef\xbb\xbf")) {
        in.set_encoding(encoding::utf8);
    }
    return wide ? filtered(std::move(in), wide_decoder(little32 || big32 ? 4 : 2, big))
                : std::move(in);
}

} // namespace kith::detail
