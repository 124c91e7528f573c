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
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace kith {

namespace detail {

template <class G>
checked_graph checked_for_writing(const G& g) {
    thread_team alone;
    return {source_of(g), alone, true};
}

class community_attributes {
public:
    community_attributes(const graph_view& g, const node_names& names, const cover& communities,
                         std::span<const std::uint8_t> sides, std::span<const community_id> numbers)
        : cover_(&communities), numbers_(numbers), several_(communities.overlapping_count() != 0) {
        check_same_nodes(g.nodes, names.size(), "the graph and its names");
        if (!sides.empty()) {
            check_same_nodes(names.size(), static_cast<node_id>(sides.size()),
                             "the graph and its sides");
        }
        if (any()) {
            check_same_nodes(names.size(), communities.node_count(),
                             "the graph and the communities");
        }
    }

    [[nodiscard]] bool any() const { return cover_->node_count() != 0; }
    [[nodiscard]] bool several() const { return several_; }

    /// The number that is written for a community.
    [[nodiscard]] community_id number(community_id c) const {
        return numbers_.empty() ? c : numbers_[c];
    }

    [[nodiscard]] std::int64_t strongest(node_id v) const {
        const auto own = (*cover_)[v];
        return own.empty()
                   ? -1
                   : std::int64_t{number(
                         std::ranges::max_element(own, {}, &membership::strength)->community)};
    }

    [[nodiscard]] std::string all(node_id v) const {
        std::string list;
        for (const membership& m : (*cover_)[v]) {
            list += message(list.empty() ? "" : " ", number(m.community));
        }
        return list;
    }

private:
    const cover* cover_;
    std::span<const community_id> numbers_;
    bool several_;
};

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
               const cover& communities, std::span<const std::uint8_t> sides,
               std::span<const community_id> numbers = {}) {
    const community_attributes of(g, names, communities, sides, numbers);
    text_writer text(out);
    text.write("graph [\n  directed ", kith::is_directed(g) ? 1 : 0, '\n');
    for (node_id v = 0; v < names.size(); ++v) {
        text.write("  node [ id ", v, " label \"", with_references(names[v], true), '"');
        if (of.any()) {
            text.write(" community ", of.strongest(v),
                       of.several() ? " communities \"" + of.all(v) + '"' : std::string());
        }
        text.write(sides.empty()   ? ""
                   : sides[v] == 0 ? " side \"left\""
                                   : " side \"right\"",
                   " ]\n");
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
                   const cover& communities, std::span<const std::uint8_t> sides,
                   std::span<const community_id> numbers = {}) {
    const community_attributes of(g, names, communities, sides, numbers);
    text_writer text(out);
    text.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
               "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    const auto key = [&](bool wanted, std::string_view name, std::string_view scope,
                         std::string_view type) {
        if (wanted) {
            text.write("  <key id=\"", name, "\" for=\"", scope, "\" attr.name=\"", name,
                       "\" attr.type=\"", type, "\"/>\n");
        }
    };
    const auto data = [&](std::string_view name, const auto& value) {
        text.write("<data key=\"", name, "\">", value, "</data>");
    };
    key(true, "name", "node", "string");
    key(of.any(), "community", "node", "int");
    key(of.several(), "communities", "node", "string");
    key(!sides.empty(), "side", "node", "string");
    key(kith::is_weighted(g), "weight", "edge", "double");
    text.write("  <graph edgedefault=\"", kith::is_directed(g) ? "directed" : "undirected",
               "\">\n");
    for (node_id v = 0; v < names.size(); ++v) {
        const std::string name = xml_text(names[v]);
        text.write("    <node id=\"", name, "\">");
        data("name", name);
        if (of.any()) {
            data("community", of.strongest(v));
        }
        if (of.several()) {
            data("communities", of.all(v));
        }
        if (!sides.empty()) {
            data("side", sides[v] == 0 ? "left" : "right");
        }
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
                const cover& communities, std::span<const std::uint8_t> sides,
                std::span<const community_id> numbers = {}) {
    const community_attributes of(g, names, communities, sides, numbers);
    text_writer text(out);
    text.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
               "<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n"
               "  <graph mode=\"static\" defaultedgetype=\"",
               kith::is_directed(g) ? "directed" : "undirected",
               "\">\n    <attributes class=\"node\">\n");
    const auto declare = [&](bool wanted, std::string_view name, std::string_view type) {
        if (wanted) {
            text.write("      <attribute id=\"", name, "\" title=\"", name, "\" type=\"", type,
                       "\"/>\n");
        }
    };
    const auto value = [](std::string_view name, const auto& held) {
        return message("<attvalue for=\"", name, "\" value=\"", held, "\"/>");
    };
    declare(of.any(), "community", "integer");
    declare(of.several(), "communities", "string");
    declare(!sides.empty(), "side", "string");
    text.write("    </attributes>\n    <nodes>\n");
    for (node_id v = 0; v < names.size(); ++v) {
        const std::string name = xml_text(names[v]);
        text.write("      <node id=\"", name, "\" label=\"", name, "\"><attvalues>",
                   of.any() ? value("community", of.strongest(v)) : "",
                   of.several() ? value("communities", of.all(v)) : "",
                   sides.empty() ? "" : value("side", sides[v] == 0 ? "left" : "right"),
                   "</attvalues></node>\n");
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
               const cover& communities, std::span<const std::uint8_t> sides,
               std::span<const community_id> numbers = {}) {
    const community_attributes of(g, names, communities, sides, numbers);
    text_writer text(out);
    text.write(kith::is_directed(g) ? "digraph {\n" : "graph {\n");
    for (node_id v = 0; v < names.size(); ++v) {
        text.write("  ", dot_id(names[v]), " [label=", dot_label(names[v]));
        if (of.any()) {
            text.write(", community=", of.strongest(v),
                       of.several() ? ", communities=\"" + of.all(v) + '"' : std::string());
        }
        text.write(sides.empty() ? "" : sides[v] == 0 ? ", side=left" : ", side=right", "];\n");
    }
    for_each_edge(g, [&](node_id from, node_id to, double weight) {
        text.write(
            "  ", dot_id(names[from]), kith::is_directed(g) ? " -> " : " -- ", dot_id(names[to]),
            kith::is_weighted(g) ? message(" [weight=\"", weight, "\"]") : std::string(), ";\n");
    });
    text.write("}\n");
    text.finish();
}

} // namespace detail

/// Writes "from to" or "from to weight", tab-separated. Nodes without edges leave no trace.
/// Like the other writers, throws io_error if the stream fails.
template <graph G>
void write_edge_list(std::ostream& out, const G& g, const node_names& names) {
    const detail::checked_graph checked = detail::checked_for_writing(g);
    detail::check_same_nodes(kith::node_count(g), names.size(), "the graph and its names");
    detail::text_writer text(out);
    // Other names could be taken for a header or a comment, unless a header comes first.
    const bool numbers = detail::all_integers(names);
    const bool typed = kith::is_directed(g) && !numbers;
    text.write(kith::is_directed(g) && numbers ? "# Directed graph\n" : "");
    if (!numbers || kith::is_weighted(g)) {
        text.write("source\ttarget", kith::is_weighted(g) ? "\tweight" : "",
                   typed ? "\ttype\n" : "\n");
    }
    detail::for_each_edge(*checked, [&](node_id from, node_id to, double weight) {
        if (!kith::is_directed(g) && names[from] == "source") { // or it might repeat the header
            std::swap(from, to);
        }
        text.write_cell(names[from], '\t');
        text.write('\t');
        text.write_cell(names[to], '\t');
        if (kith::is_weighted(g)) {
            text.write('\t', weight);
        }
        text.write(typed ? "\tdirected\n" : "\n");
    });
    text.finish();
}

/// Writes GML. Names become labels, in ASCII with character references.
template <graph G>
void write_gml(std::ostream& out, const G& g, const node_names& names,
               const cover& communities = {}) {
    detail::write_gml(out, *detail::checked_for_writing(g), names, communities, {});
}

/// Writes GraphML. Names become ids, and the attribute `name`. Throws io_error for a name that XML
/// cannot carry.
template <graph G>
void write_graphml(std::ostream& out, const G& g, const node_names& names,
                   const cover& communities = {}) {
    detail::write_graphml(out, *detail::checked_for_writing(g), names, communities, {});
}

/// For Gephi. Names become ids and labels. Throws io_error for a name that XML cannot carry.
template <graph G>
void write_gexf(std::ostream& out, const G& g, const node_names& names,
                const cover& communities = {}) {
    detail::write_gexf(out, *detail::checked_for_writing(g), names, communities, {});
}

/// For Graphviz. Names become ids and labels.
template <graph G>
void write_dot(std::ostream& out, const G& g, const node_names& names,
               const cover& communities = {}) {
    detail::write_dot(out, *detail::checked_for_writing(g), names, communities, {});
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
