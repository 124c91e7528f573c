// Reads the nodes' features: a table with a row for each node or for each node and feature, or for
// sparse ones a node a line, as in "ann jazz:2 folk:1".
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/feature_table.hpp>
#include <kith/io/network.hpp>
#include <kith/notes.hpp>

#include <string>
#include <vector>

namespace kith {

/// For kith::read_features. By default it works out the layout from the file.
struct read_features_options {
    table_options table{}; ///< overrides the reader's guesses
};

/// The features in a file, and what kith::read_features did to match them to the network.
struct read_features_result {
    feature_table features;  ///< in the order of the network's nodes
    node_id added_nodes = 0; ///< those that the network lacked
    note_list notes;         ///< the reader's guesses, and what is amiss with the columns
};

/// Reads the features of `net`'s nodes. Nodes that it lacks are added to it, after its own and
/// without links. An empty cell or NA is a missing value. Throws io_error with the file, line and
/// cause, and then leaves `net` as it was.
KITH_DETAIL_COMPILED read_features_result read_features(input in, network& net,
                                                        const read_features_options& options = {});

namespace detail {
/// Names the columns that are constant, and those with missing values.
KITH_DETAIL_ON_DEMAND void note_columns(const feature_table& features, note_list& notes);
} // namespace detail

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_IO)
#include <kith/graph/derived/feature_columns.hpp>
#include <kith/io/building/name_registry.hpp>
#include <kith/io/shape/node_shapes.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace kith {

