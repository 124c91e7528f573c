#include "io/reading.hpp"

#include <kith/detail/random.hpp>
#include <kith/graph/builder.hpp>
#include <kith/io/read_communities.hpp>
#include <kith/io/tags.hpp>
#include <kith/io/write_communities.hpp>
#include <kith/io/write_graph.hpp>

#include <array>
#include <cmath>
#include <set>
#include <sstream>

namespace kith::test {

namespace {

constexpr std::uint64_t round_trip_seeds = 150;

/// In byte order, which is also the order of an edge list's nodes.
node_names awkward_names(detail::random_source& random, std::size_t count) {
    constexpr auto pieces = std::to_array<std::string_view>(
        {"a",  "B", "7",  "0.5", " ",      "\t",   "\n",     ",",      ";",   "|",
         "\"", "'", "#",  "%",   "=",      "-",    "\\",     "&amp;",  "<",   "]",
         "{",  "é", "中", "😀",  "\u00a0", "node", "source", "target", "tags"});
    std::set<std::string> distinct{"x"};
    while (distinct.size() < count) {
        std::string name;
        for (unsigned left = 1 + random.below(3U); left > 0; --left) {
            name += pieces.at(random.below(pieces.size()));
        }
        distinct.insert(name);
    }
    node_names names;
    for (const std::string& name : distinct) {
        names.push_back(name);
    }
    return names;
}

/// Every node has an edge.
network awkward_network(detail::random_source& random) {
    network net;
    net.names = awkward_names(random, 2 + random.below(6U));
    const node_id n = net.names.size();
    const bool weighted = random.below(2U) == 0;
    graph_builder builder(n, random.below(2U) == 0 ? direction::directed : direction::undirected);
    for (node_id e = 0; e < 2 * n; ++e) {
        const node_id to = random.below(n);
        weighted
            ? builder.add_edge(e % n, to,
                               std::ldexp(random.unit(), static_cast<int>(random.below(80U)) - 40))
            : builder.add_edge(e % n, to);
    }
    net.graph = builder.build();
    return net;
}

cover any_cover(detail::random_source& random, node_id n) {
    std::vector<std::vector<node_id>> members{{0}, {}, {}};
    for (node_id v = 1; v < n; ++v) {
        for (unsigned left = random.below(3U); left > 0; --left) {
            members[random.below(3U)].push_back(v);
        }
    }
    return cover::from_members(n, members);
}

} // namespace

TEST_CASE("graphs survive a round trip through each format") {
    for (std::uint64_t seed = 0; seed < round_trip_seeds; ++seed) {
        detail::random_source random(seed);
        const network net = awkward_network(random);
        const cover communities = any_cover(random, net.names.size());
        std::array<std::ostringstream, 3> files;
        write_edge_list(files[0], net.graph, net.names);
        write_gml(files[1], net.graph, net.names, communities);
        write_graphml(files[2], net.graph, net.names, communities);
        for (const auto& file : files) {
            const network back = read_text(file.str());
            check_same(described(back), described(net), file.str());
            if (back.attributes.contains("communities")) {
                CHECK((match(attribute_communities(back, "communities"), net.names).cover ==
                       communities));
            }
        }
    }
}

TEST_CASE("communities survive a round trip through TSV and CSV") {
    for (std::uint64_t seed = 0; seed < round_trip_seeds; ++seed) {
        detail::random_source random(seed);
        const node_names names = seed == 0 ? node_names{"a\tb\tc", "d;e;f", "g\th;i"}
                                           // like other delimiters
                                           : awkward_names(random, 2 + random.below(8U));
        const cover communities = any_cover(random, names.size());
        for (const char delimiter : {'\t', ',', ';'}) {
            std::ostringstream file;
            write_communities(file, names, communities, {.delimiter = delimiter});
            const named_communities back = read_communities(input::from_text(file.str()));
            check_same(listed(back.nodes), listed(names), file.str());
            CHECK((match(back, names).cover == communities));
        }
    }
}

TEST_CASE("tags survive a round trip") {
    for (std::uint64_t seed = 0; seed < round_trip_seeds; ++seed) {
        detail::random_source random(seed);
        network net = awkward_network(random);
        const node_names words = awkward_names(random, 6);
        std::vector<std::vector<std::string_view>> lists(net.names.size());
        for (auto& list : lists) {
            for (unsigned left = random.below(4U); left > 0; --left) {
                list.push_back(words[random.below(words.size())]);
            }
        }
        const tag_sets tags(lists);
        std::ostringstream file;
        write_tags(file, net.names, tags);
        INFO(file.str());
        CHECK((read_tags(input::from_text(file.str()), net).tags == tags));
    }
}

} // namespace kith::test
