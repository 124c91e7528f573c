// An edge list's shape, in the form that the loop over its rows needs.
#pragma once

#include <kith/io/edges/declarations.hpp>
#include <kith/io/limits.hpp>
#include <kith/io/network.hpp>

#include <cstddef>
#include <optional>

namespace kith::detail {

struct edge_columns {
    std::size_t source;
    std::size_t target; // the same, if one column names both
    std::optional<std::size_t> weight;
    std::optional<std::size_t> type;
    std::optional<std::size_t> dictionary;
    std::optional<std::size_t> layer;
    std::optional<std::size_t> until;
    std::size_t interaction; // in Cytoscape's table, or past the last column
    std::size_t width;       // the most fields that a row may have

    edge_columns(const table_shape& shape, const read_options& options,
                 const declarations& declared)
        : source(end_in(shape, column_role::source)), target(end_in(shape, column_role::target)),
          weight(shape.find(column_role::weight)), type(shape.find(column_role::direction)),
          dictionary(shape.find(column_role::attributes)), layer(shape.find(column_role::layer)),
          until(shape.find(column_role::until)),
          interaction(static_cast<std::size_t>(
              std::ranges::find(shape.columns, "interaction", &table_shape::column::name) -
              shape.columns.begin())),
          width(shape.columns.size()) {
        const bool ignores_the_rest =
            options.unweighted || declared.unweighted || (declared.konect && weight);
        if (!shape.header && ignores_the_rest && !dictionary) {
            width = limits::row_fields;
        }
    }

private:
    static std::size_t end_in(const table_shape& shape, column_role role) {
        return shape.find(role).value_or(shape.find(column_role::edge).value_or(0));
    }
};

} // namespace kith::detail
