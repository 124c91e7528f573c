// Numbers that describe each node, such as word counts or measurements.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/message.hpp>
#include <kith/error.hpp>
#include <kith/graph/node_names.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith {

/// A row for each node, in the nodes' order. Zeros take no room, and NaN is a missing value.
///
///     kith::feature_table features(2);
///     features.push_back(std::array{1.7, 0.0});
class feature_table {
public:
    /// The cells of one row that are not zero, by rising column.
    struct row {
        std::span<const std::uint32_t> columns; ///< numbered from 0
        std::span<const double> values;         ///< one for each of those
    };

    feature_table() = default;

    /// The names serve in messages.
    explicit feature_table(node_names columns) : columns_(std::move(columns)) {}

    /// The columns are named by their numbers, from 0.
    KITH_DETAIL_COMPILED explicit feature_table(std::uint32_t column_count);

    /// Adds the next node's row, with a value for each column. Throws argument_error if it has
    /// another length, or an infinite value.
    KITH_DETAIL_COMPILED void push_back(std::span<const double> values);

    /// The same for a sparse row, whose columns must rise.
    KITH_DETAIL_COMPILED void push_back(row cells);

    /// Gives each node v the row that node from[v] had. With kith::none, nothing is known of v.
    KITH_DETAIL_COMPILED void reorder(std::span<const node_id> from);

    /// The number of rows, including those of which nothing is known.
    [[nodiscard]] node_id node_count() const { return static_cast<node_id>(places_.size()); }
    /// The length of a row with its zeros.
    [[nodiscard]] std::uint32_t column_count() const { return columns_.size(); }
    /// As given, or else "0", "1", ...
    [[nodiscard]] const node_names& column_names() const { return columns_; }
    /// False if nothing is known of v, which differs from a row of zeros.
    [[nodiscard]] bool has_row(node_id v) const { return places_[v].known; }

    /// Node v's cells. The spans last until the next push_back.
    row operator[](node_id v) const {
        return {std::span(cell_columns_).subspan(places_[v].start, places_[v].size),
                std::span(cell_values_).subspan(places_[v].start, places_[v].size)};
    }

private:
    struct place {
        std::size_t start = 0;
        std::uint32_t size = 0;
        bool known = false;
    };

    node_names columns_;
    std::vector<place> places_;
    std::vector<std::uint32_t> cell_columns_;
    std::vector<double> cell_values_;
};

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_ATTRIBUTES)
namespace kith {

KITH_DETAIL_COMPILED feature_table::feature_table(std::uint32_t column_count) {
    for (std::uint32_t c = 0; c < column_count; ++c) {
        columns_.push_back(detail::message(c));
    }
}

KITH_DETAIL_COMPILED void feature_table::push_back(std::span<const double> values) {
    if (values.size() != column_count()) {
        throw argument_error(detail::message("row ", node_count(), " of the features has ",
                                             values.size(), " values for ", column_count(),
                                             " columns"));
    }
    push_back(row{detail::identity(column_count()), values});
}

KITH_DETAIL_COMPILED void feature_table::push_back(row cells) {
    const auto refuse = [&](const auto&... cause) {
        throw argument_error(detail::message("row ", node_count(), " of the features ", cause...));
    };
    if (cells.columns.size() != cells.values.size()) {
        refuse("has ", cells.values.size(), " values for ", cells.columns.size(), " columns");
    }
    for (std::size_t i = 0; i < cells.values.size(); ++i) {
        const std::uint32_t column = cells.columns[i];
        if (column >= column_count() || (i != 0 && column <= cells.columns[i - 1])) {
            refuse("lists column ", column, ", but columns must rise, and be below ",
                   column_count());
        }
        if (std::isinf(cells.values[i])) {
            refuse("is infinite in the column '", columns_[column], "'");
        }
    }
    place added{cell_values_.size(), 0, true};
    for (std::size_t i = 0; i < cells.values.size(); ++i) {
        if (cells.values[i] != 0) {
            cell_columns_.push_back(cells.columns[i]);
            cell_values_.push_back(cells.values[i]);
            ++added.size;
        }
    }
    places_.push_back(added);
}

KITH_DETAIL_COMPILED void feature_table::reorder(std::span<const node_id> from) {
    std::vector<place> moved;
    for (const node_id v : from) {
        if (v != none && v >= node_count()) {
            throw argument_error(detail::message("the features have no row ", v));
        }
        moved.push_back(v == none ? place() : places_[v]);
    }
    places_ = std::move(moved);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
