// Numbers as people write them, with a decimal point or comma and perhaps grouped thousands.
#pragma once

#include <kith/io/table_shape.hpp>
#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kith::detail {

/// Whether text is like 1,234 or 12,345,678 with the given separator.
inline bool is_grouped(std::string_view text, char separator) {
    text.remove_prefix(text.starts_with('-') ? 1 : 0);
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
inline std::optional<double> parse_marked(std::string_view text, decimal_mark mark) {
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

/// A number without what programs print around and inside it: a Python type, as in np.float64(2.0)
/// or Decimal('2'), a typeset minus, and spaces or apostrophes between thousands.
inline std::string without_ornament(std::string_view text) {
    const std::size_t open = text.find('(');
    if (const std::string type = lower_case(text.substr(0, open));
        text.ends_with(')') && open != std::string_view::npos &&
        (type.starts_with("np.") || type == "decimal")) {
        text = text.substr(open + 1, text.size() - open - 2);
        text = text.size() > 2 && text.starts_with('\'') ? text.substr(1, text.size() - 2) : text;
    }
    std::string plain = replace_all(text, "\u2212", "-");
    for (const std::string_view gap : {"\u00a0", "\u2009", "\u202f", "\u2019", "'"}) {
        plain = replace_all(plain, gap, " ");
    }
    if (is_grouped(std::string_view(plain).substr(0, plain.find_first_of(".,")), ' ')) {
        std::erase(plain, ' ');
    }
    return plain;
}

inline std::optional<double> parse_decimal(std::string_view text, decimal_mark mark) {
    constexpr std::size_t longest_ornate = 64;
    const auto value = parse_marked(text, mark);
    const bool may_be_ornate =
        !value && text.size() <= longest_ornate && std::ranges::any_of(text, is_digit);
    return may_be_ornate ? parse_marked(without_ornament(text), mark) : value;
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

} // namespace kith::detail
