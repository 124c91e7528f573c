// The first rows of a table, and the delimiter that they show.
#pragma once

#include <kith/io/table_shape.hpp>
#include <kith/io/text/decimal.hpp>
#include <kith/io/text/fields.hpp>
#include <kith/io/text/text_reader.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

inline bool starts_like_comment(std::string_view line) {
    line = trim(line);
    return line.starts_with('#') || line.starts_with('%');
}

/// Under a tab as the delimiter, a leading tab ends an empty field and is no indentation. A
/// spreadsheet's #N/A is a cell.
inline bool starts_like_comment(std::string_view line, char delimiter) {
    const std::string_view first = line.substr(0, line.find(delimiter));
    return starts_like_comment(delimiter == blanks ? line : first) && !marks_missing(first);
}

/// A column's name in lower case, without blanks, punctuation or a comment mark.
inline std::string column_key(std::string_view name) {
    std::string key = lower_case(name);
    std::erase_if(key, [](char c) { return contains(" \t_-.:#%~", {&c, 1}); });
    return key;
}

struct sample_row {
    std::uint64_t line;
    std::string text;
    std::vector<std::string> fields;

    [[nodiscard]] std::string_view operator[](std::size_t column) const {
        return column < fields.size() ? std::string_view(fields[column]) : std::string_view();
    }
    [[nodiscard]] bool all_numeric() const { return std::ranges::all_of(fields, is_numeric); }
};

using row_span = std::span<const sample_row>;
using key_list = std::span<const std::string_view>;

inline bool has_key(std::string_view name, key_list keys) {
    return std::ranges::find(keys, column_key(name)) != keys.end();
}

/// Whether a field of the row has one of these column keys.
inline bool names_any(const sample_row& row, key_list keys) {
    return std::ranges::any_of(row.fields,
                               [&](const std::string& field) { return has_key(field, keys); });
}

struct table_sample {
    char delimiter = blanks;
    std::vector<sample_row> rows;      // neither empty nor comments
    std::vector<std::string> comments; // those above the first row
    bool complete = false;             // whether these are all the rows
    bool later_comments = false;       // which, below a header, may be rows after all

    /// The rows below the titles and header.
    [[nodiscard]] row_span body(const table_shape& shape) const {
        return row_span(rows).subspan(shape.titles + (shape.header ? 1 : 0));
    }
};

/// The commonest number of fields; of equals, the one reached last.
inline std::size_t usual_width(row_span rows) {
    std::map<std::size_t, std::size_t> counts;
    std::size_t usual = 0;
    for (const sample_row& row : rows) {
        const std::size_t count = ++counts[row.fields.size()];
        usual = count >= counts[usual] ? row.fields.size() : usual;
    }
    return usual;
}

inline table_sample sample_with(text_reader& text, char delimiter, bool comments) {
    constexpr std::size_t most_rows = 200;
    constexpr std::size_t most_bytes = std::size_t{1} << 20U;
    table_sample sample;
    sample.delimiter = delimiter;
    field_splitter splitter;
    std::string_view rest = text.peek();
    std::size_t bytes = 0;
    for (std::uint64_t number = text.line() + 1;
         !rest.empty() && sample.rows.size() < most_rows && bytes < most_bytes; ++number) {
        const std::string_view line = take_until(rest, '\n');
        if (comments && starts_like_comment(line, delimiter)) {
            if (sample.rows.empty() && sample.comments.size() < most_rows) {
                sample.comments.emplace_back(trim(line));
            }
            sample.later_comments = !sample.rows.empty();
            continue;
        }
        const std::uint64_t first = number;
        std::string row(line.substr(0, most_bytes));
        if (!splitter.split(row, delimiter)) {
            splitter.join(row, delimiter, most_rows, [&](std::string_view& next) {
                ++number;
                const bool more = !rest.empty();
                next = take_until(rest, '\n').substr(0, most_bytes);
                return more;
            });
            splitter.split(row, delimiter); // the row may have moved as it grew
        }
        if (const auto fields = splitter.fields(); !fields.empty()) {
            sample.rows.push_back({first, row, {fields.begin(), fields.end()}});
            bytes += row.size();
        }
    }
    sample.complete = rest.empty() && text.holds_the_rest();
    return sample;
}

template <class Test>
std::size_t count_rows(const table_sample& sample, const Test& test) {
    return static_cast<std::size_t>(std::ranges::count_if(sample.rows, test));
}