namespace detail {

KITH_DETAIL_ON_DEMAND void note_columns(const feature_table& features, note_list& notes) {
    constexpr std::size_t most_named = 5;
    const std::vector<feature_column> columns = columns_of(features);
    const auto note = [&](const auto& applies, const char* of_one, const char* of_several) {
        std::vector<std::string> names;
        for (std::uint32_t c = 0; c < columns.size(); ++c) {
            if (applies(columns[c])) {
                names.push_back(quote(features.column_names()[c]));
            }
        }
        const std::size_t count = names.size();
        names.resize(std::min(count, most_named));
        if (count != 0) {
            notes.add(count == 1 ? "the column " : "the columns ", joined(names),
                      count > most_named ? message(" and ", count - most_named, " more")
                                         : std::string(),
                      count == 1 ? of_one : of_several);
        }
    };
    note([](const feature_column& c) { return c.is_constant(); }, " is constant, and is not used",
         " are constant, and are not used");
    note([](const feature_column& c) { return c.missing != 0 && !c.is_constant(); },
         " has missing values, which count as its usual value",
         " have missing values, which count as the column's usual value");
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

KITH_DETAIL_IF_USED
class features_reader {
public:
    features_reader(table_reader& table, name_registry& nodes)
        : text_(&table.text()), table_(&table), nodes_(&nodes) {}

    feature_table read_table() {
        const table_shape& shape = table_->shape();
        const std::size_t node = shape.find(column_role::node).value_or(0);
        std::vector<std::size_t> columns;
        node_names names;
        for (std::size_t c = 0; c < shape.columns.size(); ++c) {
            if (shape.columns[c].role == column_role::entries) {
                columns.push_back(c);
                names.push_back(
                    text_->checked_name(shape.header ? shape.columns[c].name : message(c + 1)));
            }
        }
        table_->learn_decimal_mark(node + 1, shape.columns.size());
        feature_table features(names);
        std::vector<double> values(columns.size());
        while (next_row(node)) {
            // Between other delimiters, the last cells may be empty.
            if (const std::size_t width = table_->fields().size();
                width > shape.columns.size() ||
                (shape.delimiter == blanks && width < shape.columns.size())) {
                text_->fail("the row has ", width, " fields, but the table has ",
                            shape.columns.size(), " columns");
            }
            for (std::uint32_t i = 0; i < columns.size(); ++i) {
                values[i] = value_of((*table_)[columns[i]], names[i]);
            }
            features.push_back(values);
        }
        return in_node_order(std::move(features));
    }

    /// Cells such as jazz:2 after each node.
    feature_table read_cells() {
        while (next_row(0)) {
            for (const std::string_view cell : table_->fields().subspan(1)) {
                const std::size_t colon = cell.rfind(':');
                if (colon == std::string_view::npos) {
                    text_->fail("the cell ", quote(cell), " lacks the form column:value");
                }
                add_cell(cell.substr(0, colon), cell.substr(colon + 1));
            }
        }
        return from_cells();
    }

    /// A row for each node and feature.
    feature_table read_long() {
        const table_shape& shape = table_->shape();
        const std::size_t node = shape.find(column_role::node).value_or(0);
        table_->learn_decimal_mark(node + 2, node + 3);
        while (next_row(node, true)) {
            add_cell((*table_)[node + 1], (*table_)[node + 2]);
        }
        return from_cells();
    }

    [[nodiscard]] node_id added_nodes() const { return added_; }

private:
    struct named_cell {
        node_id row;
        std::uint32_t column;
        double value;
    };

    void add_cell(std::string_view column, std::string_view value) {
        cells_.push_back(
            {row_, columns_.intern(text_->checked_name(column)), value_of(value, column)});
    }

    /// The columns come in the order of their names, so that of the lines changes nothing.
    feature_table from_cells() {
        thread_team alone;
        node_names ordered;
        std::vector<std::uint32_t> number(columns_.size());
        for (const node_id place : sorted_order(columns_.names(), alone)) {
            number[place] = ordered.size();
            ordered.push_back(columns_.names()[place]);
        }
        std::ranges::sort(cells_, {},
                          [](const named_cell& c) { return std::pair(c.row, c.value); });
        feature_table features(ordered);
        std::vector<double> sums(ordered.size()); // a column that is repeated adds up
        for (std::size_t r = 0, i = 0; r < rows_; ++r) {
            std::vector<std::uint32_t> held;
            for (; i < cells_.size() && cells_[i].row == r; ++i) {
                sums[held.emplace_back(number[cells_[i].column])] += cells_[i].value;
            }
            std::ranges::sort(held);
            held.erase(std::unique(held.begin(), held.end()), held.end());
            std::vector<double> row(held.size());
            std::ranges::transform(held, row.begin(), [&](std::uint32_t c) {
                constexpr double most = std::numeric_limits<double>::max();
                return std::clamp(std::exchange(sums[c], 0), -most, most);
            });
            features.push_back({held, row});
        }
        return in_node_order(std::move(features));
    }

    bool next_row(std::size_t node_column, bool may_repeat = false) {
        bool more = table_->next();
        while (more && table_->repeats_header()) {
            more = table_->next();
        }
        if (!more) {
            return false;
        }
        const std::string_view name = (*table_)[node_column];
        if (name.empty()) {
            text_->fail("the row has features but no node");
        }
        const node_id v = nodes_->call(name);
        row_of_.resize(nodes_->names().size(), none);
        if (row_of_[v] == none) {
            row_of_[v] = rows_++;
        } else if (!may_repeat) {
            text_->fail("node ", quote(name),
                        " has a row already; each row must start with the "
                        "name of its own node");
        }
        row_ = row_of_[v];
        return true;
    }

    double value_of(std::string_view cell, std::string_view column) {
        if (cell == "0") { // most cells of many tables
            return 0;
        }
        if (!is_feature_value(cell)) {
            text_->fail("the value ", quote(cell), " in the column ", quote(column),
                        " is not a number");
        }
        if (!is_numeric(cell)) {
            const std::optional<bool> truth = parse_truth(cell);
            return truth ? static_cast<double>(*truth) : std::numeric_limits<double>::quiet_NaN();
        }
        const double value = table_->number(cell, "value");
        if (std::isinf(value)) {
            text_->fail("the value in the column ", quote(column), " is infinite");
        }
        return value;
    }

    feature_table in_node_order(feature_table features) {
        added_ = nodes_->new_count();
        const std::vector<node_id> number = nodes_->close("node");
        std::vector<node_id> from(number.size(), none);
        for (node_id v = 0; v < row_of_.size(); ++v) {
            from[number[v]] = row_of_[v];
        }
        features.reorder(from);
        return features;
    }

    text_reader* text_;
    table_reader* table_;
    name_registry* nodes_;
    std::vector<node_id> row_of_; // by the registry's numbers
    name_table columns_;
    std::vector<named_cell> cells_;
    node_id row_ = 0; // of the current node
    node_id rows_ = 0;
    node_id added_ = 0;
};

} // namespace detail

KITH_DETAIL_COMPILED read_features_result read_features(input in, network& net,
                                                        const read_features_options& options) {
    using namespace detail;
    text_reader text(std::move(in), "features");
    name_registry nodes(text, net);
    const table_sample sample = sample_table(text, options.table.delimiter, options.table.comments);
    const bool sparse = lists_sparse_cells(sample.rows);
    table_reader table(text, sample,
                       sparse ? table_shape{.delimiter = sample.delimiter}
                              : guess_features_shape(text, sample, nodes.names(), options.table),
                       options.table);
    features_reader<if_used> reader(table, nodes);
    read_features_result read{sparse                                  ? reader.read_cells()
                              : table.shape().find(column_role::tags) ? reader.read_long()
                                                                      : reader.read_table(),
                              reader.added_nodes(), text.take_notes()};
    const auto without = static_cast<node_id>(std::ranges::count_if(
        identity(net.names.size()), [&](node_id v) { return !read.features.has_row(v); }));
    if (without != 0) {
        read.notes.add(without, " of the graph's nodes ", without == 1 ? "has" : "have", " no row");
    }
    note_columns(read.features, read.notes);
    return read;
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
