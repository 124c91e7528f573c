// Leiden's other objectives, its limits and its start.
#include "support/catch.hpp"
#include "support/objectives.hpp"

#include <kith/detect/leiden.hpp>
#include <kith/detect/multiplex.hpp>
#include <kith/detect/update.hpp>
#include <kith/graph/derived/signs.hpp>
#include <kith/metrics/contingency.hpp>

namespace kith::test {

namespace {

/// Calls visit for each partition of the nodes, of which those before `next` are placed.
template <class Visit>
void for_each_partition(std::vector<node_id>& labels, node_id next, node_id used,
                        const Visit& visit) {
    if (next == labels.size()) {
        return visit(partition(labels));
    }
    for (node_id label = 0; label <= used; ++label) {
        labels[next] = label;
        for_each_partition(labels, next + 1, std::max(used, label + 1), visit);
    }
}

bool connected_by_friends(const csr_graph& g, const partition& p) {
    return all_connected(detail::from_rows(g.node_count(), g.is_directed(),
                                           [&](node_id v, const auto& put) {
                                               for_each_arc(g, v, [&](node_id u, double weight) {
                                                   put(u, std::max(weight, 0.0));
                                               });
                                           }),
                         p);
}

} // namespace

TEST_CASE("leiden: each objective reaches the best of all connected partitions of a tiny graph") {
    int cases = 0;
    int reached = 0;
    for (const quality_options& o : all_objectives) {
        for (node_id seed = 0; seed < (full_size ? 6 : 1); ++seed) {
            const csr_graph g = graph_to_suit(o, seed, 7, 16);
            leiden_options options = options_for(o);
            options.max_size = seed % 2 == 1 ? 3 : 7;
            double best = -1e9;
            std::vector<node_id> labels(7);
            for_each_partition(labels, 0, 0, [&](const partition& p) {
                if (std::ranges::max(p.sizes()) <= options.max_size &&
                    slow_quality(g, p, o) > best && connected_by_friends(g, p)) {
                    best = slow_quality(g, p, o);
                }
            });
            const auto found = leiden(g, options);
            CHECK(found.quality == close_to(slow_quality(g, found.partition, o)));
            CHECK(found.quality <= best + 1e-9);
            ++cases;
            reached += static_cast<int>(found.quality > best - 1e-9);
        }
    }
    CHECK(reached >= cases - 1 - (cases / 10));
}

TEST_CASE("leiden: every objective keeps every limit, with connected and nested levels") {
    for (const quality_options& o : all_objectives) {
        for (node_id variant = 0; variant < 8; variant += full_size ? 1 : 7) {
            const csr_graph g = graph_to_suit(o, variant, 120, 400);
            leiden_options options = options_for(o);
            options.restarts = 1;
            options.max_size = (variant & 1U) != 0 ? std::optional(20U) : std::nullopt;
            options.min_size = (variant & 2U) != 0 ? std::optional(4U) : std::nullopt;
            options.k = (variant & 4U) != 0 ? std::optional(12U) : std::nullopt;
            const auto found = leiden(both_ways(g)[variant % 3 % 2], options);
            const auto sizes = found.partition.sizes();
            INFO("objective " << &o - all_objectives.data() << ", variant " << variant);
            CHECK(std::ranges::max(sizes) <= options.max_size.value_or(120));
            CHECK((options.max_size || std::ranges::min(sizes) >= options.min_size.value_or(1)));
            CHECK(sizes.size() == options.k.value_or(sizes.size()));
            CHECK((options.k || options.min_size
                       ? all_connected(detail::magnitudes(g), found.partition)
                       : connected_by_friends(g, found.partition)));
            REQUIRE(found.levels.back() == found.partition);
            for (std::size_t i = 1; i < found.levels.size(); ++i) {
                CHECK(cross_tabulate(found.levels[i - 1], found.levels[i]).cells.size() ==
                      found.levels[i - 1].community_count());
            }
        }
    }
}

TEST_CASE("leiden: a start is never made worse, and fixed nodes stay together and apart") {
    for (const quality_options& o : all_objectives) {
        const csr_graph g = graph_to_suit(o, 3, 120, full_size ? 400 : 160);
        leiden_options options = options_for(o);
        options.restarts = 3;
        const auto good = leiden(g, options);
        options.restarts = 1;
        options.seed = 5;
        options.labels.assign(good.partition.labels().begin(), good.partition.labels().end());
        CHECK(leiden(g, options).quality >= good.quality - 1e-9);

        options.labels.assign(120, none);
        options.fixed = {0, 1, 2, 60, 119};
        options.labels[0] = options.labels[60] = options.labels[119] = 7;
        options.labels[1] = 8;
        options.labels[2] = 9;
        for (const auto k : {std::optional<community_id>(), std::optional(3U)}) {
            options.k = k;
            options.max_size = k ? 45 : 10;
            options.effort = k ? effort::normal : effort::best;
            options.restarts = k ? 1 : 3;
            const auto found = leiden(g, options);
            for (const node_id v : options.fixed) {
                CHECK(found.labels[found.partition[v]] == options.labels[v]);
            }
            CHECK(std::ranges::max(found.partition.sizes()) <= options.max_size);
            CHECK((!k || found.partition.community_count() == 3));
        }
    }
}

TEST_CASE("leiden: the size cap holds when many nodes rush to one community at once") {
    for (const csr_graph& g :
         {star(5000), random_graph(1, {.nodes = 5000, .edges = 20'000, .groups = 100})}) {
        for (const auto& view : both_ways(g)) {
            const auto found = leiden(view, {.restarts = 1, .max_size = 10});
            CHECK(std::ranges::max(found.partition.sizes()) == 10);
        }
    }
}

TEST_CASE("leiden: k, CPM and a smallest size find what modularity alone does not") {
    CHECK(leiden(bundled("karate").graph, {.k = 2}).modularity == close_to(0.3718, 1e-4));
    const csr_graph ring = ring_of_cliques(30, 5);
    const std::vector<node_id> fives(30, 5);
    CHECK(leiden(ring, {.restarts = 1, .k = 30}).partition.sizes() == fives);
    CHECK(leiden(ring, {.resolution = 0.5, .objective = objective::cpm}).partition.sizes() ==
          fives);
    const auto grown = leiden(ring, {.resolution = 3, .min_size = 6});
    CHECK(std::ranges::min(grown.partition.sizes()) >= 6);
    CHECK(grown.quality >= 0.74); // cliques in perfect pairs would score 0.7545
}

TEST_CASE("leiden: a smallest size costs no more than it does leidenalg") {
    // The last two have the best of five seeds of leidenalg 0.12.
    for (const auto& [name, resolution, size, least] : {std::tuple("football", 3.0, 20U, 0.02),
                                                        {"dolphins", 1.0, 10U, 0.518},
                                                        {"dolphins", 1.0, 20U, 0.483},
                                                        {"polbooks", 2.0, 20U, 0.1968}}) {
        if (!full_size && resolution != 1) {
            continue;
        }
        const csr_graph& g = bundled(name).graph;
        const auto found = leiden(g, {.resolution = resolution, .min_size = size});
        INFO(name << ", min_size " << size);
        CHECK(found.quality >= least);
        CHECK(found.quality == close_to(modularity(g, found.partition, {resolution})));
        CHECK((std::ranges::min(found.partition.sizes()) >= size &&
               all_connected(g, found.partition)));
        const auto updated =
            update(g, found.partition, {.resolution = resolution, .min_size = size});
        CHECK(modularity(g, updated.partition, {resolution}) >= least);
    }
}

TEST_CASE("leiden: more effort makes more passes, unless the options say how many") {
    const csr_graph g = random_graph(3, {.nodes = 600, .edges = 1200, .groups = 30});
    const auto fast = leiden(g, {.effort = effort::fast});
    const auto normal = leiden(g, {.restarts = 1});
    const auto best = leiden(g, {.restarts = 1, .effort = effort::best});
    CHECK((fast.iterations == 1 && fast.converged()));
    CHECK((fast.modularity < normal.modularity && normal.modularity <= best.modularity));
    CHECK(leiden(g, {.max_iterations = 2, .effort = effort::fast}).iterations == 2);
    CHECK(leiden(g, {.restarts = 40, .effort = effort::fast}).modularity > fast.modularity);
}

TEST_CASE("leiden: beyond a few milliseconds' work, normal effort makes at most three passes") {
    const csr_graph noise = random_graph(3, {.nodes = 10'000, .edges = 25'000, .groups = 1});
    std::uint64_t levels_begun = 0;
    const auto found = leiden(noise, {.progress = [&](const progress_report& step) {
                                  levels_begun += static_cast<std::uint64_t>(step.done == 1);
                              }});
    CHECK((found.converged() && found.iterations == levels_begun && levels_begun <= 3));
    CHECK(leiden(noise, {.max_iterations = 5}).iterations == 5);
}

TEST_CASE("leiden: a request that cannot be met is refused with the reason") {
    const csr_graph g = path(6);
    const auto refused = [&](const leiden_options& options, const char* cause) {
        CHECK_THROWS_WITH(leiden(g, options), mentions(cause));
    };
    refused({.max_size = 2, .min_size = 3}, "min_size 3 is above max_size 2");
    refused({.max_size = 2, .k = 2}, "cannot hold 6 nodes");
    refused({.min_size = 4, .k = 2}, "more than the 6 nodes");
    refused({.labels = {1, 1, 1, 2, 2, 2}, .fixed = {0, 1, 2}, .max_size = 2},
            "3 fixed nodes have one label");
    refused({.labels = {1, 1, 1, 2, 2, 2}, .fixed = {0, 5}, .k = 1},
            "the fixed nodes have 2 labels");
    refused({.objective = objective::cpm, .use_direction = true},
            "use_direction cannot be combined with the objective cpm");
}

TEST_CASE("leiden: a node of size 0 is below a smallest size of 1") {
    const leiden_result found = leiden(lists_of(3, {{0, 1}, {1, 2}, {2, 0}}),
                                       {.resolution = 5, .min_size = 1, .node_sizes = {1, 0, 5}});
    CHECK(found.partition.community_count() == 2);
    CHECK(found.partition[0] != found.partition[2]);
}

TEST_CASE("leiden: CPM with k does not depend on the unit of weight") {
    const csr_graph g =
        random_graph(4, {.nodes = 120, .edges = 400, .groups = 8, .weighted = true});
    for (const community_id k : {2U, 5U, 20U}) {
        const auto at = [&](double unit) {
            return leiden(lists_of(g, unit),
                          {.resolution = 0.05 * unit, .objective = objective::cpm, .k = k})
                .partition;
        };
        INFO(k);
        CHECK(at(1e-200) == at(1));
        CHECK(at(1e100) == at(1));
        const auto in_layers = [&](double unit) {
            const std::vector layers{lists_of(g, unit),
                                     lists_of(random_graph(5, {.nodes = 120}), unit)};
            return multiplex(layers,
                             {.resolution = 0.1 * unit, .objective = objective::cpm, .k = k})
                .partition;
        };
        CHECK(in_layers(1e-200) == in_layers(1));
    }
}

} // namespace kith::test
