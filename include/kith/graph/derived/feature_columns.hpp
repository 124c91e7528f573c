// What each column of a table of features holds.
#pragma once

#include <kith/graph/feature_table.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace kith::detail {

struct feature_column {
    node_id rows = 0; // in which it is not missing
    node_id missing = 0;
    node_id non_zero = 0;
    double least = std::numeric_limits<double>::infinity();
    double most = -std::numeric_limits<double>::infinity();

    [[nodiscard]] bool is_constant() const { return !(least < most); }
};

/// Calls visit(column, value) for each cell that is not zero.
template <class Visit>
void for_each_cell(const feature_table& features, const Visit& visit) {
    for (node_id v = 0; v < features.node_count(); ++v) {
        const auto [columns, values] = features[v];
        for (std::size_t i = 0; i < columns.size(); ++i) {
            visit(columns[i], values[i]);
        }
    }
}

inline std::vector<feature_column> columns_of(const feature_table& features) {
    std::vector<feature_column> columns(features.column_count());
    const auto include = [](feature_column& column, double value) {
        column.least = std::min(column.least, value);
        column.most = std::max(column.most, value);
    };
    for_each_cell(features, [&](std::uint32_t c, double value) {
        ++(std::isnan(value) ? columns[c].missing : columns[c].non_zero);
        include(columns[c], value);
    });
    node_id rows = 0;
    for (node_id v = 0; v < features.node_count(); ++v) {
        rows += static_cast<node_id>(features.has_row(v));
    }
    for (feature_column& column : columns) {
        column.rows = rows - column.missing;
        if (column.non_zero < column.rows) {
            include(column, 0);
        }
    }
    return columns;
}

} // namespace kith::detail
