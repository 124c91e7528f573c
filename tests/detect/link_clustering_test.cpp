#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/detect/link_clustering.hpp>
#include <kith/generate/tagged.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/convert.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace kith::test {

namespace {

/// Lists every pair of edges, and counts each cluster's nodes afresh at each similarity.
class plain_link_clusters {
public:
    double density = 0;
    double threshold = 1;
    std::vector<std::vector<node_id>> communities; // of two edges or more

    plain_link_clusters(const csr_graph& g, const tag_sets* tags) : graph_(&g), tags_(tags) {
        detail::for_each_edge(g, [&](node_id u, node_id v, double) {
            if (u != v) {
                labels_.push_back(edges_.size());
                edges_.push_back({u, v});
            }
        });
        std::map<double, std::vector<std::pair<std::size_t, std::size_t>>, std::greater<>> pairs;
        for (std::size_t a = 0; a < edges_.size(); ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                if (common(edges_[a], edges_[b]).size() == 1) {
                    pairs[detail::snapped(similarity(edges_[a], edges_[b]))].emplace_back(a, b);
                }
            }
        }
        for (const auto& [alike, joined] : pairs) {
            const std::vector<std::size_t> before = labels_;
            for (const auto& [a, b] : joined) {
                std::ranges::replace(labels_, std::size_t{labels_[a]}, std::size_t{labels_[b]});
            }
            if (labels_ != before) {
                consider(alike);
            }
        }
    }

private:
    using set = std::set<node_id>;

    static set common(const set& a, const set& b) {
        set both;
        std::ranges::set_intersection(a, b, std::inserter(both, both.end()));
        return both;
    }

    static double overlap(const set& a, const set& b) {
        const auto both = static_cast<double>(common(a, b).size());
        return both == 0 ? 0 : both / (static_cast<double>(a.size() + b.size()) - both);
    }

    [[nodiscard]] double similarity(const set& a, const set& b) const {
        const node_id shared = *common(a, b).begin();
        const auto other = [&](const set& e) { return *e.begin() + *e.rbegin() - shared; };
        const auto around = [&](node_id v) {
            set closed(graph_->neighbours(v).begin(), graph_->neighbours(v).end());
            closed.insert(v);
            return closed;
        };
        const auto held = [&](node_id v) { return set((*tags_)[v].begin(), (*tags_)[v].end()); };
        const double by_links = overlap(around(other(a)), around(other(b)));
        return tags_ == nullptr ? by_links
                                : (by_links + overlap(common(held(shared), held(other(a))),
                                                      common(held(shared), held(other(b))))) /
                                      2;
    }

    void consider(double alike) {
        std::map<std::size_t, set> nodes;
        for (std::size_t e = 0; e < edges_.size(); ++e) {
            nodes[labels_[e]].insert(edges_[e].begin(), edges_[e].end());
        }
        double sum = 0;
        std::vector<std::vector<node_id>> members;
        for (const auto& [label, ends] : nodes) {
            const auto m = static_cast<double>(std::ranges::count(labels_, label));
            if (const auto n = static_cast<double>(ends.size()); n > 2) {
                sum += m * (m - (n - 1)) / ((n - 2) * (n - 1));
                members.emplace_back(ends.begin(), ends.end());
            }
        }
        if (const double now = 2 * sum / static_cast<double>(edges_.size());
            now >= density - 1e-9) {
            density = now;
            threshold = alike;
            communities = members;
            std::ranges::sort(communities);
        }
    }

    const csr_graph* graph_;
    const tag_sets* tags_;
    std::vector<set> edges_;
    std::vector<std::size_t> labels_;
};

void check_link_clusters(const csr_graph& g, const tag_sets* tags = nullptr) {
    const plain_link_clusters plain(g, tags);
    const auto found = link_clustering(g, {.tags = tags});
    auto communities = found.cover.communities();
    std::erase_if(communities, [](const auto& members) { return members.size() <= 2; });
    CHECK(communities == plain.communities);
    CHECK(found.partition_density == close_to(plain.density));
    CHECK(found.threshold == close_to(plain.threshold));
    CHECK(found.cover.uncovered_count() == 0);
    CHECK(link_clustering(g, {found.threshold, tags}).cover == found.cover);
}

} // namespace

TEST_CASE("link clustering: two triangles share a node") {
    const auto found =
        link_clustering(make_graph(6, {{0, 1}, {0, 2}, {1, 2}, {2, 3}, {2, 4}, {3, 4}}));
    CHECK(found.cover == cover::from_members(6, {{0, 1, 2}, {2, 3, 4}, {5}}));
    CHECK((found.partition_density == close_to(1) && found.threshold == close_to(0.6)));
}

TEST_CASE("link clustering: a lone edge is a community only for an end that needs one") {
    CHECK(link_clustering(ring_of_cliques(2, 5)).cover.community_count() == 2);
    const csr_graph tailed =
        make_graph(5, {{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}, {3, 4}});
    CHECK(link_clustering(tailed).cover.communities() ==
          std::vector<std::vector<node_id>>{{0, 1, 2, 3}, {3, 4}});
    CHECK(link_clustering(tailed, {.threshold = 0}).cover.community_count() == 1);
}

TEST_CASE("link clustering equals a version that lists every pair of edges") {
    check_link_clusters(bundled("karate").graph);
    check_link_clusters(grid(4));
    for (std::uint64_t seed = 0; seed < (full_size ? 12 : 2); ++seed) {
        check_link_clusters(random_graph(seed, {.nodes = 30, .edges = 70, .loops = true}));
        const auto net = generate_tagged({.users = 24, .groups = 3, .follows = 3, .seed = seed});
        check_link_clusters(to_undirected(net.graph), &net.tags);
    }
}

TEST_CASE("link clustering counts hubs among the common neighbours") {
    // Two leaves of two hubs have those in common, of four nodes in all.
    const auto found = link_clustering(complete_bipartite(2, 1200), {.threshold = 0.5});
    CHECK(found.threshold == close_to(0.5));
    CHECK(link_clustering(complete_bipartite(2, 1200), {.threshold = 0.6}).threshold ==
          close_to(1200.0 / 1202));
}

TEST_CASE("link clustering refuses a bad threshold, and tags of other nodes") {
    const tag_sets tags{{"a"}};
    CHECK_THROWS_WITH(link_clustering(path(3), {.threshold = 2}), mentions("threshold is 2"));
    CHECK_THROWS_WITH(link_clustering(path(3), {.tags = &tags}), mentions("tags are of 1 nodes"));
}

} // namespace kith::test
