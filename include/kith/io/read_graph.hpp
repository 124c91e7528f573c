// Reads a graph in any format that needs only the standard library. For gzip, GraphML, GEXF and
// JSON, see all_formats.hpp.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/convert.hpp>
#include <kith/io/input.hpp>
#include <kith/io/network.hpp>

namespace kith {

namespace detail {

class text_reader;

constexpr bool needs_library(graph_format format) {
    return format == graph_format::graphml || format == graph_format::gexf ||
           format == graph_format::json;
}

// The steps that all_formats.hpp shares.
using text_parser = network (*)(text_reader& text, graph_format format,
                                const read_options& options);
KITH_DETAIL_COMPILED network read_with(text_parser parse, input in, const read_options& options);
KITH_DETAIL_COMPILED network read_as(text_reader& text, graph_format format,
                                     const read_options& options);
KITH_DETAIL_COMPILED void check_options_apply(const text_reader& text, graph_format format,
                                              const read_options& options);

} // namespace detail

/// Reads an edge list, adjacency matrix, GML, Pajek, Matrix Market, METIS, SIF or adjacency list,
/// in time and memory in line with its size, or maps a .kith file. The format is told from the
/// content and the name.
///
/// Names are kept as typed. Repeated edges count once without weights and add up with them, unless
/// the file lists every edge in both directions. Throws io_error with the file, line and cause.
KITH_DETAIL_COMPILED network read_graph(input in, const read_options& options = {});

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_IO)
#include <kith/io/formats/edge_list.hpp>
#include <kith/io/formats/gml.hpp>
#include <kith/io/formats/infomap.hpp>
#include <kith/io/formats/kith_file.hpp>
#include <kith/io/formats/matrix.hpp>
#include <kith/io/formats/matrix_market.hpp>
#include <kith/io/formats/metis.hpp>
#include <kith/io/formats/neighbour_lists.hpp>
#include <kith/io/formats/pajek.hpp>
#include <kith/io/formats/two_mode_matrix.hpp>
#include <kith/io/shape/table_form.hpp>
#include <kith/io/shape/tell_format.hpp>

#include <string>
#include <string_view>
#include <utility>

namespace kith {

namespace detail {

inline network read_table(text_reader& text, const read_options& options) {
    table_sample sample = sample_table(text, options.table.delimiter, options.table.comments);
    const matrix_frame frame(sample, options.table.header);
    switch (form_of(text, sample, frame, options)) {
    case table_form::metis: return metis_reader(text, options).read();
    case table_form::matrix: return matrix_reader(text, sample, frame, options).read();
    case table_form::two_mode_matrix: return read_two_mode_matrix(text, sample, frame, options);
    case table_form::edge_list: break;
    }
    return read_edge_list(text, std::move(sample), options);
}

KITH_DETAIL_COMPILED void check_options_apply(const text_reader& text, graph_format format,
                                              const read_options& options) {
    const bool table = format == graph_format::automatic || format == graph_format::edge_list;
    const bool has_attributes = format == graph_format::gml || needs_library(format);
    if (!table &&
        (!options.source.empty() || !options.target.empty() || options.table.index_columns)) {
        throw io_error(phrase(text.name(),
                              ": `source`, `target` and `index_columns` apply only to edge lists"));
    }
    const bool has_kinds = format == graph_format::sif && !options.multiplex.empty();
    if (!table && !has_attributes && !has_kinds && !options.layer_column().empty()) {
        throw io_error(phrase(text.name(), ": this format has no column or edge attribute for ",
                              mention{layer_option(options)}));
    }
    if ((!table && !has_attributes && !options.weight.empty()) ||
        (!has_attributes && !options.name_attribute.empty())) {
        throw io_error(phrase(
            text.name(),
            ": this format has no attributes for `weight` or `name_attribute` to choose from"));
    }
}

KITH_DETAIL_COMPILED network read_as(text_reader& text, graph_format format,
                                     const read_options& options) {
    check_options_apply(text, format, options);
    switch (format) {
    case graph_format::gml: return gml_reader(text, options).read();
    case graph_format::pajek:
        return is_infomap_dialect(text.peek()) ? infomap_reader(text, options).read()
                                               : pajek_reader(text, options).read();
    case graph_format::matrix_market: return matrix_market_reader(text, options).read();
    case graph_format::metis: return metis_reader(text, options).read();
    case graph_format::sif:
    case graph_format::adjacency_list:
        return neighbour_lists_reader<if_used>(text, format, options).read();
    case graph_format::gexf:
    case graph_format::json:
    case graph_format::graphml:
        text.fail(format == graph_format::graphml ? "GraphML"
                  : format == graph_format::gexf  ? "GEXF"
                                                  : "JSON",
                  " needs kith::read_any_graph, from kith/io/all_formats.hpp");
    case graph_format::kith: text.fail("this is not a .kith file; 'kith convert' makes one");
    case graph_format::automatic:
    case graph_format::edge_list:
    case graph_format::matrix: break;
    }
    return read_table(text, options);
}

KITH_DETAIL_COMPILED network read_with(text_parser parse, input in, const read_options& options) {
    if (is_graph_file(in)) {
        return kith_file_reader(std::move(in), options).read();
    }
    text_reader text(std::move(in), {}, options.stop, options.progress);
    network net = parse(text, tell_format(text, options), options);
    if (options.bipartite && net.sides.empty()) {
        sides_from_edges(net, text.name());
    }
    return net;
}

} // namespace detail

KITH_DETAIL_COMPILED network read_graph(input in, const read_options& options) {
    return detail::read_with(detail::read_as, std::move(in), options);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
