// Opt-in: reads every format that the command does. Link with zlib and pugixml.
#pragma once

#include <kith/io/graphml.hpp>
#include <kith/io/gzip.hpp>
#include <kith/io/read_graph.hpp>

#include <utility>

namespace kith {

/// As read_graph, and also GraphML, and any format gzipped.
inline network read_any_graph(input in, const read_options& options = {}) {
    detail::text_reader text(gunzip(std::move(in)));
    const graph_format format = detail::tell_format(text, options);
    if (format != graph_format::graphml) {
        return detail::read_as(text, format, options);
    }
    detail::check_options_apply(text, format, options);
    return detail::graphml_reader(text, options).read();
}

} // namespace kith
