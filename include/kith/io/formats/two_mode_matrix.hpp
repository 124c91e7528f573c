// A table whose rows are one kind of node and whose columns are another.
#pragma once

#include <kith/io/edges/two_mode.hpp>
#include <kith/io/formats/matrix.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <utility>

namespace kith::detail {

inline network read_two_mode_matrix(text_reader& text, const table_sample& sample,
                                    const matrix_frame& frame, const read_options& options) {
    const table_shape& shape = frame.shape();
    const std::size_t width = shape.count(column_role::entries);
    const std::size_t first = shape.columns.size() - width;
    table_reader table(text, sample, shape, options.table);
    table.learn_decimal_mark(first, first + width);
    note_titles(text, row_span(sample.rows).first(shape.titles));
    name_table names;
    const auto add_node = [&](bool right, const std::string& name) {
        const node_id count = names.names().size();
        if (name.empty() || names.intern(on_side(right, text.checked_name(name))) != count) {
            text.fail("the ", right ? "column" : "row", " name ", quote(name),
                      " is empty or repeated");
        }
        return count;
    };
    const auto column_name = [&](std::size_t c) {
        return shape.header ? shape.columns[first + c].name : message(c);
    };
    for (std::size_t c = 0; c < width; ++c) {
        add_node(true, column_name(c));
    }
    edge_collector edges(text, options);
    node_id rows = 0;
    for (; table.next(); ++rows) {
        const std::size_t fields = table.fields().size();
        if (fields > first + width ||
            (fields < first + width && (shape.delimiter == blanks || !shape.header))) {
            text.fail("the row does not fit a table of ", width,
                      " columns; `format=edges` reads an edge list");
        }
        const std::string name = first == 0 ? message(rows) : std::string(table[first - 1]);
        const node_id v = add_node(false, name);
        for (node_id c = 0; c < width; ++c) {
            const double w = is_left_out(table[first + c]) ? 0 : entry_in(table, table[first + c]);
            if (w != 0) {
                edges.add(v, c,
                          w == 1 || options.unweighted
                              ? std::nullopt
                              : std::optional(edges.checked(w, name, column_name(c))),
                          direction::undirected);
            }
        }
    }
    if (!options.bipartite) {
        text.note("the rows and the columns were read as the two sides of a two-mode network; "
                  "`format=edges` reads an edge list");
    }
    // The rows come first.
    const node_id n = names.names().size();
    thread_team alone;
    edges.renumber(alone,
                   [&](node_id v) { return static_cast<node_id>((std::size_t{v} + rows) % n); });
    node_names ordered;
    for (node_id v = 0; v < n; ++v) {
        ordered.push_back(names.names()[(v + width) % n]);
    }
    network net = edges.finish(std::move(ordered), graph_format::matrix);
    net.shape = shape;
    sides_from_names(net, false);
    return net;
}

} // namespace kith::detail
