// Adjectives stand beside nouns, not beside each other. fgsb sees that; link communities cannot.
#include <kith/detect/fgsb.hpp>
#include <kith/detect/link_communities.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/metrics/nmi.hpp>

#include <iostream>

int main() {
    const kith::network words = kith::read_graph("data/adjnoun.gml");
    const kith::partition classes = kith::attribute_partition(words, "value");
    const auto general = kith::fgsb(words.graph, {.k = 2});
    const auto inward = kith::link_communities(words.graph, {.k = 2});

    std::cout.precision(3);
    std::cout << "fgsb: NMI " << kith::nmi(general.partition, classes) << "\nlink-communities: NMI "
              << kith::nmi(inward.partition, classes)
              << "\nfgsb's share of the edges between its groups:\n";
    for (const auto& row : general.block_matrix) {
        std::cout << "  " << row[0] << '\t' << row[1] << '\n';
    }
}
