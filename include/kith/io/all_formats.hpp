// Opt-in: reads every format that the command does. Link with zlib and pugixml.
#pragma once

#include <kith/io/graphml.hpp>
#include <kith/io/gzip.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/io/shape/tell_format.hpp>

#include <utility>

namespace kith {

namespace detail {

inline network read_any_as(text_reader& text, graph_format format, const read_options& options) {
    if (format != graph_format::graphml) {
        return read_as(text, format, options);
    }
    check_options_apply(text, format, options);
    return graphml_reader(text, options).read();
}

} // namespace detail

/// As read_graph, and also GraphML, and any format gzipped.
inline network read_any_graph(input in, const read_options& options = {}) {
    detail::text_reader text(gunzip(std::move(in)));
    return detail::with_sides(
        detail::read_any_as(text, detail::tell_format(text, options), options), text, options);
}

} // namespace kith
