// The two sides of a two-mode network, such as users and items.
#pragma once

#include <kith/detail/message.hpp>
#include <kith/error.hpp>
#include <kith/graph/arcs.hpp>

#include <cstdint>
#include <vector>

namespace kith::detail {

inline node_mention mention_node(node_id v) {
    return {v};
}

/// 0 or 1 for each node of an undirected graph, with 0 for the first of each component. Throws
/// graph_error, with name(node) for its ends, at an edge within one side.
template <class Name = node_mention (*)(node_id)>
std::vector<std::uint8_t> two_sides(const graph_view& g, const Name& name = mention_node) {
    constexpr std::uint8_t unseen = 2;
    std::vector<std::uint8_t> sides(kith::node_count(g), unseen);
    std::vector<node_id> queue;
    for (node_id first = 0; first < sides.size(); ++first) {
        queue.assign(sides[first] == unseen ? 1 : 0, first);
        sides[first] = sides[first] == unseen ? 0 : sides[first];
        for (std::size_t next = 0; next < queue.size(); ++next) {
            prefetch_ahead(g, queue, next);
            kith::for_each_arc(g, queue[next], [&, v = queue[next]](node_id u, double) {
                if (sides[u] == sides[v]) {
                    throw graph_error(phrase("the graph is not bipartite: edge ", name(v), " - ",
                                             name(u), " closes a cycle of odd length"));
                }
                if (sides[u] == unseen) {
                    sides[u] = sides[v] ^ 1U;
                    queue.push_back(u);
                }
            });
        }
    }
    return sides;
}

} // namespace kith::detail
