// Notes on an edge list without a header, where the whole graph casts doubt on how its first rows
// were understood. `row_count` is that of the whole file.
#pragma once

#include <kith/io/edges/columns.hpp>
#include <kith/io/network.hpp>
#include <kith/io/shape/edge_index.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace kith::detail {

/// Some headers can be told from an edge only by what follows them.
inline void doubt_first_row(network& net, row_span rows, const edge_columns& columns,
                            std::uint64_t row_count) {
    if (rows.size() < 3) {
        return;
    }
    const sample_row& first = rows[0];
    const auto stands_alone = [&](std::size_t column) {
        const auto v = net.names.find(first[column]);
        const csr_graph& g = net.graph;
        return v && !g.targets().empty() && g.neighbours(*v).size() <= 1 &&
               (!g.is_directed() ||
                std::ranges::count(g.targets(), *v) + std::ssize(g.neighbours(*v)) <= 1);
    };
    const bool words = !is_numeric(first[columns.source]) && stands_alone(columns.source) &&
                       stands_alone(columns.target);
    const std::uint64_t nodes = parse_count(first[0]).value_or(0);
    const bool counts = parse_count(first[1]) == row_count - 1 && nodes > 2 &&
                        nodes + 2 >= net.names.size() && nodes <= net.names.size();
    const bool column_numbers = net.shape->delimiter != blanks && first[0] == "0" &&
                                are_placeholders(first.fields) &&
                                (first.fields.size() > 2 || stands_alone(0) ||
                                 std::ranges::count(rows, first.text, &sample_row::text) > 1);
    if (words || counts || column_numbers) {
        net.notes.add("line ", first.line, ", ", quote(first.text),
                      ", was read as an edge; if it is a header, pass `header=true`");
    }
}

/// Row numbers read as sources give every edge a node of its own.
inline void doubt_first_column(network& net, row_span rows, const edge_columns& columns,
                               std::uint64_t row_count) {
    const std::size_t c = columns.source;
    if (columns.weight != c + 2 || rows.size() < 3 || row_count > net.names.size()) {
        return;
    }
    const bool typed = net.shape->delimiter == blanks;
    if (rows.size() < too_many_for_chance ? typed : is_path_or_tree(rows, c)) {
        return;
    }
    const column_sample third(rows, c + 2);
    const auto is_node = [&](std::string_view value) { return net.names.find(value).has_value(); };
    if (column_sample(rows, c).could_number_rows() && third.distinct() > 2 &&
        is_node(rows[0][c + 2]) && is_node(rows[1][c + 2]) && is_node(rows.back()[c + 2])) {
        net.notes.add("column ", c + 1,
                      " was read as sources, but never repeats; if it is a row "
                      "index, pass ",
                      setting("index_columns", c + 1));
    }
}

/// What the caller has said is not in doubt.
inline void note_doubts(network& net, row_span rows, const edge_columns& columns,
                        const table_options& given, std::uint64_t row_count) {
    if (!net.shape->header && !given.header) {
        doubt_first_row(net, rows, columns, row_count);
    }
    if (!net.shape->header && !given.index_columns) {
        doubt_first_column(net, rows, columns, row_count);
    }
}

} // namespace kith::detail
