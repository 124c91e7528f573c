// Opt-in: reads every format that the command does. Link with zlib and pugixml. JSON also needs the
// headers of nlohmann-json.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/io/formats/graphml.hpp>
#include <kith/io/formats/library_formats.hpp>
#include <kith/io/gzip.hpp>
#include <kith/io/read_graph.hpp>

#include <utility>

namespace kith {

/// As read_graph, and also GraphML, GEXF and JSON, and any format gzipped.
inline network read_any_graph(input in, const read_options& options = {}) {
    return detail::read_with(detail::read_any_as, gunzip(std::move(in)), options);
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
