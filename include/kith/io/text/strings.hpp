// Small operations on text, none of which depends on the locale.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>

namespace kith::detail {

constexpr bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

constexpr bool is_control(char c) {
    return static_cast<unsigned char>(c) < ' ';
}

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

constexpr bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

/// Strips blanks, and the no-break, zero-width and ideographic spaces that editors leave behind.
inline std::string_view trim(std::string_view text) {
    constexpr std::array<std::string_view, 6> spaces{
        " ", "\t", "\xc2\xa0", "\xe2\x80\x8b", "\xe3\x80\x80", "\xef\xbb\xbf"};
    const auto plain = [](char c) { return c > ' ' && c < '\x7f'; };
    for (std::size_t before = 0;
         before != text.size() && !text.empty() && !(plain(text.front()) && plain(text.back()));) {
        before = text.size();
        for (const std::string_view space : spaces) {
            text.remove_prefix(text.starts_with(space) ? space.size() : 0);
            text.remove_suffix(text.ends_with(space) ? space.size() : 0);
        }
    }
    return text;
}

/// ASCII letters only.
inline std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

inline std::string replace_all(std::string_view text, std::string_view part,
                               std::string_view with) {
    std::string replaced;
    for (std::size_t at = text.find(part); at != std::string_view::npos; at = text.find(part)) {
        (replaced += text.substr(0, at)) += with;
        text.remove_prefix(at + part.size());
    }
    return replaced += text;
}

/// Whether the text is how R, pandas, a database or a spreadsheet shows that a value is missing.
inline bool marks_missing(std::string_view text) {
    return text.size() <= 7 && is_one_of(lower_case(text), {"nan", "na", "<na>", "n/a", "#n/a",
                                                            "null", "#div/0!", "#ref!", "#value!"});
}

/// Removes and returns the text before the first `separator`, and removes that too.
constexpr std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view head = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), head.size() + 1));
    return head;
}

/// Removes and returns the first run of non-blanks.
constexpr std::string_view take_word(std::string_view& text) {
    while (!text.empty() && is_blank(text.front())) {
        text.remove_prefix(1);
    }
    std::size_t size = 0;
    while (size < text.size() && !is_blank(text[size])) {
        ++size;
    }
    const std::string_view word = text.substr(0, size);
    text.remove_prefix(size);
    return word;
}

inline bool is_integer(std::string_view text) {
    text.remove_prefix(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    return !text.empty() && std::ranges::all_of(text, is_digit);
}

template <class Names>
bool all_integers(const Names& names) {
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (!is_integer(names[i])) {
            return false;
        }
    }
    return true;
}

inline std::optional<std::uint64_t> parse_count(std::string_view text) {
    std::uint64_t value = 0;
    const char* first = text.data();
    const auto [end, status] = std::from_chars(first, first + text.size(), value);
    return status == std::errc() && end == first + text.size() ? std::optional(value)
                                                               : std::nullopt;
}

/// Up to 15 digits and perhaps a point. Both the digits and the power of ten are then exact as
/// doubles, so one division rounds correctly (Clinger).
inline std::optional<double> parse_short_decimal(std::string_view text) {
    if (text.empty() || text.size() > 15 || !is_digit(text[0])) {
        return std::nullopt;
    }
    std::int64_t digits = 0;
    std::int64_t scale = 0; // 0 before the point
    for (const char c : text) {
        if (is_digit(c)) {
            digits = (10 * digits) + (c - '0');
            scale *= 10;
        } else if (c == '.' && scale == 0) {
            scale = 1;
        } else {
            return std::nullopt;
        }
    }
    return static_cast<double>(digits) / static_cast<double>(std::max<std::int64_t>(scale, 1));
}

/// "nan" and "inf" are numbers here, so that they can be refused as weights by name. So is a value
/// beyond the range of a double, which gives NaN.
inline std::optional<double> parse_number(std::string_view text) {
    if (const auto simple = parse_short_decimal(text)) {
        return simple;
    }
    text.remove_prefix(text.starts_with('+') ? 1 : 0);
    double value = 0;
#ifdef __cpp_lib_to_chars
    const char* first = text.data();
    const auto [end, status] = std::from_chars(first, first + text.size(), value);
    if (status == std::errc::invalid_argument || end != first + text.size()) {
        return std::nullopt;
    }
    return status == std::errc() ? value : std::numeric_limits<double>::quiet_NaN();
#else
    const std::string word = lower_case(text.substr(text.starts_with('-') ? 1 : 0));
    if (is_one_of(word, {"nan", "inf", "infinity"})) {
        using limits = std::numeric_limits<double>;
        return word == "nan" ? limits::quiet_NaN() : limits::infinity() * (text[0] == '-' ? -1 : 1);
    }
    std::istringstream stream{std::string(text)};
    stream.exceptions(std::ios::badbit); // or it would swallow std::bad_alloc
    stream.imbue(std::locale::classic());
    stream >> std::noskipws >> value;
    if (!stream.eof() || contains(word, "x") || (stream.fail() && value == 0)) {
        return std::nullopt;
    }
    return stream.fail() ? std::numeric_limits<double>::quiet_NaN() : value;
#endif
}

/// Text with its control characters spelled out, so that it cannot steer a terminal.
inline std::string printable(std::string_view text) {
    constexpr std::string_view hex = "0123456789abcdef";
    std::string shown;
    for (std::size_t at = 0; at < text.size(); ++at) {
        auto byte = static_cast<unsigned char>(text[at]);
        const bool c1 =
            byte == 0xc2 && at + 1 < text.size() && static_cast<unsigned char>(text[at + 1]) < 0xa0;
        byte = c1 ? static_cast<unsigned char>(text[++at]) : byte;
        if (c1 || byte < 0x20 || byte == 0x7f) {
            shown += {'\\', 'x', hex[byte / 16U], hex[byte % 16U]};
        } else {
            shown += text[at];
        }
    }
    return shown;
}

/// A user's text as a message shows it: in quotes, and cut short if it is long.
inline std::string quote(std::string_view text) {
    std::size_t size = std::min<std::size_t>(text.size(), 60);
    while (size > 0 && size < text.size() &&
           (static_cast<unsigned char>(text[size]) & 0xc0U) == 0x80) {
        --size;
    }
    std::string shown(text.substr(0, size));
    std::ranges::replace(shown, '\t', ' ');
    return '\'' + printable(shown) + (size < text.size() ? "...'" : "'");
}

/// TRUE and FALSE, as tables write them in any case.
inline std::optional<bool> parse_truth(std::string_view cell) {
    const std::string word = cell.size() == 4 || cell.size() == 5 ? lower_case(cell) : "";
    return word == "true" || word == "false" ? std::optional(word == "true") : std::nullopt;
}

inline std::string extension_of(std::string_view name) {
    std::string lower = lower_case(name);
    lower.resize(lower.size() - (lower.ends_with(".gz") ? 3 : 0));
    const std::size_t dot = lower.find_last_of("./\\");
    return dot == std::string::npos || lower[dot] != '.' ? std::string() : lower.substr(dot + 1);
}

} // namespace kith::detail
