// Which column is what in the tables that are read beside a graph, and the notes that say so.
#pragma once

#include <kith/io/shape/guess_shape.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace kith::detail {

/// `column` is the caller's choice of communities or sizes, if any. A shape without columns stands
/// for a community a line.
KITH_DETAIL_COLD inline table_shape
guess_membership_shape(text_reader& text, const table_sample& sample, const std::string& column,
                       const name_table& nodes, const table_options& options) {
    using enum column_role;
    const bool sizes = text.purpose() == "node-sizes";
    const table_question question{sizes ? for_sizes : for_communities,
                                  options,
                                  {{community, column, "the column of communities"}},
                                  &nodes};
    shape_guesser<if_used> guess(text, sample, question, community);
    const table_reading& r = guess.best;
    const table_profile& t = *r.table;
    if (r.is_groups()) {
        text.note(
            "each line was read as the members of one community, as every cell is another node");
        return guess.shape;
    }
    guess.place_by_name(strength, {{"strength"}});
    guess.place_by_name(core_tags, {{"coretags"}});
    if (r.first > r.second && !r.usual) {
        text.note("nodes were read from ", t.called(r.first), " as it holds the graph's names");
    }
    if (!column.empty()) {
        return guess.shape;
    }
    const auto is_strength = [](std::string_view v) {
        return is_numeric(v) && (!is_integer(v) || v == "1");
    };
    if (!t.has_header() && guess.is_unused(r.second + 1) && t[r.second + 1].all(is_strength)) {
        guess.shape.columns[r.second + 1].role = strength;
    }
    const auto read_from = [&](const char* rest) {
        return phrase(sizes ? "sizes" : "communities", " were read from ", t.called(r.second), rest,
                      text.option("column"), " chooses one");
    };
    if (t.has_header() || guess.shape.find(strength) || r.first > r.second) {
        if (t.name(0) != "node" || t.name(1) != "community") {
            guess.note_unused(
                t.has_header() && r.second != t.named_second ? read_from(" of several; ") : "");
        }
    } else if (!t.rows.empty() && !t[r.second + 1].holds("")) {
        text.note(read_from(" and any whole numbers after it; "));
    }
    return guess.shape;
}

/// `column` is the caller's choice of tags, if any. If the last column has tags, and is not the
/// caller's choice, so do any cells after it.
KITH_DETAIL_COLD inline table_shape guess_tags_shape(text_reader& text, const table_sample& sample,
                                                     const name_table& nodes,
                                                     const std::string& column,
                                                     const table_options& options) {
    using enum column_role;
    const table_question question{
        for_tags, options, {{tags, column, "the column of tags"}}, &nodes};
    shape_guesser<if_used> guess(text, sample, question, tags);
    const table_profile& t = *guess.best.table;
    const std::size_t first = guess.best.second;
    if (!column.empty()) {
        return guess.shape;
    }
    const bool named = first == t.named_second;
    for (std::size_t c = first; c < t.width() && (!named || is_named(t.name(first), {"tag1"}));
         ++c) {
        guess.shape.columns[c].role = guess.is_unused(c) ? tags : guess.shape.columns[c].role;
    }
    if (!named && t.has_header() && guess.shape.count(tags) > 1) {
        text.note("tags were read from ", t.called(first), " and all after it; ",
                  text.option("column"), " chooses one");
    }
    guess.note_unused("");
    return guess.shape;
}