/// Whether the commas are those of weights, as in "a b 0,5", and not of a CSV with long names.
inline bool has_decimal_commas(const table_sample& spaced) {
    const auto weighted = [](const sample_row& row) {
        const auto has_comma = [](const std::string& field) { return contains(field, ","); };
        const bool quoted_names = row.text.starts_with('"');
        return row.fields.size() >= 3 &&
               (is_numeric(row.fields.back()) || marks_missing(row.fields.back())) &&
               (quoted_names || std::none_of(row.fields.begin(), row.fields.end() - 1, has_comma));
    };
    const auto continues_an_edge = [&](const sample_row& row) {
        return row.text.starts_with('"') ||
               count_rows(spaced, [&](const sample_row& other) {
                   return &other != &row && other[1] == row[row.fields.size() - 3];
               }) != 0;
    };
    const row_span rows = row_span(spaced.rows).subspan(spaced.rows.size() > 1 ? 1 : 0);
    return std::ranges::all_of(rows, weighted) && std::ranges::any_of(rows, continues_an_edge);
}

/// Whether blanks split these lines better than `marked`'s delimiter, though that occurs in most.
inline bool blanks_fit_better(const table_sample& spaced, const table_sample& marked) {
    const auto numbers = [](const sample_row& row) {
        const auto spaced_out = [](const std::string& field) { return contains(field, " "); };
        return row.fields.size() >= 2 && row.all_numeric() && !contains(row[0], ",") &&
               std::ranges::none_of(row.fields, spaced_out);
    };
    const auto unsplit = [](const sample_row& row) { return row.fields.size() < 2; };
    const bool even = std::ranges::all_of(spaced.rows, [&](const sample_row& row) {
        return row.fields.size() >= 2 && row.fields.size() == spaced.rows[0].fields.size();
    });
    // A header that leaves its corner empty shows that every tab counts.
    if (marked.rows.size() > 1 && marked.delimiter == '\t' && marked.rows[0][0].empty() &&
        !marked.rows[1][0].empty()) {
        return false;
    }
    return (count_rows(spaced, numbers) > count_rows(marked, numbers) &&
            2 * count_rows(spaced, numbers) > spaced.rows.size() &&
            2 * count_rows(marked, numbers) <= marked.rows.size()) ||
           (marked.delimiter == ',' && has_decimal_commas(spaced)) ||
           (marked.delimiter == '\t' && even && count_rows(marked, unsplit) != 0);
}

/// The delimiter after the first word of a usual header, or 0. It outranks whatever the names hold.
inline char delimiter_of_header(std::string_view text) {
    const std::size_t end = text.substr(0, 7).find_first_of("\t;,|");
    return end != std::string_view::npos &&
                   is_one_of(lower_case(text.substr(0, end)), {"node", "source", "user"})
               ? text[end]
               : '\0';
}

/// Samples with the given delimiter, or if that is 0, with the one that fits.
inline table_sample sample_table(text_reader& text, char delimiter, bool comments) {
    if (std::string_view head = text.peek();
        head.size() > 5 && head[5] == '\n' && lower_case(head.substr(0, 4)) == "sep=") {
        delimiter = delimiter != 0 ? delimiter : head[4]; // Excel's hint
        text.skip(6, 1);
    }
    delimiter = delimiter != 0 ? delimiter : delimiter_of_header(text.peek());
    if (delimiter != 0) {
        return sample_with(text, delimiter, comments);
    }
    table_sample spaced = sample_with(text, blanks, comments);
    for (const char candidate : {'\t', ';', ',', '|'}) {
        table_sample marked = sample_with(text, candidate, comments);
        const std::size_t split = count_rows(marked, [&](const sample_row& row) {
            return row.fields.size() >= 2 && holds_unquoted(row.text, candidate);
        });
        if (split != 0 && 2 * split >= marked.rows.size()) {
            return blanks_fit_better(spaced, marked) ? spaced : marked;
        }
    }
    return spaced;
}

/// Samples a table whose rows may have one field, so that any one row can show the delimiter.
inline table_sample sample_ragged(text_reader& text, const table_options& options) {
    table_sample sample = sample_table(text, options.delimiter, options.comments);
    for (const char candidate : {'\t', ';', ','}) {
        if (options.delimiter == 0 && sample.delimiter == blanks &&
            count_rows(sample, [&](const sample_row& row) {
                return holds_unquoted(row.text, candidate) &&
                       (candidate != '\t' || !row.all_numeric());
            }) != 0) {
            return sample_with(text, candidate, options.comments);
        }
    }
    return sample;
}

} // namespace kith::detail
