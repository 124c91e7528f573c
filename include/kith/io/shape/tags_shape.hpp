// Which columns of a table of tags hold the users and the tags. The graph's names help to tell.
#pragma once

#include <kith/graph/node_names.hpp>
#include <kith/io/shape/guess_shape.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace kith::detail {

inline constexpr auto user_keys = std::to_array<std::string_view>(
    {"user", "userid", "uid", "username", "node", "id", "name", "用户"});
inline constexpr auto tag_keys = std::to_array<std::string_view>(
    {"tags", "tag", "hashtags", "hashtag", "keywords", "interests", "tag1", "标签"});

/// A tab anywhere outside quotes wins, since tags may hold any other character.
inline table_sample sample_tags(text_reader& text, const table_options& options) {
    table_sample sample = sample_ragged(text, options);
    const bool tabs = count_rows(sample, [](const sample_row& row) {
                          return holds_unquoted(row.text, '\t');
                      }) != 0;
    return tabs && options.delimiter == 0 ? sample_with(text, '\t', options.comments) : sample;
}

/// Tags may be numbers, and so look like nodes; but then they do not all come before words.
inline index_verdict judge_tags_index(row_span rows, std::size_t c, const name_table& nodes) {
    const column_sample first(rows, c);
    const column_sample second(rows, c + 1);
    if (rows.size() < 2 || !first.could_number_rows()) {
        return index_verdict::data;
    }
    const auto saved_twice = [&](const sample_row& row) {
        return row[c] == row[c + 1] && row.fields.size() == c + 4;
    };
    const bool users_follow = 2 * count_nodes(rows, c + 1, nodes) > rows.size();
    const bool words_follow = column_sample(rows, c + 2).all([](std::string_view v) {
        return !v.empty() && !is_numeric(v);
    });
    if (std::ranges::all_of(rows, saved_twice) ||
        (users_follow && count_nodes(rows, c, nodes) == 0)) {
        return index_verdict::index;
    }
    if (!users_follow || !words_follow || !second.all(is_integer)) {
        return index_verdict::data;
    }
    return first.counts_rows() ? index_verdict::index : index_verdict::unsure;
}

/// A header in the user's own words, such as "person,lab": the only row that names no node, above
/// few tags that each come again and again, and none of which it has.
inline bool heads_a_category(row_span rows, const name_table& nodes) {
    const row_span below = rows.subspan(1);
    const column_sample tags(below, 1);
    return std::ranges::none_of(rows[0].fields, is_numeric) && !rows[0][1].empty() &&
           nodes.find(rows[0][0]) == none && count_nodes(below, 0, nodes) == below.size() &&
           !below.empty() && 2 * tags.distinct() <= below.size() && !tags.holds(rows[0][1]) &&
           std::ranges::all_of(below, [&](const sample_row& row) {
               return row.fields.size() == rows[0].fields.size();
           });
}

/// `column` is the caller's choice of tags, if any. If the last column has tags, and is not the
/// caller's choice, so do any cells after it.
inline table_shape guess_tags_shape(text_reader& text, const table_sample& sample,
                                    const name_table& nodes, const std::string& column,
                                    table_options options) {
    // A word such as "name" where the first user should be shows a header, unless a node has it.
    if (options.guess_header && !sample.rows.empty() && has_key(sample.rows[0][0], user_keys) &&
        nodes.find(sample.rows[0][0]) == none) {
        options.header = options.header.value_or(true);
    }
    const table_kind kind{
        .needed = {{{column_role::node, user_keys},
                    {column_role::tags, tag_keys, column, "the column of tags"}}},
        .ragged = true,
        .starts_with_header =
            [&](row_span rows) {
                return heads_a_category(rows, nodes) ||
                       (has_key(rows[0][1], tag_keys) && nodes.size() != 0 &&
                        count_nodes(rows.first(1), 0, nodes) == 0);
            },
        .judge_index = [&](row_span rows,
                           std::size_t c) { return judge_tags_index(rows, c, nodes); },
        .indexed_by_node =
            [&](const table_shape&, row_span rows, std::size_t index, std::size_t other) {
                return count_nodes(rows, index, nodes) > count_nodes(rows, other, nodes);
            }};
    table_shape shape = guess_shape(text, sample, kind, options);
    const std::size_t first = *shape.find(column_role::tags);
    const bool named = has_key(shape.columns[first].name, tag_keys);
    if (!column.empty()) {
        return shape;
    }
    if (!named || column_key(shape.columns[first].name) == "tag1") {
        for (table_shape::column& later : std::span(shape.columns).subspan(first)) {
            later.role = later.role == column_role::unused ? column_role::tags : later.role;
        }
    }
    if (!named && shape.header && first + 1 < shape.columns.size()) {
        text.note("tags were read from ", column_name(shape, first), " and all after it; ",
                  text.option("column"), " chooses one");
    }
    note_unused(text, shape, sample.body(shape), "");
    return shape;
}

} // namespace kith::detail
