// An adjacency matrix as a table, with or without names above the columns and before the rows.
#pragma once

#include <kith/io/edge_collector.hpp>
#include <kith/io/edges/columns.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace kith::detail {

struct matrix_layout {
    std::size_t titles = 0;
    bool header = false;
    bool row_names = false;
    std::vector<std::string> names; // from the header
    std::size_t size = 0;
};

inline matrix_layout lay_out_matrix(std::span<const sample_row> rows, std::optional<bool> header) {
    matrix_layout layout;
    for (; rows.size() > 2 && rows[0].fields.size() == 1 && rows[1].fields.size() > 1;
         rows = rows.subspan(1)) {
        ++layout.titles;
    }
    if (rows.empty()) {
        return layout;
    }
    const sample_row& top = rows[0];
    const auto names_follow = [&](std::size_t corner) {
        for (std::size_t r = 1; r < rows.size(); ++r) {
            if (rows[r][0] != top[r - 1 + corner]) {
                return false;
            }
        }
        return rows.size() > 1;
    };
    const bool short_header = rows.size() > 1 && rows[1].fields.size() == top.fields.size() + 1 &&
                              names_follow(0); // as R writes it
    const bool corner = top[0].empty() || (!is_numeric(top[0]) && names_follow(1));
    layout.header =
        header.value_or(short_header || corner || (!top.all_numeric() && !is_numeric(top[1])) ||
                        rows.size() == top.fields.size() + 1);
    layout.row_names = layout.header ? short_header || corner : !is_numeric(top[0]);
    const std::size_t skipped = layout.row_names && !short_header ? 1 : 0;
    layout.size = top.fields.size() - skipped;
    if (layout.header) {
        layout.names.assign(top.fields.begin() + static_cast<std::ptrdiff_t>(skipped),
                            top.fields.end());
    }
    return layout;
}

/// Whether the names above and beside the cells show a matrix, whatever faults the cells have.
inline bool has_matrix_frame(const sample_row& top, std::span<const sample_row> rows) {
    const auto heads_a_column = [&](const sample_row& row) {
        return !row[0].empty() && std::ranges::any_of(top.fields, [&](const std::string& name) {
            return lower_case(name) == lower_case(row[0]);
        });
    };
    return top[0].empty() && top.fields.size() > 3 && rows.size() >= 2 &&
           rows.size() <= top.fields.size() + 1 && !is_edge_header(top) &&
           heads_a_column(rows[0]) && heads_a_column(rows[1]) && !is_numeric(top[1]);
}

/// A few rows of three or four numbers may as well be weighted edges, so a small matrix must also
/// have names on both sides, or be symmetric with an empty diagonal.
inline bool looks_like_matrix(const table_sample& sample, std::optional<bool> header) {
    const matrix_layout layout = lay_out_matrix(sample.rows, header);
    const auto rows =
        std::span(sample.rows).subspan(layout.titles + static_cast<std::size_t>(layout.header));
    const auto first = static_cast<std::size_t>(layout.row_names);
    if (layout.header && has_matrix_frame(sample.rows[layout.titles], rows)) {
        return true;
    }
    if (layout.size < 2 || rows.empty() || rows.size() > layout.size ||
        is_edge_header(sample.rows[layout.titles])) {
        return false;
    }
    bool adjacency = rows.size() == layout.size;
    for (std::size_t r = 0; r < rows.size(); ++r) {
        for (std::size_t c = 0; c < std::min(layout.size, rows.size()); ++c) {
            const std::string_view cell = rows[r][first + c];
            if (!is_numeric(cell) && !(cell.empty() && layout.header)) {
                return false;
            }
            adjacency = adjacency && cell == rows[c][first + r] &&
                        (r != c || parse_number(cell).value_or(0) == 0);
        }
    }
    if (layout.header && layout.row_names) {
        return std::ranges::find(layout.names, rows[0][0]) != layout.names.end();
    }
    const bool even = std::ranges::all_of(
        rows, [&](const sample_row& row) { return row.fields.size() == first + layout.size; });
    return even && (layout.size > 4 ? rows.size() == layout.size || layout.size > 16
                                    : adjacency && layout.size > 2);
}

