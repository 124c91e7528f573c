// Tells a table's titles and header from its data.
#pragma once

#include <kith/io/shape/table_kind.hpp>
#include <kith/io/text/doubtful_names.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

inline bool is_words_above_numbers(row_span rows) {
    const auto is_value = [](std::string_view field) {
        return is_numeric(field) || marks_missing(field);
    };
    if (rows.size() < 2 || std::ranges::any_of(rows[0].fields, is_value)) {
        return false;
    }
    for (std::size_t c = 0; c < std::min<std::size_t>(rows[0].fields.size(), 16); ++c) {
        if (const column_sample below(rows.subspan(1), c);
            below.all(is_value) && below.any(is_numeric)) {
            // Or a row of data whose number is spoilt, as in "about 5".
            const auto recurs = [&](const sample_row& row) {
                return row.fields != rows[0].fields &&
                       (std::ranges::count(row.fields, rows[0][0]) != 0 ||
                        std::ranges::count(row.fields, rows[0][1]) != 0);
            };
            return c < 2 || !std::ranges::any_of(bare_letters(rows[0][c]), is_digit) ||
                   std::ranges::none_of(rows.subspan(1), recurs);
        }
    }
    return false;
}

/// Names that count the columns, such as V1,V2, gene1,gene2 or 0,1, above values of another form.
inline bool is_numbered_header(row_span rows) {
    if (rows.size() < 2) {
        return false;
    }
    const sample_row& top = rows[0];
    const std::string_view stem = stem_of(top[0]);
    const auto like_the_top = [&](std::string_view value) {
        return stem.empty() ? is_integer(value) : stem_of(value) == stem;
    };
    const auto differs = [&](std::size_t c) {
        return !column_sample(rows.subspan(1), c).any(like_the_top);
    };
    if (!stem.empty()) {
        return top[0] == message(stem, 1) && top[1] == message(stem, 2) && differs(0) && differs(1);
    }
    const bool many = rows.size() >= too_many_for_chance;
    return top[0] == "0" && top.fields.size() >= 2 && are_placeholders(top.fields) &&
           (differs(0) || (many && (differs(1) || (top.fields.size() > 2 && differs(2)))));
}

/// The same after the name of an index, as in id,0,1.
inline bool is_numbered_header_after_index(row_span rows) {
    const sample_row& top = rows[0];
    const bool above_index =
        top[0] == "index" || (top[1] == "0" && !is_numeric(top[0]) &&
                              column_sample(rows.subspan(1), 0).could_number_rows());
    return rows.size() >= 2 && above_index && are_placeholders(std::span(top.fields).subspan(1));
}

/// The header above an index starts with an empty cell. So does a row that lacks its first node,
/// but that has numbers or nodes after it.
inline bool is_header_above_index(row_span rows) {
    if (rows.size() < 2 || !heads_an_index(rows[0][0])) {
        return false;
    }
    const column_sample first(rows.subspan(1), 0);
    const auto names = std::span(rows[0].fields).subspan(1);
    const auto is_word = [&](const std::string& name) {
        return !is_numeric(name) && !first.holds(name);
    };
    return !first.holds("") && (std::ranges::any_of(names, is_word) || !rows[0][0].empty() ||
                                (are_placeholders(names) &&
                                 (names.size() > 1 || names[0] == "0" || first.never_repeats())));
}

/// R writes no name above its row names, so its header is one field short. A title of a few words
/// may be as well, and so may a header that forgot the weights.
inline bool is_short_header(row_span rows, char delimiter, const table_kind& kind,
                            const table_options& options) {
    if (rows.size() < 2 || trim(rows[0].text).ends_with(delimiter)) {
        return false;
    }
    const sample_row& top = rows[0];
    const row_span body = rows.subspan(1);
    const column_sample first(body, 0);
    if (usual_width(body) != top.fields.size() + 1) {
        return false;
    }
    if (options.index_columns) {
        return options.index_columns != 0U && (!top.all_numeric() || are_placeholders(top.fields));
    }
    if (!first.never_repeats() ||
        (top.all_numeric() && !(top[0] == "0" && are_placeholders(top.fields)))) {
        return false;
    }
    const bool quoted = starts_quoted(top) && std::ranges::all_of(body, starts_quoted);
    const bool by_a_program = are_placeholders(top.fields) || top.text.starts_with(' ');
    const bool width_tells = !kind.ragged || column_key(top.fields.back()) == "tag";
    const bool numbered = (by_a_program && first.could_number_rows()) ||
                          (kind.is_usual_header(top) && first.counts_rows());
    return quoted || (width_tells && numbered) ||
           (top.fields.size() >= 2 && kind.judge_index(body, 0) != index_verdict::data);
}

