// Plants nodes in two communities each in a synthetic graph, and finds them again.
#include <kith/detect/copra.hpp>
#include <kith/detect/ocdabslp.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/metrics/overlapping_nmi.hpp>

#include <iostream>

int main() {
    const auto planted = kith::generate_lfr({.mu = 0.1, .max_size = 50, .overlapping_nodes = 100});
    const auto by_chance = kith::copra(planted.graph, {.max_memberships = 4, .seed = 1});
    const auto found = kith::ocdabslp(planted.graph);

    std::cout.precision(3);
    std::cout << "copra: overlapping NMI " << kith::overlapping_nmi(by_chance.cover, planted.truth)
              << "\nocdabslp: overlapping NMI " << kith::overlapping_nmi(found.cover, planted.truth)
              << ", with v = " << found.max_memberships << " and alpha = " << found.alpha << '\n';
    for (const auto& [node, community, strength] : found.cover.memberships().first(40)) {
        if (strength < 1) {
            std::cout << "  node " << node << " is in community " << community << " at strength "
                      << strength << '\n';
        }
    }
}
