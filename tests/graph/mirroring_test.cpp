// An undirected graph whose ends do not list their edges alike.
#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/analysis/path_length.hpp>
#include <kith/detect/leiden.hpp>
#include <kith/detect/multiplex.hpp>
#include <kith/graph/convert.hpp>
#include <kith/graph/views.hpp>
#include <kith/io/write_graph.hpp>
#include <kith/metrics/overlapping_modularity.hpp>

#include <array>
#include <sstream>

namespace kith::test {

namespace {

template <class G>
bool needs_mirroring(const G& g) {
    detail::thread_team alone;
    return detail::checked_graph(detail::source_of(g), alone).is_mirrored();
}

} // namespace

TEST_CASE("the checksum tells every small graph that is not symmetric") {
    constexpr unsigned n = 4;
    unsigned wrong = 0;
    for (unsigned arcs = 0; arcs < 1U << (n * n);
         arcs += 2) { // without a loop at 0, so never square
        std::vector<std::vector<unsigned>> lists(n);
        bool symmetric = true;
        for (unsigned bit = 0; bit < n * n; ++bit) {
            if (((arcs >> bit) & 1U) != 0) {
                lists[bit / n].push_back(bit % n);
                symmetric = symmetric && ((arcs >> ((bit % n * n) + (bit / n))) & 1U) != 0;
            }
        }
        const auto seen = detail::check_rows<decltype(lists)>(&lists, 0, n, false);
        wrong += static_cast<unsigned>(symmetric != (seen.checksum == 0));
    }
    CHECK(wrong == 0);
}

TEST_CASE("one arc that is missing or heavier is mirrored, and the order of a row is nothing") {
    const csr_graph g = random_graph(4, {.weighted = true, .loops = true});
    weighted_lists whole = lists_of(g);
    for (auto& row : whole) {
        detail::random_source(row.size()).shuffle(row);
    }
    CHECK(!needs_mirroring(whole));
    for (std::size_t v = 0; v < whole.size(); ++v) {
        if (!whole[v].empty() && std::cmp_not_equal(whole[v][0].first, v)) {
            for (const double factor : {0.0, 0.999}) {
                weighted_lists changed = whole;
                changed[v][0].second *= factor;
                CHECK((needs_mirroring(changed) && to_csr(changed) == g));
            }
        }
    }
    CHECK(!needs_mirroring(weighted_lists{{{1, 0.5}}, {{0, 0.5 - 1e-16}}}));
    CHECK(needs_mirroring(weighted_lists{{{1, 2.0}}, {{0, 4.0}}}));
}

TEST_CASE("a triangle of a matrix is the whole graph to measures, layers and writers") {
    const known_network& karate = bundled("karate");
    const csr_graph& g = karate.graph;
    std::vector<int> offsets{0};
    std::vector<node_id> targets;
    for (node_id v = 0; v < g.node_count(); ++v) {
        std::ranges::copy_if(g.neighbours(v), std::back_inserter(targets),
                             [&](node_id u) { return u < v; });
        offsets.push_back(static_cast<int>(targets.size()));
    }
    const csr_view lower(offsets, targets);
    const leiden_result found = leiden(lower);
    CHECK((found.mirrored && !leiden(g).mirrored && !leiden(directed_view(lower)).mirrored));
    CHECK(found.modularity == leiden(g).modularity);
    CHECK(modularity(lower, karate.truth) == modularity(g, karate.truth));
    CHECK(overlapping_modularity(lower, karate.truth) == overlapping_modularity(g, karate.truth));
    CHECK(average_path_length(lower).average == average_path_length(g).average);
    CHECK(components(lower).community_count() == 1);
    CHECK(multiplex(std::vector{lower, lower}).mirrored);

    const auto written = [&](const auto& form) {
        std::ostringstream out;
        write_edge_list(out, form, karate.names);
        write_gml(out, form, karate.names);
        return out.str();
    };
    CHECK(written(lower) == written(g));
}

TEST_CASE("rows that are edges, or those of a matrix, are refused with advice") {
    using pairs = std::vector<std::array<int, 2>>;
    CHECK_THROWS_WITH(leiden(pairs{{0, 1}, {1, 2}, {2, 0}, {2, 3}}), mentions("make_graph"));
    CHECK_THROWS_WITH(components(pairs{{0, 1}, {1, 2}, {2, 0}, {2, 3}}), mentions("make_graph"));
    CHECK_THROWS_WITH(leiden(pairs{{0, 1}, {1, 2}}), mentions("make_graph"));
    CHECK_THROWS_WITH(leiden(std::vector<std::vector<int>>{{0, 1}, {1, 2}}),
                      mentions("make_graph"));
    CHECK_THROWS_WITH(
        leiden(std::vector<std::array<int, 3>>{{0, 1, 1}, {1, 2, 1}, {2, 0, 1}, {2, 3, 1}}),
        mentions("make_graph"));
    CHECK_THROWS_WITH(leiden(std::vector<std::vector<int>>{{0, 1, 1}, {1, 0, 0}, {1, 0, 0}}),
                      mentions("adjacency matrix"));
    const pairs ring{{1, 3}, {0, 2}, {1, 3}, {2, 0}};
    CHECK(to_csr(ring).edge_count() == 4);
    const pairs next_two{{1, 2}, {2, 3}, {3, 4}, {4, 0}, {0, 1}};
    CHECK(to_csr(directed_view(next_two)).edge_count() == 10);
}

} // namespace kith::test
