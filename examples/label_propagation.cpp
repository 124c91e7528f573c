// Finds the communities of three classic networks, and scores them against the known groups.
#include <kith/detect/lpa.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/metrics/nmi.hpp>

#include <iostream>

int main() {
    std::cout.precision(3);
    for (const std::string name : {"karate", "dolphins", "football"}) {
        const kith::network net = kith::read_graph("data/" + name + ".gml");
        const kith::partition found = kith::lpa(net.graph).partition;

        std::cout << name << ": " << found.community_count() << " communities, modularity "
                  << kith::modularity(net.graph, found) << ", NMI "
                  << kith::nmi(found, kith::attribute_partition(net, "value")) << '\n';
        for (const auto& members : found.communities()) {
            std::cout << "  -";
            for (const kith::node_id v : members) {
                std::cout << ' ' << net.names[v];
            }
            std::cout << '\n';
        }
    }
}
