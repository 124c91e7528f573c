// Writes a synthetic edge list of any size to standard output, in constant memory:
//
//     kith_planted_stream 50000000 | kith convert - -o billion.kith --memory 4G
//
// The nodes lie in groups of 100. Each starts 14 edges within its group and 6 to any node, so there
// are 20 edges a node. Their numbers are shuffled, so that a group does not lie together in memory.
#include <kith/detail/random.hpp>
#include <kith/io/text/cells.hpp>

#include <array>
#include <cstdint>
#include <iostream>
#include <numeric>

int main(int argc, char** argv) {
    constexpr std::uint64_t group_size = 100;
    constexpr std::size_t inner_edges = 14;
    constexpr std::size_t outer_edges = 6;
    constexpr std::uint64_t stride = 2'654'435'761; // a prime, so its multiples reach every node
    const std::uint64_t nodes = argc == 2 ? kith::detail::parse_count(argv[1]).value_or(0) : 0;
    if (nodes == 0 || nodes % group_size != 0 || nodes >= stride) {
        std::cerr << "usage: kith_planted_stream NODES, a multiple of 100\n";
        return 2;
    }
    std::ios::sync_with_stdio(false);
    kith::detail::text_writer out(std::cout);
    kith::detail::random_source random(1);
    std::array<std::uint64_t, (group_size / 2) - 1>
        steps{}; // round the group: each gives another pair
    std::iota(steps.begin(), steps.end(), 1);
    for (std::uint64_t v = 0; v < nodes; ++v) {
        const std::string source = kith::detail::message(v * stride % nodes, ' ');
        for (std::size_t i = 0; i < inner_edges; ++i) {
            std::swap(steps[i], steps[i + random.below(steps.size() - i)]);
            const std::uint64_t u = v - (v % group_size) + ((v + steps[i]) % group_size);
            out.write(source, u * stride % nodes, '\n');
        }
        for (std::size_t i = 0; i < outer_edges; ++i) {
            out.write(source, random.below(nodes), '\n');
        }
    }
    out.finish();
}
