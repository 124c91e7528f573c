// Which column of a node table is its key. The graph's names tell.
#pragma once

#include <kith/io/shape/membership_shape.hpp>

#include <algorithm>
#include <cstddef>
#include <tuple>

namespace kith::detail {

/// The key has the role `node`, a row index has its own, and the other columns have `entries`.
inline table_shape guess_node_table_shape(text_reader& text, const table_sample& sample,
                                          const name_table& nodes, const table_options& options) {
    const row_span rows = sample.rows;
    if (rows.empty()) {
        text.fail("the file has no rows of nodes");
    }
    table_shape shape{.delimiter = sample.delimiter};
    while (shape.titles + 2 < rows.size() && rows[shape.titles].fields.size() == 1 &&
           nodes.find(rows[shape.titles][0]) == none && usual_width(rows) > 1) {
        ++shape.titles;
    }
    note_titles(text, rows.first(shape.titles));
    const sample_row& top = rows[shape.titles];
    const row_span below = rows.subspan(shape.titles + (rows.size() > 1 ? 1 : 0));
    const bool short_header = usual_width(below) == top.fields.size() + 1 &&
                              options.header != false &&
                              nodes.find(top[0]) == none; // R writes no name above its row names
    shape.columns.resize(short_header ? 1 : 0);
    std::ranges::for_each(top.fields,
                          [&](const std::string& name) { shape.columns.push_back({name}); });

    // Small numbers, such as floors or row numbers, may be nodes' names by chance.
    const auto merit = [&](std::size_t c) {
        const std::size_t held =
            std::min(count_nodes(below, c, nodes), column_sample(below, c).distinct());
        const std::string& name = shape.columns[c].name;
        return std::tuple(2 * held > below.size() && has_key(name, node_keys) &&
                              column_key(name) != "name",
                          held, !heads_an_index(name));
    };
    std::size_t key = options.index_columns.value_or(0);
    for (std::size_t c = 1;
         !options.index_columns && c < std::min(shape.columns.size(), limits::attributes); ++c) {
        key = merit(c) > merit(key) ? c : key;
    }
    if (key >= shape.columns.size()) {
        text.fail(text.option("index_columns", key), " would drop every column");
    }
    shape.header = short_header ||
                   options.header.value_or(nodes.find(top[key]) == none && !is_numeric(top[key]));
    if (!shape.header) {
        shape.columns.assign(std::max(top.fields.size(), usual_width(below)), {});
        text.note("the table has no header, so its attributes are named by their columns' numbers");
    }
    for (std::size_t c = 0; c < shape.columns.size(); ++c) {
        const bool is_index = c < key && (options.index_columns ||
                                          (shape.header && heads_an_index(shape.columns[c].name)));
        shape.columns[c].role = c == key   ? column_role::node
                                : is_index ? column_role::index
                                           : column_role::entries;
    }
    return shape;
}

} // namespace kith::detail
