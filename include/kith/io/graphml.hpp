// Opt-in: GraphML, through pugixml. Nested graphs are flattened, ports are ignored, and hyperedges
// are refused. pugixml expands no entities of a DOCTYPE and fetches nothing.
#pragma once

#include <kith/io/node_list.hpp>

#include <pugixml.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <new>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

class graphml_reader {
public:
    graphml_reader(text_reader& text, const read_options& options)
        : text_(&text), options_(&options), nodes_(text), edges_(text, options) {}

    network read() {
        const pugi::xml_node root = parse();
        std::size_t graphs = 0;
        for (const pugi::xml_node child : root.children()) {
            if (tag(child) == "key") {
                read_key(child);
            } else if (tag(child) == "graph" && graphs++ == 0) {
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
                             ids_are_serial() ? std::vector<std::string_view>{"name", "label"}
                                              : std::vector<std::string_view>{});
    }

private:
    struct key {
        std::string name;
        std::string fallback;
        bool for_nodes = false;
        bool for_edges = false;
    };

    static std::string_view tag(pugi::xml_node element) {
        const std::string_view name = element.name();
        return name.substr(name.find(':') + 1);
    }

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
        return element.find_node([&](pugi::xml_node inner) { return tag(inner) == name; });
    }

    pugi::xml_node parse() {
        for (std::string_view block = text_->peek(); !block.empty(); block = text_->peek()) {
            for (std::size_t at = block.find('\n'); at != std::string_view::npos;
                 at = block.find('\n', at + 1)) {
                line_ends_.push_back(xml_.size() + at);
            }
            xml_ += block;
            text_->skip(block.size(), line_ends_.size() - text_->line());
        }
        const auto parsed = document_.load_buffer_inplace(
            xml_.data(), xml_.size(), pugi::parse_default | pugi::parse_ws_pcdata_single,
            pugi::encoding_utf8);
        if (parsed.status == pugi::status_out_of_memory) {
            throw std::bad_alloc();
        }
        if (!parsed) {
            point_at(parsed.offset);
            const bool at_end = static_cast<std::size_t>(parsed.offset) + 2 >= xml_.size();
            text_->fail("the XML is ",
                        at_end ? "truncated: " : "damaged: ", lower_case(parsed.description()));
        }
        const pugi::xml_node root = document_.document_element();
        if (tag(root) != "graphml") {
            point_at(root.offset_debug());
            text_->fail("this XML is ", quote(tag(root)), ", not GraphML");
        }
        return root;
    }

    void point_at(std::ptrdiff_t offset) {
        const auto after = std::ranges::lower_bound(line_ends_, static_cast<std::size_t>(offset));
        text_->point_at(static_cast<std::uint64_t>(after - line_ends_.begin()) + 1);
    }

    void read_key(pugi::xml_node element) {
        if (keys_.size() == limits::attributes) {
            point_at(element.offset_debug());
            text_->fail("there are more than the limit of ", limits::attributes, " keys");
        }
        const std::string_view scope = element.attribute("for").as_string("all");
        const char* id = element.attribute("id").value();
        keys_[id] = {.name = element.attribute("attr.name").as_string(id),
                     .fallback =
                         std::string(text_->checked_name(text_of(find_within(element, "default")))),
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
        } else if (!has(weight_name_)) {
            text_->fail("no edge has the attribute ", quote(options_->weight),
                        " that --weight names");
        }
        for (const auto& [id, k] : keys_) {
            if (k.for_edges && lower_case(k.name) == weight_name_ && !k.fallback.empty()) {
                default_weight_ = k.fallback;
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
            point_at(child.offset_debug());
            if (tag(child) == "node") {
                read_node(child);
            } else if (tag(child) == "edge") {
                read_edge(child, directed);
            } else if (tag(child) == "hyperedge") {
                text_->fail("hyperedges are not supported");
            }
            for (const pugi::xml_node inner : child.children()) {
                if (tag(inner) == "graph") {
                    read_graph(inner, depth + 1);
                }
            }
        }
    }

    std::string_view require(pugi::xml_node element, const char* name) const {
        const std::string_view value = element.attribute(name).value();
        if (value.empty()) {
            text_->fail("the ", tag(element), " has no ", name);
        }
        return valid(value);
    }

    // A character reference can spell what the decoder would have refused.
    [[nodiscard]] std::string_view valid(std::string_view value) const {
        if (find_invalid_utf8(value) != std::string_view::npos) {
            text_->fail("a character reference stands for no Unicode character");
        }
        return value;
    }

    [[nodiscard]] std::string_view key_name(pugi::xml_node data) const {
        const std::string_view id = data.attribute("key").value();
        const auto found = keys_.find(id);
        return found == keys_.end() ? id : found->second.name;
    }

    void read_node(pugi::xml_node element) {
        nodes_.declare(require(element, "id"));
        for (const pugi::xml_node data : element.children()) {
            if (tag(data) == "data" && !data.text().empty()) {
                nodes_.set(key_name(data), valid(text_of(data)));
            }
        }
        for (const pugi::xml_node data : element.children()) {
            if (const std::string drawn =
                    tag(data) == "data" ? text_of(find_within(data, "NodeLabel")) : "";
                !trim(drawn).empty()) {
                nodes_.set("label", valid(drawn)); // yEd keeps labels in its drawing
            }
        }
        for (const auto& [id, k] : keys_) {
            if (k.for_nodes && !k.fallback.empty()) {
                nodes_.set(k.name, valid(k.fallback));
            }
        }
    }

    void read_edge(pugi::xml_node element, bool directed) {
        const std::string_view from = require(element, "source");
        const std::string_view to = require(element, "target");
        std::string text = default_weight_;
        for (const pugi::xml_node data : element.children()) {
            if (tag(data) == "data" && lower_case(key_name(data)) == weight_name_) {
                text = text_of(data);
            }
        }
        std::string_view weight = text;
        weight.remove_prefix(std::min(weight.size(), weight.find_first_not_of(" \t\n")));
        weight = weight.substr(0, weight.find_last_not_of(" \t\n") + 1);
        const node_id u = nodes_.refer(from);
        edges_.add(u, nodes_.refer(to),
                   weight.empty() ? std::nullopt : edges_.parse_weight(weight, from, to),
                   element.attribute("directed").as_bool(directed) ? direction::directed
                                                                   : direction::undirected);
    }

    // Ids like 7, n7 or yEd's n2::n7 say nothing, so a name or label is wanted in their place.
    [[nodiscard]] bool ids_are_serial() const {
        for (node_id v = 0; v < nodes_.ids().size(); ++v) {
            std::string_view id = nodes_.ids()[v];
            id.remove_prefix(contains(id, "::n") ? id.rfind("::n") + 2 : 0);
            if (!is_integer(id.substr(id.starts_with('n') ? 1 : 0))) {
                return false;
            }
        }
        return true;
    }

    text_reader* text_;
    const read_options* options_;
    node_list nodes_;
    edge_collector edges_;
    std::string xml_;
    std::vector<std::size_t> line_ends_;
    pugi::xml_document document_;
    std::map<std::string, key, std::less<>> keys_;
    std::string weight_name_;
    std::string default_weight_;
};

} // namespace kith::detail