inline bool is_symmetric(const csr_graph& g) {
    for (node_id v = 0; v < g.node_count(); ++v) {
        for (std::size_t i = 0; i < g.neighbours(v).size(); ++i) {
            const node_id u = g.neighbours(v)[i];
            const auto back = g.neighbours(u);
            const auto at =
                static_cast<std::size_t>(std::ranges::lower_bound(back, v) - back.begin());
            if (at == back.size() || back[at] != v ||
                (g.is_weighted() && !tied(g.weights(v)[i], g.weights(u)[at]))) {
                return false;
            }
        }
    }
    return true;
}

/// Makes an undirected graph of a matrix that was read as arcs, if it is symmetric.
inline void fold_if_symmetric(network& net, text_reader& text, const read_options& options) {
    if (options.direction == direction::directed) {
        return;
    }
    const bool symmetric = is_symmetric(net.graph);
    if (!symmetric && !options.direction) {
        net.notes.emplace_back("the matrix is not symmetric, so it was read as directed; "
                               "--undirected joins its two halves");
        return;
    }
    const read_options defaults{.threads = options.threads};
    edge_collector edges(text, defaults);
    for (node_id v = 0; v < net.graph.node_count(); ++v) {
        kith::for_each_arc(net.graph, v, [&](node_id u, double w) {
            if (!symmetric || u >= v) {
                edges.add(v, u, net.graph.is_weighted() ? std::optional(w) : std::nullopt,
                          direction::undirected);
            }
        });
    }
    net.graph = edges.finish(net.names, net.format).graph;
}

inline network read_matrix(text_reader& text, table_sample sample, const read_options& options) {
    const matrix_layout layout = lay_out_matrix(sample.rows, options.table.header);
    for (const sample_row& title : std::span(sample.rows).first(layout.titles)) {
        text.note("line ", title.line, ", ", quote(title.text), ", was skipped as a title");
    }
    table_reader table(text, std::move(sample), options.table);
    table.drop_rows(layout.titles + static_cast<std::size_t>(layout.header));
    const auto first = static_cast<std::size_t>(layout.row_names);
    table.learn_decimal_mark(first, first + layout.size);
    name_table names;
    for (const std::string& name : layout.names) {
        if (const node_id next = names.size();
            name.empty() || names.intern(text.checked_name(name)) != next) {
            text.fail("the matrix has a column with an empty or repeated name, ", quote(name));
        }
    }
    read_options as_arcs = options;
    as_arcs.direction = direction::directed;
    edge_collector edges(text, as_arcs);
    std::vector<bool> seen(layout.size);
    std::size_t rows = 0;
    for (; table.next(); ++rows) {
        const std::string name =
            layout.row_names ? std::string(text.checked_name(table[0])) : message(rows);
        const bool may_be_short =
            layout.header && table.sample().delimiter != blanks; // empty cells are zeros
        if (rows == layout.size || table.fields().size() > first + layout.size ||
            (table.fields().size() < first + layout.size && !may_be_short)) {
            text.fail("the row does not fit a square matrix of ", layout.size,
                      " columns; --format edges reads an edge list");
        }
        auto v = static_cast<node_id>(rows);
        if (layout.row_names || !layout.header) {
            v = layout.header ? names.find(name) : names.intern(name);
        }
        if (v == none || name.empty() || seen[v]) {
            text.fail("the row name ", quote(name),
                      v == none ? " is not among the column names" : " is empty or repeated");
        }
        seen[v] = true;
        for (node_id u = 0; u < layout.size; ++u) {
            const std::string_view cell = table[first + u];
            if (const double w =
                    cell.empty() || cell == "0" ? 0 : table.number(cell, "matrix entry");
                w != 0) {
                const bool plain = w == 1 || options.unweighted;
                edges.add(v, u,
                          plain ? std::nullopt
                                : std::optional(edges.checked(
                                      w, name, layout.header ? layout.names[u] : message(u))),
                          direction::directed);
            }
        }
    }
    if (rows != layout.size) {
        text.fail("the matrix ends after ", rows, " of its ", layout.size,
                  " rows: it is truncated or not square");
    }
    if (options.format == graph_format::automatic && !layout.header) {
        text.note(
            "the table was read as an adjacency matrix; --format edges reads it as an edge list");
    }
    network net = edges.finish(names.names(), graph_format::matrix);
    fold_if_symmetric(net, text, options);
    return net;
}

} // namespace kith::detail
