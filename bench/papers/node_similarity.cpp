// Zhang, Wu, Yang and Liu (2018), tables 1 to 4: multi-layer similarity and its baselines.
#include "experiments.hpp"
#include "networks.hpp"
#include "record.hpp"

#include <kith/detect/fast_greedy.hpp>
#include <kith/detect/girvan_newman.hpp>
#include <kith/detect/lpa_classic.hpp>
#include <kith/detect/similarity.hpp>
#include <kith/graph/reweighted.hpp>
#include <kith/metrics/best_cut.hpp>
#include <kith/metrics/misplaced.hpp>

#include <array>

namespace papers {

namespace {

struct similarity_setting {
    std::string_view network;
    double threshold;
    kith::community_id k;
    unsigned layers; ///< what stands for the paper's "multi-layer"
};

constexpr std::array similarity_settings{
    similarity_setting{"karate", 5, 2, 3},
    similarity_setting{"dolphins", 2, 2, 2},
    similarity_setting{"football", 5, 11, 2},
};

void score_cuts(const record& heading, const kith::hierarchy_result& found,
                const kith::partition& truth) {
    const auto score = [&](std::string_view cut, const kith::partition& p) {
        record(heading)
            .add("cut", cut)
            .add("communities", p.community_count())
            .add("nmi", kith::nmi(p, truth, kith::nmi_mean::geometric))
            .add("arithmetic_nmi", kith::nmi(p, truth, kith::nmi_mean::arithmetic))
            .print();
    };
    score("modularity", found.partition);
    score("nmi", kith::cut_by_nmi(found.dendrogram, truth, kith::nmi_mean::geometric));
    score("known", found.dendrogram.cut(truth.community_count()));
}

void compare_layers_and_baselines(const similarity_setting& s) {
    const kith::csr_graph g = read_bundled(s.network).graph;
    for (const auto& [reading, truth] : truths_of(s.network)) {
        const auto heading = [&, named = reading](std::string_view kind, std::string_view method) {
            return record(kind).add("network", s.network).add("truth", named).add("method", method);
        };
        for (const unsigned layers : {1U, s.layers}) {
            const std::string_view method = layers == 1 ? "one layer" : "similarity";
            const auto found =
                kith::similarity(g, {.k = s.k, .threshold = s.threshold, .layers = layers});
            heading("misplaced", method)
                .add("count", kith::misplaced(found.partition, truth).size())
                .print();
            score_cuts(heading("cut", method),
                       kith::similarity(g, {.threshold = s.threshold, .layers = layers}), truth);
        }
        score_cuts(heading("cut", "girvan-newman"), kith::girvan_newman(g), truth);
        score_cuts(heading("cut", "fast-greedy"), kith::fast_greedy(g), truth);
    }
}

void merge_greedily_in_many_orders(std::string_view name) {
    for (const known_network& net : in_many_orders(bundled(name))) {
        score_cuts(record("greedy_order").add("network", name), kith::fast_greedy(net.graph),
                   net.truth.strongest());
    }
}

void stand_in_for_lpals(std::string_view name) {
    constexpr std::uint64_t runs = 100;
    const known_network net = bundled(name);
    const kith::csr_graph weighed = kith::reweighted(net.graph, kith::reweighting::allocation);
    for (std::uint64_t seed = 0; seed < runs; ++seed) {
        record("lpals")
            .add("network", name)
            .add("nmi", kith::nmi(kith::lpa_classic(weighed, {.seed = seed}).partition,
                                  net.truth.strongest(), kith::nmi_mean::geometric))
            .print();
    }
}

void list_coauthors(std::string_view name, const kith::csr_graph& g, const kith::partition& found) {
    const double modularity = kith::modularity(g, found);
    for (const kith::node_id size : found.sizes()) {
        record("coauthors")
            .add("network", name)
            .add("size", size)
            .add("modularity", modularity)
            .print();
    }
}

} // namespace

void run_node_similarity(const std::filesystem::path& folder) {
    for (const similarity_setting& s : similarity_settings) {
        compare_layers_and_baselines(s);
        merge_greedily_in_many_orders(s.network);
        stand_in_for_lpals(s.network);
    }
    if (const auto g = from_folder(folder, "sn-coauthors.gml")) {
        list_coauthors("sn-coauthors", *g, kith::similarity(*g).partition);
    }
    const kith::csr_graph plain = read_bundled("netscience", {.unweighted = true}).graph;
    list_coauthors("netscience", read_bundled("netscience").graph,
                   kith::similarity(plain, {.k = 1}).partition);
}

} // namespace papers
