// Files that a reader could take for something else, each with its right reading.
#include "io/reading.hpp"

#include <kith/io/features.hpp>
#include <kith/io/graph_file.hpp>
#include <kith/io/node_table.hpp>
#include <kith/io/read_communities.hpp>
#include <kith/io/tags.hpp>

#include <sstream>

namespace kith::test {

namespace {

/// "1=x 2=x", of a table beside these edges.
std::string communities_in(const std::string& text, const std::string& edges) {
    const node_names names = read_text(edges).names;
    const named_communities named = read_communities(input::from_text(text), {.nodes = &names});
    return detail::joined(
        named.memberships,
        [&](const membership& m) {
            return message(named.nodes[m.node], '=', named.labels[m.community]);
        },
        " ");
}

/// "2001: a-b; 2002: a-b b-c; "
std::string slices_in(const std::string& text, const read_options& options) {
    const network net = read_text(text, options);
    std::string shown;
    for (std::size_t s = 0; s < net.layers.layer_count(); ++s) {
        shown += message(net.layer_names[s], ':');
        for (node_id v = net.layers.first_copy(s); v < net.layers.first_copy(s + 1); ++v) {
            for (const node_id u : net.layers.stacked().neighbours(v)) {
                shown += u < v ? ""
                               : message(' ', net.names[net.layers.node_of(v)], '-',
                                         net.names[net.layers.node_of(u)]);
            }
        }
        shown += "; ";
    }
    return shown;
}

network at_times(std::string_view times, const std::string& width) {
    std::string text = "from\tto\twhen\n";
    while (!times.empty()) {
        text += message("a\tb\t", detail::take_until(times, '|'), '\n');
    }
    return read_text(text, {.slices = "when", .slice_width = width});
}

std::string gexf_with(const std::string& edges) {
    return "<gexf><graph mode='dynamic'><nodes><node id='a'/><node id='b'/><node "
           "id='c'/></nodes><edges>" +
           edges + "</edges></graph></gexf>";
}

} // namespace

TEST_CASE("edge lists from logs, records and other tools") {
    const char* path = "600|603|604: 600-603 600-604 603-604";
    check_readings(
        {{"user,hashtag\nann,x\nbo,x\nbo,y\n", "ann|bo|x|y: ann-x bo-x bo-y", "header"},
         {"600 603 0\n600 604 20\n603 604 20\n600 603 60\n", path, ".slices = 3 reads"},
         {"1353300020\t600\t603\tA\tA\n1353300020\t600\t604\tA\tB\n1353300040\t603\t604\tA\tB\n",
          path, "columns 2 and 3"},
         {"1353300020\t1\t2\tA\tA\n1353300020\t3\t4\tA\tB\n1353300040\t5\t6\tB\tB\n",
          "1|2|3|4|5|6: 1-2 3-4 5-6", "columns 2 and 3"},
         {"EmployeeId,FirstName,LastName,ReportsTo\n1,Ann,Lee,\n2,Bo,Kim,1\n3,Cy,Orr,1\n4,Di,Fox,"
          "\n",
          "1|2|3|4: 1-2 1-3", "'EmployeeId' and 'ReportsTo'"},
         {"id,name,chief\n1,Ann,\n2,Bo,1\n3,Cy,2\n", "1|2|3: 1-2 2-3", "'id' and 'chief'"},
         {"SUID,interaction,name\n80,pp,A (pp) B\n", "A|B: A-B", "from column 'name'"},
         {"SUID,interaction,name\n80,pp,A (x) (pp) B\n81,pd,B (pd) C\n", "A (x)|B|C: A (x)-B B-C",
          "from column 'name'"},
         {"_id,_labels,name,_start,_end,_type\n0,:User,Ann,,,\n1,:User,Bo,,,\n2,:User,Cy,,,\n,,,0,"
          "1,KNOWS\n",
          "0|1|2: 0-1", "'_start' and '_end'"},
         {"Source,Destination,Type\na,b,Orienté\n", "a|b: a>b"},
         {"Origen,Destino,Tipo,Peso\na,b,No dirigida,2\n", "a|b: a-b=2"},
         {"1: 2 3\n2: 1 3\n", "1|2|3: 1-2 1-3 2-3"}});
    check_refusals({{"#ACTORS\nU1,G1\n#EDGES\nU1,U2,lunch\n", "multinet"},
                    {"(mclheader\nmcltype matrix\ndimensions 2x2\n)\n", "MCL"}});
}

TEST_CASE("a shape has the reasons for it") {
    const std::string reasons = detail::joined(read_text("from,to\na,b\n").shape.value().reasons);
    check_mentions(reasons, "the header has usual names");
    check_mentions(detail::joined(read_text("1 2 1247658439\n").shape.value().reasons),
                   "column 3 looks like time stamps");
}

TEST_CASE("a truth may be a node table, or MCL's groups") {
    const char* graph = "1 2\n2 3\n3 4\n4 5\n5 6\n";
    check_same(communities_in("Id,Label,party\n1,Ann,red\n2,Bo,red\n3,Cy,blue\n4,Di,blue\n", graph),
               "1=red 2=red 3=blue 4=blue");
    check_same(communities_in("id,year,party\n1,2020,a\n2,2020,a\n3,2020,b\n4,2020,b\n", graph),
               "1=a 2=a 3=b 4=b");
    check_same(communities_in("node,community,level_1\n1,0,0\n2,0,0\n3,0,1\n4,0,1\n", graph),
               "1=0 2=0 3=0 4=0");
    check_same(communities_in("1\t2\t3\n4\t5\t6\n", graph), "1=0 2=0 3=0 4=1 5=1 6=1");
    check_same(communities_in("node,lab\nann,x\nbo,y\n", "ann bo\n"), "ann=x bo=y");
}

TEST_CASE("features and tags may have a title, the long layout, or the node second") {
    for (const char* text :
         {"Expression\nnode,x,y\na,1,2\nb,3,4\n",
          "node,feature,value\nb,y,4\na,x,1\na,y,2\nb,x,3\n", "a x 1\na y 2\nb x 3\nb y 4\n",
          "1,a,2\n3,b,4\n", "0,a,1,2\n1,b,3,4\n"}) {
        network net = read_text("a b\n");
        const feature_table features = read_features(input::from_text(text), net).features;
        check_same(detail::joined(features[0].values) + ", " + detail::joined(features[1].values),
                   "1, 2, 3, 4", text);
    }
    for (const char* text : {"jazz,a\nfolk,a\njazz,b\n", "tag,who\njazz,a\nfolk,a\njazz,b\n"}) {
        network net = read_text("a b\n");
        const tag_sets tags = read_tags(input::from_text(text), net).tags;
        check_same(message(listed(tags.names()), tags[0].size(), tags[1].size(), net.names.size()),
                   "folk|jazz212", text);
    }
}

TEST_CASE("SIF may have a header, further columns or weights") {
    check_readings(
        {{"source\tinteraction\ttarget\nA\tpp\tB\n", "A|B: A-B"},
         {"PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_"
          "B\tSOURCE\nA\tcontrols\tB\tReactome\n\nPARTICIPANT\tTYPE\tNAME\nA\tProtein\tx\n",
          "A|B: A-B", "'SOURCE' on were not used"},
         {"A\t0.9\tB\nB\t0.1\tC\n", "A|B|C: A-B=0.9 B-C=0.1"},
         {"A 1 B\nB -1 C\n", "A|B|C: A-B B-C", "2 kinds"}},
        {}, "f.sif");
}

TEST_CASE("an adjacency list may have a delimiter, and is never cut short") {
    check_readings(
        {{"1: 2, 3\n2: 3\n3:\n", "1|2|3: 1-2 1-3 2-3"},
         {"Ann Lee|Bo Kim|Cy\nBo Kim|Cy\n",
          "Ann Lee|Bo Kim|Cy: Ann Lee-Bo Kim Ann Lee-Cy Bo Kim-Cy"},
         {"New York,Paris\nParis,Rome\n", "New York|Paris|Rome: New York-Paris Paris-Rome"},
         {"0,0 0,1 1,0\n0,1 1,1\n", "0,0|0,1|1,0|1,1: 0,0-0,1 0,0-1,0 0,1-1,1"}},
        {}, "f.adjlist");
    check_refusal(repeated("a ", limits::row_fields + 2), "limit of 20000000 fields", {},
                  "f.adjlist");
}

TEST_CASE("Infomap's vertices may be numbered from 0") {
    check_readings({{"*Vertices 2\n0 \"a\"\n1 \"b\"\n*Links\n0 1\n", "a|b: a-b"},
                    {"*Vertices 2\n*Links\n0 1\n", "0|1: 0-1"}});
    check_refusal("*Vertices 2\n*Edges\n0 1\n", "f:3: there is no node '0'");
}

TEST_CASE("JSON means what the tool that wrote it means") {
    check_readings(
        {{R"({"nodes": [{"id": "a", "x": NaN}, {"id": "NaN \" NaN"}], "links": []})",
          "a|NaN \" NaN:"},
         {R"({"nodes": [{"name": "1"}, {"name": "0"}, {"name": "7"}], "links": [{"source": 0, "target": 2}]})",
          "1|0|7: 1-7"},
         {R"({"nodes": [{"id": "1"}, {"id": "0"}, {"id": "2"}], "links": [{"source": 0, "target": 2}]})",
          "1|0|2: 0-2"},
         {R"({"edges": [{"source": "a", "target": "b"}, {"source": "b", "target": "c", "undirected": true}], "options": {"type": "mixed"}})",
          "a|b|c: a>b b>c c>b"},
         {R"({"links": [{"source": [0, "x"], "target": [1, {}]}], "nodes": [{"id": [1, {}]}, {"id": [0, "x"], "Id": 5}], "directed": true})",
          R"([1,{}]|[0,"x"]: [0,"x"]>[1,{}])"},
         {R"({"links": [{"source": "a", "target": "b", "weight": null}, {"source": "b", "target": "c", "weight": 2}]})",
          "a|b|c: a-b=1 b-c=2", "1 edge has no weight"},
         {R"({"links": [{"source": "a", "target": "b", "weight": null}]})", "a|b: a-b",
          "1 edge has no weight"},
         {R"({"links": [{"source": "a", "target": "b", "strength": 5}]})", "a|b: a-b",
          ".weight = strength"},
         {R"({"network": {"items": [{"id": 1, "label": "a"}, {"id": 2, "label": "b"}], "links": [{"source_id": 1, "target_id": 2, "strength": 3}]}})",
          "a|b: a-b=3"}});
    check_refusal("{\"links\": [\n{\"source\": \"a\", \"target\": \"b\", \"weight\": NaN}]}",
                  "f:2: edge 'a' - 'b' has weight nan");
}

