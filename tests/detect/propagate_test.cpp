#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/detect/propagate.hpp>
#include <kith/graph/builder.hpp>

#include <atomic>
#include <map>

namespace kith::test {

namespace {

node_id most_votes(const node_visit& visit) {
    return std::ranges::max(visit.votes, {}, &vote::weight).label;
}

} // namespace

TEST_CASE("propagate: the plain majority ends with no node outvoted") {
    for (const csr_graph& g : random_and_tied_graphs()) {
        for (const auto& view : both_ways(g)) {
            const auto found = propagate(view, most_votes, {.seed = 7});
            CHECK((found.converged() && all_connected(g, found.partition)));
            CHECK(outvoted_count(g, found.partition) == 0);
        }
    }
    CHECK(propagate(csr_graph(), most_votes).partition.node_count() == 0);
}

TEST_CASE("propagate: a visit has the votes of the labels that it can see") {
    for (const bool weighted : {false, true}) {
        const csr_graph g =
            random_graph(3, {.nodes = 2100, .edges = 4000, .weighted = weighted, .loops = true});
        std::atomic<int> wrong = 0;
        std::atomic<int> visits = 0;
        const auto rule = [&](const node_visit& visit) {
            std::map<node_id, double> expected;
            for_each_arc(g, visit.node, [&](node_id u, double weight) {
                if (u != visit.node) {
                    expected[visit.label_of(u)] += weight;
                }
            });
            wrong += static_cast<int>(expected.size() != visit.votes.size() ||
                                      visit.label_of(visit.node) != visit.label);
            for (const vote& v : visit.votes) {
                const bool ahead = v.weight > visit.votes[0].weight ||
                                   (v.weight == visit.votes[0].weight && v.label == visit.label &&
                                    v.label != visit.votes[0].label);
                wrong += static_cast<int>(ahead || expected[v.label] != v.weight);
            }
            ++visits;
            return visit.votes[visit.random % visit.votes.size()].label;
        };
        for (const auto& view : both_ways(g)) {
            propagate(view, rule, {.max_iterations = 3});
        }
        CHECK((wrong == 0 && visits > 8000));
    }
}

TEST_CASE("propagate: a rule that ignores the votes' weights is asked until it is content") {
    const auto smallest = [](const node_visit& visit) {
        return std::min(visit.label, std::ranges::min(visit.votes, {}, &vote::label).label);
    };
    const csr_graph g = ring_of_cliques(6, 5);
    for (const auto& view : both_ways(g)) {
        const auto found = propagate(view, smallest);
        CHECK((found.converged() && found.partition.community_count() == 1));
    }
}

TEST_CASE("propagate: one result at any thread count, and another from another seed") {
    const csr_graph g = random_graph(5, {.nodes = 6000, .edges = 24'000, .groups = 300});
    const auto on = [&](unsigned threads, std::uint64_t seed) {
        return propagate(as_if_large(g), most_votes, {.seed = seed, .threads = threads}).partition;
    };
    CHECK(on(1, 1) == on(3, 1));
    CHECK(on(1, 1) != on(1, 2));
    CHECK(propagate(lists_of(bundled("karate").graph), most_votes).partition ==
          propagate(bundled("karate").graph, most_votes).partition);
}

TEST_CASE("propagate: starting labels spread from the fixed nodes") {
    std::vector<std::uint32_t> labels(10, none);
    labels[1] = 70;
    labels[8] = 30;
    const auto found = propagate(ring_of_cliques(2, 5), most_votes, {labels, {1, 8}});
    CHECK(found.partition == partition{0, 0, 0, 0, 0, 1, 1, 1, 1, 1});
    CHECK(found.labels == std::vector<std::uint32_t>{70, 30});
}

TEST_CASE("propagate: a rule that never settles ends at the cap, or when it is stopped") {
    // Node 1 keeps changing between the labels of its two neighbours.
    const auto restless = [](const node_visit& visit) {
        return visit.node != 1 ? visit.label : visit.label == 0 ? 2 : 0;
    };
    const csr_graph g = path(3);
    for (const auto& view : both_ways(g)) {
        const auto found = propagate(view, restless, {.max_iterations = 20});
        CHECK((found.stopped == stop_reason::iteration_cap && found.iterations == 20));
    }
    kith::stop_source stop;
    CHECK(
        propagate(g, restless,
                  {.stop = stop.get_token(), .progress = [&](const auto&) { stop.request_stop(); }})
            .stopped == stop_reason::cancelled);
}

TEST_CASE("propagate: a fault in the rule reaches the caller") {
    const csr_graph g = random_graph(5, {.nodes = 6000, .edges = 24'000});
    for (const auto& view : both_ways(g)) {
        const auto with = [&](const auto& rule) { return propagate(view, rule, {.threads = 2}); };
        CHECK_THROWS_WITH(with([](const auto&) { return 6000; }),
                          mentions("the label 6000, which no node holds"));
        CHECK_THROWS_WITH(with([](const auto&) { return -1; }), mentions("the label -1"));
        CHECK_THROWS_WITH(with([](const node_visit& visit) { return visit.label_of(none); }),
                          mentions("but there are 6000 nodes"));
        CHECK_THROWS_AS(with([](const auto&) -> node_id { throw std::logic_error("mine"); }),
                        std::logic_error);
        // Each goes back to its first label, which some have left empty.
        CHECK_THROWS_WITH(with([](const node_visit& visit) {
                              return visit.label == visit.node ? visit.votes[0].label : visit.node;
                          }),
                          mentions("which no node holds"));
    }
}

} // namespace kith::test
