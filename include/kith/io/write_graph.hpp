// Writes a graph, with its communities if it has any, for other tools to read.
//
// In GML, GraphML, GEXF and DOT a node gets `community`, its strongest (-1 for none). If any node
// has several, each also gets `communities`: all of them, with spaces between. From the command, on
// a two-mode network, it also gets `side`. Weights may be negative.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/graph/arcs.hpp>
#include <kith/graph/node_names.hpp>
#include <kith/io/text/cells.hpp>
#include <kith/io/text/entities.hpp>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith {

namespace detail {

template <class G>
checked_graph checked_for_writing(const G& g) {
    thread_team alone;
    return {source_of(g), alone, true};
}

enum class value_type : std::uint8_t { integer, real, text }; // an integer has 32 bits

/// A node attribute that is to be written. Numbers named x and y are the node's position too.
struct node_column {
    std::string key;
    value_type type;
    std::function<std::optional<std::string>(node_id)> value;
};

/// The communities and the sides, where there are any. `numbers` are what communities are written
/// as, if not as their own.
KITH_DETAIL_IF_USED
std::vector<node_column> community_columns(const graph_view& g, const node_names& names,
                                           const cover& communities,
                                           std::span<const std::uint8_t> sides = {},
                                           std::span<const community_id> numbers = {}) {
    check_same_nodes(g.nodes, names.size(), "the graph and its names");
    const auto number = [numbers](const membership& m) {
        return message(numbers.empty() ? m.community : numbers[m.community]);
    };
    std::vector<node_column> columns;
    if (communities.node_count() != 0) {
        check_same_nodes(names.size(), communities.node_count(), "the graph and the communities");
        columns.push_back(
            {"community", value_type::integer, [&communities, number](node_id v) -> std::string {
                 const auto own = communities[v];
                 return own.empty()
                            ? "-1"
                            : number(*std::ranges::max_element(own, {}, &membership::strength));
             }});
    }
    if (communities.overlapping_count() != 0) {
        columns.push_back({"communities", value_type::text, [&communities, number](node_id v) {
                               return joined(communities[v], number, " ");
                           }});
    }
    if (!sides.empty()) {
        check_same_nodes(names.size(), static_cast<node_id>(sides.size()),
                         "the graph and its sides");
        columns.push_back({"side", value_type::text,
                           [sides](node_id v) { return sides[v] == 0 ? "left" : "right"; }});
    }
    return columns;
}

/// Calls visit(column, value) for the values that v has.
template <class Visit>
void for_each_value(std::span<const node_column> columns, node_id v, const Visit& visit) {
    for (const node_column& column : columns) {
        if (const std::optional<std::string> value = column.value(v)) {
            visit(column, *value);
        }
    }
}

inline const char* type_in_xml(value_type type, const char* integer) {
    return type == value_type::integer ? integer : type == value_type::real ? "double" : "string";
}

/// Empty unless v has both numbers.
inline std::optional<std::pair<double, double>> position_of(std::span<const node_column> columns,
                                                            node_id v) {
    const auto number = [&](std::string_view key) {
        const auto at = std::ranges::find(columns, key, &node_column::key);
        return at == columns.end() || at->type == value_type::text
                   ? std::nullopt
                   : parse_number(at->value(v).value_or(""));
    };
    const std::optional<double> x = number("x");
    const std::optional<double> y = number("y");
    return x && y ? std::optional(std::pair(*x, *y)) : std::nullopt;
}

/// GML tells a real from an integer by its point, and its integers have only 32 bits.
inline std::string gml_real(double value) {
    std::string text = message(value);
    if (!contains(text, ".")) {
        text.insert(std::min(text.size(), text.find('e')), ".0");
    }
    return text;
}

/// A DOT string that Graphviz shows as `text`, with no escape sequence or entity taking effect.
inline std::string dot_label(std::string_view text) {
    std::string escaped = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') {
            escaped += {'\\', c};
        } else if (c == '&' || c == '\n') {
            escaped += c == '&' ? "&amp;" : "\\n";
        } else {
            escaped += is_control(c) ? message("&#", int{c}, ';') : std::string(1, c);
        }
    }
    return escaped + '"';
}

/// The name as a DOT id. Ids cannot hold a backslash before a quote, a line break or their end, so
/// a name with a backslash has each doubled, and its label shows it as it was.
inline std::string dot_id(std::string_view name) {
    std::string id = "\"";
    for (const char c : name) {
        id += c == '"' || c == '\\' ? std::string{'\\', c} : std::string(1, c);
    }
    return id + '"';
}

