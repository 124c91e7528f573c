#include "reading.hpp"

#include <kith/io/all_formats.hpp>

namespace kith::test {

namespace {

/// The names of the slices that these times give, with a bar between.
std::string slices_of(std::initializer_list<std::string_view> times, const std::string& width = "",
                      date_order order = date_order::automatic) {
    std::string text = "source\ttarget\ttime\n";
    for (const std::string_view time : times) {
        text += detail::message("a\tb\t", time, '\n');
    }
    const node_names names =
        read_graph(input::from_text(text),
                   {.slices = "time", .slice_width = width, .date_order = order})
            .layer_names;
    return detail::joined(detail::identity(names.size()), [&](node_id s) { return names[s]; }, "|");
}

/// Each layer's name, and its edges with any weights.
std::string layers_in(const std::string& text, const read_options& options, const char* name = "") {
    const network net = read_any_graph(input::from_text(text, name), options);
    const layered_graph& layers = net.layers;
    std::string shown;
    for (std::size_t layer = 0; layer < layers.layer_count(); ++layer) {
        shown += detail::message(net.layer_names[layer], ':');
        detail::for_each_edge(layers.stacked(), [&](node_id v, node_id u, double weight) {
            if (v >= layers.first_copy(layer) && v < layers.first_copy(layer + 1)) {
                shown += detail::message(net.names[layers.node_of(v)], net.names[layers.node_of(u)],
                                         weight == 1 ? "" : detail::message('*', weight), ' ');
            }
        });
    }
    return shown;
}

} // namespace

TEST_CASE("layers: come from a column or an edge attribute, which is never a weight or an end") {
    const std::string expected = "2:bc 10:ab ac ";
    const read_options kind{.multiplex = "kind"};
    CHECK(layers_in("a b 10\nb c 2\na c 10\nb a 10\n", {.multiplex = "3"}) == expected);
    CHECK(layers_in("10 a b\n2 b c\n10 a c\n", {.multiplex = "1"}) == expected);
    CHECK(layers_in("1 5 6 2\n2 6 7 3\n3 5 7 4\n", {.multiplex = "1"}) == "1:56*2 2:67*3 3:57*4 ");
    CHECK(layers_in("a b x 2\nb c y 0\n", {.multiplex = "3"}) == "x:ab*2 y:");
    CHECK(layers_in("from,kind,to\na,10,b\nb,2,c\na,10,c\n", kind) == expected);
    CHECK(layers_in("a b {'kind': 10}\nb c {'kind': 2}\na c {'kind': 10}\n", kind) == expected);
    CHECK(layers_in("a 10 b c\nb 2 c\n", {.multiplex = "2"}, "x.sif") == expected);
    CHECK(layers_in("source,target,type,kind\na,b,Undirected,x\nb,c,Directed,y\n", kind) ==
          "x:ab ba y:bc ");
    for (
        const char* text :
        {R"(graph [ node [ id "a" ] node [ id "b" ] edge [ source "a" target "b" Kind "x" ] ])",
         R"({"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b", "kind": "x"}]})",
         R"(<graphml><key id="k" for="edge" attr.name="kind"><default>x</default></key><graph>
                <node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>)",
         R"(<gexf><graph><nodes><node id="a"/><node id="b"/></nodes>
                <edges><edge source="a" target="b" kind="x"/></edges></graph></gexf>)"}) {
        CHECK(layers_in(text, kind) == "x:ab ");
        CHECK_THROWS_WITH(layers_in(text, {.slices = "day"}),
                          mentions("no value for slices 'day'"));
    }
    CHECK(layers_in("a b 1\nb a 1\na b 1\nb c 2\n", {.slices = "3"}) == "1:ab*3 2:bc ");
    CHECK(layers_in("a b 1\nb a 1\na b 1\nb c 2\n", {.unweighted = true, .slices = "3"}) ==
          "1:ab 2:bc ");
    CHECK_THROWS_WITH(layers_in("a,b,x\nb,c,x\nc,d,\n", {.multiplex = "3"}),
                      mentions(":3: the edge has no"));
    CHECK_THROWS_WITH(layers_in("*Vertices 2\n*Edges\n1 2\n", kind),
                      mentions("no column or edge attribute"));
    CHECK_THROWS_WITH(slices_of({"1", "2", "3", "4", "5", "6", "7", "8", "9", "10"}),
                      mentions("slice_width bins the times"));
}

