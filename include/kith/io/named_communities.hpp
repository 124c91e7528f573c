// Matches the communities of a file to a graph's nodes.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/io/communities_list.hpp>
#include <kith/io/network.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace kith {

/// A file's communities on a graph's nodes, and the names that only one of the two has.
struct matched_communities {
    kith::cover cover; ///< over the graph's nodes; those the file lacks are in no community
    std::vector<std::string> labels;    ///< what the file calls each community of the cover
    std::vector<std::string> core_tags; ///< likewise, or empty
    std::vector<node_id> common;        ///< the graph's nodes that the file names, in rising order
    node_id unknown = 0;                ///< how many of the file's names the graph lacks
    std::string first_unknown;          ///< the first of those
    std::vector<std::string> columns{}; ///< as in named_communities
};

/// Finds a file's nodes among a graph's. Throws argument_error if there are nodes but none in
/// common.
KITH_DETAIL_COMPILED matched_communities match(const named_communities& named,
                                               const node_names& names);

/// The communities that a node attribute gives: one for each value. Throws argument_error if the
/// network has no such attribute.
KITH_DETAIL_COMPILED named_communities attribute_communities(const network& net,
                                                             std::string_view name);

namespace detail {

/// Throws argument_error, with the names that there are, if the network has no such attribute.
KITH_DETAIL_COMPILED const attribute& attribute_named(const network& net, std::string_view name);

/// The communities that a graph file holds: those of the attribute `asked`, or else as write_gml
/// and write_graphml give them. Throws argument_error if there is no such attribute.
KITH_DETAIL_COMPILED named_communities stored_communities(const network& net,
                                                          std::string_view asked,
                                                          bool allow_unlabelled);

} // namespace detail

/// The partition that a node attribute gives, such as the known groups of the bundled networks.
/// Nodes without a value stand alone.
KITH_DETAIL_COMPILED partition attribute_partition(const network& net, std::string_view name);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_IO)
#include <kith/community/cover.hpp>
#include <kith/graph/node_names.hpp>
#include <kith/io/building/communities_builder.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>

namespace kith {

namespace detail {

KITH_DETAIL_COMPILED const attribute& attribute_named(const network& net, std::string_view name) {
    const auto found = net.attributes.find(name);
    if (found == net.attributes.end()) {
        std::string known;
        for (const auto& [key, values] : net.attributes) {
            known += (known.empty() ? "" : ", ") + quote(key);
        }
        throw argument_error(message("the nodes have no attribute ", quote(name), "; they have ",
                                     known.empty() ? "none" : known));
    }
    return found->second;
}

KITH_DETAIL_COMPILED named_communities stored_communities(const network& net,
                                                          std::string_view asked,
                                                          bool allow_unlabelled) {
    const std::string_view usual =
        net.attributes.contains("communities") ? "communities" : "community";
    const named_communities found = attribute_communities(net, asked.empty() ? usual : asked);
    // Beside a 0, -1 is kith's mark. Beside only 1, it is one of two sides.
    allow_unlabelled = allow_unlabelled || (asked.empty() && found.labels.find("0"));
    named_communities_builder builder;
    for (node_id v = 0; v < net.names.size(); ++v) {
        builder.add_node(net.names[v]);
    }
    for (const membership& m : found.memberships) {
        const std::string_view label = found.labels[m.community];
        allow_unlabelled&& marks_no_community(label)
            ? builder.add_unlabelled(found.nodes[m.node], label)
            : builder.add(found.nodes[m.node], label);
    }
    note_list notes = net.notes;
    if (asked.empty() && usual == "communities") {
        notes.add("a graph file holds no strengths, so a node's communities count equally");
    }
    return builder.finish(std::move(notes));
}

} // namespace detail

KITH_DETAIL_COMPILED matched_communities match(const named_communities& named,
                                               const node_names& names) {
    const detail::name_table listed(named.nodes);
    matched_communities matched;
    matched.columns = named.columns;
    std::vector<node_id> node(named.nodes.size(), none);
    for (node_id v = 0; v < names.size(); ++v) {
        if (const node_id i = listed.find(names[v]); i != none && node[i] == none) {
            node[i] = v;
            matched.common.push_back(v);
        }
    }
    matched.unknown = named.nodes.size() - static_cast<node_id>(matched.common.size());
    if (const auto at = std::ranges::find(node, none); at != node.end()) {
        matched.first_unknown = named.nodes[static_cast<std::size_t>(at - node.begin())];
    }
    if (matched.common.empty() && names.size() != 0) {
        throw argument_error(detail::message(
            "the communities and the graph have no node in common: the graph has names like ",
            detail::quote(names[0]), ", and the communities ",
            node.empty() ? "have none" : "like " + detail::quote(named.nodes[0])));
    }
    std::vector<membership> kept;
    kept.reserve(named.memberships.size());
    for (const membership& m : named.memberships) {
        if (node[m.node] != none) {
            kept.push_back(
                {.node = node[m.node], .community = m.community, .strength = m.strength});
        }
    }
    std::vector<community_id> sources;
    matched.cover = cover(names.size(), std::move(kept), &sources);
    matched.cover.normalise();
    for (const community_id source : sources) {
        matched.labels.emplace_back(named.labels[source]);
        matched.core_tags.push_back(source < named.core_tags.size() ? named.core_tags[source]
                                                                    : std::string());
    }
    return matched;
}

KITH_DETAIL_COMPILED named_communities attribute_communities(const network& net,
                                                             std::string_view name) {
    detail::named_communities_builder builder;
    const attribute& column = detail::attribute_named(net, name);
    for (std::size_t i = 0; i < column.nodes.size(); ++i) {
        // kith writes a node's several communities under this name, with spaces between.
        for (std::string_view value = column.values[i]; !value.empty();) {
            builder.add(net.names[column.nodes[i]], name == "communities"
                                                        ? detail::take_until(value, ' ')
                                                        : std::exchange(value, {}));
        }
    }
    return builder.finish();
}

KITH_DETAIL_COMPILED partition attribute_partition(const network& net, std::string_view name) {
    return match(attribute_communities(net, name), net.names).cover.strongest();
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
