#include "io/reading.hpp"

#include <kith/io/features.hpp>

namespace kith::test {

namespace {

/// "x|y: a=1,2 b=0,3 c=?" for the nodes a, b and c, of which the last has no row.
std::string features_in(const std::string& text, std::vector<std::string>& notes,
                        const std::string& edges = "a b\n") {
    network net = read_text(edges);
    const read_features_result found = read_features(input::from_text(text, "f"), net);
    const feature_table& features = found.features;
    std::string shown = listed(features.column_names()) + ':';
    for (node_id v = 0; v < net.graph.node_count(); ++v) {
        std::vector<double> row(features.column_count());
        for (std::size_t i = 0; i < features[v].columns.size(); ++i) {
            row[features[v].columns[i]] = features[v].values[i];
        }
        shown += message(' ', net.names[v], '=',
                         features.has_row(v) ? detail::joined(row, std::identity(), ",") : "?");
    }
    notes = found.notes;
    return shown;
}

void check_features(std::initializer_list<reading> rows, const std::string& edges = "a b\n") {
    for (const reading& row : rows) {
        std::vector<std::string> notes;
        check_same(features_in(row.text, notes, edges), row.graph, row.text);
        check_notes(notes, row.note, row.text);
    }
}

} // namespace

TEST_CASE("features: tables as people save them") {
    const char* const usual = "x|y: a=1,2 b=0,3.5";
    check_features({
        {"node,x,y\nb,0,3.5\na,1,2\n", usual},
        {",x,y\na,1,2\nb,0,3.5\n", usual},
        {"gene;x;y\na;1;2\nb;0;3,5\n", usual},
        {"\"x\" \"y\"\n\"a\" 1 2\n\"b\" 0 3.5\n", usual},
        {"x,y,gene\n1,2,a\n0,3.5,b\n", usual},
        {"name,x,y\na,True,2\nb,False,3.5\n", usual},
        {",name,x,y\n0,a,1,2\n1,b,0,3.5\n", usual, "column 1 was dropped as a row index"},
        {"name,x,kind,y\na,1,red,2\nb,0,,3.5\n", usual, "column 3, 'kind', was not used"},
        {"a\t1\t2\nb\t0\t3.5\n", "2|3: a=1,2 b=0,3.5"},
        {"a y:2 x:1\nb y:3 y:0.5\n", usual},
    });
    check_features({{"0 1 0\n1 0 1\n", "2|3: 0=1,0 1=0,1"},
                    {",0,1\n1,0,1\n0,1,0\n", "0|1: 0=1,0 1=0,1"},
                    {",id,x\n0,1,5\n1,0,6\n", "x: 0=6 1=5", "row index"}},
                   "0 1\n");
}

TEST_CASE("features: what is amiss is named") {
    check_features({
        {"node,x,y\na,1,7\nb,2,7\n", "x|y: a=1,7 b=2,7", "the column 'y' is constant"},
        {"node,x\na,1\nb,\nz,2\nc,NA\n", "x: a=1 b=nan c=nan z=2", "'x' has missing values"},
        {"node,x\na,1\nc,2\n", "x: a=1 b=? c=2", "1 of the graph's nodes has no row"},
    });
    for (const refusal& row : std::initializer_list<refusal>{
             {"node,x\na,1\nb,tall\n", "f:3: the value 'tall' in the column 'x' is not a number"},
             {"node,x\na,1\nb,inf\n", "f:3: the value in the column 'x' is infinite"},
             {"node,x\na,1\na,2\n", "f:3: node 'a' has a row already"},
             {"node,x\na,1\nb,1\nc,2,3\n", "f:4: the row has 3 fields"},
             {"node,x\ny,1\nz,2\n", "no node of this file is in the graph"},
             {"node,x\na,red\nb,blue\n", "no column holds numbers"},
             {"", "no rows"}}) {
        std::vector<std::string> notes;
        check_mentions(error_of([&] { features_in(row.text, notes); }), row.cause, row.text);
    }
}

} // namespace kith::test