TEST_CASE("slices: come in the order of their numbers or dates") {
    CHECK(slices_of({"10", "9", "-1", "9.0", "1e2"}) == "-1|9|10|1e2");
    CHECK(slices_of({"wave10", "wave2"}) == "wave2|wave10");
    CHECK(slices_of({"Term 2 2023", "Term 1 2024"}) == "Term 2 2023|Term 1 2024");
    CHECK(slices_of({"t0.25", "t0.5"}) == "t0.25|t0.5");
    CHECK(slices_of({"1706693400000000002", "1706693400000000001"}) ==
          "1706693400000000001|1706693400000000002");
    CHECK(slices_of({"before", "after"}) == "before|after");
    CHECK(slices_of({"Mar", "January", "feb"}) == "January|feb|Mar");
    CHECK(slices_of({"Fri", "Monday"}) == "Monday|Fri");
    CHECK(slices_of({"Q1 2021", "2020-Q4"}) == "2020-Q4|Q1 2021");
    CHECK(slices_of({"1 pm", "12:30 AM", "9:00"}) == "12:30 AM|9:00|1 pm");
    CHECK(slices_of({"1/2/24", "13/1/24"}) == "13/1/24|1/2/24");
    CHECK(slices_of({"1/13/24", "2/1/23"}) == "2/1/23|1/13/24");
    CHECK(slices_of({"1.2.2024", "2.1.2024"}, "", date_order::dmy) == "2.1.2024|1.2.2024");
    for (const char* same :
         {"2024-01-31T09:30:15.25Z", "2024-01-31 10:30+01:00", "2024/1/31 9:05",
          "Wed Jan 31 04:30:00 -0500 2024", "Wed, 31 Jan 2024 09:30:00 GMT",
          "January 31st, 2024 at 9 a.m.", "31-Jan-24 9:59", "31.01.2024 09:00",
          "2024年1月31日 9:30", "1706693400", "1706693400000", "20240131093000", "202401310930"}) {
        INFO(same);
        CHECK(slices_of({same}, "1h") == "2024-01-31 09:00");
    }
    CHECK(slices_of({"0.3", "0.29", "-0.01"}, "0.1") == "-0.1|0.2|0.3");
    CHECK(slices_of({"3599", "7200"}, "1h") == "0|7200");
    CHECK(slices_of({"2024-03-03", "2024-03-04", "2024-W09", "1969-12-31"}, "1w") ==
          "1969-12-29|2024-02-26|2024-03-04");
    CHECK(slices_of({"20240229", "20231231"}, "3mo") == "2023-10|2024-01");
    CHECK(slices_of({"1999", "2000"}, "10y") == "1990|2000");
}

TEST_CASE("slices: times that cannot be ordered are refused, with the cause") {
    CHECK_THROWS_WITH(slices_of({"1/1/24", "1/2/24"}),
                      mentions(":3: in the date '1/2/24' the day or"));
    CHECK_THROWS_WITH(slices_of({"13/1/2024", "1/13/2024"}), mentions("has the month first"));
    CHECK_THROWS_WITH(slices_of({"2023-02-29"}), mentions("no such date as '2023-02-29'"));
    CHECK_THROWS_WITH(slices_of({"1", "2", "NA"}), mentions(":4: the time 'NA' is not a number"));
    CHECK_THROWS_WITH(slices_of({"May 2024", "June"}), mentions("only one has a year"));
    CHECK_THROWS_WITH(slices_of({"2024-01-01"}, "7"), mentions("needs a unit"));
    CHECK_THROWS_WITH(slices_of({"early", "late"}, "1d"), mentions("cannot bin it"));
    CHECK_THROWS_WITH(slices_of({"1"}, "1m"), mentions("slice_width is '1m'"));
}

} // namespace kith::test
