// What the first rows show about a column, and what data frames call columns that have no name.
#pragma once

#include <kith/graph/node_names.hpp>
#include <kith/io/text/table_sample.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>

namespace kith::detail {

/// In fewer rows, a column may rise, or differ from its first row, by chance.
inline constexpr std::size_t too_many_for_chance = 7;

/// Also 7.0, as a data frame writes integers once a column has held a missing value.
inline bool is_whole(std::string_view text) {
    const double value = parse_number(text).value_or(0.5);
    return value == std::floor(value);
}

inline bool is_fraction(std::string_view text) {
    return is_numeric(text) && !is_whole(text) && !marks_missing(text);
}

/// One column of a sample. It refers to the rows, which must outlive it.
class column_sample {
public:
    column_sample(row_span rows, std::size_t column) : rows_(rows), column_(column) {
        for (const sample_row& row : rows) {
            values_.insert(row[column]);
        }
    }

    template <class Test>
    [[nodiscard]] bool all(const Test& test) const {
        return std::ranges::all_of(values_, test);
    }

    template <class Test>
    [[nodiscard]] bool any(const Test& test) const {
        return std::ranges::any_of(values_, test);
    }

    [[nodiscard]] bool holds(std::string_view value) const { return values_.contains(value); }
    [[nodiscard]] bool is_empty() const { return values_.size() == (holds("") ? 1U : 0U); }
    [[nodiscard]] std::size_t distinct() const { return values_.size(); }
    [[nodiscard]] bool never_repeats() const { return distinct() == rows_.size() && !holds(""); }

    /// Whether these could be the row numbers of a data frame, perhaps filtered or shuffled.
    [[nodiscard]] bool could_number_rows() const { return never_repeats() && all(is_integer); }

    /// Whether each value is an integer above the last.
    [[nodiscard]] bool rises() const {
        const auto value = [&](const sample_row& row) { return parse_count(row[column_]); };
        return could_number_rows() && std::ranges::is_sorted(rows_, {}, value);
    }

    /// Whether the values are 0, 1, 2, ... or 1, 2, 3, ..., in any order.
    [[nodiscard]] bool counts_rows() const {
        const std::size_t end = rows_.size() + (holds("0") ? 0 : 1);
        return never_repeats() &&
               all([&](std::string_view v) { return parse_count(v).value_or(end) < end; });
    }

    /// The share of the two columns' values that are in both.
    [[nodiscard]] double overlap(const column_sample& other) const {
        const auto both = static_cast<double>(
            std::ranges::count_if(values_, [&](std::string_view v) { return other.holds(v); }));
        return both == 0 ? 0 : both / (static_cast<double>(distinct() + other.distinct()) - both);
    }

private:
    row_span rows_;
    std::size_t column_;
    std::set<std::string_view> values_;
};

/// How many rows have a node of the graph in this column.
inline std::size_t count_nodes(row_span rows, std::size_t c, const name_table& nodes) {
    return static_cast<std::size_t>(std::ranges::count_if(
        rows, [&](const sample_row& row) { return nodes.find(row[c]) != none; }));
}

inline bool starts_quoted(const sample_row& row) {
    return row.text.starts_with('"');
}

/// "gene" for "gene12".
inline std::string_view stem_of(std::string_view name) {
    return name.substr(0, name.find_last_not_of("0123456789") + 1);
}

/// Whether the names only count the columns: pandas' 0, 1, ..., R's V1 or X1, polars' column_1 or
/// Arrow's f0.
template <class Names>
bool are_placeholders(const Names& names) {
    const auto count_from = [&](std::string_view stem, std::size_t number) {
        return std::ranges::all_of(
            names, [&](std::string_view name) { return name == message(stem, number++); });
    };
    return !std::ranges::empty(names) &&
           (count_from("", 0) || count_from("", 1) || count_from("V", 1) || count_from("X", 0) ||
            count_from("X", 1) || count_from("column_", 0) || count_from("column_", 1) ||
            count_from("f", 0));
}

/// What pandas, R and readr head a saved index with, at first and after it was read back.
inline bool heads_an_index(std::string_view name) {
    return name.empty() || name.starts_with("Unnamed: ") ||
           (name.starts_with("...") && is_integer(name.substr(3)));
}

} // namespace kith::detail
