#include "io/reading.hpp"

#include <kith/io/read_graph.hpp>

#include <map>

namespace kith::test {

TEST_CASE("each fuzzing sample is told by its content alone") {
    const std::map<std::string, std::string> expected{{"any.edges.gz", "edges 4"},
                                                      {"any.utf16.csv", "edges 5"},
                                                      {"edges.gephi.csv", "edges 5"},
                                                      {"edges.konect.txt", "edges 3"},
                                                      {"edges.networkx.txt", "edges 2"},
                                                      {"edges.semicolons.csv", "edges 2"},
                                                      {"edges.snap.txt", "edges 4"},
                                                      {"gml.small.gml", "gml 1"},
                                                      {"graphml.small.graphml", "graphml 1"},
                                                      {"matrix.bare.txt", "matrix 5"},
                                                      {"matrix.named.csv", "matrix 2"},
                                                      {"metis.plain.graph", "metis 2"},
                                                      {"metis.weighted.graph", "metis 2"},
                                                      {"mtx.dense.mtx", "mtx 2"},
                                                      {"mtx.sparse.mtx", "mtx 2"},
                                                      {"pajek.small.net", "pajek 6"}};
    for (const auto& [name, format_and_edges] : expected) {
        input file(KITH_TESTS_DIR "/fuzz/samples/" + name);
        const network net = read_text(std::string(file.peek(4096)));
        check_same(message(to_string(net.format), ' ', net.graph.edge_count()), format_and_edges,
                   name);
    }
}

TEST_CASE("content outranks the file's name, and the caller outranks both") {
    check_readings({{"*Vertices 2\n*Edges\n1 2\n", "1|2: 1-2"}}, {}, "f.gml");
    check_readings({{"0 1 0\n1 0 1\n0 1 0\n", "0|1: 0-1=1"}}, {.format = graph_format::edge_list},
                   "f.gml");
    check_refusals({{"digraph g {\na -> b\n}\n", "DOT"}, {"graph {\na -- b\n}\n", "DOT"}});
}

TEST_CASE("another format that looks like an edge list is refused by name") {
    check_refusal("# a\nb 1\nc 2\n", "LGL", {}, "x.lgl");
    check_refusals({{"# a\nb 1\nc 2\n# b\nc 1\n", "LGL"},
                    {"# a\nb\n", "LGL"},
                    {"c small\np edge 2 1\ne 1 2\n", "DIMACS"},
                    {"dl n=2\ndata:\n1 2\n", "UCINET"},
                    {"nodedef>name VARCHAR,label VARCHAR\na,b\n", "GDF"}});
    check_readings({{"# monday\n1 2\n# tuesday\n2 3\n", "1|2|3: 1-2 2-3"}});
}

TEST_CASE("an option that the format cannot use is refused") {
    check_refusal("graph [ ]", "apply only to edge lists", {.source = "1"});
    check_refusal("*Vertices 0\n", "no attributes", {.weight = "w"});
    check_refusal("a b\n", "no attributes", {.name_attribute = "label"});
}

} // namespace kith::test
