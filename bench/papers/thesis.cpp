// Zhu (2018), tables 5.5 and 5.6: CDABSLP and OCDABSLP on the ten LFR settings that it plans.
#include "experiments.hpp"
#include "networks.hpp"
#include "record.hpp"

#include <kith/detect/ocdabslp.hpp>
#include <kith/metrics/adjusted_rand.hpp>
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
                .add("nmi", kith::nmi(found, truth))
                .add("adjusted_rand", kith::adjusted_rand(found, truth))
                .add("communities", found.community_count())
                .add("groups", truth.community_count())
                .print();
        };
        for (const std::string_view name : {"cdabslp", "lpa-classic", "lpa", "leiden"}) {
            score(name, run(name, net, o.seed).partition);
        }
        score("cdabslp, alpha 1", kith::cdabslp(net.graph, {.alpha = 1}).partition);
    }
}

void sweep_memberships(unsigned setting, kith::lfr_options o) {
    for (o.memberships = 2; o.memberships <= 8; ++o.memberships) {
        const known_network net = synthetic_lfr(o);
        const auto score = [&](std::string_view name, const kith::cover& found) {
            thesis_record("thesis_overlap", setting, o)
                .add("method", name)
                .add("nmi", kith::overlapping_nmi(found, net.truth))
                .print();
        };
        for (const std::string_view name : {"ocdabslp", "copra", "lpa"}) {
            score(name, run(name, net, o.seed).cover);
        }
        const kith::ocdabslp_options printed{
            .max_memberships = o.memberships, .alpha = 1, .as_printed = true};
        score("ocdabslp, as printed", kith::ocdabslp(net.graph, printed).cover);
    }
}

} // namespace

void run_thesis() {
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
