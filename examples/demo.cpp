// What ./dev demo shows: auto and the papers' methods on three classic networks.
#include <kith/detect/cdabslp.hpp>
#include <kith/detect/fgsb.hpp>
#include <kith/detect/find_communities.hpp>
#include <kith/detect/ocdabslp.hpp>
#include <kith/detect/similarity.hpp>
#include <kith/detect/stable_lpa.hpp>
#include <kith/io/read_communities.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/metrics/ami.hpp>

#include <iomanip>
#include <iostream>

int main() {
    std::cout << std::fixed << std::setprecision(2);
    for (const std::string name : {"karate", "dolphins", "football"}) {
        const kith::network net = kith::read_graph("data/" + name + ".gml");
        const kith::csr_graph& g = net.graph;
        const kith::partition known =
            kith::match(kith::attribute_communities(net, "value"), net.names).cover.strongest();
        const auto show = [&](const char* method, const kith::partition& found) {
            std::cout << std::setw(12) << method << std::setw(13) << found.community_count()
                      << std::setw(12) << kith::modularity(g, found) << std::setw(7)
                      << kith::ami(found, known) << '\n';
        };
        std::cout << '\n'
                  << name << ": " << g.node_count() << " nodes in " << known.community_count()
                  << " known groups\n      method  communities  modularity  match\n";
        const kith::partition best = kith::find_communities(g).partition;
        show("auto", best);
        show("stable-lpa", kith::stable_lpa(g).partition);
        show("cdabslp", kith::cdabslp(g).partition);
        show("ocdabslp", kith::ocdabslp(g).cover.strongest());
        show("similarity", kith::similarity(g).partition);
        show("fgsb", kith::fgsb(g, {.k = best.community_count()}).partition);
    }
    std::cout << R"(
match is the agreement with the known groups, from 0 (chance) to 1.
auto chooses for itself. The others are the papers' methods, and fgsb is given auto's count.
The fifth paper's tag-cut needs users' tags: see examples/tag_cut.cpp.
)";
}
