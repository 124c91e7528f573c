#include "support/catch.hpp"
#include "support/methods.hpp"

#include <kith/metrics/ami.hpp>

namespace kith::test {

namespace {

/// Synthetic: node v is in group v % 4. The last twenty have no links.
struct described_network {
    static constexpr node_id groups = 4;
    static constexpr node_id linked = 400;
    static constexpr node_id nodes = 420;

    described_network(double mixing, std::uint64_t seed) : random(seed) {
        graph_builder edges(nodes);
        for (node_id e = 0; e < 5 * linked; ++e) {
            const node_id v = e % linked;
            const node_id u = random.below(linked);
            edges.add_edge(v, random.unit() < mixing ? u : (u / groups * groups) + (v % groups));
        }
        graph = edges.build();
        std::vector<node_id> labels(nodes);
        for (node_id v = 0; v < nodes; ++v) {
            labels[v] = v % groups;
            for (int draw = 0; draw < 12 && v >= 8; ++draw) { // the first eight have no tags
                words[v].push_back(draw % 2 == 0
                                       ? detail::message('g', v % groups, random.below(8U))
                                       : detail::message(random.below(60U)));
            }
        }
        truth = partition(labels);
    }

    /// Two columns mark the groups, in units far apart. One is noise, and one constant.
    feature_table features(double unit) {
        feature_table table(4);
        for (node_id v = 0; v < nodes; ++v) {
            const double x = v % 50 == 9 ? std::nan("") : 1e6 + (v % 2) + (random.unit() / 2);
            table.push_back(std::array{x, unit * ((v & 2U) + random.unit()), random.unit(), 7.0});
        }
        return table;
    }

    detail::random_source random;
    csr_graph graph;
    partition truth;
    std::vector<std::vector<std::string>> words{nodes};
};

} // namespace

#ifdef __OPTIMIZE__ // it takes a hundred shuffles to be sure of these tags
TEST_CASE("auto: tags find groups that the links only hint at, and name them") {
    const described_network net(0.7, 1);
    const tag_sets tags(net.words);
    CHECK(ami(find_communities(net.graph).partition, net.truth) < 0.2);
    const auto found = find_communities(net.graph, {.threads = 1, .tags = &tags});
    CHECK((found.tags_used && found.tags_decisive));
    CHECK(ami(found.partition, net.truth) > 0.84);
    CHECK(fingerprint(found.partition) == 0x37fa1c69);
    CHECK(found.partition == found.scales[found.chosen].partition);
    CHECK(std::abs(found.description_length -
                   description_length(net.graph, found.partition).length) < 1e-6);
    REQUIRE(found.core_tags.size() == 4);
    int well_placed = 0;
    for (node_id v = net.linked; v < net.nodes; ++v) {
        const community_id c = found.partition[v];
        REQUIRE(found.core_tags[c].size() == 3);
        well_placed +=
            tags.names()[found.core_tags[c][0]].starts_with(detail::message('g', v % 4)) ? 1 : 0;
        CHECK(found.core_tag_holders[c][0] > 40);
    }
    CHECK(well_placed >= 18);
    CHECK(find_communities(lists_of(net.graph), {.threads = 3, .tags = &tags}).partition ==
          found.partition);
}
#endif

TEST_CASE("auto: features count alike in any unit") {
    const auto find = [](double unit) {
        described_network net(0.75, 2);
        const feature_table features = net.features(unit);
        const auto found = find_communities(net.graph, {.features = &features, .k = 4});
        CHECK(found.core_tags.empty());
        CHECK(ami(found.partition, net.truth) > 0.85);
        return found.partition;
    };
    CHECK(find(1e-200) == find(1e200));
}

TEST_CASE("auto: shuffled tags change nothing") {
    for (std::uint64_t seed = 0; seed < (full_size ? 3 : 1); ++seed) {
        described_network net(0.2, seed);
        net.random.shuffle(net.words);
        const tag_sets tags(net.words);
        const auto found = find_communities(net.graph, {.seed = seed, .tags = &tags});
        const auto plain = find_communities(net.graph, {.seed = seed});
        CHECK(!found.tags_used);
        CHECK((found.partition == plain.partition && found.confidence == plain.confidence));
        CHECK(std::ranges::all_of(found.core_tags, &std::vector<tag_id>::empty));
    }
}

TEST_CASE("auto: tags that say little only place the nodes without links") {
    described_network net(0.2, 4);
    for (node_id v = 0; v < net.nodes; ++v) {
        net.words[v] = {v % 2 == 0 ? "even" : "odd"};
    }
    const tag_sets tags(net.words);
    const auto found = find_communities(net.graph, {.tags = &tags});
    const partition plain = find_communities(net.graph).partition;
    CHECK((found.tags_used && !found.tags_decisive && found.placed == 20));
    for (node_id v = 0; v < net.nodes; ++v) {
        CHECK((v < net.linked ? found.partition[v] == plain[v]
                              : found.partition[v] % 2 == v % 2 && found.confidence[v] < 0.5));
    }
}

TEST_CASE("auto: gives k communities, with tags and without") {
    const described_network net(0.2, 5);
    const tag_sets tags(net.words);
    for (const community_id k : {1U, 2U, 4U, 40U, net.nodes}) {
        if (!full_size && k != 4) {
            continue;
        }
        for (const tag_sets* given : {&tags, static_cast<const tag_sets*>(nullptr)}) {
            const auto found = find_communities(net.graph, {.tags = given, .k = k});
            CHECK(found.partition.community_count() == k);
            CHECK(found.stopped == stop_reason::converged);
            CHECK((k != 4 || ami(found.partition, net.truth) > (given != nullptr ? 0.97 : 0.8)));
        }
    }
}

TEST_CASE("auto: tags and features must fit the graph") {
    const tag_sets tags{{"a"}, {"b"}};
    feature_table features(2);
    CHECK_THROWS_WITH(find_communities(path(3), {.tags = &tags}), mentions("tags are of 2 nodes"));
    CHECK_THROWS_WITH(find_communities(path(3), {.features = &features}), mentions("of 0 nodes"));
    CHECK_THROWS_WITH(features.push_back(std::array{1.0}), mentions("1 values for 2 columns"));
    CHECK_THROWS_WITH(features.push_back(std::array{1.0, HUGE_VAL}), mentions("infinite"));
    CHECK(find_communities(make_graph(2, {{0, 1}}), {.tags = &tags}).partition == partition{0, 0});
}

TEST_CASE("auto: with tags, it can be cancelled at any stage") {
    const described_network net(0.5, 6);
    const tag_sets tags(net.words);
    for (int reports = 0; reports < (full_size ? 12 : 4); reports += 3) {
        kith::stop_source stop;
        int left = reports;
        const auto count_down = [&](const progress_report&) {
            return left-- <= 0 && stop.request_stop();
        };
        count_down({});
        const auto found = find_communities(
            net.graph, {.stop = stop.get_token(), .progress = count_down, .tags = &tags});
        CHECK(found.partition.node_count() == net.nodes);
        CHECK(found.stopped == stop_reason::cancelled);
    }
}

} // namespace kith::test
