// Finds the groups of a synthetic follow network, and names them by their tags.
#include <kith/detect/tag_cut.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/io/tags.hpp>

#include <algorithm>
#include <iostream>

int main() {
    kith::network follows = kith::read_graph("data/hobbies.edges");
    const kith::tag_sets tags = kith::read_tags("data/hobbies.tags", follows).tags;
    const auto found = kith::tag_cut(follows.graph, tags);

    const auto sizes = found.cover.sizes();
    for (kith::community_id c = 0; c < sizes.size(); ++c) {
        std::cout << sizes[c] << " users:";
        for (const kith::tag_id tag : found.core_tags[c]) {
            std::cout << ' ' << tags.names()[tag];
        }
        std::cout << '\n';
    }
    std::cout << found.cover.overlapping_count() << " in several groups, "
              << std::count(found.adopted.begin(), found.adopted.end(), true)
              << " placed by their links, " << found.left_over.size() << " left over\n";
}
