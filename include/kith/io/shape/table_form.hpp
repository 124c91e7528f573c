// Tells which kind of graph a table holds.
#pragma once

#include <kith/io/formats/metis.hpp>
#include <kith/io/network.hpp>
#include <kith/io/shape/matrix_shape.hpp>
#include <kith/io/shape/tell_format.hpp>

#include <cstdint>

namespace kith::detail {

enum class table_form : std::uint8_t { edge_list, metis, matrix, two_mode_matrix };

inline table_form form_of(const text_reader& text, const table_sample& sample,
                          const matrix_frame& frame, const read_options& options) {
    const bool open = options.format == graph_format::automatic && options.source.empty() &&
                      options.target.empty() && options.weight.empty() &&
                      options.layer_column().empty() && !options.table.index_columns;
    if (open && looks_like_metis(sample)) {
        return table_form::metis;
    }
    const bool matrix = options.format == graph_format::matrix;
    const bool square = (open || matrix) && frame.is_adjacency();
    const bool two_mode = (open || matrix) && !square && frame.is_two_mode();
    if (two_mode || (options.bipartite && (matrix || square))) {
        return table_form::two_mode_matrix;
    }
    if (matrix || square) {
        return table_form::matrix;
    }
    if (open && extension_of(text.name()) == "graph" && !sample.rows.empty() &&
        sample.delimiter == blanks && parse_count(sample.rows[0][0]) >= sample.rows.size() - 1) {
        return table_form::metis;
    }
    return table_form::edge_list;
}

} // namespace kith::detail
