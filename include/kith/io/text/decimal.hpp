// Numbers as people write them, with a decimal point or comma and perhaps grouped thousands.
#pragma once

#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kith {

enum class decimal_mark : std::uint8_t { automatic, point, comma };

namespace detail {

/// Whether text is like 1,234 or 12,345,678 with the given separator.
inline bool is_grouped(std::string_view text, char separator) {
    if (text.ends_with(separator)) {
        return false;
    }
    const std::string_view first = take_until(text, separator);
    bool grouped = !text.empty() && first.size() <= 3 && parse_count(first) && first[0] != '0';
    while (grouped && !text.empty()) {
        const std::string_view group = take_until(text, separator);
        grouped = group.size() == 3 && parse_count(group);
    }
    return grouped;
}

/// Under `automatic`, only plain numbers with a decimal point are read.
inline std::optional<double> parse_decimal(std::string_view text, decimal_mark mark) {
    const bool comma = mark == decimal_mark::comma;
    if (mark == decimal_mark::automatic ||
        text.find_first_of(comma ? ".," : ",") == std::string_view::npos) {
        return parse_number(text);
    }
    const char separator = comma ? '.' : ',';
    const std::string_view whole = text.substr(0, text.find(comma ? ',' : '.'));
    if (whole.find(separator) != std::string_view::npos && !is_grouped(whole, separator)) {
        return std::nullopt;
    }
    std::string plain(whole);
    std::erase(plain, separator);
    if (whole.size() < text.size()) {
        (plain += '.') += text.substr(whole.size() + 1);
    }
    return parse_number(plain);
}

inline bool is_numeric(std::string_view text) {
    return parse_decimal(text, decimal_mark::point) || parse_decimal(text, decimal_mark::comma);
}

/// The mark under which alone `text` is a number, or `automatic` if it does not tell.
inline decimal_mark mark_shown_by(std::string_view text) {
    const bool point = parse_decimal(text, decimal_mark::point).has_value();
    if (point == parse_decimal(text, decimal_mark::comma).has_value()) {
        return decimal_mark::automatic;
    }
    return point ? decimal_mark::point : decimal_mark::comma;
}

} // namespace detail
} // namespace kith
