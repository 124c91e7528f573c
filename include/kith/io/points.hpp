// Reads a table of points, and links each to its nearest others.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/knn_graph.hpp>
#include <kith/io/network.hpp>

namespace kith {

/// The kith::knn_graph of a table with a row for each point. The nodes are named by a row index, by
/// a column such as `id` or by the first of distinct words, and otherwise 0, 1, ... Other columns
/// of words become node attributes, and so does one such as `label` or `class`. Throws io_error
/// with the file, line and cause.
KITH_DETAIL_COMPILED network read_points(input in, const knn_options& nearest = {},
                                         const table_options& table = {});

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_IO)
#include <kith/io/shape/node_shapes.hpp>
#include <kith/io/text/table_reader.hpp>

#include <cmath>
#include <utility>

namespace kith {

namespace detail {

KITH_DETAIL_IF_USED
class points_reader {
public:
    explicit points_reader(table_reader& table) : table_(&table), text_(&table.text()) {
        const std::size_t first = table.shape().find(column_role::entries).value_or(0);
        table.learn_decimal_mark(first, first + 1);
    }

    network read(const knn_options& nearest) {
        while (table_->next()) {
            if (!table_->repeats_header()) {
                const std::size_t start = cells_.size();
                read_row();
                if (nearest.metric == point_metric::cosine &&
                    std::ranges::all_of(std::span(cells_).subspan(start),
                                        [](double x) { return x == 0; })) {
                    text_->fail("the point is all zeros, and so has no angle for `metric=cosine`");
                }
            }
        }
        net_.names = names_.names();
        if (net_.names.size() <= nearest.neighbours) {
            text_->note("there are only ", counted(net_.names.size(), "point"),
                        ", so each is linked to all others");
        }
        net_.graph = link_nearest(cells_, net_.names.size(), nearest);
        text_->check_stop();
        net_.format = graph_format::matrix;
        net_.shape = table_->shape();
        net_.notes = text_->take_notes();
        return std::move(net_);
    }

private:
    void read_row() {
        const table_shape& shape = table_->shape();
        if (table_->fields().size() > shape.columns.size()) {
            text_->fail("the row has ", table_->fields().size(), " fields, but the table has ",
                        shape.columns.size(), " columns");
        }
        const node_id v = names_.size();
        const std::string name =
            key_ ? std::string(text_->checked_name((*table_)[*key_])) : message(v);
        if (name.empty() || names_.intern(name) != v) {
            text_->fail("the name ", quote(name), " is empty, or that of an earlier row");
        }
        for (std::size_t c = 0; c < shape.columns.size(); ++c) {
            const std::string_view cell = (*table_)[c];
            if (shape.columns[c].role == column_role::entries) {
                cells_.push_back(coordinate(cell, c));
            } else if (shape.columns[c].role == column_role::tags && !cell.empty()) {
                attribute& column =
                    net_.attributes[shape.header ? shape.columns[c].name : message(c + 1)];
                if (column.nodes.empty() || column.nodes.back() != v) {
                    column.nodes.push_back(v);
                    column.values.push_back(cell);
                }
            }
        }
    }

    double coordinate(std::string_view cell, std::size_t c) {
        const std::optional<bool> truth = parse_truth(cell);
        const double value = truth          ? static_cast<double>(*truth)
                             : is_gap(cell) ? NAN
                                            : table_->number(cell, "coordinate");
        if (!std::isfinite(value)) {
            text_->fail(column_called(c, table_->shape().columns[c].name),
                        std::isnan(value) ? " has a missing value (NaN)" : " is infinite",
                        ", but a point needs a number in each; drop the row or fill it in");
        }
        return value;
    }

    table_reader* table_;
    text_reader* text_;
    std::optional<std::size_t> key_ = table_->shape().find(column_role::node);
    name_table names_;
    buffer<double> cells_;
    network net_;
};

} // namespace detail

KITH_DETAIL_COMPILED network read_points(input in, const knn_options& nearest,
                                         const table_options& table) {
    using namespace detail;
    text_reader text(std::move(in), {}, nearest.stop);
    const table_sample sample = sample_table(text, table.delimiter, table.comments);
    table_reader rows(text, sample, guess_points_shape(text, sample, table), table);
    return points_reader<if_used>(rows).read(nearest);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