KITH_DETAIL_IF_USED
void write_gml(std::ostream& out, const graph_view& g, const node_names& names,
               std::span<const node_column> columns) {
    text_writer text(out);
    text.write("graph [\n  directed ", kith::is_directed(g) ? 1 : 0, '\n');
    for (node_id v = 0; v < names.size(); ++v) {
        text.write("  node [ id ", v, " label \"", with_references(names[v], true), '"');
        for_each_value(columns, v, [&](const node_column& column, const std::string& value) {
            text.write(' ', column.key, ' ',
                       column.type == value_type::integer ? value
                       : column.type == value_type::real
                           ? gml_real(parse_number(value).value_or(0))
                           : '"' + with_references(value, true) + '"');
        });
        if (const auto at = position_of(columns, v)) {
            text.write(" graphics [ x ", gml_real(at->first), " y ", gml_real(at->second), " ]");
        }
        text.write(" ]\n");
    }
    for_each_edge(g, [&](node_id from, node_id to, double weight) {
        text.write("  edge [ source ", from, " target ", to,
                   kith::is_weighted(g) ? " weight " + gml_real(weight) : std::string(), " ]\n");
    });
    text.write("]\n");
    text.finish();
}

KITH_DETAIL_IF_USED
void write_graphml(std::ostream& out, const graph_view& g, const node_names& names,
                   std::span<const node_column> columns) {
    text_writer text(out);
    text.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
               "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    const auto key = [&](std::string_view name, std::string_view scope, std::string_view type) {
        text.write("  <key id=\"", name, "\" for=\"", scope, "\" attr.name=\"", name,
                   "\" attr.type=\"", type, "\"/>\n");
    };
    const auto data = [&](std::string_view name, const auto& value) {
        text.write("<data key=\"", name, "\">", value, "</data>");
    };
    key("name", "node", "string");
    for (const node_column& column : columns) {
        key(xml_text(column.key), "node", type_in_xml(column.type, "int"));
    }
    if (kith::is_weighted(g)) {
        key("weight", "edge", "double");
    }
    text.write("  <graph edgedefault=\"", kith::is_directed(g) ? "directed" : "undirected",
               "\">\n");
    for (node_id v = 0; v < names.size(); ++v) {
        const std::string name = xml_text(names[v]);
        text.write("    <node id=\"", name, "\">");
        data("name", name);
        for_each_value(columns, v, [&](const node_column& column, const std::string& value) {
            data(xml_text(column.key), xml_text(value));
        });
        text.write("</node>\n");
    }
    for_each_edge(g, [&](node_id from, node_id to, double weight) {
        text.write("    <edge source=\"", xml_text(names[from]), "\" target=\"",
                   xml_text(names[to]), "\">");
        if (kith::is_weighted(g)) {
            data("weight", weight);
        }
        text.write("</edge>\n");
    });
    text.write("  </graph>\n</graphml>\n");
    text.finish();
}

KITH_DETAIL_IF_USED
void write_gexf(std::ostream& out, const graph_view& g, const node_names& names,
                std::span<const node_column> columns) {
    text_writer text(out);
    text.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
               "<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n"
               "  <graph mode=\"static\" defaultedgetype=\"",
               kith::is_directed(g) ? "directed" : "undirected",
               "\">\n    <attributes class=\"node\">\n");
    for (const node_column& column : columns) {
        const std::string key = xml_text(column.key);
        text.write("      <attribute id=\"", key, "\" title=\"", key, "\" type=\"",
                   type_in_xml(column.type, "integer"), "\"/>\n");
    }
    text.write("    </attributes>\n    <nodes>\n");
    for (node_id v = 0; v < names.size(); ++v) {
        const std::string name = xml_text(names[v]);
        text.write("      <node id=\"", name, "\" label=\"", name, "\"><attvalues>");
        for_each_value(columns, v, [&](const node_column& column, const std::string& value) {
            text.write("<attvalue for=\"", xml_text(column.key), "\" value=\"", xml_text(value),
                       "\"/>");
        });
        text.write("</attvalues>");
        if (const auto at = position_of(columns, v)) {
            text.write(R"(<viz:position xmlns:viz="http://www.gexf.net/1.2draft/viz" x=")",
                       at->first, R"(" y=")", at->second, R"(" z="0"/>)");
        }
        text.write("</node>\n");
    }
    text.write("    </nodes>\n    <edges>\n");
    arc_index id = 0;
    for_each_edge(g, [&](node_id from, node_id to, double weight) {
        text.write("      <edge id=\"", id++, "\" source=\"", xml_text(names[from]), "\" target=\"",
                   xml_text(names[to]), kith::is_weighted(g) ? message("\" weight=\"", weight) : "",
                   "\"/>\n");
    });
    text.write("    </edges>\n  </graph>\n</gexf>\n");
    text.finish();
}

