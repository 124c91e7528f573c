// A rule of your own: stable-lpa's way of breaking ties, raced against kith's methods.
#include <kith/extend.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/read_graph.hpp>

#include <algorithm>
#include <iomanip>
#include <iostream>

// Of the links of the neighbours that hold a label, the share that lead to that label too.
static double support(const kith::csr_graph& g, const kith::node_visit& visit,
                      kith::node_id label) {
    double agreeing = 0;
    double all = 0;
    for (const kith::node_id near : g.neighbours(visit.node)) {
        if (visit.label_of(near) != label) {
            continue;
        }
        for (const kith::node_id far : g.neighbours(near)) {
            all += far != visit.node ? 1 : 0;
            agreeing += far != visit.node && visit.label_of(far) == label ? 1 : 0;
        }
    }
    return all > 0 ? agreeing / all : 0;
}

// The nodes of a triangle start with one label, and each node is in at most one.
static std::vector<std::uint32_t> triangles(const kith::csr_graph& g) {
    std::vector<std::uint32_t> labels(g.node_count(), kith::none);
    for (kith::node_id a = 0; a < g.node_count(); ++a) {
        for (const kith::node_id b : g.neighbours(a)) {
            for (const kith::node_id c : g.neighbours(b)) {
                if (labels[a] == kith::none && labels[b] == kith::none && labels[c] == kith::none &&
                    std::ranges::binary_search(g.neighbours(a), c)) {
                    labels[a] = labels[b] = labels[c] = a;
                }
            }
        }
        labels[a] = labels[a] == kith::none ? a : labels[a];
    }
    return labels;
}

static kith::partition two_steps(const kith::csr_graph& g, std::uint64_t seed) {
    const auto rule = [&](const kith::node_visit& visit) {
        kith::vote best = visit.votes[0]; // the heaviest, and the node's own if that is one of them
        for (const kith::vote& other : visit.votes.subspan(1)) {
            if (best.label != visit.label && other.weight == best.weight &&
                support(g, visit, other.label) > support(g, visit, best.label)) {
                best = other;
            }
        }
        return best.label;
    };
    return kith::propagate(g, rule, {.labels = triangles(g), .seed = seed}).partition;
}

int main() {
    std::vector<kith::trial_graph> graphs = kith::lfr_series("mu", {0.3, 0.5});
    for (const std::string name : {"karate", "dolphins", "football"}) {
        const kith::network net = kith::read_graph("data/" + name + ".gml");
        graphs.push_back({name, net.graph, kith::attribute_partition(net, "value")});
    }
    const std::vector<kith::trial_method> methods{
        {"two steps", two_steps}, "lpa-classic", "stable-lpa", "lpa"};

    std::cout << std::fixed << std::setprecision(2);
    for (const kith::trial_row& row : kith::run_trials(methods, graphs, {.runs = 10})) {
        std::cout << row.graph << ", " << row.method << ": NMI " << row.nmi.mean() << " ± "
                  << row.nmi.deviation() << ", Jaccard between runs "
                  << row.jaccard_between_runs.mean() << '\n';
    }
}
