// Reads a graph in any format that needs only the standard library. For gzip and GraphML as well,
// see all_formats.hpp.
#pragma once

#include <kith/io/edge_list.hpp>
#include <kith/io/gml.hpp>
#include <kith/io/input.hpp>
#include <kith/io/matrix.hpp>
#include <kith/io/matrix_market.hpp>
#include <kith/io/metis.hpp>
#include <kith/io/network.hpp>
#include <kith/io/pajek.hpp>

#include <string>
#include <string_view>
#include <utility>

namespace kith {

namespace detail {

inline std::string extension_of(std::string_view name) {
    std::string lower = lower_case(name);
    lower.resize(lower.size() - (lower.ends_with(".gz") ? 3 : 0));
    const std::size_t dot = lower.find_last_of("./");
    return dot == std::string::npos || lower[dot] == '/' ? std::string() : lower.substr(dot + 1);
}

/// The format that the text's first words announce, or `automatic`.
inline graph_format announced_format(std::string_view text) {
    std::string words; // the start of the text, without comments and blanks
    while (!text.empty() && words.size() < 4096) {
        const std::string line = lower_case(trim(take_until(text, '\n')).substr(0, 4096));
        if (words.empty() &&
            (line.starts_with("%%matrixmarket") || line.starts_with("%matrixmarket"))) {
            return graph_format::matrix_market;
        }
        words += starts_like_comment(line) ? "" : line;
        std::erase_if(words, is_blank);
    }
    const auto starts = [&](std::string_view word) { return words.starts_with(word); };
    if (starts("<?xml") || starts("<graphml") || starts("<!--") || starts("<!doctype")) {
        return graph_format::graphml;
    }
    if (starts("*vertices") || starts("*network")) {
        return graph_format::pajek;
    }
    const bool preamble = starts("creator") || starts("version") || starts("comment");
    return starts("graph[") || (preamble && contains(words, "graph[")) ? graph_format::gml
                                                                       : graph_format::automatic;
}

/// Content decides where it can, and then the name. Tables are left as `automatic`.
inline graph_format tell_format(text_reader& text, const read_options& options) {
    if (options.format != graph_format::automatic) {
        return options.format;
    }
    if (const graph_format announced = announced_format(text.peek());
        announced != graph_format::automatic) {
        return announced;
    }
    const std::string extension = extension_of(text.name());
    const std::string_view head = trim(text.peek().substr(0, 200));
    if (extension == "json" || head.starts_with("{\"") || head.starts_with("{\n") ||
        (head.starts_with("digraph") && contains(head, "{")) ||
        (contains(head, "{\n") && (head.starts_with("graph ") || head.starts_with("strict ")))) {
        text.fail("this looks like JSON or DOT, which kith does not read as a graph; --format "
                  "edges reads an edge list");
    }
    if (extension == "gml" || extension == "graphml") {
        return extension == "gml" ? graph_format::gml : graph_format::graphml;
    }
    if (extension == "mtx") {
        return graph_format::matrix_market;
    }
    return extension == "metis" ? graph_format::metis : graph_format::automatic;
}

inline network read_table(text_reader& text, const read_options& options) {
    table_sample sample = sample_table(text, options.table.delimiter, options.table.comments);
    const bool open = options.format == graph_format::automatic && options.source.empty() &&
                      options.target.empty() && options.weight.empty();
    if (open && looks_like_metis(sample)) {
        return metis_reader(text, options).read();
    }
    if (options.format == graph_format::matrix ||
        (open && looks_like_matrix(sample, options.table.header))) {
        return read_matrix(text, std::move(sample), options);
    }
    if (open && extension_of(text.name()) == "graph" && !sample.rows.empty() &&
        sample.delimiter == blanks && parse_count(sample.rows[0][0]) >= sample.rows.size() - 1) {
        return metis_reader(text, options).read();
    }
    return read_edge_list(text, std::move(sample), options);
}

inline void check_options_apply(const text_reader& text, graph_format format,
                                const read_options& options) {
    const bool table = format == graph_format::automatic || format == graph_format::edge_list;
    const bool has_attributes = format == graph_format::gml || format == graph_format::graphml;
    if (!table && (!options.source.empty() || !options.target.empty())) {
        throw io_error(text.name() + ": --source and --target apply only to edge lists");
    }
    if ((!table && !has_attributes && !options.weight.empty()) ||
        (!has_attributes && !options.name_attribute.empty())) {
        throw io_error(
            text.name() +
            ": this format has no attributes for --weight or --name-attribute to choose from");
    }
}

inline network read_as(text_reader& text, graph_format format, const read_options& options) {
    check_options_apply(text, format, options);
    switch (format) {
    case graph_format::gml: return gml_reader(text, options).read();
    case graph_format::pajek: return pajek_reader(text, options).read();
    case graph_format::matrix_market: return matrix_market_reader(text, options).read();
    case graph_format::metis: return metis_reader(text, options).read();
    case graph_format::graphml:
        text.fail("GraphML needs kith::read_any_graph, from kith/io/all_formats.hpp");
    case graph_format::automatic:
    case graph_format::edge_list:
    case graph_format::matrix: break;
    }
    return read_table(text, options);
}

} // namespace detail

/// Reads an edge list, adjacency matrix, GML, Pajek, Matrix Market or METIS file, in time and
/// memory in line with its size. The format is told from the content and the name.
///
/// Names are kept as typed. Repeated edges count once without weights and add up with them, unless
/// the file lists every edge in both directions. Throws io_error with the file, line and cause.
inline network read_graph(input in, const read_options& options = {}) {
    detail::text_reader text(std::move(in));
    return detail::read_as(text, detail::tell_format(text, options), options);
}

} // namespace kith
