// Chai, Yu, Jia and Wang (2013), tables 1 to 5: FGSB and link communities, with and without
// pruning, and beside the GSB that FGSB speeds up.
#include "experiments.hpp"
#include "networks.hpp"
#include "record.hpp"
#include "support/plain_gsb.hpp"

#include <kith/detect/link_communities.hpp>
#include <kith/generate/block_model.hpp>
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
    std::uint64_t raced; ///< of those, how many the plain GSB runs on too
};

constexpr std::array mixing_tables{
    mixing_table{100, {2, 2, 3, 3, 4, 5, 7}, block_runs, 5},
    mixing_table{500, {12, 14, 13, 16, 15, 14, 13}, 3, 0},
};

/// The paper's runs end once a step changes the log-likelihood by less than this.
constexpr double papers_stop = 1e-7;
constexpr std::uint64_t papers_most_steps = 100'000;

double seconds_since(std::clock_t start) {
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// With the nodes that have no arcs in this group.
kith::partition with_unlinked_in(kith::community_id group, const kith::fgsb_result& found) {
    std::vector<kith::community_id> labels;
    for (const kith::community_id c : found.partition.labels()) {
        labels.push_back(found.group_of[c] == kith::none ? group : found.group_of[c]);
    }
    return kith::partition(labels);
}

using truth_list = std::vector<std::pair<std::string_view, kith::partition>>;

/// Fits as many groups as are known, at both of the paper's thresholds.
void fit_known_groups(const record& heading, const kith::csr_graph& g, const truth_list& truths,
                      bool diagonal, kith::fgsb_options options) {
    options.k = truths[0].second.community_count();
    for (const double threshold : {0.0, 0.001}) {
        options.threshold = threshold;
        const std::clock_t start = std::clock();
        const kith::fgsb_result found =
            diagonal ? kith::link_communities(g, options) : kith::fgsb(g, options);
        const double seconds = seconds_since(start);
        for (const auto& [reading, truth] : truths) {
            record(heading)
                .add("method", diagonal ? "link-communities" : "fgsb")
                .add("threshold", threshold)
                .add("truth", reading)
                .add("nmi", kith::nmi(found.partition, truth))
                .add("unlinked", found.unlinked)
                .add("nmi_in_first", kith::nmi(with_unlinked_in(0, found), truth))
                .add("nmi_in_second", kith::nmi(with_unlinked_in(1, found), truth))
                .add("seconds", seconds)
                .print();
        }
    }
}

/// One start of the plain GSB, and one of FGSB, each until the paper's stop.
void race_to_the_papers_stop(const record& heading, const known_network& net, std::uint64_t seed) {
    const kith::partition truth = net.truth.strongest();
    kith::detail::thread_team alone;
    const std::clock_t start = std::clock();
    const kith::detail::block_data data(net.graph, alone);
    auto model = kith::test::random_parameters(data, truth.community_count(), seed);
    // From a block matrix that is even, GSB often ends in groups that are not communities.
    for (std::size_t r = 0; r < model.groups(); ++r) {
        model.w[r][r] += 1;
    }
    model.normalise(alone);
    double before = 0;
    for (std::uint64_t step = 0; step < papers_most_steps; ++step) {
        const double now = kith::test::plain_gsb_step(data, model);
        if (std::abs(now - std::exchange(before, now)) < papers_stop) {
            break;
        }
    }
    const double seconds = seconds_since(start);
    std::vector<std::size_t> strongest(truth.node_count());
    for (kith::node_id v = 0; v < strongest.size(); ++v) {
        const auto share = [&](std::size_t r) {
            return model.picks[0][v][r] *
                   std::accumulate(model.w[r].begin(), model.w[r].end(), 0.0);
        };
        for (std::size_t r = 0; r < model.groups(); ++r) {
            strongest[v] = share(r) > share(strongest[v]) ? r : strongest[v];
        }
    }
    record(heading)
        .add("method", "gsb")
        .add("nmi", kith::nmi(kith::partition(strongest), truth))
        .add("seconds", seconds)
        .print();
    fit_known_groups(heading, net.graph, {{"planted", truth}}, false,
                     {.restarts = 1,
                      .tolerance = papers_stop / data.arc_count(),
                      .max_iterations = papers_most_steps,
                      .seed = seed});
}

/// Two sides with the nodes and edges of the paper's E1 to E3.
void stand_in_for_two_sides(std::string_view name, kith::node_id nodes, double edges) {
    for (const double mixing : {0.1, 0.25}) {
        for (std::uint64_t seed = 0; seed < block_runs; ++seed) {
            const kith::blocks_result made = kith::generate_blocks(
                kith::block_preset({.structure = kith::block_structure::bipartite,
                                    .nodes = nodes,
                                    .degree = 2 * edges / nodes,
                                    .mixing = mixing}),
                seed);
            for (const bool diagonal : {true, false}) {
                fit_known_groups(record("block_sides").add("network", name).add("mixing", mixing),
                                 made.graph, {{"planted", made.truth}}, diagonal, {.seed = seed});
            }
        }
    }
}

void time_wiki_vote(const kith::csr_graph& g) {
    for (const kith::community_id k : {2U, 3U, 4U}) {
        const std::clock_t start = std::clock();
        kith::fgsb(g, {.k = k, .threshold = 0.001});
        record("block_time").add("k", k).add("seconds", seconds_since(start)).print();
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
            fit_known_groups(record("block_lfr").add("nodes", table.nodes).add("mu", mu), net.graph,
                             {{"planted", net.truth.strongest()}}, false, {.seed = run});
            if (run < table.raced) {
                race_to_the_papers_stop(record("block_race").add("mu", mu), net, run);
            }
        }
    }
}

} // namespace

void run_block_model(const std::filesystem::path& folder) {
    for (const std::string_view name : {"karate", "dolphins", "football", "polblogs", "adjnoun"}) {
        const kith::csr_graph g = bundled(name).graph;
        const truth_list truths = truths_of(name);
        for (const bool diagonal : {true, false}) {
            for (std::uint64_t seed = 0; seed < block_runs; ++seed) {
                fit_known_groups(record("block").add("network", name), g, truths, diagonal,
                                 {.seed = seed});
            }
        }
    }
    stand_in_for_two_sides("E1", 116, 372);
    stand_in_for_two_sides("E2", 494, 2231);
    stand_in_for_two_sides("E3", 525, 2144);
    for (const mixing_table& table : mixing_tables) {
        sweep_block_mixing(table);
    }
    if (const auto votes =
            from_folder(folder, "wiki-Vote.txt", {.direction = kith::direction::directed})) {
        time_wiki_vote(*votes);
    }
}

} // namespace papers
