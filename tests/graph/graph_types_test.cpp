// One graph in many types gives one answer.
#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/detect/leiden.hpp>
#include <kith/detect/lpa.hpp>
#include <kith/graph/boost.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/eigen.hpp>
#include <kith/graph/validate.hpp>
#include <kith/graph/views.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <deque>
#include <list>
#include <map>
#include <set>

namespace {

struct town_map {
    struct town {
        std::vector<std::int64_t> roads;
    };
    std::vector<town> towns;
};

/// Hands out every row in one array, which the next call overwrites.
struct rows_on_demand {
    const kith::csr_graph* graph;
};

} // namespace

template <>
struct kith::graph_traits<rows_on_demand> {
    static std::size_t node_count(const rows_on_demand& g) { return g.graph->node_count(); }
    static std::span<const std::pair<std::int64_t, float>> neighbours(const rows_on_demand& g,
                                                                      node_id v) {
        thread_local std::vector<std::pair<std::int64_t, float>> row;
        row.clear();
        for_each_arc(*g.graph, v,
                     [&](node_id u, double w) { row.emplace_back(u, static_cast<float>(w)); });
        return row;
    }
};

template <>
struct kith::graph_traits<town_map> {
    static std::size_t node_count(const town_map& g) { return g.towns.size(); }
    static const auto& neighbours(const town_map& g, node_id v) { return g.towns[v].roads; }
};

