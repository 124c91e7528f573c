#include "io/reading.hpp"

#include <kith/io/read_communities.hpp>

namespace kith::test {

namespace {

/// "a|b: a=x b=x*0.5", where 0.5 is a strength.
void check_communities(std::initializer_list<reading> rows,
                       const read_communities_options& options = {}) {
    for (const reading& row : rows) {
        const named_communities named = read_communities(input::from_text(row.text), options);
        std::string text = listed(named.nodes) + ':';
        for (const membership& m : named.memberships) {
            text += message(' ', named.nodes[m.node], '=', named.labels[m.community],
                            m.strength == 1 ? "" : message('*', m.strength));
        }
        check_same(text, row.graph, row.text);
        check_notes(named.notes, row.note, row.text);
    }
}

} // namespace

TEST_CASE("a table of communities is read with or without a header") {
    const char* two = "a|b: a=0 b=1";
    check_communities({{"node\tcommunity\na\t0\nb\t1\n", two},
                       {"a 0\nb 1\n", two},
                       {"Modularity Class;Label;Id\n0;x;a\n1;y;b\n", two, "'Label', was not used"},
                       {"person,team\na,0\nb,1\n", two, "taken for a header"},
                       {"1\t1 2 \n2\t1 \n", "1|2: 1=1 1=2 2=1"},
                       {"1 1 2\n2 1\n", "1|2: 1=1 1=2 2=1"},
                       {"a\tdark red\nb\tblue\n", "a|b: a=dark red b=blue"},
                       {"a\t0\t0.25\na\t1\t0.75\nb\t1\t1\n", "a|b: a=0*0.25 a=1*0.75 b=1"},
                       {"node;community;strength\na;0;0,5\nb;;\n", "a|b: a=0*0.5"},
                       {"node,community\n'=a,0\n'b,0\n", "=a|'b: =a=0 'b=0"},
                       {"node,community\n'=a,0\n=a,0\n", "'=a|=a: '=a=0 =a=0"},
                       {"a\tRed\nb\tred\n", "a|b: a=Red b=red", "look alike"}});
    check_communities({{"a,x\nb,1\n", "a|b: a=x b=1"}, {"node,community\na,0\nb,1\n", two}},
                      {.table = {.guess_header = false}});
}

TEST_CASE("a column of communities can be chosen, and a guess among several is noted") {
    const char* staff = "Name,Age,Team\na,30,x\nb,40,y\n";
    check_communities(
        {{staff, "a|b: a=30 b=40", "from column 2, 'Age', of several"},
         {"a,1,2020\nb,2,2020\n", "a|b: a=1 a=2020 b=2 b=2020", "whole numbers after it"},
         {"node,age,community\na,30,x\n", "a: a=x", "'age', was not used"}});
    check_communities({{staff, "a|b: a=x b=y"}, {"team,who\nx,a\n", "a: a=x"}}, {.column = "team"});
    check_communities({{"a,1,2020\nb,2,2020\n", "a|b: a=1 b=2"}}, {.column = "2"});
    check_mentions(error_of([&] { read_communities(input::from_text(staff), {.column = "4"}); }),
                   "from 1 to 3; the header has 'Name', 'Age', 'Team'");
}

TEST_CASE("communities saved from a data frame are read by node, not by row number") {
    const char* three = "5|0|3: 5=x 0=y 3=x";
    const char* dropped = "dropped as a row index; .index_columns = 0";
    const char* kept = "was read as nodes";
    check_communities(
        {{",gene,module\n0,5,x\n1,0,y\n2,3,x\n", three, dropped},
         {",module,gene\n0,x,5\n1,y,0\n2,x,3\n", three, dropped},
         {",Unnamed: 0,0,1\n0,0,5,x\n1,1,0,y\n2,2,3,x\n", three, dropped},
         {"\"gene\" \"module\"\n\"1\" 5 \"x\"\n\"2\" 0 \"y\"\n\"3\" 3 \"x\"\n", three, dropped},
         {"0,5,x\n1,0,y\n2,3,x\n", three, dropped},
         {",Unnamed: 0,0\n0,5,x\n1,0,y\n2,3,x\n", three, kept},
         {",0\n5,x\n0,y\n3,x\n", three, kept},
         {"\"x\"\n\"5\" \"x\"\n\"0\" \"y\"\n\"3\" \"x\"\n", three, kept},
         {",community,rank\n5,x,0.1\n0,y,0.2\n3,x,0.7\n", three, kept},
         {"module,gene\nx,5\ny,0\nx,3\n", three, "taken for a header"},
         {"0,1\n1,0\n0,0\n", "0|1: 0=1 1=0 0=0", "if it is a header"}});
    const char* filtered = "2,5,x\n4,0,y\n9,3,x\n";
    check_mentions(error_of([&] { read_communities(input::from_text(filtered)); }),
                   "pass .index_columns = 1");
    check_communities({{filtered, three}}, {.table = {.index_columns = 1}});
}

TEST_CASE("starting labels may be missing") {
    const char* free = "a|b|c: b=0";
    check_communities({{"a NA\nb 0\nc -1\n", free, "'NA' was read as no community, for 2 nodes"},
                       {"a,-1.0\nb,0\nc,\n", free, "for 1 node"}},
                      {.allow_unlabelled = true});
    check_communities({{"a -1\nb 1\n", "a|b: a=-1 b=1"}});
}

TEST_CASE("communities are read one a line") {
    check_communities({{"a\nb c\n\n# x\nc d\n", "a|b|c|d: a=0 b=1 c=1 c=2 d=2"},
                       {"a x\nb,c\n", "a x|b|c: a x=0 b=1 c=1"}},
                      {.layout = communities_layout::groups});
    check_communities({{"red\ta\tb\nblue\tb\n", "a|b: a=red b=red b=blue"}},
                      {.layout = communities_layout::named_groups});
    check_notes(read_communities(input::from_text("1 2 3 4 5\n6 7 8 9 10\n")).notes, "'groups'",
                "");
}

TEST_CASE("a bad row of communities is refused with its line") {
    for (const refusal& row :
         {refusal{"a,0\nb,1\nc\n", "text:3: the row 'c' needs a node and a community"},
          {"node\tcommunity\n\t#x\n", "text:2: the row ' #x' needs a node"},
          {"node,community,strength\na,0,0\n", "text:2: node 'a' has strength 0"},
          {"node,community,strength\na,0,nan\n", "text:2: node 'a' has strength nan"},
          {"node,community,strength\na,0,x\n", "text:2: the strength 'x' is not"}}) {
        check_mentions(error_of([&] { read_communities(input::from_text(row.text)); }), row.cause);
    }
}

} // namespace kith::test
