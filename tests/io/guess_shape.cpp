#include "io/reading.hpp"

#include <kith/io/shape/guess_shape.hpp>

namespace kith::test {

namespace {

constexpr const char* triangle_on_10 = "10|11|12: 10-11 10-12 11-12";

} // namespace

TEST_CASE("a data frame's row index is dropped, with a note") {
    const char* one = "dropped as a row index; .index_columns = 0";
    const char* two = "columns 1 to 2 were dropped";
    const char* weighted = "10|11|12: 10-11=1 10-12=1 11-12=1";
    check_readings({{"Unnamed: 0,i,j,w\n0,10,11,1\n1,11,12,1\n2,12,10,1\n", weighted, one},
                    {",0,1,2\n0,10,11,1\n1,11,12,1\n2,12,10,1\n", weighted, "read as weights"},
                    {",0,1\n0,10,11\n1,11,12\n2,12,10\n", triangle_on_10, one},
                    {"\ti\tj\n7\t10\t11\n2\t11\t12\n4\t12\t10\n", triangle_on_10, one},
                    {" i j\n0 10 11\n1 11 12\n2 12 10\n", triangle_on_10, one},
                    {"index,i,j\n0,10,11\n1,11,12\n2,12,10\n", triangle_on_10, one},
                    {"id,0,1\n0,10,11\n1,11,12\n2,12,10\n", triangle_on_10, one},
                    {"0,10,11\n1,11,12\n2,12,10\n", triangle_on_10, one},
                    {",Unnamed: 0,i,j\n0,0,10,11\n1,1,11,12\n2,2,12,10\n", triangle_on_10, two},
                    {",,i,j\nx,0,10,11\nx,1,11,12\ny,0,12,10\n", triangle_on_10, two},
                    {"0,0,10,11\n1,1,11,12\n2,2,12,10\n", triangle_on_10, two},
                    {",0,1\n0,0,1\n1,1,2\n", "0|1|2: 0-1 1-2", one},
                    {",who,whom\n0,a,b\n1,b,c\n", "a|b|c: a-b b-c", one},
                    {"5,a,b\n2,b,c\n", "a|b|c: a-b b-c", one}});
}

TEST_CASE("an index that holds the nodes is kept") {
    check_readings({{",,weight\na,b,2\na,c,3\n", "a|b|c: a-b=2 a-c=3", "was read as nodes"},
                    {",,0\n1,2,0.5\n1,3,3\n", "1|2|3: 1-2=0.5 1-3=3", "was read as nodes"},
                    {",friend\na,b\nb,c\n", "a|b|c: a-b b-c", "was read as nodes"}});
    check_refusals({{",2\n2,3\n3,1\n", "f:1: the row ',2' lacks a source"}});
}

TEST_CASE("R's row names are dropped, though the header is one field short") {
    const char* note = "dropped as a row index";
    check_readings(
        {{"\"V1\" \"V2\"\n\"1\" 10 11\n\"2\" 11 12\n\"3\" 12 10\n", triangle_on_10, note},
         {"V1 V2\n1 10 11\n2 11 12\n3 12 10\n", triangle_on_10, note},
         {"\"1\" 10 11\n\"2\" 11 12\n\"3\" 12 10\n", triangle_on_10, note},
         {"\"\",\"X\",\"i\",\"j\"\n\"1\",1,10,11\n\"2\",2,11,12\n\"3\",3,12,10\n", triangle_on_10,
          note},
         {"\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "a|b|c: a-b b-c", note},
         {"from\tto\tweight\n1\ta\tb\t2\n2\tb\tc\t3\n", "a|b|c: a-b=2 b-c=3", note},
         {"\"V1\" \"V2\" \"V3\"\n\"1\" \"a\" \"b\" 0,5\n", "a|b: a-b=0.5", note}});
    check_refusals({{"from,to\na,b,1\nb,c,2\n", "f:2: the row has 3 fields"}});
}

TEST_CASE("a header that only numbers the columns is no edge") {
    const char* note = "was taken for a header";
    check_readings(
        {{"0,1\na,b\nb,c\n", "a|b|c: a-b b-c", note},
         {"V1,V2\na,b\nb,c\n", "a|b|c: a-b b-c", note},
         {"gene1,gene2\na,b\nb,c\n", "a|b|c: a-b b-c", note},
         {"V1 V2\nV2 V3\n", "V1|V2|V3: V1-V2 V2-V3"},
         {"0,1\n10,11\n11,12\n", "0|1|10|11|12: 0-1 10-11 11-12", "pass .header = true"}});
}

TEST_CASE("sources that happen to count the rows are no index") {
    check_readings({{"0 1 5\n1 2 3\n2 3 1\n", "0|1|2|3: 0-1=5 1-2=3 2-3=1"},
                    {"0,1,5\n1,2,3\n2,3,1\n", "0|1|2|3: 0-1=5 1-2=3 2-3=1"},
                    {"1,2,1\n2,3,1\n3,1,1\n", "1|2|3: 1-2=1 1-3=1 2-3=1"},
                    {"2 1 2\n3 1 1\n4 1 5\n", "1|2|3|4: 1-2=2 1-3=1 1-4=5"},
                    {"My network\n1 2 5\n2 3 4\n", "1|2|3: 1-2=5 2-3=4", "title"}});
    std::string ring;
    std::string tree;
    for (int v = 1; v <= 30; ++v) {
        ring += message(v, ' ', (v % 30) + 1, ' ', 1 + (v % 4), '\n');
        tree += message(v, ' ', (v - 1) / 2, ' ', 1 + (v % 4), '\n');
    }
    for (const std::string& text : {ring, tree}) {
        const network net = read_text(text);
        CHECK((net.graph.is_weighted() && net.graph.edge_count() == 30));
    }
}

TEST_CASE("a column that may or may not be an index is refused until the caller says") {
    const char* text = "1,1,2\n2,1,3\n3,2,3\n5,3,4\n6,4,5\n8,4,6\n9,5,6\n";
    check_refusal(text,
                  "f:1: column 1 may be a row index, or may hold nodes; pass .index_columns = 1");
    check_readings({{text, "1|2|3|4|5|6: 1-2 1-3 2-3 3-4 4-5 4-6 5-6"}},
                   {.table = {.index_columns = 1}});
    CHECK(read_text(text, {.table = {.index_columns = 0}}).graph.is_weighted());
    check_refusal(text, ".index_columns = 2 would drop a column that is needed",
                  {.table = {.index_columns = 2}});
}

TEST_CASE("a network keeps the shape of its table and its first edges") {
    const network net = read_text("Calls\n;to;day;from;weight\n0;b;mon;c;2\n1;a;tue;b;3\n");
    const table_shape& shape = net.shape.value();
    std::string found = message(shape.delimiter, shape.titles);
    for (const auto& [name, role] : shape.columns) {
        found += message(' ', name, ':', to_string(role));
    }
    for (const auto& [from, to, weight] : net.first_edges) {
        found += message(' ', net.names[from], '>', net.names[to], '=', weight);
    }
    check_same(found, ";1 :index to:target day:unused from:source weight:weight c>b=2 b>a=3");
    const network plain = read_text(repeated("20 10\n", 9));
    CHECK((plain.first_edges.size() == 5 && plain.first_edges.back().from == 1));
}

} // namespace kith::test