namespace kith::test {

static_assert(graph<std::vector<std::vector<int>>> && graph<town_map>);
static_assert(!graph<int> && !graph<std::vector<int>> && !graph<std::vector<std::vector<double>>>);

namespace {

/// Edges 0-0 and 0-1, as singletons, have modularity -0.125; and a larger graph with loops.
std::vector<csr_graph> looped_graphs(bool weighted) {
    return {to_csr(std::vector<std::vector<int>>{{0, 1}, {0}}),
            random_graph(1, {.weighted = weighted, .loops = true})};
}

template <class G>
void check_same_as(const G& g, const csr_graph& expected) {
    validate(g);
    CHECK(lists_of(to_csr(g)) == lists_of(expected));
    const partition p = expected.node_count() == 2 ? partition{0, 1} : random_partition(1, 60, 4);
    CHECK(modularity(g, p) == close_to(p.node_count() == 2 ? -0.125 : modularity(expected, p)));
}

template <class G>
void check_same_communities(const G& g, const csr_graph& expected) {
    check_same_as(g, expected);
    CHECK(lpa(g, {.seed = 7}).partition == lpa(expected, {.seed = 7}).partition);
}

} // namespace

TEST_CASE("standard containers and a type with its own traits work as they are") {
    for (const csr_graph& g : looped_graphs(false)) {
        std::vector<std::vector<int>> lists(g.node_count());
        std::deque<std::set<std::uint16_t>> sets(g.node_count());
        town_map map{{g.node_count(), town_map::town{}}};
        for (node_id v = 0; v < g.node_count(); ++v) {
            for (const node_id u : g.neighbours(v)) {
                lists[v].push_back(static_cast<int>(u));
                sets[v].insert(static_cast<std::uint16_t>(u));
                map.towns[v].roads.push_back(u);
            }
        }
        check_same_communities(lists, g);
        check_same_as(sets, g);
        check_same_communities(map, g);
    }
    for (const csr_graph& g : looped_graphs(true)) {
        std::vector<std::map<int, double>> maps;
        for (const auto& row : lists_of(g)) {
            maps.emplace_back(row.begin(), row.end());
        }
        check_same_as(maps, g);
    }
}

TEST_CASE("every layout of rows gives one answer, also where rows are long") {
    graph_builder builder;
    detail::for_each_edge(
        random_graph(2, {.nodes = 700, .edges = 2500, .groups = 20}),
        [&](node_id u, node_id v, double) { builder.add_edge(u, v, 1 + ((u + v) % 5)); });
    for (node_id v = 1; v < 700; ++v) {
        builder.add_edge(0, v, 1);
    }
    const csr_graph g = builder.build();
    const leiden_options options{.effort = effort::fast};
    const partition expected = leiden(g, options).partition;
    const auto check = [&]<class Row>(const Row& /*type*/, bool with_zeros = false) {
        std::vector<Row> rows(700);
        for (node_id v = 0; v < 700; ++v) {
            using id = std::tuple_element_t<0, typename Row::value_type>;
            using weight = std::tuple_element_t<1, typename Row::value_type>;
            for_each_arc(g, v, [&](node_id u, double w) {
                rows[v].emplace_back(static_cast<id>(u), static_cast<weight>(w));
            });
            rows[v].insert(rows[v].begin(), with_zeros ? 1 : 0,
                           {static_cast<id>(699 - v), weight{}});
        }
        CHECK(leiden(rows, options).partition == expected);
    };
    check(std::vector<std::pair<int, double>>());
    check(std::vector<std::pair<int, double>>(), true);
    check(std::vector<std::tuple<std::size_t, float>>());
    check(std::vector<std::pair<unsigned, float>>());
    check(std::vector<std::pair<short, int>>());
    check(std::list<std::pair<int, double>>());
    CHECK(leiden(rows_on_demand{&g}, options).partition == expected);
}

TEST_CASE("rows that are arrays are read where they lie") {
    detail::thread_team alone;
    const std::vector<std::vector<int>> lists{{1}, {0, 2}, {1}};
    const town_map map{{{{1}}, {{0}}}};
    const auto row_of = [&](const auto& g) {
        return (*detail::checked_graph(detail::source_of(g), alone)).row(1, nullptr).ids;
    };
    CHECK(row_of(lists) == lists[1].data());
    CHECK(row_of(directed_view(lists)) == lists[1].data());
    CHECK(row_of(map) == detail::low_half_of(map.towns[1].roads.data()));
}

TEST_CASE("a view of the caller's CSR arrays") {
    for (const csr_graph& g : looped_graphs(true)) {
        std::vector<int> offsets{0};
        std::vector<std::int64_t> targets(g.targets().begin(), g.targets().end());
        std::vector<double> weights;
        for (node_id v = 0; v < g.node_count(); ++v) {
            offsets.push_back(static_cast<int>(g.offsets()[v + 1]));
            weights.insert(weights.end(), g.weights(v).begin(), g.weights(v).end());
        }
        check_same_communities(csr_view(offsets, targets, weights), g);
    }
    const std::vector<int> falling{0, 2, 1};
    const std::vector<int> targets{1, 0};
    CHECK_THROWS_WITH(csr_view(falling, targets), mentions("offset 2 is 1"));
    CHECK_THROWS_WITH(csr_view(targets, targets, falling), mentions("3 weights for 2 targets"));
}

TEST_CASE("Boost graphs work as they are and a loop counts once") {
    using boost::vecS;
    struct road {
        double traffic;
    };
    for (const csr_graph& g : looped_graphs(true)) {
        const node_id n = g.node_count();
        boost::adjacency_list<vecS, vecS, boost::undirectedS, boost::no_property,
                              boost::property<boost::edge_weight_t, double>>
            weighted(n);
        boost::adjacency_list<boost::setS, vecS, boost::undirectedS, boost::no_property, road>
            roads(n);
        detail::for_each_edge(g, [&](node_id u, node_id v, double w) {
            add_edge(u, v, w, weighted);
            add_edge(u, v, road{w}, roads);
        });
        check_same_communities(weighted, g);
        check_same_as(boost_view(roads, get(&road::traffic, roads)), g);
    }
    const std::vector<std::pair<std::size_t, std::size_t>> arcs{{0, 1}, {1, 2}, {2, 2}};
    const csr_graph expected = to_csr(std::vector<std::vector<int>>{{1}, {0, 2}, {1, 2}});
    const boost::compressed_sparse_row_graph<> rows(boost::edges_are_sorted, arcs.begin(),
                                                    arcs.end(), 3);
    CHECK((is_directed(rows) && to_undirected(rows) == expected));
    const boost::adjacency_list<vecS, vecS, boost::undirectedS> plain(arcs.begin(), arcs.end(), 3);
    CHECK(to_csr(plain) == expected);
}

TEST_CASE("a Boost graph's bundled weight is used, and a vertex that it hides has no edges") {
    struct tie {
        float weight;
    };
    using network = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS,
                                          boost::no_property, tie>;
    struct all_but {
        std::size_t hidden = 0;
        bool operator()(std::size_t v) const { return v != hidden; }
    };
    network ties(4);
    add_edge(0, 1, tie{2}, ties);
    add_edge(1, 2, tie{3}, ties);
    add_edge(2, 3, tie{4}, ties);
    CHECK(to_csr(ties) == to_csr(lists_of(4, {{0, 1, 2}, {1, 2, 3}, {2, 3, 4}})));

    const boost::filtered_graph shown(ties, boost::keep_all(), all_but{0});
    CHECK(to_csr(shown) == to_csr(lists_of(4, {{1, 2, 3}, {2, 3, 4}})));
    CHECK(to_csr(boost_view(shown)) == make_graph(4, {{1, 2}, {2, 3}}));
    const boost::filtered_graph nested(shown, boost::keep_all(), all_but{3});
    CHECK(to_csr(boost_view(nested)) == make_graph(4, {{1, 2}}));
}

TEST_CASE("an Eigen sparse matrix is a graph, however it is stored") {
    const csr_graph g = random_graph(3, {.weighted = true, .loops = true});
    Eigen::SparseMatrix<double> upper(60, 60);
    detail::for_each_edge(g, [&](node_id u, node_id v, double w) { upper.insert(u, v) = w; });
    CHECK((!upper.isCompressed() && to_csr(upper) == g && lpa(upper).mirrored));

    const Eigen::SparseMatrix<double> whole = upper.selfadjointView<Eigen::Upper>();
    check_same_communities(whole, g);
    CHECK(!lpa(whole).mirrored);
    CHECK(to_csr(Eigen::Map<const Eigen::SparseMatrix<double>>(
              60, 60, whole.nonZeros(), whole.outerIndexPtr(), whole.innerIndexPtr(),
              whole.valuePtr())) == g);

    Eigen::SparseMatrix<int, Eigen::RowMajor> arcs(2, 2);
    arcs.insert(1, 0) = 3;
    CHECK(to_csr(directed_view(arcs)) ==
          make_graph(2, std::array{std::tuple(1, 0, 3)}, direction::directed));
    CHECK_THROWS_WITH(lpa(Eigen::SparseMatrix<float>(2, 3)), mentions("is 2 by 3"));
}

TEST_CASE("validate finds what is wrong with a caller's lists") {
    using lists = std::vector<std::vector<int>>;
    const lists one_way{{1}, {}};
    CHECK_THROWS_WITH(validate(one_way), mentions("node 0 lists 1"));
    CHECK_NOTHROW(validate(directed_view(one_way)));
    CHECK_THROWS_WITH(validate(lists{{1, 1}, {0}}), mentions("not symmetric"));
    CHECK_THROWS_WITH(validate(lists{{2}, {}}), mentions("node 0 lists neighbour 2"));
}

} // namespace kith::test
