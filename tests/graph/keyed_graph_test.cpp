// A graph under the caller's keys is the graph that make_graph gives under their ranks.
#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/detect/leiden.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/keyed_graph.hpp>

#include <forward_list>
#include <limits>
#include <map>
#include <set>
#include <sstream>
#include <unordered_map>

namespace {

struct transfer {
    std::string from;
    std::string to;
    long cents;
};

struct badge { // can be hashed, and not ordered
    int number;
    bool operator==(const badge&) const = default;
};

} // namespace

template <>
struct std::hash<badge> {
    std::size_t operator()(badge b) const { return static_cast<std::size_t>(b.number % 2); }
};

namespace kith::test {

namespace {

csr_graph rows_of(const csr_graph& g) {
    return g;
}

template <class Key>
std::vector<Key> keys_of(const keyed_graph<Key>& g) {
    return {g.keys().begin(), g.keys().end()};
}

/// Against a std::map of the keys, on more edges than one block holds.
template <class MakeKey>
void check_keys_against_map(const MakeKey& make_key) {
    using key = decltype(make_key(0U));
    detail::random_source random(3);
    std::vector<std::tuple<key, key, double>> edges;
    std::map<key, node_id> ranks;
    for (int i = 0; i < 20'000; ++i) {
        const key from = make_key(random.below(3000U));
        const key to = make_key(random.below(3000U));
        edges.emplace_back(from, to, random.below(4U));
        ranks[from] = ranks[to] = 0;
    }
    node_id next = 0;
    for (auto& entry : ranks) {
        entry.second = next++;
    }
    graph_builder builder(ranks.size());
    for (const auto& [from, to, weight] : edges) {
        builder.add_edge(ranks[from], ranks[to], weight);
    }
    const keyed_graph g(edges, direction::undirected, 3);
    CHECK(rows_of(g) == builder.build());
    CHECK(std::ranges::all_of(ranks, [&](const auto& entry) {
        return g.id(entry.first) == entry.second && g.key(entry.second) == entry.first;
    }));
    random.shuffle(edges);
    CHECK(keyed_graph(edges, direction::undirected, 1) == g);
}

} // namespace

TEST_CASE("keyed_graph numbers keys in their order, whatever that of the edges") {
    check_keys_against_map([](unsigned i) { return detail::scramble(i); });
    check_keys_against_map([](unsigned i) { return static_cast<int>(i) - 1500; });
    check_keys_against_map([](unsigned i) { return std::pair(i % 50, i / 50); });
    check_keys_against_map([](unsigned i) { return i == 0 ? "" : "\xc3\xa9" + std::to_string(i); });
    check_keys_against_map([](unsigned i) {
        return "account " + std::to_string(i % 3) + " of the branch " + std::to_string(i);
    });
}

TEST_CASE("keyed_graph takes structs, and answers under their keys") {
    const std::vector<transfer> transfers{{"cy", "al", 5}, {"al", "bo", 5}, {"bo", "cy", 5},
                                          {"cy", "di", 1}, {"di", "ed", 5}, {"ed", "di", 4},
                                          {"fay", "al", 0}};
    const keyed_graph g(transfers, &transfer::from, &transfer::to, &transfer::cents);
    CHECK(rows_of(g) == make_graph(6, std::vector<std::tuple<int, int, int>>{
                                          {0, 1, 5}, {0, 2, 5}, {1, 2, 5}, {2, 3, 1}, {3, 4, 9}}));
    using lists = std::vector<std::vector<std::string>>;
    CHECK(g.communities(leiden(g).partition) == lists{{"al", "bo", "cy"}, {"di", "ed"}, {"fay"}});
    CHECK(g.communities(cover::from_members(6, {{0, 2}, {2, 3}})) ==
          lists{{"al", "cy"}, {"cy", "di"}});
    CHECK((g.find("di") == 3U && !g.find("Di")));
    CHECK_THROWS_WITH(g.id("zed"), mentions("'zed' is not in the graph"));
    CHECK_THROWS_WITH(g.key(6), mentions("node 6 is not in a graph of 6 nodes"));
    CHECK_THROWS_AS(g.communities(partition{0, 1}), argument_error);

    const keyed_graph arcs(
        transfers, [](const transfer& t) { return t.from + "!"; }, &transfer::to,
        direction::directed);
    CHECK((arcs.is_directed() && !arcs.is_weighted() && arcs.edge_count() == 7));
    CHECK(arcs.neighbours(arcs.id("fay!"))[0] == arcs.id("al"));
}

TEST_CASE("keyed_graph takes a map of neighbours, in which an edge counts once") {
    const std::unordered_map<std::string, std::set<std::string>> friends{
        {"a", {"b", "c"}}, {"b", {"a"}}, {"z", {}}};
    CHECK(rows_of(keyed_graph(friends)) == make_graph(4, {{0, 1}, {0, 2}}));
    CHECK(rows_of(keyed_graph(friends, direction::directed)) ==
          make_graph(4, {{0, 1}, {0, 2}, {1, 0}}, direction::directed));

    const std::map<long, std::map<long, float>> roads{{7, {{9, 2.F}, {8, 3.F}}}, {9, {{7, 2.F}}}};
    CHECK(rows_of(keyed_graph(roads)) ==
          make_graph(3, std::vector<std::tuple<int, int, int>>{{0, 1, 3}, {0, 2, 2}}));

    using cell = std::pair<int, int>;
    const std::map<cell, std::vector<cell>> maze{{{0, 0}, {{0, 1}, {1, 0}}}};
    CHECK(rows_of(keyed_graph(maze)) == make_graph(3, {{0, 1}, {0, 2}}));
}

TEST_CASE("keyed_graph takes a string for a key, and keeps its own copy") {
    const std::map<std::string, std::string> boss_of{{"al", "cy"}, {"bo", "cy"}};
    CHECK(keys_of(keyed_graph(boss_of)) == std::vector<std::string>{"al", "bo", "cy"});

    std::string text = "b a";
    const std::string_view view = text;
    const keyed_graph g(std::forward_list{std::array{view.substr(0, 1), view.substr(2)}});
    text = "x y";
    CHECK(g == keyed_graph(std::vector{std::pair("a", "b")}));
}

TEST_CASE("keyed_graph numbers keys without an order as they appear") {
    const std::vector<std::pair<badge, badge>> met{{{5}, {3}}, {{3}, {1}}};
    CHECK(keys_of(keyed_graph(met)) == std::vector<badge>{{5}, {3}, {1}});
    const std::array<int, 2> objects{};
    CHECK(keyed_graph(std::vector{std::pair(&objects[1], objects.data())}).key(0) == &objects[1]);
}

TEST_CASE("keyed_graph reads a range that can be read only once") {
    std::istringstream text("12 23 31");
    const keyed_graph g(
        std::views::istream<int>(text), [](int x) { return x / 10; }, [](int x) { return x % 10; });
    CHECK(rows_of(g) == make_graph(3, {{0, 1}, {1, 2}, {2, 0}}));
}

TEST_CASE("keyed_graph names a bad weight by its keys") {
    const double nan = std::numeric_limits<double>::quiet_NaN();
    CHECK_THROWS_WITH(keyed_graph(std::vector{std::tuple("a", "b", nan)}),
                      mentions("edge 'a' - 'b'"));
    CHECK_THROWS_WITH(keyed_graph(std::vector{std::pair(1.0, nan)}), mentions("a key is NaN"));
    CHECK(keyed_graph(std::vector{std::tuple(4, 9, -1)}).is_signed());
    const keyed_graph empty(std::vector<std::pair<int, int>>{});
    CHECK((leiden(empty).partition.node_count() == 0 && !empty.find(0)));
}

} // namespace kith::test
