#include "support/catch.hpp"

#include <kith/detail/random.hpp>
#include <kith/detect/around.hpp>
#include <kith/detect/find_communities.hpp>
#include <kith/graph/builder.hpp>
#include <kith/io/points.hpp>
#include <kith/metrics/description_length.hpp>

#include <cmath>

namespace kith::test {

namespace {

using points = std::vector<std::vector<double>>;

/// Adds a bell-shaped cloud of deviation 1 around (x, 0, ...).
void add_cloud(points& all, std::size_t count, std::size_t dimensions, double x) {
    detail::random_source random(all.size() + dimensions);
    for (std::size_t i = 0; i < count; ++i) {
        for (double& value : all.emplace_back(dimensions)) {
            value = 2 * (random.unit() + random.unit() + random.unit() - 1.5);
        }
        all.back()[0] += x;
    }
}

points cloud(std::size_t count, std::size_t dimensions) {
    points all;
    add_cloud(all, count, dimensions, 0);
    return all;
}

double distance(const std::vector<double>& a, const std::vector<double>& b, point_metric metric) {
    double gaps = 0;
    double product = 0;
    double length = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        gaps += (a[i] - b[i]) * (a[i] - b[i]);
        product += a[i] * b[i];
        length += b[i] * b[i];
    }
    return metric == point_metric::cosine ? -product / std::sqrt(length) : gaps;
}

/// The share of the true nearest that the first points' arcs reach.
double recall(const points& all, const knn_options& options) {
    const csr_graph g = knn_graph(all, options);
    double found = 0;
    for (node_id v = 0; v < 100; ++v) {
        std::vector<std::pair<double, node_id>> others;
        others.reserve(all.size());
        for (node_id u = 0; u < all.size(); ++u) {
            others.emplace_back(u == v ? HUGE_VAL : distance(all[v], all[u], options.metric), u);
        }
        std::ranges::sort(others);
        for (const auto& other : std::span(others).first(options.neighbours)) {
            found += static_cast<double>(std::ranges::count(g.neighbours(v), other.second));
        }
    }
    return found / 100 / options.neighbours;
}

} // namespace

TEST_CASE("knn_graph is exact on few points, and nearly so on many") {
    for (const point_metric metric : {point_metric::euclidean, point_metric::cosine}) {
        CHECK(recall(cloud(300, 21), {.neighbours = 70, .metric = metric, .directed = true}) == 1);
        CHECK(recall(cloud(4000, 9), {.neighbours = 5, .metric = metric, .directed = true}) > 0.97);
    }
    points far = cloud(300, 3);
    std::ranges::for_each(far, [](auto& point) { point[1] += 1e12; });
    far.push_back({1e15, 0, 0});
    CHECK(recall(far, {.directed = true}) > 0.99);
    const points many = cloud(3000, 12);
    CHECK(knn_graph(many, {.threads = 1}) == knn_graph(many, {.threads = 3}));
}

TEST_CASE("knn_graph takes repeated and few points, and names a bad one") {
    const csr_graph same = knn_graph(points(2500, {1, 2}), {.neighbours = 3, .directed = true});
    CHECK((same.edge_count() == 7500 && same.self_loop_count() == 0));
    CHECK(knn_graph(cloud(4, 2)).edge_count() == 6);
    CHECK(knn_graph(cloud(1, 2)).node_count() + knn_graph(points()).node_count() == 1);
    CHECK_THROWS_WITH(knn_graph(points{{1, 2}, {3, NAN}}),
                      mentions("point 1 has a missing value in its coordinate 2"));
    CHECK_THROWS_WITH(knn_graph(points{{1, 2}, {3}}), mentions("point 1 has 1 coordinates"));
    CHECK_THROWS_WITH(knn_graph(points{{1, 2}, {0, 0}}, {.metric = point_metric::cosine}),
                      mentions("point 1 is all zeros"));
    CHECK_THROWS_WITH(knn_graph(cloud(4, 2), {.neighbours = 0}), mentions("neighbours"));
}

TEST_CASE("a table of points may have names, an index and labels") {
    for (const auto& [text, first] : std::initializer_list<std::pair<const char*, const char*>>{
             {"0.5 0\n1 0\n9 1\n8 1\n", "0"},
             {"x,y\n0.5,0\n1,0\n9,1\n8,1\n", "0"},
             {"a,0.5,0\nb,1,0\nc,9,1\nd,8,1\n", "a"},
             {",x,y\n700,0.5,0\n9,1,0\n701,9,1\n8,8,1\n", "700"},
             {",kind,cell,x,label\n0,T,a,0.5,90\n1,T,b,1,0\n2,B,c,9,90\n3,B,d,8,0\n", "a"}}) {
        const network net = read_points(input::from_text(text), {.neighbours = 1});
        INFO(text);
        CHECK((net.names[0] == first && net.graph.edge_count() == 2 &&
               net.graph.neighbours(0)[0] == 1));
    }
    CHECK_THROWS_WITH(read_points(input::from_text("x,y\n1,2\n3,\n")),
                      mentions(":3: column 2, 'y', has a missing value"));
}

TEST_CASE("auto tells a continuum from clear clusters") {
    for (const std::size_t dimensions : {2U, 10U}) {
        points all = cloud(1500, dimensions);
        const auto one = find_communities(knn_graph(all));
        CHECK((one.significant && !one.distinct));
        CHECK(std::ranges::min(one.community_stability) < 0.9);

        add_cloud(all, 300, dimensions, 20);
        const auto beside = find_communities(knn_graph(all));
        CHECK(beside.partition.sizes()[beside.partition[1500]] == 300);
        CHECK(beside.community_stability[beside.partition[1500]] ==
              std::ranges::max(beside.community_stability));

        add_cloud(all, 1000, dimensions, 40);
        const auto three = find_communities(knn_graph(all));
        CHECK((three.distinct && three.partition.community_count() == 3));
    }
}

TEST_CASE("the weights of a full matrix are evidence, unless they are random") {
    for (const double lift : {0.0, 0.3}) {
        detail::random_source random(1);
        graph_builder builder(40);
        for (node_id v = 0; v < 40; ++v) {
            for (node_id u = 0; u < v; ++u) {
                builder.add_edge(v, u, 0.4 + (0.2 * random.unit()) + (v % 4 == u % 4 ? lift : 0));
            }
        }
        const csr_graph g = std::move(builder).build();
        const auto found = find_communities(g);
        CHECK(found.significant == (lift != 0));
        CHECK(found.evidence ==
              Approx(description_length(g, found.partition).evidence).margin(1e-9));
        const around_result near = community_around(g, 0);
        CHECK((near.members.size() == 40) == !near.notes.empty());
    }
}

} // namespace kith::test
