// lpa-classic, lpa-entropy and stable-lpa.
#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/slow.hpp"

#include <kith/detect/lpa_classic.hpp>
#include <kith/detect/lpa_entropy.hpp>
#include <kith/detect/stable_lpa.hpp>
#include <kith/engine/in_place/orders.hpp>
#include <kith/engine/in_place/propagation.hpp>
#include <kith/engine/in_place/ties.hpp>
#include <kith/metrics/stability.hpp>

namespace kith::test {

namespace {

std::vector<node_id> slow_triangle_labels(const csr_graph& g) {
    const matrix a = adjacency(g);
    std::vector<node_id> labels(a.size(), none);
    for (node_id i = 0; i < a.size(); ++i) {
        for (const node_id j : g.neighbours(i)) {
            for (const node_id k : g.neighbours(j)) {
                if (a[k][i] > 0 && labels[i] == none && labels[j] == none && labels[k] == none) {
                    labels[i] = labels[j] = labels[k] = i;
                }
            }
        }
    }
    for (node_id v = 0; v < a.size(); ++v) {
        labels[v] = labels[v] == none ? v : labels[v];
    }
    return labels;
}

/// The share of `label` among the other neighbours of v's neighbours that hold it.
double second_ring_share(const csr_graph& g, const std::vector<node_id>& labels, node_id v,
                         node_id label) {
    double alike = 0;
    double all = 0;
    for (const node_id u : g.neighbours(v)) {
        for (const node_id w : g.neighbours(u)) {
            all += labels[u] == label && w != v ? 1 : 0;
            alike += labels[u] == label && w != v && labels[w] == label ? 1 : 0;
        }
    }
    return all > 0 ? alike / all : 0;
}

/// stable-lpa with everything counted afresh at each visit. Only the order is the library's.
partition slow_stable_lpa(const csr_graph& g, std::uint64_t seed) {
    std::vector<node_id> labels = slow_triangle_labels(g);
    detail::thread_team alone;
    detail::entropy_order order(g, 3, alone);
    std::uint64_t sweep = 0;
    for (bool moved = true; std::exchange(moved, false); ++sweep) {
        const std::uint64_t sweep_seed = detail::subseed(seed, sweep);
        for (const node_id v : order.next(labels, sweep_seed)) {
            std::map<std::pair<double, double>, std::vector<node_id>> ranked;
            for (const auto& [label, votes] : votes_around(g, labels, v)) {
                const double share =
                    label == labels[v] ? 2 : second_ring_share(g, labels, v, label);
                ranked[{votes, share}].push_back(label);
            }
            if (!ranked.empty()) {
                const node_id label =
                    detail::random_label(ranked.rbegin()->second, detail::subseed(sweep_seed, v));
                moved = std::exchange(labels[v], label) != label || moved;
            }
        }
    }
    return partition(split_labels(g, labels));
}

} // namespace

TEST_CASE("stable-lpa equals a version that counts everything afresh") {
    std::uint64_t seed = 0;
    for (const csr_graph& g : random_and_tied_graphs()) {
        ++seed;
        CHECK(stable_lpa(g, {.seed = seed, .guard = flood_guard::off}).partition ==
              slow_stable_lpa(g, seed));
    }
}

TEST_CASE("stable-lpa finds the expected triangles") {
    CHECK(stable_lpa(bundled("karate").graph).triangles == 5);
    CHECK(stable_lpa(bundled("dolphins").graph).triangles == 11);
    CHECK(stable_lpa(bundled("football").graph).triangles == 34);
}

TEST_CASE("the entropy order is the same when it is brought up to date as when it is new") {
    const csr_graph g = random_graph(5, {.nodes = 200, .edges = 500, .loops = true});
    std::vector<node_id> labels(200, 0);
    detail::thread_team alone;
    detail::entropy_order kept(g, 3, alone);
    for (node_id step = 0; step < 40; ++step) {
        labels[step * 37 % 200] = step % 5;
        detail::entropy_order fresh(g, 3, alone);
        CHECK(std::ranges::equal(kept.next(labels, step), fresh.next(labels, step)));
    }
}

TEST_CASE("visits in batches give what visits one by one give") {
    detail::thread_team alone;
    const detail::run_context run(alone);
    for (node_id seed = 0; seed < 4; ++seed) {
        const csr_graph g = random_graph(
            seed,
            {.nodes = 600, .edges = 1800, .groups = 30, .weighted = seed % 2 == 0, .loops = true});
        const auto in_batches_of = [&](node_id batch) {
            return detail::in_place_propagation(g, detail::identity(600), detail::random_order(),
                                                detail::random_tie(), run)
                .run(seed, 50, flood_guard::off, false, batch)
                .value()
                .partition;
        };
        CHECK((in_batches_of(8) == in_batches_of(0) && in_batches_of(200) == in_batches_of(0)));
    }
}

TEST_CASE("the entropy order rises") {
    const csr_graph g = random_graph(3);
    const partition p = random_partition(4, 60, 5);
    detail::thread_team alone;
    detail::entropy_order order(g, 0, alone);
    double previous = 0;
    for (const node_id v : order.next(p.labels(), 0)) {
        auto votes = votes_around(g, p, v);
        ++votes[p[v]];
        double entropy = 0;
        for (const auto& [label, count] : votes) {
            const double share = count / static_cast<double>(g.neighbours(v).size() + 1);
            entropy -= share * std::log(share);
        }
        CHECK(entropy >= previous - 1e-7);
        previous = entropy;
    }
}

TEST_CASE("the in-place methods end with every node on a best label") {
    for (node_id seed = 0; seed < 8; ++seed) {
        const csr_graph g = random_graph(seed, {.weighted = seed % 2 == 0, .loops = true});
        CHECK(outvoted_count(g, lpa_classic(g, {.seed = seed}).partition) == 0);
        CHECK(outvoted_count(g, lpa_entropy(g, {.seed = seed}).partition) == 0);
        CHECK(outvoted_count(
                  g, stable_lpa(g, {.seed = seed, .guard = flood_guard::off}).partition) == 0);
    }
}

TEST_CASE("the in-place methods are as stable as direct prototypes of their rules") {
    struct row {
        const char* network;
        std::array<double, 3> jaccard; // classic, entropy, stable
        std::array<double, 3> modularity;
    };
    for (const row& expected : {row{"karate", {.66, .68, .81}, {.34, .37, .39}},
                                row{"dolphins", {.62, .64, .88}, {.49, .50, .50}},
                                row{"football", {.69, .71, .96}, {.59, .59, .55}}}) {
        const csr_graph& g = bundled(expected.network).graph;
        for (std::size_t i = 0; i < 3; ++i) {
            const auto found = stability(
                g,
                [&](std::uint64_t seed) {
                    return i == 0 ? lpa_classic(g, {.seed = seed}).partition
                           : i == 1
                               ? lpa_entropy(g, {.seed = seed}).partition
                               : stable_lpa(g, {.seed = seed, .guard = flood_guard::off}).partition;
                },
                {.runs = full_size ? 100 : 20});
            INFO(expected.network << ", method " << i);
            CHECK(found.jaccard == close_to(expected.jaccard[i], full_size ? 0.08 : 0.15));
            CHECK(found.modularity == close_to(expected.modularity[i], full_size ? 0.02 : 0.05));
        }
    }
}

} // namespace kith::test
