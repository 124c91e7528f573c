// Signs that a row is a title or a header. Each takes the table as if its top row were the header.
#pragma once

#include <kith/io/shape/table_profile.hpp>
#include <kith/io/text/doubtful_names.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace kith::detail {

inline bool starts_quoted(const sample_row& row) {
    return row.text.starts_with('"');
}

/// Whether a name in the top row is also a cell below it, in a column before `end`.
KITH_DETAIL_COLD inline bool recurs(const table_profile& t, std::size_t c, std::size_t end = 2) {
    return end != 0 && (t[end - 1].holds(t.top()[c]) || recurs(t, c, end - 1));
}

KITH_DETAIL_COLD inline bool has_words_above_numbers(const table_profile& t) {
    const auto is_value = [](std::string_view v) { return is_numeric(v) || marks_missing(v); };
    const sample_row& top = t.top();
    for (std::size_t c = 0; c < std::min(top.fields.size(), most_judged_columns); ++c) {
        if (t[c].all(is_value) && t[c].any(is_numeric)) {
            const bool spoilt_number = // in a row of data, as in "about 5"
                c >= 2 && std::ranges::any_of(bare_letters(top[c]), is_digit) &&
                (recurs(t, 0, t.judged()) || recurs(t, 1, t.judged())) && !t[c].holds(top[c]);
            return !spoilt_number && std::ranges::none_of(top.fields, is_value);
        }
    }
    return false;
}

KITH_DETAIL_COLD inline bool has_word_above_features(const table_profile& t) {
    for (std::size_t c = 0; c < t.width(); ++c) {
        if (!is_feature_value(t.names[c]) && !t[c].is_empty() && t[c].all(is_feature_value)) {
            return true;
        }
    }
    return false;
}

/// Such as V1,V2, gene1,gene2 or 0,1 above values of another form, or id,0,1 above an index.
KITH_DETAIL_COLD inline bool counts_the_columns(const table_profile& t) {
    const sample_row& top = t.top();
    const std::string_view stem = stem_of(top[0]);
    const auto differs = [&](std::size_t c) {
        return std::ranges::none_of(t[c].values, [&](std::string_view value) {
            return stem.empty() ? is_integer(value) : stem_of(value) == stem;
        });
    };
    if (are_placeholders(std::span(top.fields).subspan(1)) &&
        (top[0] == "index" || (top[1] == "0" && !is_numeric(top[0]) && t[0].could_number_rows) ||
         (t.question->is(for_features) && t.width() > 2 && !t.question->is_node(top[0])))) {
        return true;
    }
    if (!stem.empty()) {
        return top[0] == message(stem, 1) && top[1] == message(stem, 2) && differs(0) && differs(1);
    }
    const bool many = t.rows.size() + 1 >= too_many_for_chance;
    return top[0] == "0" && top.fields.size() >= 2 && are_placeholders(top.fields) &&
           (differs(0) || (many && (differs(1) || (top.fields.size() > 2 && differs(2)))));
}

/// The header above an index starts with an empty cell. So does a row that lacks its first node,
/// but that has numbers or nodes after it.
KITH_DETAIL_COLD inline bool has_empty_corner(const table_profile& t) {
    const auto names = std::span(t.top().fields).subspan(1);
    const auto is_word = [&](auto& name) { return !is_numeric(name) && !t[0].holds(name); };
    return heads_an_index(t.top()[0]) && !t[0].holds("") &&
           (std::ranges::any_of(names, is_word) || !t.top()[0].empty() ||
            t.question->is(for_records) ||
            (are_placeholders(names) &&
             (names.size() > 1 || names[0] == "0" || t[0].never_repeats)));
}

/// Whether two names form a pair, and the cells below are not spelled like them, as "Team C" is
/// below "Team A" and "Team B".
KITH_DETAIL_COLD inline bool names_two_ends(const table_profile& t) {
    const auto is_small_letter = [](char c) { return c >= 'a' && c <= 'z'; }; // unlike HLA-A
    const auto is_echoed = [&](std::string_view name) {
        return std::ranges::any_of(t.rows, [&](const sample_row& row) {
            return std::ranges::any_of(row.fields, [&](std::string_view cell) {
                return cell.starts_with(name.substr(0, 3)) ||
                       (name.size() > 3 && cell.ends_with(name.substr(name.size() - 3)));
            });
        });
    };
    for (std::size_t b = 1; b < t.judged(); ++b) {
        for (std::size_t a = 0; a < b; ++a) {
            const name_match match = match_of(t.top()[a], t.top()[b]);
            if ((match == name_match::ends && t.width() > 2 && !recurs(t, a, t.judged()) &&
                 !recurs(t, b, t.judged())) ||
                (match != name_match::none &&
                 std::ranges::count_if(t.top()[a], is_small_letter) > 2 && !is_echoed(t.top()[a]) &&
                 !is_echoed(t.top()[b]))) {
                return true;
            }
        }
    }
    return false;
}

