// Zhang, Liu and Wang (2016), tables 2 to 7: how alike the runs of three label propagations are.
#include "experiments.hpp"
#include "networks.hpp"
#include "record.hpp"

#include <kith/detect/lpa_classic.hpp>
#include <kith/detect/lpa_entropy.hpp>
#include <kith/detect/stable_lpa.hpp>
#include <kith/metrics/stability.hpp>

namespace papers {

namespace {

constexpr std::uint64_t few_runs = 5;
constexpr std::uint64_t many_runs = 100;

void measure_stability(std::string_view name, const known_network& net, std::size_t order,
                       std::string_view rule) {
    for (const std::uint64_t runs : {few_runs, many_runs}) {
        const kith::stability_result alike = kith::stability(
            net.graph,
            [&](std::uint64_t seed) {
                const kith::propagation_options o{.seed = seed, .guard = kith::flood_guard::off};
                return rule == "lpa-classic"   ? kith::lpa_classic(net.graph, o).partition
                       : rule == "lpa-entropy" ? kith::lpa_entropy(net.graph, o).partition
                                               : kith::stable_lpa(net.graph, o).partition;
            },
            {.runs = runs});
        record("stability")
            .add("network", name)
            .add("order", order)
            .add("nodes", net.graph.node_count())
            .add("method", rule)
            .add("runs", runs)
            .add("jaccard", alike.jaccard)
            .add("f_same", alike.f_same)
            .add("modularity", alike.modularity)
            .print();
    }
}

void count_triangles_and_ties(std::string_view name, const kith::csr_graph& g, std::size_t order) {
    for (std::uint64_t seed = 0; seed < many_runs; ++seed) {
        const kith::stable_lpa_result found =
            kith::stable_lpa(g, {.seed = seed, .guard = kith::flood_guard::off});
        record("stable_counts")
            .add("network", name)
            .add("order", order)
            .add("triangles", found.triangles)
            .add("ties", found.ties)
            .print();
    }
}

} // namespace

void run_stable_propagation(const std::filesystem::path& /*folder*/) {
    for (const std::string_view name : {"karate", "dolphins", "football"}) {
        const std::vector<known_network> orders = in_many_orders(bundled(name));
        // The other two shuffle the nodes, so an order is to them just another seed.
        measure_stability(name, orders[0], 0, "lpa-classic");
        measure_stability(name, orders[0], 0, "lpa-entropy");
        for (std::size_t order = 0; order < orders.size(); ++order) {
            measure_stability(name, orders[order], order, "stable-lpa");
            count_triangles_and_ties(name, orders[order].graph, order);
        }
    }
}

} // namespace papers
