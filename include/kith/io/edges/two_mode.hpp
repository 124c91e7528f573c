// Gives a two-mode network its sides.
#pragma once

#include <kith/graph/convert.hpp>
#include <kith/graph/derived/sides.hpp>
#include <kith/graph/derived/signs.hpp>
#include <kith/io/network.hpp>
#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

namespace kith::detail {

/// Readers keep the two kinds of node apart by these names.
inline std::string on_side(bool right, std::string_view name) {
    return message(right ? 'R' : 'L', name);
}

/// For names made by on_side. They become as typed again, unless the sides share one.
inline void sides_from_names(network& net, bool keep_prefixes) {
    name_table typed;
    for (node_id v = 0; v < net.names.size(); ++v) {
        net.sides.push_back(static_cast<std::uint8_t>(net.names[v][0] == 'R'));
        typed.intern(net.names[v].substr(1));
    }
    if (!keep_prefixes && typed.names().size() == net.names.size()) {
        net.names = typed.names();
    } else {
        net.side_prefixes = !keep_prefixes;
    }
}

/// The first `left` nodes are one side, if no edge lies within a side.
inline void sides_from_count(network& net, node_id left) {
    bool across = true;
    for_each_edge(net.graph, [&](node_id v, node_id u, double) {
        across = across && (v < left) != (u < left);
    });
    for (node_id v = 0; across && v < net.names.size(); ++v) {
        net.sides.push_back(static_cast<std::uint8_t>(v >= left));
    }
}

/// For a file that says nothing of sides. Throws io_error if the edges allow none.
inline void sides_from_edges(network& net, const std::string& file) {
    try {
        const csr_graph& all = net.layers.layer_count() == 0 ? net.graph : flattened(net.layers);
        net.sides = two_sides(to_undirected(magnitudes(all)),
                              [&](node_id v) { return quote(net.names[v]); });
    } catch (const graph_error& cause) {
        throw io_error(phrase(file, ": ", cause.phrase()));
    }
}

} // namespace kith::detail
