// Zhang, Wu, Yang and Liu (2018), tables 1, 2 and 4: multi-layer similarity and its baselines.
#include "experiments.hpp"
#include "networks.hpp"
#include "record.hpp"

#include <kith/detect/fast_greedy.hpp>
#include <kith/detect/girvan_newman.hpp>
#include <kith/detect/similarity.hpp>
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

void score_cuts(std::string_view network, std::string_view method_name,
                const kith::hierarchy_result& found, const kith::partition& truth) {
    const auto score = [&](std::string_view cut, const kith::partition& p) {
        record("cut")
            .add("network", network)
            .add("method", method_name)
            .add("cut", cut)
            .add("communities", p.community_count())
            .add("nmi", kith::nmi(p, truth, kith::nmi_mean::geometric))

            .print();
    };
    score("modularity", found.partition);
    score("nmi", kith::cut_by_nmi(found.dendrogram, truth, kith::nmi_mean::geometric));
}

void compare_layers_and_baselines(const similarity_setting& s) {
    const kith::network net = read_bundled(s.network);
    const kith::partition truth = kith::attribute_partition(net, "value");
    for (const unsigned layers : {1U, s.layers}) {
        const auto found =
            kith::similarity(net.graph, {.k = s.k, .threshold = s.threshold, .layers = layers});
        const auto wrong = kith::misplaced(found.partition, truth);
        record("misplaced")
            .add("network", s.network)
            .add("threshold", s.threshold)
            .add("k", s.k)
            .add("layers", layers)
            .add("count", wrong.size())

            .print();
    }
    score_cuts(s.network, "girvan-newman", kith::girvan_newman(net.graph), truth);
    score_cuts(s.network, "fast-greedy", kith::fast_greedy(net.graph), truth);
    score_cuts(s.network, "similarity",
               kith::similarity(net.graph, {.threshold = s.threshold, .layers = s.layers}), truth);
}

void merge_coauthors() {
    const kith::csr_graph weighted = read_bundled("netscience").graph;
    const kith::csr_graph plain = read_bundled("netscience", {.unweighted = true}).graph;
    const kith::partition last = kith::similarity(plain, {.k = 1}).partition;

    record("coauthors")

        .add("weighted_modularity", kith::modularity(weighted, last))

        .print();
    for (const kith::node_id size : last.sizes()) {
        record("coauthor_community").add("size", size).print();
    }
}

} // namespace

void run_node_similarity() {
    for (const similarity_setting& s : similarity_settings) {
        compare_layers_and_baselines(s);
    }
    merge_coauthors();
}

} // namespace papers
