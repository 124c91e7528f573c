// Which column of a table of features names the nodes, and which hold numbers. The graph's names
// help to tell.
#pragma once

#include <kith/io/shape/tags_shape.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <tuple>

namespace kith::detail {

/// As data frames write their truth values.
inline bool is_feature_value(std::string_view cell) {
    return cell.empty() || marks_missing(cell) || is_numeric(cell) || parse_truth(cell);
}

/// Whether each row has only cells like jazz:2 after its node.
inline bool lists_sparse_cells(row_span rows) {
    const auto is_cell = [](std::string_view cell) {
        return contains(cell, ":") && is_feature_value(cell.substr(cell.rfind(':') + 1));
    };
    const auto is_sparse = [&](const sample_row& row) {
        return std::all_of(row.fields.begin() + 1, row.fields.end(), is_cell);
    };
    return std::ranges::all_of(rows, is_sparse) &&
           std::ranges::any_of(rows, [](const sample_row& row) { return row.fields.size() > 1; });
}

/// Small whole numbers may be nodes' names by chance, but they then repeat, or come later.
inline std::size_t column_of_nodes(const table_shape& shape, row_span rows,
                                   const name_table& nodes) {
    constexpr std::size_t most_tried = 8;
    std::size_t best = 0;
    const auto merit = [&](std::size_t c) {
        const bool fits =
            column_sample(rows, c).never_repeats() && count_nodes(rows, c, nodes) != 0;
        const std::string& name = shape.columns[c].name;
        return std::tuple(fits, fits && has_key(name, user_keys),
                          fits && column_sample(rows, c).any([&](std::string_view cell) {
                              return !is_numeric(cell) && nodes.find(cell) != none;
                          }));
    };
    for (std::size_t c = 1; c < std::min(shape.columns.size(), most_tried); ++c) {
        const bool may_be = std::get<1>(merit(c)) || std::get<2>(merit(c)) ||
                            (c == 1 && shape.header && heads_an_index(shape.columns[0].name));
        best = may_be && merit(c) > merit(best) ? c : best;
    }
    return best;
}

inline bool starts_with_features_header(row_span rows, const name_table& nodes) {
    const sample_row& top = rows[0];
    if (std::ranges::any_of(top.fields, [&](const std::string& cell) {
            return !is_numeric(cell) && nodes.find(cell) != none;
        })) {
        return false;
    }
    for (std::size_t c = 0; c < top.fields.size(); ++c) {
        if (const column_sample below(rows.subspan(1), c);
            !is_feature_value(top[c]) && !below.is_empty() && below.all(is_feature_value)) {
            return true;
        }
    }
    return heads_an_index(top[0]) || has_key(top[0], user_keys) ||
           (nodes.find(top[0]) == none && top.fields.size() > 2 &&
            are_placeholders(std::span(top.fields).subspan(1)));
}

/// One column has the role `node`, and those of numbers have `entries`.
inline table_shape guess_features_shape(text_reader& text, const table_sample& sample,
                                        const name_table& nodes, const table_options& options) {
    table_shape shape{.delimiter = sample.delimiter};
    if (sample.rows.empty()) {
        text.fail("the file has no rows of features");
    }
    shape.header = options.header.value_or(options.guess_header &&
                                           starts_with_features_header(sample.rows, nodes));
    const row_span rows = sample.body(shape);
    if (shape.header) { // R writes no name above its row names
        const auto& names = sample.rows[0].fields;
        const auto is_wider = [&](const sample_row& row) {
            return row.fields.size() > names.size();
        };
        shape.columns.resize(2 * count_rows(sample, is_wider) > rows.size() ? 1 : 0);
        std::ranges::for_each(names, [&](const std::string& n) { shape.columns.push_back({n}); });
    } else {
        shape.columns.resize(usual_width(rows));
    }
    const std::size_t node = options.index_columns.value_or(column_of_nodes(shape, rows, nodes));
    if (node >= shape.columns.size()) {
        text.fail(text.option("index_columns", node), " would drop every column");
    }
    for (std::size_t c = 0; c < shape.columns.size(); ++c) {
        const column_sample cells(rows, c);
        const bool is_text = cells.all([](std::string_view cell) {
            return cell.empty() || marks_missing(cell) || !is_feature_value(cell);
        }) && !cells.all(is_feature_value);
        const bool is_index = c < node && (options.index_columns ||
                                           (shape.header && heads_an_index(shape.columns[c].name)));
        shape.columns[c].role = c == node  ? column_role::node
                                : is_index ? column_role::index
                                : is_text  ? column_role::unused
                                           : column_role::entries;
    }
    if (!shape.find(column_role::entries)) {
        text.fail_at(sample.rows[0].line, "no column holds numbers; words belong in `tags`");
    }
    note_index(text, shape, "");
    note_unused(text, shape, rows, "features are numbers, and words belong in `tags`");
    return shape;
}

} // namespace kith::detail
