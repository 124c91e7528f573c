// Opt-in: a graph as JSON lists of nodes and links, as NetworkX, D3 and Cytoscape write it.
#pragma once

#include <kith/io/building/node_list.hpp>
#include <kith/io/formats/json_file.hpp>

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

template <class Json = nlohmann::json>
class node_link_reader {
public:
    node_link_reader(text_reader& text, const read_options& options)
        : text_(&text), options_(&options), nodes_(text), edges_(text, options) {}

    network read() {
        const Json file = parse_json<Json>(*text_);
        gather(file);
        const direction kind = direction_of(file);
        if (kind == direction::directed) {
            edges_.declare_directed();
        }
        declare_nodes();
        for (const Json* link : links_) {
            text_->check_stop();
            read_link(*link, kind);
        }
        edges_.check_weight_attribute(edges_.is_weighted());
        return nodes_.finish(edges_, graph_format::json, *options_, nodes_.keys_for_serial_ids());
    }

private:
    /// The first of these that is there and not null: as it is spelled, or else in any case.
    static const Json* member(const Json& object, std::initializer_list<std::string_view> keys) {
        for (const std::string_view key : keys) {
            if (const auto exact = object.find(key); exact != object.end() && !exact->is_null()) {
                return &*exact;
            }
            for (auto item = object.begin(); object.is_object() && item != object.end(); ++item) {
                if (!item->is_null() && lower_case(item.key()) == key) {
                    return &*item;
                }
            }
        }
        return nullptr;
    }

    static std::string text_of(const Json& value) {
        return value.is_string() ? value.template get<std::string>() : value.dump();
    }

    /// Cytoscape wraps each element's attributes in "data".
    static const Json& unwrapped(const Json& element) {
        const Json* data = member(element, {"data"});
        return data != nullptr && data->is_object() && member(element, {"id", "source"}) == nullptr
                   ? *data
                   : element;
    }

    [[nodiscard]] direction direction_of(const Json& file) const {
        const Json* options = member(file, {"options"}); // Graphology's
        const Json* said = member(file, {"directed"});
        said = said == nullptr && options != nullptr ? member(*options, {"type"}) : said;
        return said == nullptr                              ? options_->unstated_direction
               : *said == Json(true) || *said == "directed" ? direction::directed
                                                            : direction::undirected;
    }

    /// Graphology keeps them apart from the ids.
    static const Json& attributes_of(const Json& element) {
        const Json* apart = member(element, {"attributes"});
        return apart != nullptr && apart->is_object() ? *apart : element;
    }

    void gather(const Json& file) {
        const Json* elements = member(file, {"elements"});
        const Json& lists = elements != nullptr ? *elements : file;
        const Json* nodes = member(lists, {"nodes"});
        const Json* links = lists.is_array() ? &lists : member(lists, {"links", "edges"});
        if (links == nullptr || !links->is_array() || (nodes != nullptr && !nodes->is_array())) {
            text_->fail(
                R"(this JSON is no node-link graph, which has the lists "nodes" and "links" or "edges")");
        }
        for (std::size_t v = 0; nodes != nullptr && v < nodes->size(); ++v) {
            listed_.push_back(&unwrapped((*nodes)[v]));
        }
        for (const Json& element : *links) { // one list of elements may hold nodes too
            const Json& link = unwrapped(element);
            const bool is_node = lists.is_array() && member(link, {"source", "from"}) == nullptr &&
                                 member(link, {"id"}) != nullptr;
            (is_node ? listed_ : links_).push_back(&link);
        }
    }

    [[nodiscard]] const Json& end_of(const Json& link, bool first) const {
        const Json* end = first ? member(link, {"source", "from"}) : member(link, {"target", "to"});
        if (end == nullptr) {
            text_->fail("the link ", quote(link.dump()), " has no ", first ? "source" : "target");
        }
        const Json* id = member(*end, {"id", "name", "index"}); // after a layout by D3
        return id != nullptr ? *id : *end;
    }

    // In older files, a link has the places of its nodes in the list.
    void declare_nodes() {
        const auto id_of = [](const Json* node) {
            return node->is_object() ? member(*node, {"id", "key", "name", "label"}) : node;
        };
        const auto is_numbered = [&](const Json* node) {
            return id_of(node) != nullptr && is_integer(text_of(*id_of(node)));
        };
        const auto has_places = [&](const Json* link) {
            return end_of(*link, true).is_number_unsigned() &&
                   end_of(*link, false).is_number_unsigned();
        };
        by_place_ = !listed_.empty() && std::ranges::none_of(listed_, is_numbered) &&
                    std::ranges::all_of(links_, has_places);
        for (const Json* node : listed_) {
            text_->check_stop();
            const Json* id = id_of(node);
            ids_.push_back(id != nullptr ? text_of(*id) : message(ids_.size()));
            declare(ids_.back());
            const Json& held = attributes_of(*node);
            for (auto item = held.begin(); held.is_object() && item != held.end(); ++item) {
                if (item->is_primitive() && !item->is_null() && item.key() != "id") {
                    nodes_.set(item.key(), text_of(*item));
                }
            }
        }
    }

    void declare(const std::string& id) {
        if (id.empty()) {
            text_->fail("a node has an empty id");
        }
        nodes_.declare(id);
    }

    /// Without a list of nodes, a link declares its own.
    std::string name_of(const Json& end) {
        if (by_place_ && end.template get<std::size_t>() >= ids_.size()) {
            text_->fail("a link refers to node ", end.dump(), ", but there are ", ids_.size());
        }
        std::string id = by_place_ ? ids_[end.template get<std::size_t>()] : text_of(end);
        if (listed_.empty() && !nodes_.knows(id)) {
            declare(id);
        }
        return id;
    }

    void read_link(const Json& link, direction kind) {
        const std::string from = name_of(end_of(link, true));
        const std::string to = name_of(end_of(link, false));
        const auto weight_in = [&](const Json& held) {
            return options_->weight.empty()
                       ? member(held, {"weight", "value"})
                       : member(held, {options_->weight, lower_case(options_->weight)});
        };
        const Json& held = attributes_of(link);
        const Json* weight = weight_in(held) != nullptr ? weight_in(held) : weight_in(link);
        for (auto item = held.begin(); weight == nullptr && item != held.end(); ++item) {
            if (item->is_number()) {
                edges_.pass_over(item.key(), item->dump());
            }
        }
        const node_id u = nodes_.refer(from);
        const node_id v = nodes_.refer(to);
        const node_id layer = edges_.layer_by([&](std::string_view key) {
            const Json* value = member(attributes_of(link), {key});
            return value != nullptr ? text_of(*value) : std::string();
        });
        edges_.add(u, v,
                   weight == nullptr ? std::nullopt
                                     : edges_.parse_weight(text_of(*weight), from, to),
                   kind, layer);
    }

    text_reader* text_;
    const read_options* options_;
    node_list nodes_;
    edge_collector edges_;
    std::vector<const Json*> listed_;
    std::vector<const Json*> links_;
    std::vector<std::string> ids_; // of the listed nodes
    bool by_place_ = false;
};

} // namespace kith::detail
