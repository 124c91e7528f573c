// Leiden on plain nested vectors: a ring of 30 cliques, at two resolutions.
#include <kith/detect/leiden.hpp>

#include <iostream>
#include <vector>

int main() {
    constexpr std::size_t nodes = 150;
    std::vector<std::vector<std::size_t>> ring(nodes);
    const auto link = [&](std::size_t u, std::size_t v) {
        ring[u].push_back(v);
        ring[v].push_back(u);
    };
    for (std::size_t v = 0; v < nodes; ++v) {
        for (std::size_t u = v - (v % 5); u < v; ++u) {
            link(u, v);
        }
        if (v % 5 == 4) {
            link(v, (v + 1) % nodes);
        }
    }

    for (const double resolution : {1.0, 3.0}) {
        const auto found = kith::leiden(ring, {.resolution = resolution});
        std::cout << "resolution " << resolution << ": modularity " << found.modularity
                  << ", communities by level:";
        for (const kith::partition& level : found.levels) {
            std::cout << ' ' << level.community_count();
        }
        std::cout << '\n';
    }
}
