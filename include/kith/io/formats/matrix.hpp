// An adjacency matrix as a table, with or without names above the columns and before the rows.
#pragma once

#include <kith/graph/access/symmetry.hpp>
#include <kith/io/building/edge_collector.hpp>
#include <kith/io/shape/matrix_shape.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

/// Makes an undirected graph of a matrix that was read as arcs, if it is symmetric.
inline void fold_if_symmetric(network& net, text_reader& text, const read_options& options) {
    if (options.direction == direction::directed) {
        return;
    }
    const bool symmetric = is_symmetric(net.graph);
    if (!symmetric && !options.direction) {
        net.notes.add("the matrix is not symmetric, so it was read as directed; "
                      "`directed=false` joins its two halves");
        return;
    }
    const read_options defaults{.threads = options.threads, .spill = options.spill};
    edge_collector edges(text, defaults);
    for (node_id v = 0; v < net.graph.node_count(); ++v) {
        kith::for_each_arc(net.graph, v, [&](node_id u, double w) {
            if (!symmetric || u >= v) {
                edges.add(v, u, net.graph.is_weighted() ? std::optional(w) : std::nullopt,
                          direction::undirected);
            }
        });
    }
    network folded = edges.finish(net.names, net.format);
    net.graph = std::move(folded.graph);
    net.first_edges = std::move(folded.first_edges);
}

inline double entry_in(table_reader& table, std::string_view cell) {
    if (cell.empty() || cell == "0") {
        return 0;
    }
    const auto truth = parse_truth(cell);
    return truth ? static_cast<double>(*truth) : table.number(cell, "matrix entry");
}

class matrix_reader {
public:
    matrix_reader(text_reader& text, const table_sample& sample, const matrix_frame& frame,
                  const read_options& options)
        : text_(&text), options_(&options), as_arcs_(options),
          table_(text, sample, frame.shape(), options.table), edges_(text, as_arcs_),
          size_(frame.shape().count(column_role::entries)),
          first_(frame.shape().columns.size() - size_), by_position_(frame.pairs_by_position()),
          named_by_columns_(by_position_ ? frame.is_named_by_columns() : frame.shape().header),
          seen_(size_) {
        as_arcs_.direction = direction::directed;
        note_titles(text, row_span(sample.rows).first(frame.shape().titles));
        note_index(text, frame.shape(), "");
        table_.learn_decimal_mark(first_, first_ + size_);
    }

    network read() {
        for (std::size_t c = 0; c < size_ && named_by_columns_; ++c) {
            if (const std::string name = column_name(c);
                name.empty() || names_.intern(text_->checked_name(name)) != c) {
                text_->fail("the matrix has a column with an empty or repeated name, ",
                            quote(name));
            }
        }
        std::size_t rows = 0;
        for (; table_.next(); ++rows) {
            read_row(rows);
        }
        if (rows != size_) {
            text_->fail("the matrix ends after ", rows, " of its ", size_,
                        " rows: it is truncated or not square. If it is a two-mode network, ",
                        two_mode_advice);
        }
        note_guesses();
        network net = edges_.finish(names_.names(), graph_format::matrix);
        net.shape = table_.shape();
        fold_if_symmetric(net, *text_, *options_);
        return net;
    }

private:
    [[nodiscard]] std::string column_name(std::size_t c) const {
        return table_.shape().header ? table_.shape().columns[first_ + c].name : message(c);
    }

    void read_row(std::size_t row) {
        const std::size_t fields = table_.fields().size();
        const bool lacks_only_diagonal = row + 1 == size_ && fields + 1 == first_ + size_;
        const bool may_be_short =
            table_.shape().delimiter != blanks &&
            (table_.shape().header || lacks_only_diagonal); // empty cells are zeros
        if (row == size_ || fields > first_ + size_ || (fields < first_ + size_ && !may_be_short)) {
            text_->fail("the row does not fit a square matrix of ", size_,
                        " columns; `format=edges` reads an edge list");
        }
        const node_id v = node_of(row);
        for (node_id u = 0; u < size_; ++u) {
            const std::string_view cell = table_[first_ + u];
            if (u == v && is_left_out(cell)) {
                diagonal_left_out_ = true;
            } else if (const double w = entry_in(table_, cell);
                       w == 1 || (w != 0 && options_->unweighted)) {
                edges_.add(v, u, std::nullopt, direction::directed);
            } else if (w != 0) {
                edges_.add(v, u, edges_.checked(w, names_.names()[v], column_name(u)),
                           direction::directed);
            }
        }
    }

    node_id node_of(std::size_t row) {
        if (named_by_columns_ && (first_ == 0 || by_position_)) {
            return static_cast<node_id>(row);
        }
        const std::string name =
            first_ == 0 ? message(row) : std::string(text_->checked_name(table_[first_ - 1]));
        const node_id v = named_by_columns_ ? names_.find(name) : names_.intern(name);
        if (v == none) {
            text_->fail("the row name ", quote(name),
                        " is not among the column names. If this is a two-mode network, ",
                        two_mode_advice);
        }
        if (name.empty() || seen_[v]) {
            text_->fail("the row name ", quote(name), " is empty or repeated");
        }
        seen_[v] = true;
        return v;
    }

    void note_guesses() const {
        if (options_->format == graph_format::automatic && !table_.shape().header) {
            text_->note("the table was read as an adjacency matrix; `format=edges` reads it as an "
                        "edge list");
        }
        if (by_position_) {
            text_->note("the matrix's rows and columns have different names, so they were paired "
                        "by position and named as the ",
                        named_by_columns_ ? "columns" : "rows", " are");
        }
        if (diagonal_left_out_) {
            text_->note("empty or missing entries on the diagonal were read as no self-loops");
        }
    }

    text_reader* text_;
    const read_options* options_;
    read_options as_arcs_;
    table_reader table_;
    edge_collector edges_;
    std::size_t size_;
    std::size_t first_; // the first column of entries
    bool by_position_;
    bool named_by_columns_;
    std::vector<bool> seen_;
    name_table names_;
    bool diagonal_left_out_ = false;
};

} // namespace kith::detail
