// Opt-in: GraphML, through pugixml. Nested graphs are flattened, ports are ignored, and hyperedges
// are refused.
#pragma once

#include <kith/io/building/node_list.hpp>
#include <kith/io/formats/xml_file.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

class graphml_reader {
public:
    graphml_reader(text_reader& text, const read_options& options)
        : text_(&text), options_(&options), nodes_(text), edges_(text, options), xml_(text) {}

    network read() {
        const pugi::xml_node root = xml_.parse("GraphML");
        std::size_t graphs = 0;
        for (const pugi::xml_node child : root.children()) {
            if (xml_tag(child) == "key") {
                read_key(child);
            } else if (xml_tag(child) == "graph" && graphs++ == 0) {
                choose_weight_key();
                read_graph(child, 1);
            }
        }
        if (graphs == 0) {
            text_->fail("there is no <graph> in this GraphML file");
        }
        if (graphs > 1) {
            text_->note("only the first of the file's ", graphs, " graphs was read");
        }
        return nodes_.finish(edges_, graph_format::graphml, *options_,
                             nodes_.keys_for_serial_ids());
    }

private:
    struct key {
        std::string name;
        std::string fallback;
        bool for_nodes = false;
        bool for_edges = false;
    };

    /// An element's own text, which comments and CDATA sections may cut into pieces.
    static std::string text_of(pugi::xml_node element) {
        std::string text;
        for (const pugi::xml_node piece : element.children()) {
            text += piece.type() == pugi::node_pcdata || piece.type() == pugi::node_cdata
                        ? piece.value()
                        : "";
        }
        return text;
    }

    /// The first element with this tag, at any depth and under any prefix.
    static pugi::xml_node find_within(pugi::xml_node element, std::string_view name) {
        return element.find_node([&](pugi::xml_node inner) { return xml_tag(inner) == name; });
    }

    void read_key(pugi::xml_node element) {
        if (keys_.size() == limits::attributes) {
            xml_.point_at(element);
            text_->fail("there are more than the limit of ", limits::attributes, " keys");
        }
        const std::string_view scope = element.attribute("for").as_string("all");
        const char* id = element.attribute("id").value();
        keys_[id] = {.name = element.attribute("attr.name").as_string(id),
                     .fallback = std::string(
                         text_->checked_name(xml_.valid(text_of(find_within(element, "default"))))),
                     .for_nodes = scope == "node" || scope == "all",
                     .for_edges = scope == "edge" || scope == "all"};
    }

    // NetworkX writes one key for whole weights and another of the same name for the rest.
    void choose_weight_key() {
        const auto has = [&](const std::string& name) {
            return std::ranges::any_of(keys_, [&](const auto& k) {
                return k.second.for_edges && lower_case(k.second.name) == name;
            });
        };
        weight_name_ = lower_case(options_->weight);
        if (weight_name_.empty()) {
            weight_name_ = !has("weight") && has("value") ? "value" : "weight";
        }
        edges_.check_weight_attribute(has(weight_name_));
        for (const auto& [id, k] : keys_) {
            if (k.for_edges && !k.fallback.empty()) {
                edge_defaults_[lower_case(k.name)] = k.fallback;
            }
        }
    }

    // NOLINTNEXTLINE(misc-no-recursion): bounded by limits::nesting
    void read_graph(pugi::xml_node element, std::size_t depth) {
        if (depth > limits::nesting) {
            text_->fail("graphs are nested deeper than the limit of ", limits::nesting);
        }
        const bool directed = lower_case(element.attribute("edgedefault").value()) == "directed";
        if (directed && depth == 1) {
            edges_.declare_directed();
        }
        for (const pugi::xml_node child : element.children()) {
            xml_.point_at(child);
            if (xml_tag(child) == "node") {
                read_node(child);
            } else if (xml_tag(child) == "edge") {
                read_edge(child, directed);
            } else if (xml_tag(child) == "hyperedge") {
                text_->fail("hyperedges are not supported");
            }
            for (const pugi::xml_node inner : child.children()) {
                if (xml_tag(inner) == "graph") {
                    read_graph(inner, depth + 1);
                }
            }
        }
    }

    [[nodiscard]] std::string_view key_name(pugi::xml_node data) const {
        const std::string_view id = data.attribute("key").value();
        const auto found = keys_.find(id);
        return found == keys_.end() ? id : found->second.name;
    }

    void read_node(pugi::xml_node element) {
        nodes_.declare(xml_.require(element, "id"));
        for (const pugi::xml_node data : element.children()) {
            if (xml_tag(data) == "data" && !data.text().empty()) {
                nodes_.set(key_name(data), xml_.valid(text_of(data)));
            }
        }
        for (const pugi::xml_node data : element.children()) {
            if (const std::string drawn =
                    xml_tag(data) == "data" ? text_of(find_within(data, "NodeLabel")) : "";
                !trim(drawn).empty()) {
                nodes_.set("label", xml_.valid(drawn)); // yEd keeps labels in its drawing
            }
            if (const pugi::xml_node at =
                    xml_tag(data) == "data" ? find_within(data, "Geometry") : pugi::xml_node();
                !at.empty()) {
                xml_.set_position(nodes_, at);
            }
        }
        for (const auto& [id, k] : keys_) {
            if (k.for_nodes && !k.fallback.empty()) {
                nodes_.set(k.name, k.fallback, true);
            }
        }
    }

    /// `name` is in lower case.
    [[nodiscard]] std::string value_of(pugi::xml_node edge, std::string_view name) const {
        const auto usual = edge_defaults_.find(name);
        std::string text = usual == edge_defaults_.end() ? "" : usual->second;
        for (const pugi::xml_node data : edge.children()) {
            if (xml_tag(data) == "data" && lower_case(key_name(data)) == name) {
                text = text_of(data);
            }
        }
        text.erase(0, text.find_first_not_of(" \t\n"));
        return text.erase(text.find_last_not_of(" \t\n") + 1);
    }

    void read_edge(pugi::xml_node element, bool directed) {
        const std::string_view from = xml_.require(element, "source");
        const std::string_view to = xml_.require(element, "target");
        const std::string weight = value_of(element, weight_name_);
        for (const pugi::xml_node data : element.children()) {
            edges_.pass_over(key_name(data), data.child_value());
        }
        const node_id u = nodes_.refer(from);
        const node_id v = nodes_.refer(to);
        const node_id layer = edges_.layer_by([&](std::string_view name) {
            return std::string(xml_.valid(value_of(element, name)));
        });
        edges_.add(u, v, weight.empty() ? std::nullopt : edges_.parse_weight(weight, from, to),
                   element.attribute("directed").as_bool(directed) ? direction::directed
                                                                   : direction::undirected,
                   layer);
    }

    text_reader* text_;
    const read_options* options_;
    node_list nodes_;
    edge_collector edges_;
    xml_file xml_;
    std::map<std::string, key, std::less<>> keys_;
    std::string weight_name_;
    std::map<std::string, std::string, std::less<>> edge_defaults_; // by name, in lower case
};

} // namespace kith::detail