KITH_DETAIL_IF_USED
void write_dot(std::ostream& out, const graph_view& g, const node_names& names,
               std::span<const node_column> columns) {
    text_writer text(out);
    text.write(kith::is_directed(g) ? "digraph {\n" : "graph {\n");
    for (node_id v = 0; v < names.size(); ++v) {
        text.write("  ", dot_id(names[v]), " [label=", dot_label(names[v]));
        for_each_value(columns, v, [&](const node_column& column, const std::string& value) {
            const bool own = is_one_of(column.key, {"community", "communities", "side"});
            text.write(", ", own ? column.key : dot_id(column.key), '=',
                       column.type == value_type::integer ||
                               (own && is_one_of(value, {"left", "right"}))
                           ? value
                           : dot_label(value));
        });
        text.write("];\n");
    }
    for_each_edge(g, [&](node_id from, node_id to, double weight) {
        text.write(
            "  ", dot_id(names[from]), kith::is_directed(g) ? " -> " : " -- ", dot_id(names[to]),
            kith::is_weighted(g) ? message(" [weight=\"", weight, "\"]") : std::string(), ";\n");
    });
    text.write("}\n");
    text.finish();
}

KITH_DETAIL_IF_USED
void write_edges(std::ostream& out, const graph_view& g, const node_names& names, char delimiter) {
    text_writer text(out);
    // Other names could be taken for a header or a comment, unless a header comes first.
    const bool numbers = all_integers(names);
    const bool typed = kith::is_directed(g) && !numbers;
    text.write(kith::is_directed(g) && numbers ? "# Directed graph\n" : "");
    if (!numbers || kith::is_weighted(g)) {
        text.write("source", delimiter, "target",
                   kith::is_weighted(g) ? message(delimiter, "weight") : "",
                   typed ? message(delimiter, "type") : "", '\n');
    }
    for_each_edge(g, [&](node_id from, node_id to, double weight) {
        if (!kith::is_directed(g) && names[from] == "source") { // or it might repeat the header
            std::swap(from, to);
        }
        text.write_cell(names[from], delimiter);
        text.write(delimiter);
        text.write_cell(names[to], delimiter);
        if (kith::is_weighted(g)) {
            text.write(delimiter, weight);
        }
        text.write(typed ? message(delimiter, "directed") : "", '\n');
    });
    text.finish();
}

using graph_writer = void (*)(std::ostream&, const graph_view&, const node_names&,
                              std::span<const node_column>);

/// By the ending of a file's name. Null unless that is of a format with node attributes.
KITH_DETAIL_IF_USED
graph_writer writer_for(std::string_view ending) {
    return ending == "graphml"                 ? graph_writer(write_graphml)
           : ending == "gml"                   ? graph_writer(write_gml)
           : ending == "gexf"                  ? graph_writer(write_gexf)
           : ending == "dot" || ending == "gv" ? graph_writer(write_dot)
                                               : nullptr;
}

template <class G>
void write_with(graph_writer write, std::ostream& out, const G& g, const node_names& names,
                const cover& communities) {
    const checked_graph checked = checked_for_writing(g);
    write(out, *checked, names, community_columns(*checked, names, communities));
}

} // namespace detail

/// Writes "from to" or "from to weight", tab-separated. Nodes without edges leave no trace.
/// Like the other writers, throws io_error if the stream fails.
template <graph G>
void write_edge_list(std::ostream& out, const G& g, const node_names& names) {
    const detail::checked_graph checked = detail::checked_for_writing(g);
    detail::check_same_nodes(kith::node_count(g), names.size(), "the graph and its names");
    detail::write_edges(out, *checked, names, '\t');
}

/// Writes GML. Names become labels, in ASCII with character references.
template <graph G>
void write_gml(std::ostream& out, const G& g, const node_names& names,
               const cover& communities = {}) {
    detail::write_with(detail::write_gml, out, g, names, communities);
}

/// Writes GraphML. Names become ids, and the attribute `name`. Throws io_error for a name that XML
/// cannot carry.
template <graph G>
void write_graphml(std::ostream& out, const G& g, const node_names& names,
                   const cover& communities = {}) {
    detail::write_with(detail::write_graphml, out, g, names, communities);
}

/// For Gephi. Names become ids and labels. Throws io_error for a name that XML cannot carry.
template <graph G>
void write_gexf(std::ostream& out, const G& g, const node_names& names,
                const cover& communities = {}) {
    detail::write_with(detail::write_gexf, out, g, names, communities);
}

/// For Graphviz. Names become ids and labels.
template <graph G>
void write_dot(std::ostream& out, const G& g, const node_names& names,
               const cover& communities = {}) {
    detail::write_with(detail::write_dot, out, g, names, communities);
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
