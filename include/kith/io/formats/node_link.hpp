// Opt-in: a graph as JSON lists of nodes and links, as NetworkX, D3, Cytoscape, Graphology and
// VOSviewer write it.
#pragma once

#include <kith/io/building/node_list.hpp>
#include <kith/io/formats/json_file.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

/// The values of one node or link. Each has a scope, such as "data/" for those of an inner object.
class json_element {
public:
    struct field {
        std::string scope;
        std::string key;
        json_value value;
    };

    std::vector<field> fields;

    /// The first of these that is there and not null: as it is spelled, or else in any case.
    [[nodiscard]] const json_value* find(std::string_view scope,
                                         std::initializer_list<std::string_view> keys,
                                         bool even_null = false) const {
        for (const std::string_view key : keys) {
            const json_value* found = nullptr;
            bool exact = false;
            for (const field& f : fields) {
                if (f.scope == scope && f.key.size() == key.size() &&
                    (even_null || f.value.kind != json_kind::null) &&
                    (f.key == key || (!exact && lower_case(f.key) == key))) {
                    found = &f.value;
                    exact = f.key == key;
                }
            }
            if (found != nullptr) {
                return found;
            }
        }
        return nullptr;
    }

    [[nodiscard]] bool has_scope(std::string_view scope) const {
        return std::ranges::any_of(fields,
                                   [&](const field& f) { return f.scope.starts_with(scope); });
    }

    /// Cytoscape wraps each element in "data".
    [[nodiscard]] std::string own_scope() const {
        return has_scope("data/") && find("", {"id", "source"}) == nullptr ? "data/" : "";
    }

    /// Graphology keeps the attributes apart from the ids.
    [[nodiscard]] std::string attribute_scope() const {
        const std::string apart = own_scope() + "attributes/";
        return has_scope(apart) ? apart : own_scope();
    }

    /// After a layout by D3, an end is the node itself.
    [[nodiscard]] const json_value* end(std::initializer_list<std::string_view> keys) const {
        const std::string own = own_scope();
        const json_value* found = find(own, keys);
        for (const std::string_view key : keys) {
            found =
                found != nullptr ? found : find(message(own, key, '/'), {"id", "name", "index"});
        }
        return found;
    }
};

/// Links are kept until the end, since the nodes and the direction may come after them.
KITH_DETAIL_IF_USED
class node_link_reader {
public:
    node_link_reader(text_reader& text, const read_options& options)
        : text_(&text), options_(&options), nodes_(text), edges_(text, options) {}

    network read() {
        stream_json(*text_, *this);
        if (!has_links_) {
            text_->fail_at(
                1,
                R"(this JSON is no node-link graph, which has the lists "nodes" and "links" or "edges")");
        }
        add_links();
        edges_.check_weight_attribute(edges_.is_weighted());
        edges_.note_omitted_weights(null_weights_, true);
        return nodes_.finish(edges_, graph_format::json, *options_, nodes_.keys_for_serial_ids());
    }

    bool enter(json_path path, json_kind kind) {
        const std::string key = path.empty() ? "" : lower_case(path.back());
        if (list_ != list_kind::none) {
            return kind == json_kind::object &&
                   (path.size() == depth_ ||
                    is_one_of(key, {"data", "attributes", "source", "target", "from", "to"}));
        }
        if (kind == json_kind::object) {
            return path.empty() ||
                   (path.size() == 1 && is_one_of(key, {"elements", "network", "options"}));
        }
        if (is_one_of(key, {"nodes", "items"}) && ids_.size() == 0) {
            list_ = list_kind::nodes;
        } else if (key == "links" ||
                   (!has_links_ && (path.empty() || key == "edges" || key == "elements"))) {
            list_ = key == "links" || key == "edges" ? list_kind::links : list_kind::both;
            links_.clear(); // "links" outranks "edges"
            has_links_ = true;
        }
        depth_ = path.size() + 1;
        return list_ != list_kind::none;
    }

    void take(json_path path, json_value value) {
        if (list_ == list_kind::none) {
            const std::string key = path.empty() ? "" : lower_case(path.back());
            if (value.kind != json_kind::null &&
                (path.size() == 1
                     ? key == "directed"
                     : key == "type" && !directed_ && lower_case(path[0]) == "options")) {
                directed_ = is_one_of(value.text, {"true", "directed", "mixed"});
            }
        } else if (path.size() == depth_) { // a bare name
            element_.fields.push_back({"", "id", std::move(value)});
            leave(path);
        } else {
            std::string scope;
            for (const std::string& key : path.first(path.size() - 1).subspan(depth_)) {
                scope += lower_case(key) + '/';
            }
            element_.fields.push_back({scope, path.back(), std::move(value)});
        }
    }

    void leave(json_path path) {
        if (path.size() < depth_) {
            list_ = list_kind::none;
        } else if (list_ != list_kind::none && path.size() == depth_) {
            const bool is_node =
                list_ == list_kind::nodes ||
                (list_ == list_kind::both && element_.end({"source", "from"}) == nullptr &&
                 element_.find(element_.own_scope(), {"id"}) != nullptr);
            is_node ? read_node() : read_link();
            element_.fields.clear();
        }
    }

private:
    enum class list_kind : std::uint8_t { none, nodes, links, both };

