#include "io/reading.hpp"

#include <kith/io/formats/gml.hpp>

namespace kith::test {

TEST_CASE("GML keeps the order of its nodes, and names them by label") {
    check_readings(
        {{"graph[]", ":"},
         {"Creator \"x\"\n# c\ngraph\n[ node [ id 7 ] node [ id 3 ] node [ id 5 ] edge [ source 3 "
          "target 7 ] ]",
          "7|3|5: 7-3"},
         {"GRAPH [ edge [ Source 2 Target 1 value 2.5 ] Node [ ID 1 Label \"a\" graphics [ id 9 ] "
          "] node [ id 2 label \"b\" ] directed 1 ]",
          "a|b: b>a=2.5"},
         {"graph [ node [ id 1 label \"&quot;&eacute;&#20013;&#x41;&no; & #[\nx\" ] ]",
          "\"é中A&no; & #[\nx:"},
         {"graph [ node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] ]", "1|2:", "share one"},
         {"graph [\nCreator Gephi\nnode\n[\nid a b, c\n]\nnode\n[\nid #d\n]\n]", "a b, c|#d:"},
         {"graph [ node [ id 1 ] ] graph [ node [ id 2 ] ]", "1:", "first of the file's 2"}});
}

TEST_CASE("an edge of GML may have a direction of its own") {
    const std::string nodes = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] ";
    for (const char* rest :
         {"directed 1 edge [ source 1 target 2 ] edge [ source 2 target 3 directed 0 ] ]",
          "edge [ source 1 target 2 ] edge [ source 2 target 3 directed 0 ] directed 1 ]",
          "edge [ source 1 target 2 directed 1 ] edge [ source 2 target 3 ] ]"}) {
        check_same(described(read_text(nodes + rest)), "1|2|3: 1>2 2>3 3>2", rest);
    }
    check_readings({{"graph [ node [ id 1 ] edge [ source 1 target 1 weight NP.FLOAT64(2.5) ] ]",
                     "1: 1-1=2.5"}});
}

TEST_CASE("GML's attributes can give names and weights") {
    const char* text = "graph [ node [ id 1 label \"a\" code \"x\" team 4 ] node [ id 2 label "
                       "\"b\" code \"y\" ] edge [ source 1 target 2 weight 2 calls 3 ] ]";
    check_readings({{text, "x|y: x-y=3"}}, {.weight = "calls", .name_attribute = "code"});
    check_readings({{text, "1|2: 1-2"}}, {.unweighted = true, .name_attribute = "id"});
    const attribute team = read_text(text).attributes.at("team");
    CHECK((team.nodes == std::vector<node_id>{0} && listed(team.values) == "4"));
    check_refusal(text, "no edge has the attribute 'cost'", {.weight = "cost"});
    check_refusal(text, "name_attribute 'team' is missing", {.name_attribute = "team"});
}

TEST_CASE("bad GML is refused with its line") {
    check_refusals(
        {{"graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "f:3: two nodes have the id '1'"},
         {"graph [\nedge [ source 1 target 2 ]\nnode [ id 1 ] ]", "f:2: an edge refers to '2'"},
         {"graph [\nnode [ label \"a\" ] ]", "f:2: the node that ends here has no id"},
         {"graph [\nnode [ id 1 label \"a ]\n]", "f:2: a string opens here"},
         {"graph [\nnode [ id ] ]", "f:2: the key 'id' has no value"},
         {"graph [\n1 2 ]", "f:2: expected a key"},
         {"graph [ ]\n]", "f:2: this ] closes no list"},
         {"graph [\nedge [ source 1 target 1 weight -2 ] ]", "f:2: edge '1' - '1' has weight -2"}});
    const std::string whole = "graph [ node [ id 1 label \"a\" ] edge [ source 1 target 1 ] ]";
    for (std::size_t size = 0; size < whole.size(); ++size) {
        check_refusal(whole.substr(0, size), "f.gml:1: ", {}, "f.gml");
    }
}

} // namespace kith::test
