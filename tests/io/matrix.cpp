#include "io/reading.hpp"

#include <kith/io/formats/matrix.hpp>

namespace kith::test {

TEST_CASE("an adjacency matrix is read with or without names") {
    const char* star = "c|a|b: c-a=1 c-b=2.5";
    check_readings({{",c,a,b\nc,0,1,2.5\na,1,0,0\nb,2.5,0,0\n", star},
                    {"name;c;a;b\nc;;1;2,5\na;1;;\nb;2,5;;\n", star, "on the diagonal"},
                    {"c a b\nc 0 1 2.5\na 1 0 0\nb 2.5 0 0\n", star},
                    {"c,a,b\n0,1,2.5\n1,0,0\n2.5,0,0\n", star},
                    {",c,a,b\nb,2.5,0,0\nc,0,1,2.5\na,1,0,0\n", star},
                    {"Title\n,c,a,b\nc,0,1,2.5\na,1,0,0\nb,2.5,0,0\n", star, "title"},
                    {"0 1 0\n1 0 1\n0 1 0\n", "0|1|2: 0-1 1-2", ".format = edge_list"},
                    {"1 2 3\n2 3 1\n3 4 2\n", "1|2|3|4: 1-2=3 2-3=1 3-4=2"}});
}

TEST_CASE("a matrix's columns may be named otherwise than its rows") {
    const char* note = "paired by position";
    const char* path = "a b|c|7: a b-c c-7";
    check_readings({{"\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",0,1,1,0\n\"2\",1,0,1,0\n\"3\",1,1,0,"
                     "1\n\"4\",0,0,1,0\n",
                     "1|2|3|4: 1-2 1-3 2-3 3-4", note},
                    {",a.b,c,X7\na b,0,1,0\nc,1,0,1\n7,0,1,0\n", path, note},
                    {"\"X1\" \"X2\" \"X3\"\n\"a b\" 0 1 0\n\"c\" 1 0 1\n\"7\" 0 1 0\n", path, note},
                    {",a b,c,7\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", path, "named as the columns"},
                    {",Unnamed: 0,a b,c,7\n0,a b,0,1,0\n1,c,1,0,1\n2,7,0,1,0\n", path, "row index"},
                    {"5,0,1,0\n6,1,0,1\n7,0,1,0\n", "5|6|7: 5-6 6-7", "adjacency matrix"}});
}

TEST_CASE("a matrix may leave out its diagonal, or hold truth values") {
    const char* note = "on the diagonal were read as no self-loops";
    const char* path = "0|1|2: 0-1 1-2";
    check_readings({{",0,1,2\n0,NA,1,0\n1,1,NA,1\n2,0,1,NA\n", path, note},
                    {"\t0\t1\t2\n0\t\t1\t0\n1\t1\t\t1\n2\t0\t1\t\n", path, note},
                    {"nan 1 0\n1 nan 1\n0 1 nan\n", path, note},
                    {",1,1\n1,,1\n1,1,\n", "0|1|2: 0-1 0-2 1-2", note},
                    {",a,b\na,False,True\nb,True,False\n", "a|b: a-b"}});
}

TEST_CASE("a table of two kinds of node is a two-mode network, and not an edge list") {
    const char* note = "two-mode network";
    check_readings(
        {{",x,y,z\na,1,0,2\nb,0,3,1\n", "a|b|x|y|z: a-x=1 a-z=2 b-y=3 b-z=1", note},
         {"who,x,y\na,1,5\nb,4,3\nc,2,2\n", "a|b|c|x|y: a-x=1 a-y=5 b-x=4 b-y=3 c-x=2 c-y=2", note},
         {",x,y\na,1,5\nb,4,3\n", "a|b|x|y: a-x=1 a-y=5 b-x=4 b-y=3", note},
         {"\"E1\" \"E2\" \"E3\"\n\"a\" 1 0 1\n\"b\" 0 1 1\n", "a|b|E1|E2|E3: a-E1 a-E3 b-E2 b-E3",
          note},
         {",e1,e2,e3\n1,3,2,2\n2,1,3,1\n",
          "1|2|e1|e2|e3: 1-e1=3 1-e2=2 1-e3=2 2-e1=1 2-e2=3 2-e3=1", note},
         {",0,1\n0,1,0\n1,1,1\n2,0,1\n", "L0|L1|L2|R0|R1: L0-R0 L1-R0 L1-R1 L2-R1", note},
         {"%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", "L1|L2|R1|R2|R3: L1-R3",
          note},
         {"%%MatrixMarket matrix array real general\n1 2\n0\n5\n", "L1|R1|R2: L1-R2=5", note}});
    check_readings({{",i,j\ne,1,2\nf,2,3\n", "1|2|3: 1-2 2-3", "row index"}},
                   {.format = graph_format::edge_list});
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
         {",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0\n", "f:4: the row name 'd' is not among"},
         {",a,b\na,0,-1\nb,1,0\n", "f:2: edge 'a' - 'b' has weight -1"},
         {",a,b\na,0,1\na,1,0\n", "f:3: the row name 'a' is empty or repeated"},
         {",a,a\na,0,1\na,1,0\n", "empty or repeated name"}});
    check_refusal("a|0|1\n|1|0", "f:2: the row name '' is empty",
                  {.format = graph_format::matrix, .table = {.header = false}});
}

} // namespace kith::test
