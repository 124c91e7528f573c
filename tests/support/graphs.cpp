#include "graphs.hpp"

#include <kith/detail/random.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/convert.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/read_graph.hpp>

#include <map>
#include <set>

namespace kith::test {

weighted_lists lists_of(std::size_t n, const std::vector<edge>& edges) {
    weighted_lists lists(n);
    for (const auto& [from, to, weight] : edges) {
        lists[static_cast<std::size_t>(from)].emplace_back(to, weight);
        if (from != to) {
            lists[static_cast<std::size_t>(to)].emplace_back(from, weight);
        }
    }
    return lists;
}

weighted_lists lists_of(const csr_graph& g, double scale) {
    weighted_lists lists(g.node_count());
    for (node_id v = 0; v < g.node_count(); ++v) {
        for_each_arc(g, v, [&](node_id u, double w) { lists[v].emplace_back(u, w * scale); });
    }
    return lists;
}

const known_network& bundled(const std::string& name) {
    static std::map<std::string, known_network> read;
    if (!read.contains(name)) {
        const network net = read_graph(KITH_DATA_DIR "/" + name + ".gml");
        read[name] = {net.graph, net.names,
                      net.attributes.contains("value") ? attribute_partition(net, "value")
                                                       : partition()};
    }
    return read[name];
}

csr_graph path(node_id n) {
    graph_builder builder(n);
    for (node_id v = 1; v < n; ++v) {
        builder.add_edge(v - 1, v);
    }
    return builder.build();
}

csr_graph star(node_id leaves) {
    return complete_bipartite(1, leaves);
}

csr_graph grid(node_id side) {
    graph_builder builder;
    for (node_id a = 0; a < side; ++a) {
        for (node_id b = 1; b < side; ++b) {
            builder.add_edge((a * side) + b - 1, (a * side) + b);
            builder.add_edge(((b - 1) * side) + a, (b * side) + a);
        }
    }
    return builder.build();
}

csr_graph complete_bipartite(node_id left, node_id right) {
    graph_builder builder;
    for (node_id u = 0; u < left; ++u) {
        for (node_id v = 0; v < right; ++v) {
            builder.add_edge(u, left + v);
        }
    }
    return builder.build();
}

csr_graph binary_tree(node_id n) {
    graph_builder builder(n);
    for (node_id v = 1; v < n; ++v) {
        builder.add_edge((v - 1) / 2, v);
    }
    return builder.build();
}

csr_graph ring_of_cliques(node_id cliques, node_id size) {
    graph_builder builder;
    for (node_id v = 0; v < cliques * size; ++v) {
        for (node_id u = v / size * size; u < v; ++u) {
            builder.add_edge(u, v);
        }
    }
    for (node_id c = cliques == 2 ? 1 : 0; c < cliques; ++c) {
        builder.add_edge(c * size, ((c + cliques) * size - 1) % (cliques * size));
    }
    return builder.build();
}

csr_graph random_graph(std::uint64_t seed, const random_options& options) {
    detail::random_source random(seed);
    graph_builder builder(options.nodes, options.kind);
    for (node_id i = 0; i < options.edges; ++i) {
        const node_id u = random.below(options.nodes);
        node_id v = random.below(options.nodes);
        if (random.unit() < 0.8) {
            v = std::min((v / options.groups * options.groups) + (u % options.groups),
                         options.nodes - 1);
        }
        if (u == v && !options.loops) {
            continue;
        }
        if (options.weighted) {
            builder.add_edge(u, v, 0.5 + random.unit());
        } else {
            builder.add_edge(u, v);
        }
    }
    return builder.build();
}

partition random_partition(std::uint64_t seed, node_id n, community_id most) {
    detail::random_source random(seed);
    std::vector<community_id> labels(n);
    std::ranges::generate(labels, [&] { return random.below(most); });
    return partition(labels);
}

cover random_cover(std::uint64_t seed, node_id n, community_id most) {
    detail::random_source random(seed);
    std::vector<membership> memberships;
    for (node_id v = 0; v < n; ++v) {
        for (node_id left = random.below(4U); left > 0; --left) {
            memberships.push_back({v, std::min(random.below(most), random.below(most))});
        }
    }
    return {n, std::move(memberships)};
}

std::vector<csr_graph> random_and_tied_graphs() {
    std::vector<csr_graph> graphs{grid(6),  ring_of_cliques(6, 4),    binary_tree(40),
                                  path(25), complete_bipartite(4, 6), star(12)};
    for (node_id seed = 0; seed < 12; ++seed) {
        graphs.push_back(random_graph(seed, {.nodes = 30 + seed, .edges = 40 + (15 * seed)}));
    }

    return graphs;
}

bool all_connected(const csr_graph& g, const cover& communities) {
    const csr_graph edges = to_undirected(g);
    for (const auto& members : communities.communities()) {
        std::set<node_id> left(members.begin() + 1, members.end());
        for (std::vector<node_id> stack{members[0]}; !stack.empty();) {
            const node_id v = stack.back();
            stack.pop_back();
            for (const node_id u : edges.neighbours(v)) {
                if (left.erase(u) != 0) {
                    stack.push_back(u);
                }
            }
        }
        if (!left.empty()) {
            return false;
        }
    }
    return true;
}

} // namespace kith::test
