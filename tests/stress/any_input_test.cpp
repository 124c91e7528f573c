#include "stress/any_input.hpp"
#include "support/catch.hpp"

#include <kith/io/read_graph.hpp>
#include <kith/io/write_graph.hpp>

#include <sstream>

namespace kith::test {

TEST_CASE("every method: keeps its promises on arbitrary small inputs") {
    for (std::uint64_t seed = 0; seed < (full_size ? 150 : 40); ++seed) {
        detail::random_source random(seed);
        std::vector<std::uint8_t> bytes(12 + random.below(150U));
        std::ranges::generate(bytes, [&] { return static_cast<std::uint8_t>(random.next()); });
        INFO("seed " << seed);
        for (const method_info& m : methods()) {
            CHECK_NOTHROW(any_input(bytes).check(m));
        }
    }
}

TEST_CASE("every method: one result from many small tasks on several threads") {
    for (const bool weighted : {false, true}) {
        for (const method_info& m : methods()) {
            const node_id n = std::isinf(m.slow_above_edges) ? 1500 : 60;
            const own_arrays arrays(
                lists_of(random_graph(
                    3, {.nodes = n, .edges = 4 * n, .groups = n / 15, .weighted = weighted})),
                weighted);
            const auto on = [&](unsigned threads) {
                return run(m, arrays.view(),
                           {.k = 3, .search = false, .max_iterations = 8, .threads = threads})
                    .cover;
            };
            INFO(m.name);
            CHECK(on(4) == on(1));
        }
    }
}

TEST_CASE("a file read in many small tasks on several threads gives the graph that was written") {
    for (const bool weighted : {false, true}) {
        const csr_graph g = random_graph(4, {.nodes = 300, .edges = 6000, .weighted = weighted});
        std::stringstream file;
        write_edge_list(file, g, node_names::numbered(300));
        CHECK(read_graph(input(file), {.threads = 4}).graph == g);
    }
}

} // namespace kith::test
