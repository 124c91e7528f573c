// The nodes that a file beside the graph names. Those that the graph lacks join it.
#pragma once

#include <kith/io/edges/node_order.hpp>
#include <kith/io/network.hpp>
#include <kith/io/text/text_reader.hpp>

#include <string_view>
#include <vector>

namespace kith::detail {

class name_registry {
public:
    name_registry(text_reader& text, network& net) : text_(&text), net_(&net), names_(net.names) {}

    [[nodiscard]] const name_table& names() const { return names_; }
    [[nodiscard]] node_id new_count() const { return names_.size() - net_->names.size(); }

    /// A number that holds until `close`.
    node_id call(std::string_view name) {
        const node_id v = names_.intern(text_->checked_name(name));
        any_known_ = any_known_ || v < net_->names.size();
        return v;
    }

    /// Adds the new nodes to the network, in order and without links, and returns what each number
    /// has become. `noun` is what the file calls a node.
    std::vector<node_id> close(std::string_view noun) {
        const node_id known = net_->names.size();
        if (!any_known_ && known != 0) {
            text_->fail_at(1, "no ", noun, " of this file is in the graph, whose names are like ",
                           quote(net_->names[0]), "; each row must name its ", noun);
        }
        node_names fresh;
        std::vector<node_id> number(names_.size());
        for (node_id v = 0; v < names_.size(); ++v) {
            number[v] = v;
            if (v >= known) {
                fresh.push_back(names_.names()[v]);
            }
        }
        thread_team alone;
        for (const node_id place : sorted_order(fresh, alone)) {
            number[known + place] = net_->names.size();
            net_->names.push_back(fresh[place]);
        }
        net_->graph.add_isolated_nodes(fresh.size());
        net_->layers.add_isolated_nodes(net_->layers.layer_count() != 0 ? fresh.size() : 0);
        return number;
    }

private:
    text_reader* text_;
    network* net_;
    name_table names_;
    bool any_known_ = false;
};

} // namespace kith::detail
