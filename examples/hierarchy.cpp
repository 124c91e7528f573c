// Builds a hierarchy of the football teams once, and cuts it in three ways.
#include <kith/detect/fast_greedy.hpp>
#include <kith/detect/girvan_newman.hpp>
#include <kith/detect/similarity.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/metrics/best_cut.hpp>

#include <iostream>

int main() {
    const kith::network net = kith::read_graph("data/football.gml");
    const kith::partition conferences = kith::attribute_partition(net, "value");
    const auto show = [&](const char* name, const kith::dendrogram& tree) {
        std::cout << name << ": NMI " << kith::nmi(tree.cut(12), conferences) << " at 12 groups, "
                  << kith::nmi(kith::cut_by_modularity(tree, net.graph), conferences)
                  << " at the best modularity, "
                  << kith::nmi(kith::cut_by_nmi(tree, conferences), conferences) << " at best\n";
    };
    std::cout.precision(3);
    show("similarity", kith::similarity(net.graph, {.threshold = 5, .layers = 2}).dendrogram);
    show("girvan-newman", kith::girvan_newman(net.graph).dendrogram);
    show("fast-greedy", kith::fast_greedy(net.graph).dendrogram);
}