/// One column has the role `node`, and those of numbers have `entries`. In the long layout, one
/// with the role `tags` names each row's feature.
KITH_DETAIL_COLD inline table_shape guess_features_shape(text_reader& text,
                                                         const table_sample& sample,
                                                         const name_table& nodes,
                                                         const table_options& options) {
    if (sample.rows.empty()) {
        text.fail("the file has no rows of features");
    }
    const table_question question{for_features, options, {}, &nodes};
    shape_guesser<if_used> guess(text, sample, question, column_role::tags);
    const row_span rows = guess.best.table->rows;
    for (std::size_t c = 0; c < guess.shape.columns.size(); ++c) {
        const auto is_word = [&](const sample_row& row) { return !is_feature_value(row[c]); };
        const auto is_number = [&](const sample_row& row) {
            return !is_word(row) && !is_gap(row[c]);
        };
        if (guess.is_unused(c) &&
            (std::ranges::any_of(rows, is_number) || std::ranges::none_of(rows, is_word))) {
            guess.shape.columns[c].role = column_role::entries;
        }
    }
    if (!guess.shape.find(column_role::entries)) {
        text.fail_at(sample.rows[0].line, "no column holds numbers; words belong in `tags`");
    }
    guess.note_unused("features are numbers, and words belong in `tags`");
    return guess.shape;
}

/// At most one column has the role `node`. Coordinates have `entries`, and attributes `tags`.
KITH_DETAIL_COLD inline table_shape
guess_points_shape(text_reader& text, const table_sample& sample, const table_options& options) {
    using enum column_role;
    if (sample.rows.empty()) {
        text.fail("the file has no rows of points");
    }
    const table_question question{.use = for_features, .options = options, .of_points = true};
    shape_guesser<if_used> guess(text, sample, question, unused);
    const table_profile& t = *guess.best.table;
    const bool numbered = !options.index_columns && t.width() > 1 &&
                          t.rows.size() >= too_many_for_chance && t[0].counts_rows && t[0].rises();
    const std::size_t labels = std::max<std::size_t>(
        t.index, numbered || (t.has_header() && heads_an_index(t.name(0))) ? 1 : 0);
    std::size_t key = t.named_first;
    for (std::size_t c = labels; c < t.judged() && key == no_column; ++c) {
        key = t[c].never_repeats && !t[c].any(is_feature_value) ? c : key;
    }
    key = key == no_column ? labels - 1 : key;
    std::vector<std::string> others;
    for (std::size_t c = 0; c < t.width(); ++c) {
        const bool is_attribute = !column_profile(t.rows, c).any([](auto v) {
            return is_feature_value(v) && !is_gap(v);
        }) || has_key(t.name(c), community_keys) ||
                                  is_named(t.name(c), {"target"});
        guess.shape.columns[c].role = c == key       ? node
                                      : c < labels   ? index
                                      : is_attribute ? tags
                                                     : entries;
        others.insert(others.end(), guess.shape.columns[c].role == tags ? 1 : 0,
                      t.has_header() ? quote(t.name(c)) : message(c + 1));
    }
    if (!guess.shape.find(entries) || others.size() > limits::attributes) {
        text.fail_at(t.top().line, "few or no columns hold numbers, so these are no points");
    }
    if (numbered && t.index == 0 && !t.has_header()) {
        text.note("column 1 counts the rows, and was read as their names; ",
                  text.option("index_columns", 0), " makes it a coordinate");
    }
    if (!others.empty()) {
        text.note(others.size() == 1 ? "the column " : "the columns ", joined(others),
                  " became node attributes, and no coordinates");
    }
    return guess.shape;
}

/// The key has the role `node`, a row index has its own, and the other columns have `entries`.
KITH_DETAIL_COLD inline table_shape guess_node_table_shape(text_reader& text,
                                                           const table_sample& sample,
                                                           const name_table& nodes,
                                                           const table_options& options) {
    if (sample.rows.empty()) {
        text.fail("the file has no rows of nodes");
    }
    const table_question question{for_attributes, options, {}, &nodes};
    table_shape shape = shape_guesser<if_used>(text, sample, question, column_role::unused).shape;
    for (table_shape::column& column : shape.columns) {
        column.role = column.role == column_role::unused ? column_role::entries : column.role;
    }
    if (!shape.header) {
        text.note("the table has no header, so its attributes are named by their columns' numbers");
    }
    return shape;
}

} // namespace kith::detail
