// Zhu (2018), tables 5.5 and 5.6: CDABSLP and OCDABSLP on the ten LFR settings that it plans.
#include "experiments.hpp"
#include "networks.hpp"
#include "record.hpp"

#include <kith/detect/clique_percolation.hpp>
#include <kith/detect/leiden.hpp>
#include <kith/detect/lfm.hpp>
#include <kith/detect/lpa.hpp>
#include <kith/detect/lpa_classic.hpp>
#include <kith/detect/ocdabslp.hpp>
#include <kith/metrics/ami.hpp>
#include <kith/metrics/overlapping_nmi.hpp>

#include <array>

namespace papers {

namespace {

constexpr std::uint64_t thesis_graphs = 3;

constexpr std::array<kith::lfr_options, 10> thesis_settings{{
    {.nodes = 1000, .degree = 10, .min_size = 10, .max_size = 50},
    {.nodes = 1000, .degree = 10, .min_size = 20, .max_size = 100},
    {.nodes = 5000, .degree = 10, .min_size = 10, .max_size = 50},
    {.nodes = 5000, .degree = 10, .min_size = 20, .max_size = 100},
    {.nodes = 1000, .degree = 20, .min_size = 10, .max_size = 50},
    {.nodes = 1000, .degree = 20, .min_size = 20, .max_size = 100},
    {.nodes = 1000,
     .degree = 15,
     .mu = 0.1,
     .min_size = 10,
     .max_size = 50,
     .overlapping_nodes = 100},
    {.nodes = 1000,
     .degree = 15,
     .mu = 0.3,
     .min_size = 10,
     .max_size = 50,
     .overlapping_nodes = 100},
    {.nodes = 5000,
     .degree = 15,
     .mu = 0.1,
     .min_size = 20,
     .max_size = 100,
     .overlapping_nodes = 100},
    {.nodes = 5000,
     .degree = 15,
     .mu = 0.3,
     .min_size = 20,
     .max_size = 100,
     .overlapping_nodes = 100},
}};

record thesis_record(std::string_view kind, unsigned setting, const kith::lfr_options& o) {
    return record(kind)
        .add("setting", setting)
        .add("nodes", o.nodes)
        .add("degree", o.degree)
        .add("min_size", o.min_size)
        .add("max_size", o.max_size)
        .add("mu", o.mu)
        .add("memberships", o.memberships);
}

void sweep_mixing(unsigned setting, kith::lfr_options o) {
    for (int step = 1; step <= 9; ++step) {
        o.mu = step / 10.0;
        const known_network net = synthetic_lfr(o);
        const kith::partition truth = net.truth.strongest();
        const auto score = [&](std::string_view name, const kith::partition& found) {
            thesis_record("thesis_mixing", setting, o)
                .add("method", name)
                .add("score", kith::ami(found, truth))
                .print();
        };
        score("cdabslp", kith::cdabslp(net.graph).partition);
        score("cdabslp, guard off",
              kith::cdabslp(net.graph, {.guard = kith::flood_guard::off}).partition);
        score("lpa-classic", kith::lpa_classic(net.graph, {.seed = o.seed}).partition);
        score("lpa", kith::lpa(net.graph, {.seed = o.seed}).partition);
        score("leiden", kith::leiden(net.graph, {.seed = o.seed}).partition);
    }
}

void sweep_memberships(unsigned setting, kith::lfr_options o) {
    for (o.memberships = 2; o.memberships <= 8; ++o.memberships) {
        const known_network net = synthetic_lfr(o);
        const auto score = [&](std::string_view name, const kith::cover& found) {
            thesis_record("thesis_overlap", setting, o)
                .add("method", name)
                .add("score", kith::overlapping_nmi(found, net.truth))
                .print();
        };
        score("ocdabslp", kith::ocdabslp(net.graph).cover);
        score("copra", kith::copra(net.graph, {.seed = o.seed}).cover);
        score("lpa", kith::lpa(net.graph, {.seed = o.seed}).partition);
        score("lfm", kith::lfm(net.graph, {.seed = o.seed}).cover);
        score("clique-percolation, size 4",
              kith::clique_percolation(net.graph, {.clique_size = 4}).cover);
        const kith::ocdabslp_options printed{
            .max_memberships = o.memberships, .alpha = 1, .as_printed = true};
        score("ocdabslp, as printed", kith::ocdabslp(net.graph, printed).cover);
    }
}

} // namespace

void run_thesis(const std::filesystem::path& folder) {
    const auto score = [](std::string_view name, const kith::csr_graph& g) {
        record("thesis_real")
            .add("network", name)
            .add("modularity",
                 kith::modularity(g, kith::cdabslp(g, {.guard = kith::flood_guard::off}).partition))
            .print();
    };
    for (const std::string_view name : {"karate", "dolphins", "polbooks", "football"}) {
        score(name, bundled(name).graph);
    }
    if (const auto email = from_folder(folder, "out.arenas-email")) {
        score("email", *email);
    }
    unsigned setting = 0;
    for (kith::lfr_options o : thesis_settings) {
        ++setting;
        o.max_degree = 50;
        for (o.seed = 0; o.seed < thesis_graphs; ++o.seed) {
            (o.overlapping_nodes == 0 ? sweep_mixing : sweep_memberships)(setting, o);
        }
    }
}

} // namespace papers
