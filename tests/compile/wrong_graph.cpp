// Must not compile, and the message must say what the type lacks.
#include <kith/metrics/modularity.hpp>

struct only_a_count {};

template <>
struct kith::graph_traits<only_a_count> {
    static int node_count(const only_a_count& /*g*/) { return 0; }
};

double score() {
    return kith::modularity(only_a_count{}, kith::partition());
}
