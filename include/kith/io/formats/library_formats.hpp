// The formats that need another library, for those libraries that the compiler can find: GraphML
// and GEXF need pugixml, and JSON needs nlohmann-json.
#pragma once

#include <kith/io/read_graph.hpp>
#include <kith/io/text/text_reader.hpp>

#if __has_include(<pugixml.hpp>) && !defined(KITH_DETAIL_NO_XML)
#define KITH_DETAIL_XML
#include <kith/io/formats/gexf.hpp>
#include <kith/io/formats/graphml.hpp>
#endif
#if __has_include(<nlohmann/json.hpp>)
#define KITH_DETAIL_JSON
#include <kith/io/formats/node_link.hpp>
#endif

namespace kith::detail {

inline network read_any_as(text_reader& text, graph_format format, const read_options& options) {
    check_options_apply(text, format, options);
#ifdef KITH_DETAIL_XML
    if (format == graph_format::graphml) {
        return graphml_reader(text, options).read();
    }
    if (format == graph_format::gexf) {
        return gexf_reader(text, options).read();
    }
#endif
#ifdef KITH_DETAIL_JSON
    if (format == graph_format::json) {
        return node_link_reader<if_used>(text, options).read();
    }
#endif
    if (needs_library(format)) {
        throw io_error(message(text.name(), ": kith was built without ",
                               format == graph_format::json ? "nlohmann-json" : "pugixml",
                               ", which reads this format; install that, and build kith again"));
    }
    return read_as(text, format, options);
}

} // namespace kith::detail
