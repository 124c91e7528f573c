#include "io/reading.hpp"

#include <kith/io/named_communities.hpp>
#include <kith/io/read_communities.hpp>

namespace kith::test {

TEST_CASE("communities are matched to a graph on the nodes in common") {
    const named_communities named = read_communities(input::from_text(
        "node,community,strength,core_tags\nz,gone,1,\nc,red,3,jazz\nc,blue,1,go\na,blue,1,go\n"));
    const matched_communities found = match(named, {"a", "b", "c"});
    CHECK((found.common == std::vector<node_id>{0, 2} && found.unknown == 1));
    CHECK((found.cover == cover(3, {{0, 0, 1}, {2, 0, 0.25}, {2, 1, 0.75}})));
    CHECK((found.labels == std::vector<std::string>{"blue", "red"}));
    CHECK((found.core_tags == std::vector<std::string>{"go", "jazz"}));
    check_mentions(error_of([&] { match(named, {"x"}); }),
                   "no node in common: the graph has names like 'x', and the communities like 'z'");
}

TEST_CASE("a node attribute gives communities") {
    const network net = read_text("graph [ node [ id 1 team \"a b\" ] node [ id 2 ] node [ id 3 "
                                  "team \"a b\" ] node [ id 4 ] ]");
    CHECK((attribute_partition(net, "team") == partition(std::vector{0, 1, 0, 2})));
    check_mentions(error_of([&] { attribute_communities(net, "club"); }),
                   "no attribute 'club'; they have 'id', 'team'");
}

} // namespace kith::test
