// What ./dev demo shows: several methods, run by name, on three classic networks.
#include <kith/io/read_communities.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/methods.hpp>
#include <kith/metrics/ami.hpp>

#include <iomanip>
#include <iostream>

int main() {
    std::cout << std::fixed << std::setprecision(2);
    for (const std::string name : {"karate", "dolphins", "football"}) {
        const kith::network net = kith::read_graph("data/" + name + ".gml");
        const kith::cover known =
            kith::match(kith::attribute_communities(net, "value"), net.names).cover;
        std::cout << '\n'
                  << name << ": " << net.graph.node_count() << " nodes in "
                  << known.community_count()
                  << " known groups\n      method  communities  modularity  match\n";
        for (const char* method :
             {"auto", "stable-lpa", "cdabslp", "ocdabslp", "similarity", "fgsb"}) {
            const kith::partition found = kith::detect(net.graph, method).partition;
            std::cout << std::setw(12) << method << std::setw(13) << found.community_count()
                      << std::setw(12) << kith::modularity(net.graph, found) << std::setw(7)
                      << kith::ami(found, known.strongest()) << '\n';
        }
    }
    std::cout << "\nmatch: agreement with the known groups, from 0 (chance) to 1 (adjusted mutual "
                 "information).\n"
                 "auto chooses for itself. The others are the papers' methods; the last, tag-cut, "
                 "needs users' tags.\n";
}
