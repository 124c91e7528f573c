#include "io/reading.hpp"

#include <kith/io/write_graph.hpp>

#include <sstream>

namespace kith::test {

TEST_CASE("SIF and adjacency lists") {
    check_readings(
        {{"a pp b c\nb pp c\nd\n", "a|b|c|d: a-b a-c b-c"},
         {"Ann Lee\tlikes\tBo\nBo\tknows\tCy\n", "Ann Lee|Bo|Cy: Ann Lee-Bo Bo-Cy", "2 kinds"}},
        {}, "f.sif");
    check_refusal("a pp\n", "f.sif:1: the line has a node and a kind", {}, "f.sif");
    check_readings({{"1 2 3 # a remark\n2 3\n10\n", "1|2|3|10: 1-2 1-3 2-3"}}, {}, "f.adjlist");
    check_readings({{"New York\tBoston\n", "Boston|New York: Boston-New York"},
                    {"1,2,3\n2\n", "1|2|3: 1-2 1-3"},
                    {"(0, 0) (0, 1)\n", "(0, 0)|(0, 1): (0, 0)-(0, 1)"}},
                   {}, "f.adjlist");
    check_readings({{"#x.py\n# GMT Mon\n# \na b\nb\n", "a|b: a-b"}});
    check_refusal("#x.py\n# GMT Mon\n# \na 1\nb {}\n", "multiline");
}

TEST_CASE("node-link JSON") {
    check_readings(
        {{R"({"directed": true, "nodes": [{"id": "b"}, {"id": 7}], "edges": [{"source": 7, "target": "b", "weight": 2}]})",
          "b|7: 7>b=2"},
         {R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 3}]})",
          "a|b: a-b=3"},
         {R"({"elements": {"nodes": [{"data": {"id": "1", "name": "a"}}, {"data": {"id": "2", "name": "b"}}],
              "edges": [{"data": {"source": "1", "target": "2"}}]}})",
          "a|b: a-b"},
         {R"([{"data": {"id": "a"}}, {"data": {"id": "e", "source": "a", "target": "a"}}])",
          "a: a-a"},
         {R"({"options": {"type": "directed"}, "nodes": [{"key": "a"}, {"key": "b"}],
              "edges": [{"source": "a", "target": "b", "attributes": {"weight": 3}}]})",
          "a|b: a>b=3"},
         {R"([{"from": "a", "to": "b"}])", "a|b: a-b"}});
    check_refusals({{R"({"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]})",
                     "refers to 'b'"},
                    {R"({"nodes": [{"id": "a"}], "links": [{"source": 0, "target": 1}]})",
                     "node 1, but there are 1"},
                    {R"({"links": [{"source": "a"}]})", "has no target"},
                    {R"({"a": ["b"]})", "no node-link graph"},
                    {"{\"nodes\": [\n", "truncated"}});
}

TEST_CASE("GEXF") {
    const std::string text = R"(<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="directed">
        <attributes class="node"><attribute id="0" title="team"><default>red</default></attribute></attributes>
        <attributes class="edge"><attribute id="0" title="calls"/></attributes>
        <nodes><node id="0" label="a"><attvalues><attvalue for="0" value="blue"/></attvalues>
                 <nodes><node id="2" label="c"/></nodes></node><node id="1" label="b"/></nodes>
        <edges><edge source="0" target="1" weight="2"><attvalues><attvalue for="0" value="9"/></attvalues></edge>
               <edge source="1" target="2" type="mutual"/></edges></graph></gexf>)";
    const network net = read_text(text);
    check_same(described(net), "a|c|b: a>b=2 c>b=1 b>c=1");
    check_same(listed(net.attributes.at("team").values), "blue|red|red");
    check_same(described(read_text(text, {.weight = "calls"})), "a|c|b: a>b=9 c>b=1 b>c=1");
    check_refusal(text, "no edge has the attribute 'cost'", {.weight = "cost"});
    check_refusal(text.substr(0, 300), "truncated");
    check_refusal("<gexf/>", "no <graph>");

    const network odd = read_text("source,target,weight\n\"<a> & \"\"b\"\"\",é,0.5\n");
    std::ostringstream written;
    write_gexf(written, odd.graph, odd.names, partition{0, 1});
    check_same(described(read_text(written.str())), described(odd));
}

} // namespace kith::test
