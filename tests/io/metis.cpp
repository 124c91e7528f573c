#include "io/reading.hpp"

#include <kith/io/formats/metis.hpp>

namespace kith::test {

TEST_CASE("METIS is read with any of its weights") {
    check_readings({{"% c\n4 2\n3\n\n1 4\n% c\n3\n", "1|2|3|4: 1-3 3-4"},
                    {"3 1\n2\n1\n", "1|2|3: 1-2"},
                    {"2 1 1\n2 5\n1 5\n", "1|2: 1-2=5"},
                    {"2 1 10\n9 2\n9 1\n", "1|2: 1-2"},
                    {"2 1 111 2\n7 8 9 2 5\n7 8 9 1 5\n", "1|2: 1-2=5"}},
                   {}, "f.graph");
}

TEST_CASE("METIS is told from an edge list by its content") {
    check_readings({{"3 2\n2\n1 3\n2\n", "1|2|3: 1-2 2-3"},
                    {"3 2\n2 1\n1 3\n", "1|2|3: 1-2 1-3 2-3", ".header = true"}});
    check_readings({{"1 2\n2 3\n3 4\n", "1|2|3|4: 1-2 2-3 3-4"}}, {}, "f.graph");
}

TEST_CASE("bad METIS is refused with its line") {
    check_refusals({{"2 1\n0\n1\n", "f:2: there is no node '0'"},
                    {"3 2\n2\n1 3\n", "truncated"},
                    {"2 1\n2\n1\n1\n", "f:4: there are more than the 2 nodes"},
                    {"3 1\n2\n3\n\n", "not symmetric"},
                    {"2 1 1\n2 5\n1 6\n", "not symmetric"},
                    {"2 1 10\n\n", "f:2: node 1 lacks a size or weight"},
                    {"2 1 2\n", "f:1: a METIS header is"}},
                   {.format = graph_format::metis});
}

} // namespace kith::test
