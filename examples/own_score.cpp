// A score of your own: modularity density (Li, Zhang, Wang, Zhang and Chen, 2008), which keeps
// apart the small groups that modularity merges.
#include <kith/detect/leiden.hpp>
#include <kith/extend.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/metrics/nmi.hpp>

#include <iostream>

int main() {
    const auto density = [](const kith::community_sums& c) {
        return ((2 * c.inner_weight) - c.cut_weight) / c.size;
    };
    std::cout.precision(4);
    for (const std::string name : {"karate", "dolphins", "football"}) {
        const kith::network net = kith::read_graph("data/" + name + ".gml");
        const kith::partition truth = kith::attribute_partition(net, "value");
        const auto found = kith::maximise(net.graph, density, {.effort = kith::effort::best});
        std::cout << name << ": density " << found.quality << ", "
                  << found.partition.community_count() << " communities, NMI "
                  << kith::nmi(found.partition, truth)
                  << " (leiden: " << kith::nmi(kith::leiden(net.graph).partition, truth) << ")\n";
    }
}
