#include "io/reading.hpp"

#include <kith/io/limits.hpp>

namespace kith::test {

TEST_CASE("a header that claims billions of nodes is refused") {
    for (const char* count : {"2000000000", "11000000", "18446744073709551615"}) {
        const std::string cause = message("the header declares ", count, " nodes, but the limit");
        check_refusal(message("*Vertices ", count, "\n*Edges\n"), cause);
        check_refusal(message(count, " 0\n"), cause, {}, "f.metis");
        check_refusal(
            message("%%MatrixMarket matrix coordinate real general\n", count, ' ', count, " 0\n"),
            cause);
    }
    check_refusal("*Vertices 2000000000\n*Edges\n%" + std::string(3U << 20U, 'x'),
                  "f:1: the header declares");
}

TEST_CASE("a short file may declare millions of isolated nodes") {
    CHECK(read_text("*Vertices 3000000\n*Edges\n1 2\n").names.size() == 3'000'000);
    check_refusal("*Vertices 10000100\n*Edges\n", "the limit is 10000026 for a file of this size");
}

TEST_CASE("a name may be as long as the limit, and no longer") {
    for (const auto& [before, after] : {std::pair("a,", "\n"),
                                        {"graph [ node [ id 1 label \"", "\" ] ]"},
                                        {"*Vertices 1\n1 ", "\n*Edges\n"},
                                        {"<graphml><graph><node id='", "'/></graph></graphml>"}}) {
        const std::string name(limits::name_bytes, 'x');
        CHECK(read_text(message(before, name, after)).names.find(name).has_value());
        check_refusal(message(before, name, 'x', after), "longer than the limit of 65535 bytes");
    }
}

TEST_CASE("nesting and attributes are limited") {
    const auto gml = [](std::size_t depth) {
        return "graph [" + repeated(" a [", depth - 1) + repeated(" ]", depth);
    };
    const auto graphml = [](std::size_t depth) {
        return "<graphml><graph>" + repeated("<data><graph>", depth - 1) +
               repeated("</graph></data>", depth - 1) + "</graph></graphml>";
    };
    for (const auto nested : {+gml, +graphml}) {
        check_same(described(read_text(nested(limits::nesting))), ":");
        check_refusal(nested(limits::nesting + 1), "nested deeper than the limit of 100");
    }
    std::string nodes;
    std::string keys;
    for (std::size_t i = 0; i <= limits::attributes; ++i) {
        nodes += message("node [ id ", i, " a", i, " 1 ] ");
        keys += message("<key id='k", i, "'/>");
    }
    check_refusal("graph [ " + nodes + "]", "limit of 1000 node attributes");
    check_refusal("graph [ node [" + repeated(" a 1", 2000) + " ] ]", "limit of 1000 attributes");
    check_refusal("<graphml>" + keys + "</graphml>", "limit of 1000 keys");
}

} // namespace kith::test
