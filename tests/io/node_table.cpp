#include "reading.hpp"

#include <kith/io/node_table.hpp>

namespace kith::test {

namespace {

/// "age: 0=31 2=5; team: ..."
std::string attributes_of(const network& net) {
    std::string text;
    for (const auto& [key, column] : net.attributes) {
        text += key + ':';
        for (std::size_t i = 0; i < column.nodes.size(); ++i) {
            text += message(' ', net.names[column.nodes[i]], '=', column.values[i]);
        }
        text += "; ";
    }
    return text;
}

} // namespace

TEST_CASE("a node table's key is the column that holds the graph's nodes") {
    for (const auto& [table, expected, note] : std::initializer_list<reading>{
             {"Id,party\n1,red\n2,\n3,blue\n", "party: 1=red 3=blue; "},
             {"floor,who\n1,3\n1,2\n2,1\n", "floor: 1=2 2=1 3=1; "},
             {",id,x\n1,3,a\n2,1,b\n3,2,c\n", "x: 1=b 2=c 3=a; "},
             {"x y\n1 a d\n2 b e\n3 c f\n", "x: 1=a 2=b 3=c; y: 1=d 2=e 3=f; "},
             {"Staff\nid;x\n1;a\n2;b\n3;c\n", "x: 1=a 2=b 3=c; ", "skipped as a title"},
             {"1\ta\n2\tb\n3\tc\n", "2: 1=a 2=b 3=c; ", "no header"},
             {"id,x\n1,a\n2,b\n1,z\n3,c\n", "x: 1=a 2=b 3=c; ",
              "1 row repeats a node, such as '1'"},
             {"id,x\n9,n\n1,a\n2,b\n", "x: 1=a 2=b 9=n; ", "1 node has no row, such as '3'"}}) {
        network net = read_text("1 2\n2 3\n");
        const read_node_table_result read = read_node_table(input::from_text(table), net);
        check_same(attributes_of(net), expected, table);
        check_notes(read.notes, note, table);
        CHECK(net.graph.node_count() == 3 + read.added_nodes);
    }
    for (const auto& [table, cause] :
         std::initializer_list<refusal>{{"id,x\na,7\nb,8\n", "no node of this file"},
                                        {"id,x\n9,a\n1,b\n2,b\n3,b,c\n", "has 3 fields"},
                                        {"", "no rows"}}) {
        network net = read_text("1 2\n2 3\n");
        check_mentions(
            error_of([&, text = table] { read_node_table(input::from_text(text), net); }), cause,
            table);
        CHECK((net.attributes.empty() && net.names.size() == 3));
    }
}

TEST_CASE("attributes serve as tags, features and labels") {
    network net = read_text("a b\nb c\n");
    read_node_table(input::from_text("id,department,floor,name\na,1,1,Ann\nb,14,NA,\nc,,,Cy\n"),
                    net);
    CHECK(listed(attribute_tags(net, {"department", "floor"}).names()) ==
          "department=1|department=14|floor=1|floor=NA");
    const feature_table features = attribute_features(net, {"floor", "department"});
    CHECK(
        (std::isnan(features[1].values[0]) && features[1].values[1] == 14 && !features.has_row(2)));
    CHECK(listed(attribute_labels(net, "name")) == "Ann|b|Cy");
    check_mentions(error_of([&] { attribute_features(net, {"name"}); }), "'Ann' for 'name'");
    check_mentions(error_of([&] { attribute_tags(net, {"age"}); }), "they have 'department'");
}

TEST_CASE("an edge attribute that may be the weight gets a note in every format") {
    const auto gexf = [](const std::string& title, const std::string& graph,
                         const std::string& edge) {
        return "<gexf><graph " + graph + "><attributes class='edge'><attribute id='0' title='" +
               title +
               "'/></attributes><nodes><node id='a'/><node id='b'/></nodes><edges><edge source='a' "
               "target='b' " +
               edge +
               "><attvalues><attvalue for='0' "
               "value='5'/></attvalues></edge></edges></graph></gexf>";
    };
    for (const std::string& text : std::vector<std::string>{
             R"({"links": [{"source": "a", "target": "b", "count": 5}]})",
             "graph [ node [ id a ] node [ id b ] edge [ source a target b count 5 ] ]",
             "<graphml><key id='k' for='edge' attr.name='count'/><graph><node id='a'/><node "
             "id='b'/>"
             "<edge source='a' target='b'><data key='k'>5</data></edge></graph></graphml>",
             gexf("count", "", "")}) {
        check_readings({{text.c_str(), "a|b: a-b", ".weight = count reads"}});
        check_readings({{text.c_str(), "a|b: a-b=5"}}, {.weight = "count"});
    }
    check_readings(
        {{gexf("value", "", "").c_str(), "a|b: a-b=5"},
         {gexf("value", "defaultedgetype='Directed'", "type='friend' weight='2'").c_str(),
          "a|b: a>b=2"},
         {R"({"links": [{"source": "a", "target": "b", "Weight": 7, "weight": 1}]})", "a|b: a-b=1"},
         {R"({"edges": [{"source": "a", "target": "b", "weight": 3, "attributes": {}}]})",
          "a|b: a-b=3"}});
}

} // namespace kith::test