/// Words such as user,item or id,a,b that are never nodes below, or u,v above longer names.
KITH_DETAIL_COLD inline bool has_words_for_edges(const table_profile& t) {
    const sample_row& top = t.top();
    const std::size_t last = top.fields.size() - 1;
    const auto is_letter = [](std::string_view v) { return v.size() == 1 && !is_digit(v[0]); };
    const bool kinds = (names_people(top[0]) && stem_of(top[1]) == top[1] && !top[1].empty()) ||
                       (names_things(top[0]) && (names_people(top[1]) || names_things(top[1])));
    const bool letters = is_one_of(message(top[0], top[1]), {"uv", "ij"}) && !t[0].any(is_letter) &&
                         !t[1].any(is_letter);
    const bool wide = last >= 2 && (is_named(top[0], {"index", "id", "edgeid"}) ||
                                    (is_named(top[last], {"source"}) && !t[last].holds(top[last])));
    return (kinds || letters || wide || names_two_ends(t)) && !recurs(t, 0) && !recurs(t, 1);
}

/// An edge between two words that nothing else links to. In a very long file they may yet be nodes,
/// so there the other nodes must be spelled otherwise, or come again and again.
KITH_DETAIL_COLD inline bool has_lone_words(const table_profile& t) {
    const std::string_view block = t.question->block;
    const auto is_lone = [&](std::string_view word) {
        const auto parts = [&](std::size_t at) {
            return at >= block.size() || contains(" \t\n\",;|", block.substr(at, 1));
        };
        std::size_t count = 0;
        for (std::size_t at = block.find(word); at < block.size() && count < 2;
             at = block.find(word, at + word.size())) {
            count += parts(at - 1) && parts(at + word.size()) ? 1U : 0U;
        }
        return count < 2;
    };
    const auto is_plain = [](std::string_view v) { return stem_of(v) == v && lower_case(v) == v; };
    const std::string_view first = t.top()[0];
    return !is_numeric(first) && !is_date_or_time(first) && !first.empty() && !t.top()[1].empty() &&
           (t.question->is_last_block || t[0].overlap(t[1]) >= 0.25 ||
            (is_plain(first) && !t[0].any(is_plain))) &&
           is_lone(first) && is_lone(t.top()[1]);
}

/// Such words; pandas' 0,1; or the counts, as in "34 78" above the edges of 34 nodes.
KITH_DETAIL_COLD inline bool is_unlike_the_edges(const table_profile& t) {
    if (t.sample->delimiter != blanks && t.top()[0] == "0" && are_placeholders(t.top().fields)) {
        return t.width() > 2 || !recurs(t, 0) ||
               std::ranges::count(t.rows, t.top().text, &sample_row::text) != 0;
    }
    const std::uint64_t nodes = parse_count(t.top()[0]).value_or(0);
    const std::uint64_t edges = parse_count(t.top()[1]).value_or(0);
    return has_lone_words(t) ||
           (nodes > 2 && nodes >= std::max(t[0].largest, t[1].largest) &&
            (t.sample->complete ? edges == t.rows.size() : edges > nodes && edges > t.rows.size()));
}

/// pandas heads unnamed columns 0,1.
inline bool heads_node_zero(const table_profile& t) {
    return t.width() == 2 && t.names[0] == "0" && t.names[1] == "1" &&
           !contains(t.top().text, " ") && t[0].never_repeats && t[0].holds("0");
}

inline bool names_asked_column(const table_profile& t) {
    return std::ranges::any_of(t.question->asked, [&](const asked_column& asked) {
        const std::string key = column_key(asked.column);
        return !key.empty() && !parse_count(key) && t.named({{key}}) != no_column;
    });
}

/// The column with the most nodes of the graph. Of equals, the first.
KITH_DETAIL_COLD inline std::size_t fullest_column(const table_profile& t) {
    std::size_t best = 0;
    for (std::size_t c = 1; c < std::min(t.width(), limits::attributes); ++c) {
        best = t[c].nodes > t[best].nodes ? c : best;
    }
    return best;
}

inline bool starts_with_node(const table_profile& t) {
    return t.question->is_node(t.name(fullest_column(t)));
}

