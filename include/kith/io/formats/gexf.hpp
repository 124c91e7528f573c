// Opt-in: GEXF 1.1 to 1.3, Gephi's format, through pugixml. Nested nodes are flattened, and times
// are used only for slices.
#pragma once

#include <kith/io/building/node_list.hpp>
#include <kith/io/formats/xml_file.hpp>

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace kith::detail {

class gexf_reader {
public:
    gexf_reader(text_reader& text, const read_options& options)
        : text_(&text), options_(&options), nodes_(text), edges_(text, options), xml_(text) {}

    network read() {
        const pugi::xml_node graph = xml_.parse("GEXF").find_child(
            [](pugi::xml_node child) { return xml_tag(child) == "graph"; });
        if (graph.empty()) {
            text_->fail("there is no <graph> in this GEXF file");
        }
        usual_type_ = lower_case(graph.attribute("defaultedgetype").as_string("undirected"));
        if (usual_type_ == "directed") {
            edges_.declare_directed();
        }
        for_each(graph, "attributes", "attribute", [&](pugi::xml_node one) { declare(one); });
        edges_.check_weight_attribute(weight_name_ == "weight" || !weight_id_.empty());
        read_within(graph, 1);
        if (std::string_view(graph.attribute("mode").value()) == "dynamic" &&
            options_->slices.empty()) {
            text_->note("times were not used: the network has every edge that is ever present; "
                        "`slices=start` uses them");
        }
        if (lower_case(options_->multiplex) == "kind" && !has_kinds_ &&
            declared("kind") == edge_attributes_.end()) {
            text_->fail_at(1, "no edge has a value for `multiplex` 'kind'");
        }
        if (timed_weights_) {
            text_->note("some weights change over time, and the last of each was used");
        }
        return nodes_.finish(edges_, graph_format::gexf, *options_, nodes_.keys_for_serial_ids());
    }

private:
    struct declared_attribute {
        std::string title;
        std::string fallback;
    };
    using by_id = std::map<std::string, declared_attribute, std::less<>>;

    /// Visits each <item> of each <list> that the parent has.
    template <class Visit> // NOLINTNEXTLINE(misc-no-recursion): see read_within
    void for_each(pugi::xml_node parent, std::string_view list, std::string_view item,
                  const Visit& visit) {
        for (const pugi::xml_node items : parent.children()) {
            for (const pugi::xml_node element : items.children()) {
                if (xml_tag(items) == list && xml_tag(element) == item) {
                    xml_.point_at(element);
                    visit(element);
                }
            }
        }
    }

    void declare(pugi::xml_node element) {
        const std::string id(xml_.require(element, "id"));
        const std::string title(xml_.valid(element.attribute("title").as_string(id.c_str())));
        const std::string fallback(text_->checked_name(xml_.valid(
            element.find_child([](pugi::xml_node child) { return xml_tag(child) == "default"; })
                .child_value())));
        if (std::string_view(element.parent().attribute("class").value()) != "edge") {
            if (attributes_.size() == limits::attributes) {
                text_->fail("there are more than the limit of ", limits::attributes,
                            " node attributes");
            }
            attributes_[id] = {title, fallback};
        } else if (lower_case(title) == weight_name_ ||
                   (lower_case(title) == "value" && options_->weight.empty() &&
                    weight_id_.empty())) {
            outranks_own_weight_ = lower_case(title) == weight_name_;
            weight_id_ = id;
            usual_weight_ = fallback;
        } else {
            edge_attributes_[id] = {title, fallback};
        }
    }

    // NOLINTBEGIN(misc-no-recursion): bounded by limits::nesting
    void read_within(pugi::xml_node parent, std::size_t depth) {
        if (depth > limits::nesting) {
            text_->fail("nodes are nested deeper than the limit of ", limits::nesting);
        }
        for_each(parent, "nodes", "node", [&](pugi::xml_node node) {
            read_node(node);
            read_within(node, depth + 1);
        });
        for_each(parent, "edges", "edge", [&](pugi::xml_node edge) { read_edge(edge); });
    }
    // NOLINTEND(misc-no-recursion)

    /// GEXF 1.0 says `id` where later versions say `for`.
    static std::string_view subject_of(pugi::xml_node value) {
        return value.attribute("for").as_string(value.attribute("id").value());
    }

    void read_node(pugi::xml_node node) {
        nodes_.declare(xml_.require(node, "id"));
        if (const pugi::xml_attribute label = node.attribute("label"); !label.empty()) {
            nodes_.set("label", xml_.valid(label.value()));
        }
        for_each(node, "attvalues", "attvalue", [&](pugi::xml_node value) {
            const auto known = attributes_.find(subject_of(value));
            nodes_.set(known == attributes_.end() ? xml_.valid(subject_of(value))
                                                  : known->second.title,
                       xml_.valid(value.attribute("value").value()));
        });
        for (const pugi::xml_node child : node.children()) {
            if (xml_tag(child) == "position") {
                xml_.set_position(nodes_, child);
            }
        }
        for (const auto& [id, attribute] : attributes_) {
            if (!attribute.fallback.empty()) {
                nodes_.set(attribute.title, attribute.fallback, true);
            }
        }
    }

    [[nodiscard]] by_id::const_iterator declared(const std::string& name) const {
        return std::ranges::find_if(edge_attributes_, [&](const auto& known) {
            return lower_case(known.second.title) == name;
        });
    }

    /// A declared attribute, or one of GEXF's own, such as kind or timestamp.
    std::string_view layer_of(pugi::xml_node edge, const std::string& name) {
        const auto known = declared(name);
        const bool is_known = known != edge_attributes_.end();
        has_kinds_ = has_kinds_ || !edge.attribute("kind").empty();
        std::string_view layer = edge.attribute(name.c_str())
                                     .as_string(is_known         ? known->second.fallback.c_str()
                                                : name == "kind" ? "default"
                                                                 : "");
        for_each(edge, "attvalues", "attvalue", [&](pugi::xml_node value) {
            layer = is_known && subject_of(value) == known->first ? value.attribute("value").value()
                                                                  : layer;
        });
        return xml_.valid(layer);
    }

    /// The layer of the edge, or under GEXF's own `start`, one for each of its spells.
    std::vector<node_id> layers_of(pugi::xml_node edge) {
        if (lower_case(options_->slices) != "start" ||
            declared("start") != edge_attributes_.end()) {
            return {edges_.layer_by([&](const std::string& name) { return layer_of(edge, name); })};
        }
        std::vector<node_id> spans;
        const auto add = [&](pugi::xml_node spell) {
            const auto time = [&](const char* closed, const char* open) {
                return xml_.valid(spell.attribute(closed).as_string(
                    spell.attribute(open).as_string(spell.attribute("timestamp").value())));
            };
            spans.push_back(edges_.span_of(time("start", "startopen"), time("end", "endopen")));
        };
        for_each(edge, "spells", "spell", add);
        for_each(edge, "slices", "slice", add); // as GEXF 1.1 calls them
        if (spans.empty()) {
            add(edge);
        }
        return spans;
    }

    void read_edge(pugi::xml_node edge) {
        const std::string_view from = xml_.require(edge, "source");
        const std::string_view to = xml_.require(edge, "target");
        std::string_view weight = weight_name_ == "weight"
                                      ? edge.attribute("weight").as_string(usual_weight_.c_str())
                                      : usual_weight_.c_str();
        std::size_t values = 0;
        for_each(edge, "attvalues", "attvalue", [&](pugi::xml_node value) {
            if (subject_of(value) == (weight_id_.empty() ? weight_name_ : weight_id_) &&
                (outranks_own_weight_ || edge.attribute("weight").empty())) {
                weight = value.attribute("value").value();
                timed_weights_ = timed_weights_ || ++values > 1;
            } else if (const auto title = edge_attributes_.find(subject_of(value));
                       title != edge_attributes_.end()) {
                edges_.pass_over(title->second.title, value.attribute("value").value());
            }
        });
        std::string type =
            lower_case(edge.attribute("type").value()); // NetworkX puts any type there
        type = is_one_of(type, {"directed", "undirected", "mutual"}) ? type : usual_type_;
        const node_id u = nodes_.refer(from);
        const node_id v = nodes_.refer(to);
        for (const node_id layer : layers_of(edge)) {
            edges_.add(u, v,
                       weight.empty() ? std::nullopt : edges_.parse_weight(trim(weight), from, to),
                       type == "directed" ? direction::directed : direction::undirected, layer);
        }
    }

    text_reader* text_;
    const read_options* options_;
    node_list nodes_;
    edge_collector edges_;
    xml_file xml_;
    by_id attributes_;      // of nodes
    by_id edge_attributes_; // all but the weight
    std::string usual_type_;
    std::string weight_name_ = options_->weight.empty() ? "weight" : lower_case(options_->weight);
    std::string weight_id_; // of the declared attribute of that name, if there is one
    std::string usual_weight_;
    bool has_kinds_ = false;
    bool outranks_own_weight_ = true; // that attribute, unless it is only `value`
    bool timed_weights_ = false;
};

} // namespace kith::detail
