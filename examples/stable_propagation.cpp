// How much does label propagation depend on its seed? Four variants, over 100 seeds each.
#include <kith/detect/cdabslp.hpp>
#include <kith/detect/lpa_classic.hpp>
#include <kith/detect/lpa_entropy.hpp>
#include <kith/detect/stable_lpa.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/metrics/stability.hpp>

#include <iostream>

int main() {
    const kith::csr_graph g = kith::read_graph("data/dolphins.gml").graph;
    const auto show = [&](const char* name, const auto& method) {
        const auto [jaccard, f_same, modularity] = kith::stability(g, method);
        std::cout << name << ": Jaccard between runs " << jaccard << ", f_same " << f_same
                  << ", mean modularity " << modularity << '\n';
    };
    std::cout.precision(3);
    show("lpa-classic", [&](std::uint64_t seed) { return kith::lpa_classic(g, {.seed = seed}); });
    show("lpa-entropy", [&](std::uint64_t seed) { return kith::lpa_entropy(g, {.seed = seed}); });
    show("stable-lpa", [&](std::uint64_t seed) { return kith::stable_lpa(g, {.seed = seed}); });
    show("cdabslp", [&](std::uint64_t /*seed*/) { return kith::cdabslp(g, {.alpha = 0.5}); });
}