inline bool is_title(row_span rows) {
    const std::size_t width = usual_width(rows.subspan(1));
    const bool numbers_follow =
        rows.back().all_numeric() && !is_numeric(rows[0][0]) && !is_numeric(rows[0][1]);
    return width >= 2 &&
           (rows[0].fields.size() == 1 ||
            (numbers_follow && (rows[0].fields.size() != width ||
                                (rows.size() > 2 && is_words_above_numbers(rows.subspan(1))))));
}

/// The place of a header with usual names, below any titles.
inline std::optional<std::size_t> find_usual_header(row_span rows, const table_kind& kind) {
    constexpr std::size_t most_titles = 3;
    for (std::size_t at = 0; at < std::min(rows.size(), most_titles + 1); ++at) {
        // Rows as wide as the data above usual words are data, and the words are then names.
        const auto could_be_title = [&](const sample_row& row) {
            return !row.all_numeric() && (at == 1 || row.fields.size() != rows[at].fields.size());
        };
        if (kind.is_usual_header(rows[at])) {
            return std::ranges::all_of(rows.first(at), could_be_title) ? std::optional(at)
                                                                       : std::nullopt;
        }
    }
    return std::nullopt;
}

inline bool names_an_asked_column(const sample_row& row, const table_kind& kind) {
    return std::ranges::any_of(kind.rules(), [&](const column_rule& rule) {
        const std::string key = column_key(rule.asked);
        return !key.empty() && !parse_count(key) && names_any(row, {{key}});
    });
}

inline void note_titles(text_reader& text, row_span titles) {
    for (const sample_row& title : titles) {
        text.note("line ", title.line, ", ", quote(title.text), ", was skipped as a title");
    }
}

/// The names in a comment such as "#from to weight", if there is one for each column. Between
/// blanks, prose may have as many words, so one of them must be usual, or numbered as gene1 is.
inline std::vector<std::string> names_in_comment(const table_sample& sample, const table_kind& kind,
                                                 std::size_t width) {
    if (sample.comments.empty() || width < 3) {
        return {};
    }
    const std::string_view comment = sample.comments.back();
    field_splitter splitter;
    splitter.split(trim(comment.substr(std::min(comment.size(), comment.find_first_not_of("#%")))),
                   sample.delimiter);
    const auto fields = splitter.fields();
    const sample_row names{0, "", {fields.begin(), fields.end()}};
    const auto is_usual = [&](const column_rule& rule) { return names_any(names, rule.keys); };
    const bool fits =
        fields.size() == width && std::ranges::none_of(fields, is_numeric) &&
        (sample.delimiter != blanks || std::ranges::any_of(kind.rules(), is_usual) ||
         std::ranges::any_of(fields, [](std::string_view f) { return f.ends_with('1'); }));
    return fits ? names.fields : std::vector<std::string>();
}

/// A shape with its titles, its header and its columns' names, but no roles yet.
inline table_shape find_heading(text_reader& text, const table_sample& sample,
                                const table_kind& kind, const table_options& options) {
    table_shape shape{.delimiter = sample.delimiter};
    row_span rows = sample.rows;
    const auto is_short = [&](row_span from) {
        return is_short_header(from, sample.delimiter, kind, options);
    };
    if (!rows.empty() && options.header != false) {
        const auto usual = find_usual_header(rows, kind);
        const bool may_guess = !usual && options.guess_header;
        shape.titles = usual.value_or(0);
        while (may_guess && !kind.ragged &&
               shape.titles + 1 < std::min<std::size_t>(rows.size(), 10) &&
               is_title(rows.subspan(shape.titles)) && !is_short(rows.subspan(shape.titles))) {
            ++shape.titles;
        }
        note_titles(text, rows.first(shape.titles));
        rows = rows.subspan(shape.titles);
        shape.header = usual || options.header || names_an_asked_column(rows[0], kind) ||
                       is_header_above_index(rows) || (may_guess && is_short(rows));
        if (!shape.header && may_guess &&
            ((!kind.ragged && is_words_above_numbers(rows)) || is_numbered_header(rows) ||
             is_numbered_header_after_index(rows) || kind.starts_with_header(rows))) {
            shape.header = true;
            text.note("line ", rows[0].line, ", ", quote(rows[0].text),
                      ", was taken for a header; `header=false` reads it as data");
        }
    }
    if (shape.header) {
        shape.columns.resize(is_short(rows) ? 1 : 0);
        for (const std::string& name : rows[0].fields) {
            shape.columns.push_back({name});
        }
    } else if (kind.commented_names && options.header != false) {
        for (const std::string& name : names_in_comment(sample, kind, usual_width(rows))) {
            shape.columns.push_back({name});
        }
    }
    shape.columns.resize(
        std::max<std::size_t>(shape.header ? shape.columns.size() : usual_width(rows), 2));
    return shape;
}

} // namespace kith::detail
