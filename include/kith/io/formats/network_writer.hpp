// Writes all that a reader gave, as far as a text format can hold it.
#pragma once

#include <kith/io/network.hpp>
#include <kith/io/write_graph.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

inline bool is_edge_list_ending(std::string_view ending) {
    return is_one_of(ending, {"edges", "edgelist", "tsv", "txt", "csv"});
}

/// Numbers stay text if their spelling may matter, as that of 007 or of a long id does.
inline value_type type_of(const node_names& values) {
    bool whole = true;
    bool long_ones = false;
    for (node_id i = 0; i < values.size(); ++i) {
        const std::string_view digits = values[i].substr(values[i].starts_with('-') ? 1 : 0);
        if (!std::isfinite(parse_number(values[i]).value_or(HUGE_VAL)) || !is_digit(digits[0]) ||
            (digits.size() > 1 && digits[0] == '0' && is_digit(digits[1]))) {
            return value_type::text;
        }
        whole = whole && is_integer(digits);
        long_ones = long_ones || (is_integer(digits) && digits.size() > 9);
    }
    return long_ones ? value_type::text : whole ? value_type::integer : value_type::real;
}

/// A key that the format allows, and that neither it nor an earlier column has taken.
inline std::string free_key(std::string key, std::span<const node_column> earlier, bool gml) {
    const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
    if (gml) {
        std::ranges::replace_if(key, [&](char c) { return !is_letter(c) && !is_digit(c); }, '_');
        key.insert(0, key.empty() || !is_letter(key[0]) ? "x" : "");
    }
    const auto is_taken = [&](std::string_view name) {
        return std::ranges::find(earlier, name, &node_column::key) != earlier.end();
    };
    while (is_one_of(key, {"", "id", "label", "name", "weight", "graphics"}) || is_taken(key) ||
           (key == "communities" && is_taken("community"))) { // a reader would prefer it to that
        key += '_';
    }
    return key;
}

/// The network's own attributes, after those that there are. GML's ids only number its nodes.
inline void add_attribute_columns(std::vector<node_column>& columns, const network& net,
                                  std::string_view ending, note_list& notes) {
    for (const auto& [key, held] : net.attributes) {
        if ((held.values == net.names && is_one_of(key, {"label", "name"})) ||
            (key == "id" && net.format == graph_format::gml)) {
            continue;
        }
        const std::string written = free_key(key, columns, ending == "gml");
        if (written != key) {
            notes.add("the attribute ", quote(key), " is written as ", quote(written));
        }
        columns.push_back(
            {written, type_of(held.values),
             [column = &held](node_id v) -> std::optional<std::string> {
                 const auto at = std::ranges::lower_bound(column->nodes, v);
                 if (at == column->nodes.end() || *at != v) {
                     return std::nullopt;
                 }
                 return std::string(
                     column->values[static_cast<std::size_t>(at - column->nodes.begin())]);
             }});
    }
}

/// `ending` is that of an edge list, or has a writer_for. Returns notes on what had to change.
inline note_list write_network(std::ostream& out, const network& net, std::string_view ending) {
    note_list notes;
    if (is_edge_list_ending(ending)) {
        std::vector<bool> linked(net.names.size());
        for_each_edge(net.graph,
                      [&](node_id v, node_id u, double) { linked[v] = linked[u] = true; });
        if (const auto alone = std::count(linked.begin(), linked.end(), false); alone != 0) {
            notes.add("an edge list leaves out ",
                      counted(static_cast<std::uint64_t>(alone), "node"), " without edges");
        }
        if (!net.attributes.empty()) {
            notes.add("an edge list leaves out the nodes' attributes");
        }
        write_edges(out, net.graph, net.names, ending == "csv" ? ',' : '\t');
        return notes;
    }
    const cover no_communities;
    std::vector<node_column> columns =
        community_columns(net.graph, net.names, no_communities, net.sides);
    add_attribute_columns(columns, net, ending, notes);
    writer_for(ending)(out, net.graph, net.names, columns);
    return notes;
}

} // namespace kith::detail
