#include "io/reading.hpp"

#include <kith/detail/random.hpp>
#include <kith/io/read_communities.hpp>

namespace kith::test {

namespace {

constexpr const char* triangle_abc = "a|b|c: a-b a-c b-c";
constexpr const char* path_of_n = "n1|n2|n3: n1-n2 n2-n3";

} // namespace

TEST_CASE("a header behind a comment mark names the columns, and ids are no weights") {
    const char* genes = "A|B|C: A-B=0.9 B-C=0.4";
    const char* text =
        "#gene1\tgene2\tid1\tid2\tcombined_score\nA\tB\t9001\t9002\t0.9\nB\tC\t9002\t9003\t0.4\n";
    check_readings({{text, genes, "columns 'gene1' and 'gene2', and weights from 'combined_score'"},
                    {"A\tB\t9001\t9002\t0.9\nB\tC\t9002\t9003\t0.4\n", genes, "as an id does"},
                    {"A B 9001\nA C 9001\nB C 9002\n", "A|B|C: A-B A-C B-C", ".weight = 3"},
                    {"A B 1000\nA C 1000\nB C 2000\n", "A|B|C: A-B=1000 A-C=1000 B-C=2000"},
                    {"# u v calls\nA B 2\n", "A|B: A-B=2"},
                    {"# from to time weight\nA B 7 2\n", "A|B: A-B=2", "'time', was not used"},
                    {"# time from to\n7 1 2\n8 1 3\n", "1|2|3: 1-2 1-3", "'time', was not used"},
                    {"# some small network\nA B 2\n", "A|B: A-B=2"}});
    check_readings({{text, genes}}, {.weight = "combined_score"});
}

TEST_CASE("a stacked or melted matrix is a list of weighted edges") {
    const char* seven = "a|b|c: a-b=4 a-c=1 b-c=2";
    check_readings({{"level_0,level_1,0\na,b,4\na,c,1\nb,c,2\n", seven, "header"},
                    {"index,variable,value\na,b,4\na,c,1\nb,c,2\n", seven, "header"},
                    {",Var1,Var2,value\n1,a,b,4\n2,a,c,1\n3,b,c,2\n", seven, "row index"}});
}

TEST_CASE("the ends of an edge need not be the first two columns") {
    const char* chosen = "source and target choose others";
    check_readings(
        {{"subject,predicate,object\na,likes,b\nb,likes,c\nc,knows,a\n", triangle_abc, chosen},
         {"head relation tail\na likes b\nb likes c\nc knows a\n", triangle_abc, chosen},
         {"a\tlikes\tb\nb\thates\tc\nc\tknows\ta\n", triangle_abc, "columns 1 and 3"},
         {"head,relation,tail\n1,0,2\n2,0,3\n", "1|2|3: 1-2 2-3", chosen},
         {"\"~id\",\"~start_node_id\",\"~end_node_id\",\"~type\"\n\"e1\",\"n1\",\"n2\",\"USE\"\n"
          "\"e2\",\"n2\",\"n3\",\"USE\"\n",
          path_of_n, "'~type', was not used"},
         {"id,kind,from_user,to_user\n1,x,n1,n2\n2,x,n2,n3\n", path_of_n, chosen},
         {"x_id,x_name,y_id,y_name\n71,n1,72,n2\n72,n2,73,n3\n", path_of_n, chosen},
         {"2024-01-31,n1,n2\n2024-01-31,n2,n3\n", path_of_n, chosen},
         {"work,a,b\nwork,b,c\nhome,c,a\n", triangle_abc, chosen},
         {"20 7 9 A B\n20 7 8 A A\n40 8 9 A B\n", "7|8|9: 7-8 7-9 8-9", chosen},
         {"1247658439 7 9\n1247658439 7 8\n1247658451 8 9\n", "7|8|9: 7-8 7-9 8-9", chosen}});
    check_refusal("20 7 9\n20 7 8\n40 8 9\n",
                  "pass .source = 2 .target = 3, or .source = 1 .target = 2");
}

TEST_CASE("columns that describe the ends do not take their place") {
    check_readings(
        {{"u1,i1,US,UK\nu2,i2,UK,US\n", "i1|i2|u1|u2: i1-u1 i2-u2", "not used"},
         {"u1,1,2\nu1,2,3\nu2,3,1\n", "1|2|3|u1|u2: 1-u1=2 2-u1=3 3-u2=1"},
         {"Team A,Team B\nTeam B,Team C\n", "Team A|Team B|Team C: Team A-Team B Team B-Team C"}});
}

TEST_CASE("a column of sources may cite where the rows are from") {
    check_readings(
        {{"gene,disease,score,source\nA,x,0.9,CTD\nB,y,0.5,CTD\n", "A|B|x|y: A-x B-y", "'source'"},
         {"gene,disease,source\nA,x,CTD\nB,y,CTD\n", "A|B|x|y: A-x B-y", "'source'"},
         {"weight,target,source\n1,x,A\n2,y,A\n", "A|x|y: A-x=1 A-y=2"}});
    check_refusal("mirna,target,source\nm,A,CTD\nm,B,CTD\n", "pass .source = 1 .target = 2, or");
}

TEST_CASE("short names, copies and layers do not mislead") {
    check_readings({{"s,p,o\na,P,b\nb,P,c\nc,P,a\n", triangle_abc, "header"},
                    {"h,t,r\n1,2,0\n2,3,0\n1,3,1\n", "1|2|3: 1-2 1-3 2-3", "header"},
                    {"HLA-A,HLA-B\nx,y\n", "HLA-A|HLA-B|x|y: HLA-A-HLA-B x-y"},
                    {"# from to times\na b 2\n", "a|b: a-b=2"},
                    {"u1,m1,US,UK\nu2,m1,UK,US\nu2,m2,US,DE\n", "m1|m2|u1|u2: m1-u1 m1-u2 m2-u2",
                     "not used"}});
    std::string layers;
    for (int row = 0; row < 90; ++row) {
        layers +=
            message(1 + (row / 45), ' ', row % 11, ' ', ((row % 11) + 1 + (row % 7)) % 11, " 1\n");
    }
    check_refusal(layers, ".source = 2 .target = 3");
}

TEST_CASE("random weighted lists are read from their first two columns") {
    detail::random_source random(1);
    for (int trial = 0; trial < 300; ++trial) {
        const unsigned nodes = trial % 3 == 0 ? 12 : trial % 3 == 1 ? 100 : 100'000;
        const unsigned heaviest = trial % 2 == 0 ? 5 : 200;
        std::string text;
        for (unsigned source = 1, rows = 30 + random.below(200U); rows-- != 0;) {
            source = trial % 5 < 2 ? 1 + random.below(nodes / 4)
                                   : source + (random.below(9U) == 0 ? 1 : 0);
            text += message(source / 2, ' ', random.below(nodes), ' ', 1 + random.below(heaviest),
                            '\n');
        }
        network net;
        const std::string refusal = error_of([&] { net = read_text(text); });
        INFO(text << refusal);
        CHECK((net.graph.is_weighted() || detail::contains(refusal, "index_columns")));
    }
}

TEST_CASE("a comment may give the direction in many ways") {
    for (const char* comment :
         {"# directed, weighted", "% Directed: true", "# a weighted directed network"}) {
        CHECK(read_text(message(comment, "\n1 2 3\n2 1 5\n")).graph.edge_count() == 2);
    }
    for (const char* comment :
         {"# directed: false", "# not directed", "# undirected, of a directed graph"}) {
        CHECK(!read_text(message(comment, "\n1 2\n"), {.unstated_direction = direction::directed})
                   .graph.is_directed());
    }
}

TEST_CASE("Infomap's dialect is read") {
    const char* omitted = "1 edge has no weight, and counts as 1";
    check_readings(
        {{"*Vertices\n0 \"a\"\n5 \"b\"\n*Links\n0 5 2\n5 7\n", "a|b|7: a-b=2 b-7=1", omitted},
         {"1 2 3\n2 3\n3 1 2\n", "1|2|3: 1-2=3 1-3=2 2-3=1", omitted},
         {"1 2\n3 1\n2 3 4\n3 4\n", "1|2|3|4: 1-2=1 1-3=1 2-3=4 3-4=1", "3 edges have no weight"}});
    for (const char* start : {"*Vertices 3\n", "*Vertices\n", ""}) {
        CHECK(read_text(message(start, "*Bipartite 3\n1 3\n2 3\n")).sides ==
              std::vector<std::uint8_t>{0, 0, 1});
    }
}

TEST_CASE("a spoilt cell in the first row is refused or noted, and changes no other") {
    check_refusals({{"a,b,about 5\nb,c,1\nc,d,2\n", "f:1: edge 'a' - 'b' has weight 'about 5'"},
                    {",1\n0,2\n0,3\n", "f:1: the row ',1' lacks a source"},
                    {",a,b,c\nz,0,1,1\nb,1,0,1\nc,1,1,0\n", "the row name 'z'"}});
    check_readings({{"#N/A,a\na,b\n", "#N/A|a|b: #N/A-a a-b", "may mark a missing value"}});
    std::string path = "inf 0\n";
    for (int v = 0; v < 30; ++v) {
        path += message(v, ' ', v + 1, '\n');
    }
    check_notes(read_text(path).notes, "every node is a whole number but 'inf'", path);
}

TEST_CASE("binary formats are refused by name") {
    check_refusals(
        {{"PAR1\x15\x04", "Parquet"}, {"\x89HDF\r\n", "HDF5"}, {"\x93NUMPY", "numpy.load"}});
    check_refusal(std::string("ARROW1\0\0", 8), "Arrow");
    check_readings({{"PAR1 PAR2\n", "PAR1|PAR2: PAR1-PAR2"}});
}

TEST_CASE("the graph's names tell which column of communities holds the nodes") {
    const node_names names = read_text("ann bo\nbo cy\n").names;
    for (const char* text : {"department,name\nx,ann\nx,bo\ny,cy\n", "1 ann\n1 bo\n2 cy\n"}) {
        const named_communities found = read_communities(input::from_text(text), {.nodes = &names});
        CHECK((found.nodes == names && found.labels.size() == 2));
    }
}

} // namespace kith::test
