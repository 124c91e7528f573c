#include "io/reading.hpp"

#include <kith/io/formats/graphml.hpp>

namespace kith::test {

TEST_CASE("GraphML is read with its keys, defaults and nested graphs") {
    check_readings(
        {{"<graphml><graph><node id='b'/><node id='a&amp;'/><edge source='a&amp;' "
          "target='b'/></graph></graphml>",
          "b|a&: b-a&"},
         {"<?xml version='1.0'?><g:graphml><g:graph edgedefault='directed'><g:node id='a'/><g:node "
          "id='b'/><g:node id='c'/>"
          "<g:edge source='b' target='a'/><g:edge source='b' target='c' "
          "directed='false'/></g:graph></g:graphml>",
          "a|b|c: b>a b>c c>b"},
         {"<graphml><key id='w' for='edge' attr.name='Weight'><default>2</default></key><key "
          "id='l' for='node' attr.name='label'/><graph>"
          "<node id='n0'><data key='l'>x</data></node><node id='n1'><data "
          "key='l'><![CDATA[<y>]]></data></node>"
          "<edge source='n0' target='n1'/><edge source='n1' target='n1'><data key='w'>\n 0.5 "
          "</data></edge></graph></graphml>",
          "x|<y>: x-<y>=2 <y>-<y>=0.5"},
         {"<graphml><graph><node id='a'><graph><node id='b'/></graph></node><edge source='a' "
          "target='b'/></graph><graph/></graphml>",
          "a|b: a-b", "only the first"},
         {"<!DOCTYPE graphml [<!ENTITY e 'expanded'>]><graphml><graph><node "
          "id='&e;'/></graph></graphml>",
          "&e;:"}});
}

TEST_CASE("GraphML's text is read in whatever form XML gives it") {
    check_readings({{"<graphml><key id='n' attr.name='Label'/><graph><node id='0'><data key='n'>R "
                     "<![CDATA[&]]> D<!-- c -->s</data></node></graph></graphml>",
                     "R & Ds:"},
                    {"<g:graphml><g:key id='weight' "
                     "for='edge'><g:default>3</g:default></g:key><g:graph><g:node id='a'/><g:edge "
                     "source='a' target='a'/></g:graph></g:graphml>",
                     "a: a-a=3"},
                    {"<graphml><graph><node id='n0::n1'><data "
                     "key='d6'><y:ShapeNode><y:NodeLabel>Ann<y:LabelModel/></y:NodeLabel></"
                     "y:ShapeNode></data></node></graph></graphml>",
                     "Ann:"}});
}

TEST_CASE("bad GraphML is refused with its line") {
    check_refusals({{"<graphml>\n<graph>\n<node id='a'/>\n", "the XML is truncated"},
                    {"<graphml>\n<graph>\n</node>\n</graph></graphml>", "f:3: the XML is damaged"},
                    {"<graphml><graph>\n<edge source='a' target='a'/>\n</graph></graphml>",
                     "f:2: an edge refers to 'a'"},
                    {"<graphml><graph>\n<node/></graph></graphml>", "f:2: the node has no id"},
                    {"<graphml><graph>\n<node id='&#xD800;'/></graph></graphml>",
                     "f:2: a character reference"},
                    {"<graphml><graph>\n<hyperedge/></graph></graphml>", "f:2: hyperedges"},
                    {"<graphml/>", "there is no <graph>"},
                    {"<?xml version='1.0'?>\n<svg/>", "f:2: this XML is 'svg'"}});
    check_mentions(error_of([] { read_graph(input::from_text("<graphml/>")); }), "read_any_graph");
}

} // namespace kith::test
