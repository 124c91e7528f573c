// Chai, Yu, Jia and Wang (2013), tables 1 to 4: FGSB and link communities, with and without
// pruning.
#include "experiments.hpp"
#include "networks.hpp"
#include "record.hpp"

#include <kith/detect/link_communities.hpp>
#include <kith/metrics/nmi.hpp>

#include <array>
#include <cstdint>
#include <ctime>
#include <stdexcept>
#include <vector>

namespace papers {

namespace {

constexpr std::uint64_t block_runs = 10;

struct mixing_table {
    kith::node_id nodes;
    std::array<kith::community_id, 7> groups; ///< at mu = 0.1, 0.2, ... 0.7
    std::uint64_t graphs;
};

constexpr std::array mixing_tables{
    mixing_table{100, {2, 2, 3, 3, 4, 5, 7}, block_runs},
    mixing_table{500, {12, 14, 13, 16, 15, 14, 13}, 3},
};

double nmi_of_linked_nodes(const kith::fgsb_result& found, const kith::cover& truth) {
    std::vector<kith::node_id> linked;
    for (kith::node_id v = 0; v < truth.node_count(); ++v) {
        if (found.group_of[found.partition[v]] != kith::none) {
            linked.push_back(v);
        }
    }
    return kith::nmi(kith::cover(found.partition).restricted_to(linked).strongest(),
                     truth.restricted_to(linked).strongest());
}

/// Fits as many groups as are known, at both of the paper's thresholds.
void fit_known_groups(const record& heading, const known_network& net, bool diagonal,
                      std::uint64_t seed) {
    for (const double threshold : {0.0, 0.001}) {
        const kith::fgsb_options options{
            .k = net.truth.community_count(), .threshold = threshold, .seed = seed};
        const std::clock_t start = std::clock();
        const kith::fgsb_result found =
            diagonal ? kith::link_communities(net.graph, options) : kith::fgsb(net.graph, options);
        const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        record(heading)
            .add("method", diagonal ? "link-communities" : "fgsb")
            .add("threshold", threshold)
            .add("k", *options.k)
            .add("nmi", kith::nmi(found.partition, net.truth.strongest()))
            .add("unlinked", found.unlinked)
            .add("linked_nmi", nmi_of_linked_nodes(found, net.truth))
            .add("log_likelihood", found.log_likelihood)
            .add("seconds", seconds)
            .print();
    }
}

/// The paper gives the number of groups but not their sizes. These lie within 30% of the mean, and
/// graphs are drawn from `seed` upwards until one has that number.
known_network lfr_with_groups(kith::node_id nodes, kith::community_id groups, double mu,
                              std::uint64_t& seed) {
    for (const std::uint64_t end = seed + 100; seed < end;) {
        known_network net = synthetic_lfr({.nodes = nodes,
                                           .degree = 38,
                                           .max_degree = 50,
                                           .mu = mu,
                                           .min_size = 7 * nodes / (10 * groups),
                                           .max_size = 13 * nodes / (10 * groups),
                                           .seed = seed++});
        if (net.truth.community_count() == groups) {
            return net;
        }
    }
    throw std::runtime_error("no LFR graph had " + std::to_string(groups) + " communities");
}

void sweep_block_mixing(const mixing_table& table) {
    for (unsigned step = 0; step < table.groups.size(); ++step) {
        const double mu = (step + 1) / 10.0;
        std::uint64_t graph_seed = 0;
        for (std::uint64_t run = 0; run < table.graphs; ++run) {
            const auto net = lfr_with_groups(table.nodes, table.groups[step], mu, graph_seed);
            fit_known_groups(record("block_lfr").add("nodes", table.nodes).add("mu", mu), net,
                             false, run);
        }
    }
}

} // namespace

void run_block_model() {
    for (const std::string_view name : {"karate", "dolphins", "football", "polblogs", "adjnoun"}) {
        const known_network net = bundled(name);
        for (const bool diagonal : {true, false}) {
            for (std::uint64_t seed = 0; seed < block_runs; ++seed) {
                fit_known_groups(record("block").add("network", name), net, diagonal, seed);
            }
        }
    }
    for (const mixing_table& table : mixing_tables) {
        sweep_block_mixing(table);
    }
}

} // namespace papers
