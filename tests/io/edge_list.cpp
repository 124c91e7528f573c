#include "io/reading.hpp"

#include <kith/io/formats/edge_list.hpp>

namespace kith::test {

TEST_CASE("an edge list's nodes go by value if all are integers, and otherwise by bytes") {
    check_readings({{"", ":"},
                    {"10 9\n9 2\n", "2|9|10: 2-9 9-10"},
                    {"9 2\n10 9\n", "2|9|10: 2-9 9-10"},
                    {"3 2\n2 1\n", "1|2|3: 1-2 2-3"},
                    {"5 9000000000\n", "5|9000000000: 5-9000000000"},
                    {"5 999999999\n", "5|999999999: 5-999999999"},
                    {"-10 3\n-2 08\n", "-10|-2|3|08: -10-3 -2-08"},
                    {"10 9\n9 a\n", "10|9|a: 10-9 9-a"},
                    {"é z\nz B\n", "B|z|é: B-z z-é"}});
}

TEST_CASE("repeated edges count once without weights, and add up with them") {
    check_readings({{"1 2\n2 1\n1 2\n", "1|2: 1-2"},
                    {"1 2 1\n1 2 2\n2 1 4\n", "1|2: 1-2=7"},
                    {"1 2 3\n2 1 3\n2 3 1\n3 2 1\n", "1|2|3: 1-2=3 2-3=1"},
                    {"1 2 3\n2 1 3\n2 3 1\n", "1|2|3: 1-2=6 2-3=1"},
                    {"1 2 3\n2 1 4\n", "1|2: 1-2=7"},
                    {"0 0\n0 1\n", "0|1: 0-0 0-1"},
                    {"1 2 1\n2 3 0\n", "1|2|3: 1-2=1"},
                    {"a b 1\nb c 0\n", "a|b|c: a-b=1"}});
    CHECK(read_text("1 2\n1 2\n1 2\n").merged.repeats == 2);
    CHECK(read_text("1 2 3\n2 1 3\n").merged.both_directions);
    CHECK(read_text("1 2 1\n2 3 0\n").merged.zero_weights == 1);
}

TEST_CASE("an edge list is directed if it or the caller says so") {
    check_readings(
        {{"# Directed graph (each unordered pair of nodes is saved once)\n2 1\n", "1|2: 2>1"},
         {"# Undirected graph\n2 1\n", "1|2: 1-2"},
         {"# directed by Ann\n2 1\n", "1|2: 1-2"},
         {"% asym unweighted\n2 1 1 1247658439\n", "1|2: 2>1"},
         {"% sym positive\n% 2 3 3\n2 1 4\n2 3\n", "1|2|3: 1-2=4 2-3=1"},
         {"% bip unweighted\n1 1\n", "L1|R1: L1-R1", "bipartite"},
         {"Source,Target,Type\nb,a,Directed\nb,c,Undirected\n", "a|b|c: b>a b>c c>b"}});
    check_readings({{"2 1\n", "1|2: 2>1"}}, {.direction = direction::directed});
    check_readings({{"# Directed graph\n2 1\n1 2\n", "1|2: 1-2"}},
                   {.direction = direction::undirected});
    check_readings({{"2 1\n", "1|2: 2>1"}, {"# Undirected graph\n2 1\n", "1|2: 1-2"}},
                   {.unstated_direction = direction::directed});
}

TEST_CASE("an edge list's columns are found by name, and unused numbers are noted") {
    check_readings(
        {{"Weight,Target,Label,Source\n2,b,x,a\n", "a|b: a-b=2", "column 3, 'Label', was not used"},
         {",from,to,weight\n0,a,b,2\n", "a|b: a-b=2", "column 1 was dropped as a row index"},
         {"from,to,weight\na,b,\n", "a|b: a-b"},
         {"year,from,to,calls\n2020,a,b,2\n", "a|b: a-b", ".weight = 1 or .weight = 4 reads"},
         {"from,to,calls\na,b,2\n", "a|b: a-b", "'calls', was not used; .weight = 3"},
         {"to,from,note\na,b,x\n", "a|b: a-b", "'note', was not used"},
         {"node\tcommunity\na\t0\nb\t0\n", "0|a|b: 0-a 0-b", "looks like a table of communities"},
         {"1 2 1247658439\n2 3 1247658440\n", "1|2|3: 1-2 2-3", "time stamps"},
         {"1 2 1247658439123\n", "1|2: 1-2", "time stamps"},
         {"1 2 20240131\n", "1|2: 1-2", "time stamps"},
         {"1 2 1999\n", "1|2: 1-2=1999", "may be years"},
         {"a,b,2024-01-31\n", "a|b: a-b", "column 3 holds no numbers"},
         {"a b {'colour': 'red', 'weight': 2}\nb c {}\n", "a|b|c: a-b=2 b-c=1"}});
    check_readings(
        {{"Day,Who,With\nmon,a,b\n", "a|b: a-b", "edges were read from columns 'Who' and 'With'"},
         {"Who,With\na,b\n", "a|b: a-b"}},
        {.table = {.header = true}});
    check_readings({{"n,y,x\n2,b,a\n", "a|b: a-b=2"}},
                   {.source = "X", .target = "2", .weight = "n"});
    check_readings({{"1 2 1247658439\n", "1|2: 1-2=1247658439"}}, {.weight = "3"});
    check_readings({{"1 2 -1\n2 3 x y\n", "1|2|3: 1-2 2-3"}}, {.unweighted = true});
    check_refusal("from,to\na,b\n", "the header has 'from', 'to'", {.weight = "calls"});
    check_refusal("a,b\n", "both column 1", {.source = "1", .target = "1"});
    check_refusal("Source,Weight\na,2\n", "column 2 is headed as weights");
}

TEST_CASE("NetworkX's dictionaries and Python's numbers are read") {
    const char* edge = "a|b: a-b=2";
    check_readings(
        {{"a b {'weight': np.float64(2.0)}\n", edge},
         {"a,b,{'weight': 2}\n", edge},
         {"a,b,{'note': \"it's, 'weight': 9\", 'at': {'weight': 7}, 'weight': 2}\n", edge},
         {"a\tb\t{\"weight\": Decimal('2')}\n", edge},
         {"a b np.int64(2)\n", edge},
         {",0,1,2\n0,a,b,{'weight': 2}\n", edge, "row index"},
         {"a b {'calls': 2}\n", "a|b: a-b", "weight names another"}});
    check_readings({{"a b {'calls': 2, 'weight': 5}\n", edge}}, {.weight = "calls"});
    check_refusal("a b {}\n", "no edge has the attribute 'calls'", {.weight = "calls"});
    check_refusal("a b {}\nAnn Lee b {}\n", "f:2: the row 'Ann Lee b {}' has 'b' where");
}

TEST_CASE("two kinds of node that share ids get a note") {
    check_readings({{"user,item\n1,1\n1,2\n2,1\n", "1|2: 1-1 1-2", "pass .bipartite = true"},
                    {"userId,movieId\n1,2\n2,3\n", "1|2|3: 1-2 2-3", "two-mode network"}});
    for (const char* text : {"user,item\nu1,i1\nu2,i1\n", "user,friend\n1,2\n2,3\n",
                             "item,similar_item\n1,2\n2,3\n"}) {
        check_notes(read_text(text, {.table = {.header = true}}).notes, "", text);
    }
}

TEST_CASE("a two-mode network has sides, and names as typed unless the sides share one") {
    check_readings({{"user,item\n1,1\n1,2\n2,1\n", "L1|L2|R1|R2: L1-R1 L1-R2 L2-R1", "header"},
                    {"z a\ny a\n", "y|z|a: y-a z-a"},
                    {",a,b\na,1,1\nb,0,1\n", "La|Lb|Ra|Rb: La-Ra La-Rb Lb-Rb"}},
                   {.bipartite = true});
    using sides = std::vector<std::uint8_t>;
    CHECK(read_text("% bip unweighted\n1 1\n2 1\n").sides == sides{0, 0, 1});
    CHECK(read_text("*Vertices 3 1\n*Edges\n1 2\n").sides == sides{0, 1, 1});
    CHECK(read_text("*Vertices 3 1\n*Edges\n2 3\n").sides.empty());
    CHECK(read_text("*Vertices 3\n*Edges\n1 2\n2 3\n", {.bipartite = true}).sides ==
          sides{0, 1, 0});
    check_refusal("*Vertices 3\n*Edges\n1 2\n2 3\n3 1\n",
                  "f: the graph is not bipartite: edge '2' - '3'", {.bipartite = true});
}

TEST_CASE("signed repeats add up, and count once if every edge comes from both ends") {
    check_readings({{"a b 2\nb a 2\nb c -1\nc b -1\n", "a|b|c: a-b=2 b-c=-1"},
                    {"a b 2\nb a 2\nb c -1\n", "a|b|c: a-b=4 b-c=-1"},
                    {"b c 1\na b 2\na b -2\nb c -4\nc c -1\n", "a|b|c: b-c=-3 c-c=-1"}},
                   {.signed_weights = true});
}

TEST_CASE(
    "a negative weight needs asking for in every format, and the advice is not to ignore it") {
    for (const char* text :
         {"a b 0.9\nb c -0.8\n", "a;b;-1.200,5\n", "a b \u22120.8\n", "a b {'weight': -1}\n",
          ",a,b\na,1,-0.5\nb,-0.5,1\n", "*Vertices 2\n*Edges\n1 2 -1\n",
          "graph [ node [ id 1 ] edge [ source 1 target 1 weight -2 ] ]",
          "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 -1\n"}) {
        const std::string cause = error_of([&] { read_text(text); });
        check_mentions(cause, "negative weights are read only with .signed_weights = true", text);
        CHECK(read_text(text, {.signed_weights = true}).graph.is_signed());
        CHECK_FALSE(detail::contains(cause, ".unweighted = true"));
    }
    check_readings({{"from,to,r\na,b,-0.8\n", "a|b: a-b", "column 3 has negative values"}});
}

TEST_CASE("a bad row of an edge list is refused with its line") {
    check_refusals({{"1 2 1\n2 3 -1\n", "f:2: edge '2' - '3' has weight -1"},
                    {"1 2 1\n\n2 3 nan\n", "f:3: edge '2' - '3' has weight nan"},
                    {"1 2 1\n2 3 inf\n", "f:2: edge '2' - '3' has weight inf"},
                    {"1 2 1\n2 3 1e999\n", "f:2: edge '2' - '3' has weight"},
                    {"1 2 1\n2 3 n/a\n", "f:2: edge '2' - '3' has weight 'n/a'"},
                    {"from,to,weight\n1,2,1\n2,3\n", "f:3: edge '2' - '3' has no weight"},
                    {"from,to,weight\na,,2\n", "f:2: the row 'a,,2' lacks a target"},
                    {"a,b\nb,c\nc,d, Jr.\n", "f:3: the row has 3 fields"},
                    {"# Nodes: 3 Edges: 3\n1 2\n2 3\n", "f:3: the file ends after 2 edges"}});
    check_refusal(repeated("1 2\n", 70'000) + "3\n", "f:70001: the row '3' lacks a target");
}

TEST_CASE("an edge list of several blocks is read whole, with a text name at its end") {
    const network net = read_text(repeated("123456789 987654321\r\n", 120'000) + "7 x\n");
    check_same(described(net), "123456789|7|987654321|x: 123456789-987654321 7-x");
    CHECK(net.merged.repeats == 119'999);
}

} // namespace kith::test