    struct link {
        endpoints ends; // among ends_
        node_id layer;
        bool is_undirected; // in a mixed graph
        bool has_weight;
        double weight;
        std::uint64_t line;
    };

    void declare(std::string_view id) {
        if (id.empty()) {
            text_->fail("a node has an empty id");
        }
        nodes_.declare(id);
    }

    void read_node() {
        const std::string own = element_.own_scope();
        const json_value* id = element_.find(own, {"id", "key", "name", "label"});
        ids_.push_back(id != nullptr ? text_->checked_name(id->text) : message(ids_.size()));
        declare(ids_[ids_.size() - 1]);
        has_numbered_ids_ = has_numbered_ids_ || (id != nullptr && is_integer(id->text));
        has_only_names_ = has_only_names_ && element_.find(own, {"id", "key"}) == nullptr &&
                          (id == nullptr || id->kind == json_kind::string);
        const std::string scope = element_.attribute_scope();
        for (const auto& [within, key, value] : element_.fields) {
            if (within == scope && key != "id" && value.kind != json_kind::null &&
                value.kind < json_kind::list) {
                nodes_.set(key, value.text);
            }
        }
    }

    void read_link() {
        const json_value* from = element_.end({"source", "from", "source_id"});
        const json_value* to = element_.end({"target", "to", "target_id"});
        if (from == nullptr || to == nullptr) {
            text_->fail("link ", links_.size() + 1, " has no ",
                        from == nullptr ? "source" : "target");
        }
        has_places_ = has_places_ && from->kind == json_kind::count && to->kind == json_kind::count;
        const std::string own = element_.own_scope();
        const std::string scope = element_.attribute_scope();
        const auto weight_in = [&](const std::string& within, bool even_null) {
            const bool of_vosviewer = element_.find(own, {"source_id"}) != nullptr;
            return options_->weight.empty()
                       ? element_.find(within,
                                       {"weight", "value", of_vosviewer ? "strength" : "weight"},
                                       even_null)
                       : element_.find(within, {options_->weight, lower_case(options_->weight)},
                                       even_null);
        };
        const json_value* given = weight_in(scope, false);
        given = given != nullptr ? given : weight_in(own, false);
        null_weights_ += given == nullptr && weight_in(scope, true) != nullptr ? 1U : 0U;
        for (const auto& [within, key, value] : element_.fields) {
            if (given == nullptr && within == scope && &value != from && &value != to &&
                (value.kind == json_kind::count || value.kind == json_kind::number)) {
                edges_.pass_over(key, value.text);
            }
        }
        const node_id layer = edges_.layer_by([&](std::string_view key) {
            const json_value* value = element_.find(scope, {key});
            return value != nullptr ? std::string_view(value->text) : "";
        });
        const auto weight = given == nullptr
                                ? std::nullopt
                                : edges_.parse_weight(given->text, from->text, to->text);
        const json_value* undirected = element_.find(own, {"undirected"});
        links_.push_back({{ends_.intern(text_->checked_name(from->text)),
                           ends_.intern(text_->checked_name(to->text))},
                          layer,
                          undirected != nullptr && undirected->text == "true",
                          weight.has_value(),
                          weight.value_or(1),
                          text_->line()});
    }

    /// In D3's older files, a link has the places of its nodes in the list. Their names may be
    /// digits.
    [[nodiscard]] bool links_by_place() const {
        bool are_places = has_only_names_;
        for (node_id end = 0; end < ends_.size(); ++end) {
            are_places = are_places && parse_count(ends_.names()[end]) < ids_.size();
        }
        return ids_.size() != 0 && has_places_ && (!has_numbered_ids_ || are_places);
    }

    void add_links() {
        const bool by_place = links_by_place();
        const auto node_of = [&](node_id end) {
            const std::string_view name = ends_.names()[end];
            if (by_place && parse_count(name) >= ids_.size()) {
                text_->fail("a link refers to node ", name, ", but there are ", ids_.size());
            }
            if (ids_.size() == 0 &&
                !nodes_.knows(name)) { // without a list, a link declares its own
                declare(name);
            }
            return nodes_.refer(by_place ? ids_[parse_count(name).value_or(0)] : name);
        };
        const bool directed =
            directed_.value_or(options_->unstated_direction == direction::directed);
        if (directed && (links_.empty() || !std::ranges::all_of(links_, &link::is_undirected))) {
            edges_.declare_directed();
        }
        for (const link& one : links_) {
            text_->check_stop();
            text_->point_at(one.line);
            const node_id u = node_of(one.ends.from);
            edges_.add(u, node_of(one.ends.to),
                       one.has_weight ? std::optional(one.weight) : std::nullopt,
                       directed && !one.is_undirected ? direction::directed : direction::undirected,
                       one.layer);
        }
        links_ = std::vector<link>();
    }

    text_reader* text_;
    const read_options* options_;
    node_list nodes_;
    edge_collector edges_;
    list_kind list_ = list_kind::none; // that is being read
    std::size_t depth_ = 0;            // of its elements
    json_element element_;
    node_names ids_; // of the listed nodes
    name_table ends_;
    std::vector<link> links_;
    std::optional<bool> directed_;
    std::uint64_t null_weights_ = 0;
    bool has_links_ = false;
    bool has_places_ = true; // whether every end is a count
    bool has_numbered_ids_ = false;
    bool has_only_names_ = true; // as strings, and no ids
};

} // namespace kith::detail
