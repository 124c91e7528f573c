// Which columns of a table of communities hold the nodes, the communities and the strengths.
#pragma once

#include <kith/io/shape/guess_shape.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace kith::detail {

inline constexpr auto node_keys = std::to_array<std::string_view>(
    {"node", "nodeid", "id", "vertex", "name", "user", "userid", "节点"});
inline constexpr auto community_keys = std::to_array<std::string_view>(
    {"community", "communityid", "communities", "cluster", "group", "class", "modularityclass",
     "module", "block", "partition", "membership", "label", "社区"});

inline constexpr auto strength_keys = std::to_array<std::string_view>({"strength"});
inline constexpr auto core_tag_keys = std::to_array<std::string_view>({"coretags"});

/// A word for communities that is no label below, or pandas' 0,1 above a list that has node 0.
inline bool starts_with_membership_header(row_span rows) {
    const sample_row& top = rows[0];
    const column_sample first(rows.subspan(1), 0);
    const auto heads = [&](std::size_t c) {
        return has_key(top[c], community_keys) && !column_sample(rows.subspan(1), c).holds(top[c]);
    };
    const bool column_numbers = top.fields.size() == 2 && top[0] == "0" && top[1] == "1" &&
                                rows.size() > 4 && first.never_repeats() && first.holds("0") &&
                                !contains(top.text, " ");
    return rows.size() > 2 && (heads(0) || heads(1) || column_numbers);
}

/// Nodes seldom repeat and communities do, so a second column that seldom repeats holds the nodes.
inline index_verdict judge_membership_index(row_span rows, std::size_t c) {
    const std::size_t width = rows[0].fields.size();
    const auto even = [&](const sample_row& row) { return row.fields.size() == width; };
    const column_sample first(rows, c);
    const column_sample second(rows, c + 1);
    const column_sample last(rows, width - 1);
    const bool strengths = last.any(is_fraction) || (last.distinct() == 1 && last.holds("1"));
    if (rows.size() < 3 || !std::ranges::all_of(rows, even) || !first.could_number_rows() ||
        strengths || 5 * second.distinct() < 4 * rows.size() ||
        last.distinct() >= second.distinct()) {
        return index_verdict::data;
    }
    return first.counts_rows() ? index_verdict::index : index_verdict::unsure;
}

/// In a cover a node has several rows, so some repeats do not rule out a column that comes where
/// nodes usually do, before the communities.
inline bool is_indexed_by_node(const table_shape& shape, row_span rows, std::size_t index,
                               std::size_t other) {
    const column_sample values(rows, other);
    const bool comes_first = other < shape.find(column_role::community).value_or(0);
    const bool like_nodes =
        !values.any(is_fraction) && (comes_first ? 2 * values.distinct() >= rows.size()
                                                 : 10 * values.distinct() >= 9 * rows.size());
    return !column_sample(rows, index).all(is_integer) || !like_nodes;
}

inline void note_membership_columns(text_reader& text, const table_shape& shape, row_span rows) {
    const std::size_t c = *shape.find(column_role::community);
    const phrase choice(text.option("column"), " chooses one");
    const char* const values = text.purpose() == "node-sizes" ? "sizes" : "communities";
    const auto wider_than = [&](std::size_t width) {
        return static_cast<std::size_t>(std::ranges::count_if(
            rows, [&](const sample_row& row) { return row.fields.size() > width; }));
    };
    if (shape.header) {
        const bool guessed = !has_key(shape.columns[c].name, community_keys);
        const bool ours = shape.columns[0].name == "node" && shape.columns[1].name == "community";
        if (!ours) {
            note_unused(text, shape, rows,
                        guessed ? phrase(values, " were read from ", column_name(shape, c),
                                         " of several; ", choice)
                                : "");
        }
    } else if (shape.find(column_role::strength) || shape.find(column_role::node) > c) {
        note_unused(text, shape, rows, "");
    } else if (rows.size() > 1 && 2 * wider_than(c + 3) > rows.size()) {
        text.note("each row was read as a node and its ", values,
                  "; for a community a line, use "
                  "the format 'groups'");
    } else if (!rows.empty() && wider_than(c + 1) == rows.size()) {
        text.note(values, " were read from ", column_name(shape, c),
                  " and any whole numbers after it; ", choice);
    }
}

/// The number of a later column that holds the graph's nodes where the first does not, or "".
/// Labels that are numbers may be nodes' names by chance, but there are fewer of them.
inline std::string later_node_column(row_span rows, const name_table& nodes) {
    constexpr std::size_t most_tried = 8;
    std::size_t best = 0;
    const auto held = [&](std::size_t c) {
        const column_sample values(rows, c);
        return std::min(count_nodes(rows, c, nodes), values.distinct());
    };
    for (std::size_t c = 1; c < std::min(usual_width(rows), most_tried); ++c) {
        const column_sample values(rows.subspan(1), c);
        const bool may_be_labels =
            values.all(is_numeric) &&
            values.distinct() <= column_sample(rows.subspan(1), best).distinct();
        best = !may_be_labels && held(c) > 2 * held(best) ? c : best;
    }
    return best == 0 ? "" : message(best + 1);
}

/// `column` is the caller's choice of communities, if any, and `nodes` are the graph's, if known.
inline table_shape guess_membership_shape(text_reader& text, const table_sample& sample,
                                          const std::string& column, const name_table& nodes,
                                          table_options options) {
    std::string of_nodes = later_node_column(sample.rows, nodes);
    of_nodes = of_nodes == column ? "" : of_nodes;
    if (const auto c = parse_count(of_nodes); c && options.guess_header &&
                                              has_key(sample.rows[0][*c - 1], node_keys) &&
                                              nodes.find(sample.rows[0][*c - 1]) == none) {
        options.header = options.header.value_or(true);
    }
    const auto trust_the_caller = [](row_span, std::size_t) { return index_verdict::data; };
    const table_kind kind{
        .needed = {{{column_role::node, node_keys, of_nodes, "the column of nodes"},
                    {column_role::community, community_keys, column, "the column of communities"}}},
        .optional = {{column_role::strength, strength_keys},
                     {column_role::core_tags, core_tag_keys}},
        .starts_with_header = starts_with_membership_header,
        .judge_index = column.empty() ? judge_membership_index : +trust_the_caller,
        .indexed_by_node = is_indexed_by_node};
    table_shape shape = guess_shape(text, sample, kind, options);
    if (!of_nodes.empty() && shape.find(column_role::node) > shape.find(column_role::community)) {
        text.note("nodes were read from ", column_name(shape, *shape.find(column_role::node)),
                  " as it holds the graph's names");
    }
    if (!column.empty()) {
        return shape;
    }
    const row_span rows = sample.body(shape);
    const std::size_t next = *shape.find(column_role::community) + 1;
    const auto is_strength = [](std::string_view v) {
        return is_numeric(v) && (!is_integer(v) || v == "1");
    };
    if (!shape.header && next < shape.columns.size() &&
        shape.columns[next].role == column_role::unused &&
        column_sample(rows, next).all(is_strength)) {
        shape.columns[next].role = column_role::strength;
    }
    note_membership_columns(text, shape, rows);
    return shape;
}

} // namespace kith::detail
