// No case may compile, and the message must say what to pass instead.
#include <kith/graph/keyed_graph.hpp>
#include <kith/metrics/modularity.hpp>

struct only_a_count {};

template <>
struct kith::graph_traits<only_a_count> {
    static int node_count(const only_a_count& /*g*/) { return 0; }
};

struct road {
    int from;
    int to;
};

double score() {
#if defined(WRONG_TRAITS)
    return kith::modularity(only_a_count{}, kith::partition());
#elif defined(WRONG_STRUCT)
    return kith::modularity(road{}, kith::partition());
#elif defined(WRONG_EDGES)
    return kith::modularity(std::vector<std::pair<int, int>>(), kith::partition());
#elif defined(WRONG_MEMBERS)
    return kith::modularity(kith::keyed_graph(std::vector<road>()), kith::partition());
#endif
}
