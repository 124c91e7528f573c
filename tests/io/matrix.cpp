#include "io/reading.hpp"

#include <kith/io/matrix.hpp>

namespace kith::test {

TEST_CASE("an adjacency matrix is read with or without names") {
    const char* star = "c|a|b: c-a=1 c-b=2.5";
    check_readings({{",c,a,b\nc,0,1,2.5\na,1,0,0\nb,2.5,0,0\n", star},
                    {"name;c;a;b\nc;;1;2,5\na;1;;\nb;2,5;;\n", star},
                    {"c a b\nc 0 1 2.5\na 1 0 0\nb 2.5 0 0\n", star},
                    {"c,a,b\n0,1,2.5\n1,0,0\n2.5,0,0\n", star},
                    {",c,a,b\nb,2.5,0,0\nc,0,1,2.5\na,1,0,0\n", star},
                    {"Title\n,c,a,b\nc,0,1,2.5\na,1,0,0\nb,2.5,0,0\n", star, "title"},
                    {"0 1 0\n1 0 1\n0 1 0\n", "0|1|2: 0-1 1-2", "--format edges"},
                    {"1 2 3\n2 3 1\n3 4 2\n", "1|2|3|4: 1-2=3 2-3=1 3-4=2"}});
}

TEST_CASE("a matrix that is not symmetric is directed") {
    const char* text = ",a,b\na,1,2\nb,3,0\n";
    check_readings({{text, "a|b: a>a=1 a>b=2 b>a=3", "not symmetric"}});
    check_readings({{text, "a|b: a-a=1 a-b=5"}}, {.direction = direction::undirected});
    check_readings({{text, "a|b: a-a a-b"}}, {.unweighted = true});
    check_readings({{",a,b\na,0,1\nb,1,0\n", "a|b: a>b b>a"}}, {.direction = direction::directed});
}

TEST_CASE("a damaged matrix is refused, and not read as an edge list") {
    check_refusals(
        {{",a,b,c\na,0,1,0\nb,1,0,1\n", "f:3: the matrix ends after 2 of its 3 rows"},
         {",a,b,c\na,0,n/a,0\nb,1,0,1\nc,0,1,0\n", "f:2: the matrix entry 'n/a'"},
         {",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1\n", "f:5: the row does not fit"},
         {",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "f:2: the row name 'a' is not among"},
         {",a,b\na,0,-1\nb,1,0\n", "f:2: edge 'a' - 'b' has weight -1"},
         {",a,b\na,0,1\na,1,0\n", "f:3: the row name 'a' is empty or repeated"},
         {",a,a\na,0,1\na,1,0\n", "empty or repeated name"}});
    check_refusal("|0", "f:1: the row name '' is empty",
                  {.format = graph_format::matrix, .table = {.header = false}});
}

} // namespace kith::test
