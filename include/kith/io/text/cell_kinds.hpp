// What kind of value one cell of a table holds.
#pragma once

#include <kith/io/text/case_folding.hpp>
#include <kith/io/text/decimal.hpp>
#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace kith::detail {

/// Also 7.0, as a data frame writes integers once a column has held a missing value.
inline bool is_whole(std::string_view cell) {
    const double value = parse_number(cell).value_or(0.5);
    return value == std::floor(value);
}

inline bool is_fraction(std::string_view cell) {
    return is_numeric(cell) && !is_whole(cell) && !marks_missing(cell);
}

inline bool is_gap(std::string_view cell) {
    return cell.empty() || marks_missing(cell);
}

/// Data frames write truth values as words.
inline bool is_feature_value(std::string_view cell) {
    return is_gap(cell) || is_numeric(cell) || parse_truth(cell);
}

/// A Unix time from 1980 to 2100 in seconds or their thousandths, or a date like 20240131.
inline bool is_time_stamp(std::string_view cell) {
    double value = parse_number(cell).value_or(0);
    if (value >= 19000101 && value <= 21001231 && cell.size() == 8) {
        return cell.substr(4, 2) <= "12" && cell.substr(6) <= "31";
    }
    for (int step = 0; step < 3 && value > 4.2e9; ++step) {
        value /= 1000;
    }
    return value >= 3e8 && value <= 4.2e9 && cell.find_first_of("eE") == std::string_view::npos;
}

inline bool is_year(std::string_view cell) {
    return cell.size() == 4 && cell >= "1900" && cell <= "2100";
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

/// As NetworkX writes an edge's attributes.
inline bool is_dictionary(std::string_view cell) {
    return cell.starts_with('{') && cell.ends_with('}');
}

/// Whether Gephi's word for an edge's type, in any of its languages, means an arc. Empty for other
/// words.
KITH_DETAIL_COLD inline std::optional<bool> means_arc(std::string_view cell) {
    const std::string folded = fold_case(cell);
    std::string_view word = folded;
    if (is_one_of(word, {"mutual", "无向", "无向的", "無向"})) {
        return false;
    }
    for (const std::string_view denial : {"un", "non ", "no ", "não ", "не"}) {
        word.remove_prefix(word.starts_with(denial) ? denial.size() : 0);
    }
    return is_one_of(word, {"directed", "orienté", "dirigé", "dirigida", "dirigido", "direcionada",
                            "gerichtet", "orientato", "ориентированное", "有向", "有向的"})
               ? std::optional(word.size() == folded.size())
               : std::nullopt;
}

/// The ends in Cytoscape's name for an edge, "A (pp) B". Empty unless there is one way to cut it,
/// which `interaction` can settle where a node's name has brackets too.
KITH_DETAIL_COLD inline std::optional<std::pair<std::string_view, std::string_view>>
ends_in_name(std::string_view cell, std::string_view interaction = {}) {
    std::size_t open = cell.find(" (" + std::string(interaction) + ") ");
    const bool is_known = open != std::string_view::npos;
    open = is_known ? open : cell.find(" (");
    const std::size_t close = cell.find(") ", is_known ? open + interaction.size() + 2 : open);
    if (close == std::string_view::npos || (!is_known && contains(cell.substr(close + 1), ") "))) {
        return std::nullopt;
    }
    return std::pair(cell.substr(0, open), cell.substr(close + 2));
}

} // namespace kith::detail
