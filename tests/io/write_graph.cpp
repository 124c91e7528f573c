#include "io/reading.hpp"

#include <kith/io/write_graph.hpp>

#include <sstream>

namespace kith::test {

TEST_CASE("a graph is written with its names escaped") {
    const network net = read_text("source,target,weight,type\n\"<a&\"\"\",é\\,1e-7,directed\n");
    const cover communities = cover::from_members(2, {{0}, {0}});
    std::ostringstream gml;
    write_gml(gml, net.graph, net.names, communities);
    check_same(gml.str(), R"(graph [
  directed 1
  node [ id 0 label "<a&amp;&quot;" community 0 communities "0 1" ]
  node [ id 1 label "&#233;\" community -1 communities "" ]
  edge [ source 0 target 1 weight 1.0e-07 ]
]
)");
    std::ostringstream dot;
    write_dot(dot, net.graph, net.names, communities);
    check_same(dot.str(), R"(digraph {
  "<a&\"" [label="<a&amp;\"", community=0, communities="0 1"];
  "é\\" [label="é\\", community=-1, communities=""];
  "<a&\"" -> "é\\" [weight="1e-07"];
}
)");
    std::ostringstream xml;
    write_graphml(xml, net.graph, net.names, communities);
    check_mentions(
        xml.str(),
        R"(<edge source="&#60;a&amp;&quot;" target="é\"><data key="weight">1e-07</data>)");
    check_mentions(xml.str(),
                   R"(<data key="community">0</data><data key="communities">0 1</data>)");
}

TEST_CASE("the writers take any graph type, and check what they are given") {
    const std::vector<std::vector<int>> pair{{1}, {0}};
    std::ostringstream out;
    write_edge_list(out, pair, {"5", "6"});
    write_edge_list(out, pair, {"source", "target"});
    check_same(out.str(), "5\t6\nsource\ttarget\ntarget\tsource\n");
    check_mentions(error_of([&] { write_edge_list(out, pair, {"a"}); }), "the graph and its names");
    check_mentions(error_of([&] { write_graphml(out, pair, {"a", "b\x01"}); }),
                   "'b\\x01' holds a control character");
}

} // namespace kith::test
