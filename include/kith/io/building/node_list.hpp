// For formats that declare nodes by id, with attributes, and whose edges refer to those ids.
#pragma once

#include <kith/io/building/edge_collector.hpp>

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

class node_list {
public:
    explicit node_list(text_reader& text) : text_(&text) {}

    /// The code of an id, which may be declared later.
    node_id refer(std::string_view id) {
        const node_id code = ids_.intern(text_->checked_name(id));
        if (code == mentions_.size()) {
            mentions_.push_back({.line = text_->line(), .node = none});
        }
        return code;
    }

    [[nodiscard]] bool knows(std::string_view id) const { return ids_.find(id) != none; }

    /// Starts the next node; set() then gives it attributes.
    void declare(std::string_view id) {
        node_id& node = mentions_[refer(id)].node;
        if (node != none) {
            text_->fail("two nodes have the id ", quote(id));
        }
        node = declared_.size();
        declared_.push_back(id);
    }

    /// Of two values for one key, the first stays. A default is stored only once.
    void set(std::string_view key, std::string_view value, bool is_default = false) {
        auto found = attributes_.find(key);
        if (found == attributes_.end()) {
            if (attributes_.size() == limits::attributes) {
                text_->fail("there are more than the limit of ", limits::attributes,
                            " node attributes");
            }
            found = attributes_.emplace(key, attribute()).first;
        }
        if (attribute& column = found->second;
            column.nodes.empty() || column.nodes.back() + 1 != declared_.size()) {
            column.nodes.push_back(declared_.size() - 1);
            is_default ? name_table::push_shared(column.values, value)
                       : column.values.push_back(value);
        }
    }

    /// Ids like 7, n7 or yEd's n2::n7 say nothing, so a name or label is wanted in their place.
    [[nodiscard]] std::vector<std::string_view> keys_for_serial_ids() const {
        for (node_id v = 0; v < declared_.size(); ++v) {
            std::string_view id = declared_[v];
            id.remove_prefix(contains(id, "::n") ? id.rfind("::n") + 2 : 0);
            if (!is_integer(id.substr(id.starts_with('n') ? 1 : 0))) {
                return {};
            }
        }
        return {"name", "label"};
    }

    /// Nodes are named by the first of `name_keys` that they all have and that tells them apart,
    /// or else by their ids.
    network finish(edge_collector& edges, graph_format format, const read_options& options,
                   const std::vector<std::string_view>& name_keys) {
        for (node_id code = 0; code < mentions_.size(); ++code) {
            if (mentions_[code].node == none) {
                text_->fail_at(mentions_[code].line, "an edge refers to ",
                               quote(ids_.names()[code]), ", but no node has that id");
            }
        }
        thread_team alone;
        edges.renumber(alone, [&](node_id code) { return mentions_[code].node; });
        network net = edges.finish(choose_names(options.name_attribute, name_keys), format);
        net.attributes = std::move(attributes_);
        return net;
    }

private:
    struct mention {
        std::uint64_t line;
        node_id node;
    };

    [[nodiscard]] bool can_name(std::string_view key) const {
        const auto found = attributes_.find(key);
        if (found == attributes_.end() || found->second.nodes.size() != declared_.size()) {
            return false;
        }
        name_table distinct;
        for (node_id v = 0; v < declared_.size(); ++v) {
            const std::string_view name = text_->checked_name(found->second.values[v]);
            if (name.empty() || distinct.intern(name) != v) {
                return false;
            }
        }
        return true;
    }

    /// The file's own spelling of a key in lower case, such as "Label".
    [[nodiscard]] std::string_view as_spelled(std::string_view key) const {
        const auto found = std::ranges::find_if(
            attributes_, [&](const auto& named) { return lower_case(named.first) == key; });
        return attributes_.contains(key) || found == attributes_.end() ? key : found->first;
    }

    node_names choose_names(const std::string& asked, const std::vector<std::string_view>& keys) {
        if (asked == "id") {
            return declared_;
        }
        if (!asked.empty() && !can_name(asked)) {
            text_->fail("`name_attribute` ", quote(asked),
                        " is missing, empty or repeated on some nodes");
        }
        for (const std::string_view usual :
             asked.empty() ? keys : std::vector<std::string_view>{asked}) {
            const std::string_view key = as_spelled(usual);
            if (can_name(key)) {
                return attributes_.find(key)->second.values;
            }
            if (attributes_.contains(key)) {
                text_->note("some nodes lack a ", key,
                            " or share one, so it was not used to name them");
            }
        }
        return declared_;
    }

    text_reader* text_;
    name_table ids_;
    std::vector<mention> mentions_;
    node_names declared_;
    attribute_map attributes_;
};

} // namespace kith::detail
