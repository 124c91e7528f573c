// What the values of an edge list's columns say about them.
#pragma once

#include <kith/io/shape/evidence.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <string_view>
#include <utility>

namespace kith::detail {

/// Unix times from 1980 to 2100 in seconds or their thousandths, and dates like 20240131.
inline bool holds_time_stamps(const column_sample& column) {
    const auto stamp = [](std::string_view field) {
        double value = parse_number(field).value_or(0);
        if (value >= 19000101 && value <= 21001231 && field.size() == 8) {
            return field.substr(4, 2) <= "12" && field.substr(6) <= "31";
        }
        for (int step = 0; step < 3 && value > 4.2e9; ++step) {
            value /= 1000;
        }
        return value >= 3e8 && value <= 4.2e9 &&
               field.find_first_of("eE") == std::string_view::npos;
    };
    const auto round = [](std::string_view field) { return contains(field, "000000"); };
    return column.all(stamp) && !column.all(round);
}

/// Such as 2024-01-31, 31/1/24 or 12:30, perhaps with more after it.
inline bool is_date_or_time(std::string_view cell) {
    const std::size_t mark = cell.find_first_not_of("0123456789");
    if (mark == 0 || mark > 4 || !contains("-/.:", cell.substr(mark, 1))) {
        return false;
    }
    const std::size_t next = cell.find_first_not_of("0123456789", mark + 1);
    return cell[mark] == ':' ? mark <= 2 && std::min(next, cell.size()) == mark + 3
                             : next - mark >= 2 && next - mark <= 3 && next + 1 < cell.size() &&
                                   cell[next] == cell[mark] && std::ranges::count(cell, '.') < 3 &&
                                   is_digit(cell[next + 1]);
}

enum class value_form : std::uint8_t {
    whole,
    text,
    other, ///< fractions, dates, attributes in braces, or a column with gaps
};

inline value_form form_of_values(const column_sample& column) {
    if (column.holds("") || column.all(is_date_or_time) ||
        column.all([](std::string_view v) { return v.starts_with('{'); })) {
        return value_form::other;
    }
    return column.all(is_whole)     ? value_form::whole
           : column.all(is_numeric) ? value_form::other
                                    : value_form::text;
}

/// Whether the integers never fall, and are time stamps or go in steps, as 20, 40, 40, 80.
inline bool counts_time(row_span rows, std::size_t c) {
    std::uint64_t step = 0;
    for (std::size_t r = 1; r < rows.size(); ++r) {
        const auto before = parse_count(rows[r - 1][c]);
        const auto now = parse_count(rows[r][c]);
        if (!before || !now || *now < *before) {
            return false;
        }
        step = std::gcd(step, *now - *before);
    }
    return (step != 0 && step % 5 == 0) || holds_time_stamps({rows, c});
}

/// How often a value comes again, if it always has the same partner: each pair names a column and
/// that of its partners. Empty if some value has two.
inline std::optional<std::size_t>
fixed_by(row_span rows, std::initializer_list<std::pair<std::size_t, std::size_t>> pairs) {
    std::map<std::string_view, std::string_view> partner;
    std::size_t repeats = 0;
    for (const sample_row& row : rows) {
        for (const auto& [key, value] : pairs) {
            const auto [known, is_new] = partner.try_emplace(row[key], row[value]);
            if (known->second != row[value]) {
                return std::nullopt;
            }
            repeats += is_new ? 0 : 1;
        }
    }
    return repeats;
}

/// Whether the integers of column c are other names for the nodes, alone or with the next column.
/// In a few rows weights may fit that by chance, but they are then small or round.
inline bool numbers_the_nodes(row_span rows, std::size_t c, std::size_t source,
                              std::size_t target) {
    const column_sample values(rows, c);
    if (!values.all(is_integer) || values.all([](std::string_view v) { return v == "1"; })) {
        return false;
    }
    const bool like_ids = values.all([](std::string_view v) { return v.size() > 3; }) &&
                          !values.all([](std::string_view v) { return v.ends_with('0'); });
    const auto is_convincing = [&](std::optional<std::size_t> repeats, std::size_t distinct) {
        return like_ids ? repeats >= 1U : repeats >= too_many_for_chance && distinct > 2;
    };
    const auto alone = [&](std::size_t end) {
        return values.distinct() > 1 && fixed_by(rows, {{c, end}}) &&
               is_convincing(fixed_by(rows, {{end, c}}), values.distinct());
    };
    const auto with_next = [&](std::size_t first) {
        return column_sample(rows, first + 1).all(is_integer) &&
               fixed_by(rows, {{first, source}, {first + 1, target}}) &&
               is_convincing(fixed_by(rows, {{source, first}, {target, first + 1}}),
                             values.distinct());
    };
    return alone(source) || alone(target) || with_next(c) ||
           (c > std::max(source, target) + 1 && with_next(c - 1));
}

} // namespace kith::detail
