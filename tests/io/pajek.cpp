#include "io/reading.hpp"

#include <kith/io/formats/pajek.hpp>

namespace kith::test {

TEST_CASE("Pajek's sections are all read") {
    check_readings(
        {{"% c\n*Network n\n*vertices 3\n1 \"b c\" 0.1 0.2\n2 a\n*edges\n1 2\n", "b c|a|3: b c-a"},
         {"*Vertices 3\n*Arcs\n2 1 2.5 c Red\n2 3 c Blue\n*Edges\n", "1|2|3: 2>1=2.5 2>3=1",
          "counts as 1"},
         {"*Vertices 3\n*Arcs :1 \"likes\"\n1: 1 2\n*Edges\n2 3\n", "1|2|3: 1>2 2>3 3>2"},
         {"*Vertices 3\n*Edgeslist\n1 2 3\n", "1|2|3: 1-2 1-3"},
         {"*Vertices 3\n*Arcslist\n3 1 2\n", "1|2|3: 3>1 3>2"},
         {"*Vertices 2\n*Matrix\n0 2\n1 0\n", "1|2: 1>2=2 2>1=1"},
         {"*Vertices 3 1\n*Matrix\n0 1\n", "1|2|3: 1-3"},
         {"*Vertices 2\n1 a\n2 a\n*Edges\n", "1|2:", "share a label"},
         {"*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", "1|2: 1-2", "line 4"}});
}

TEST_CASE("Pajek's project files, relations and times are read") {
    check_readings(
        {{"*Partition k\n*Vertices 2\n1\n2\n*Network n\n*Vertices 2\n*Arcs\n1 2\n", "1|2: 1>2"},
         {"% c\n*Vector v\n*Vertices 1\n0.5\n*Network n\n*Vertices 2\n*Edges\n1 2\n*Network "
          "m\n*Vertices 1\n",
          "1|2: 1-2", "only the first network"},
         {"*Vertices 3\n*Arcs :1 \"likes\"\n1 2\n*Arcs:2 \"dislikes\"\n2 3\n", "1|2|3: 1>2 2>3",
          "2 relations were merged"},
         {"*Vertices 3\n*Arcslist\n1: 1 2 3\n", "1|2|3: 1>2 1>3"},
         {"*Vertices 3\n*Edges\n1: 1 2\n2:2 3\n", "1|2|3: 1-2 2-3", "2 relations"},
         {"*Vertices 2\n1 \"a\" [1-*]\n*Edges\n1 2 3 [1-5, 9]\n", "a|2: a-2=3", "time intervals"},
         {"# Infomap\n*Vertices 2\n*Links\n# source target weight\n1 2 0.5\n", "1|2: 1-2=0.5"},
         {"*Vertices 2\n1 \"2\"\n*Edges\n", "1|2:", "share a label"},
         {"*Vertices 2\n1 \"2\"\n2 \"&#34;\"\n*Edges\n", "2|\":"}});
    check_refusals({{"*Partition k\n*Vertices 1\n1\n", "holds no network"}});
}

TEST_CASE("bad Pajek is refused with its line") {
    check_refusals({{"*Vertices 2\n*Edges\n0 1\n",
                     "f:3: there is no node '0': this file numbers its nodes from 1 to 2"},
                    {"*Vertices 2\n*Edges\n1 3\n", "f:3: there is no node '3'"},
                    {"*Vertices 2\n*Edges\n1\n", "f:3: a node is missing"},
                    {"*Vertices 2\n*Edges\n1 2 -1\n", "f:3: edge '1' - '2' has weight -1"},
                    {"*Vertices 2\n1 a\n", "f:2: the file ends without"},
                    {"*Vertices 2\n1 \"a\n", "f:2: the label's quote never closes"},
                    {"*Vertices 2\n1 a\n1 b\n", "f:3: node 1 is listed twice"},
                    {"*Vertices 2\n*Matrix\n0 1\n1\n", "f:4: the matrix ends after 3 of its 4"},
                    {"*Vertices 1\n*Matrix\n0 1\n", "f:3: the matrix has more than"},
                    {"*Vertices 2\n*States\n", "f:2: unknown Pajek section"},
                    {"*Vertices two\n", "f:1: the node count 'two'"}});
}

} // namespace kith::test