TEST_CASE("a default is stored once, and is every node's value") {
    const std::string usual(60'000, 'x');
    const network net = read_text("<graphml><key id='k' for='node'><default>" + usual +
                                  "</default></key><graph><node id='a'/><node id='b'><data "
                                  "key='k'>own</data></node><node id='c'/>"
                                  "<node id='d'><data key='k'>too</data></node></graph></graphml>");
    const node_names& values = net.attributes.at("k").values;
    CHECK(
        (values == node_names{usual, "own", usual, "too"} && values[2].data() == values[0].data()));
    std::ostringstream saved;
    save_graph(saved, net);
    CHECK(read_text(saved.str()).attributes.at("k").values == values);
}

TEST_CASE("an edge is in every slice that it spans") {
    const char* spans = "from,to,start,end\na,b,2001,2003\nb,c,2003,\nc,a,2007,2007\n";
    read_options options{.slices = "start", .slice_end = "end"};
    check_same(slices_in(spans, options), "2001: a-b; 2003: a-b b-c; 2007: a-c b-c; ");
    options.slice_width = "2";
    check_same(slices_in(spans, options), "2000: a-b; 2002: a-b b-c; 2004: b-c; 2006: a-c b-c; ");
    options.slice_width = "1mo";
    check_same(
        slices_in("from,to,start,end\na,b,2023-12-31,2024-02-01\nb,c,2024-06-01,2024-06-02\n",
                  options),
        "2023-12: a-b; 2024-01: a-b; 2024-02: a-b; 2024-06: b-c; ");
    options.slice_width = "1";
    check_refusal("from,to,start,end\na,b,5,3\n", "an edge ends at '3', before its start at '5'",
                  options);
    check_refusal("from,to,start,end\na,b,0,1e9\n", "raise slice_width", options);

    const std::string timed = gexf_with(
        "<edge source='a' target='b' start='2001' end='2003'/><edge source='b' target='c'><spells>"
        "<spell start='2001' end='2001'/><spell start='2003'/></spells></edge>");
    check_same(slices_in(timed, {.slices = "start", .slice_width = "1"}),
               "2001: a-b b-c; 2002: a-b; 2003: a-b b-c; ");
    check_same(
        slices_in(
            gexf_with(
                "<edge source='a' target='b' start='1'/><edge source='b' target='c' start='2'/>"),
            {.slices = "start"}),
        "1: a-b; 2: b-c; ");
    check_same(
        slices_in(
            gexf_with("<edge source='a' target='b' kind='work'/><edge source='b' target='c'/>"),
            {.multiplex = "kind"}),
        "default: b-c; work: a-b; ");
}

TEST_CASE("a node table adds its nodes to layers too") {
    network net = read_text("from,to,kind\na,b,x\n", {.multiplex = "kind"});
    read_node_table(input::from_text("id,age\na,1\nb,2\nc,3\n"), net);
    CHECK(net.layers.node_count() == 3);
}

TEST_CASE("times in rarer forms come in their order and slices") {
    struct row {
        const char* times;
        const char* width;
        const char* slices;
        const char* note = "";
    };
    for (const row& r : std::initializer_list<row>{
             {"23:00-00:00|11:00-12:00|09:00-10:00", "1h", "09:00|11:00|23:00"},
             {"2024-01-31 09:30-05:00|2024-07-31 09:30-04:00", "1h",
              "2024-01-31 14:00|2024-07-31 13:00", "turned to UTC"},
             {"1.2020|12.2019", "", "12.2019|1.2020"},
             {"2024-366|2024-001", "1d", "2024-01-01|2024-12-31"},
             {"2012-13|2010-11|1999/00", "", "1999/00|2010-11|2012-13"},
             {"2010-11|2011-12|2010-12", "1mo", "2010-11|2010-12|2011-12"},
             {"2024013109|2024020100", "1d", "2024-01-31|2024-02-01"},
             {"45355.38|45356.01", "1d", "2024-03-04|2024-03-05", "spreadsheet"},
             {"45355.38|52000", "1h", "43200|50400", "as seconds"},
             {"Jan-05|Dec-04", "", "Dec-04|Jan-05", "a month and a year"},
             {"Mon, 14 May 2001 16:39:00 -0700 (PDT)", "1h", "2001-05-14 23:00", "turned to UTC"},
             {"20240131T093000Z|20240131T1045", "15min", "2024-01-31 09:30|2024-01-31 10:45"},
             {"2024-W05-3|2020-W53", "1d", "2020-12-28|2024-01-31"},
             {"9:30\u202fPM", "30min", "21:30"}}) {
        const network net = at_times(r.times, r.width);
        check_same(listed(net.layer_names), r.slices, r.times);
        check_notes(net.notes, r.note, r.times);
    }
    for (const refusal& r : std::initializer_list<refusal>{
             {"2021-W53", "no such date"},
             {"2023-366", "no such date"},
             {"2010-05|2012-13", "no such date"},
             {"1706693400000|0|1706793400000", "'0' lies decades before"}}) {
        check_mentions(error_of([&] { at_times(r.text, "1d"); }), r.cause, r.text);
    }
}

} // namespace kith::test