inline bool has_word_above_nodes(const table_profile& t) {
    const std::size_t c = t.named(t.question->first_keys());
    return c != no_column && !t.question->is_node(t.name(c)) &&
           (t[c].is_mostly_nodes() || (c == 0 && !t.question->is(for_labels)));
}

/// A word for communities or tags, which is none of them. But a user may well have the tag "tag".
inline bool has_word_for_values(const table_profile& t) {
    const auto heads = [&](std::size_t c, key_list keys) {
        return has_key(t.top()[c], keys) && !recurs(t, c);
    };
    return (heads(0, t.question->second_keys()) || heads(1, t.question->second_keys()) ||
            (heads(0, node_keys) && !recurs(t, 1))) &&
           (t.question->is(for_tags) ? t.question->nodes->size() != 0 && !starts_with_node(t)
                                     : t.rows.size() > 1);
}

/// A header in the user's own words, such as "person,lab": the only row that names no node, above
/// few tags that each come again and again, and none of which it has.
KITH_DETAIL_COLD inline bool heads_a_category(const table_profile& t) {
    const auto is_even = [&](const sample_row& row) { return row.fields.size() == t.width(); };
    const std::size_t c = fullest_column(t) == 1 && t.width() == 2 ? 1 : 0;
    return std::ranges::none_of(t.top().fields, is_numeric) && !t.question->is_node(t.top()[c]) &&
           t[c].node_rows == t.rows.size() && 2 * t[1 - c].distinct() <= t.rows.size() &&
           !t.top()[1].empty() && !t[1 - c].holds(t.top()[1 - c]) &&
           std::ranges::all_of(t.rows, is_even);
}

/// For a top row that is one field short, as a title of a few words may be too, and so may a header
/// that forgot the weights. `numbered` is whether the first column's values suggest an index.
KITH_DETAIL_COLD inline bool leaves_out_row_names(const table_profile& t, bool numbered) {
    const sample_row& top = t.top();
    const table_question& question = *t.question;
    const bool counted = are_placeholders(top.fields);
    if (question.options.index_columns) {
        return question.options.index_columns != 0U && (!top.all_numeric() || counted);
    }
    const bool quoted = starts_quoted(top) && std::ranges::all_of(t.rows, starts_quoted);
    const bool width_tells = !question.is(for_tags) || is_named(top.fields.back(), {"tag"});
    const bool by_a_program =
        ((counted || top.text.starts_with(' ')) && t[0].could_number_rows) ||
        (t[0].counts_rows && (question.is_usual_header(top) ||
                              (question.is(for_labels) && names_any(top, community_keys))));
    const bool of_records = question.is(for_records) && !question.is_node(top[0]) &&
                            (question.is_node(t.rows[0][0]) || t[0].could_number_rows) &&
                            (question.is(for_attributes) || has_word_above_features(t));
    return of_records ||
           (t[0].never_repeats && (!top.all_numeric() || (top[0] == "0" && counted)) &&
            (quoted || (width_tells && by_a_program) || (top.fields.size() >= 2 && numbered)));
}

/// Whether row `at` stands above a table, and is no part of it.
KITH_DETAIL_COLD inline bool is_title(const table_sample& sample, const table_question& question,
                                      std::size_t at) {
    constexpr std::size_t most_above_a_header = 3;
    const row_span rows = sample.rows;
    for (std::size_t r = 0; r < std::min(rows.size(), most_above_a_header + 1); ++r) {
        // Rows as wide as the data above usual words are data, and the words are then names.
        if (question.is_usual_header(rows[r])) {
            return at < r &&
                   std::ranges::all_of(
                       rows.first(r),
                       [&](const sample_row& above) {
                           return !above.all_numeric() &&
                                  (r == 1 || above.fields.size() != rows[r].fields.size());
                       });
        }
    }
    if (rows.empty()) {
        return false;
    }
    const sample_row& row = rows[at];
    const std::size_t width = usual_width(rows.subspan(at + 1));
    if (width < 2 || !question.options.guess_header || question.is(for_tags) ||
        (question.is(for_records) && question.is_node(row[0]))) {
        return false;
    }
    const bool words = !is_numeric(row[0]) && !is_numeric(row[1]) &&
                       (rows.back().all_numeric() || question.is(for_features));
    return row.fields.size() == 1 ||
           (words && ((row.fields.size() != width && sample.delimiter == blanks) ||
                      (rows.back().all_numeric() && row.fields.size() != width) ||
                      has_words_above_numbers({sample, question, at + 1, header_form::full})));
}

} // namespace kith::detail
